// All that the checker is given. It must share no logic with the engine, or one bug could hide in both,
// so nothing in this folder imports the product's code. Every time is from `performance.now()`.
import type { Action } from '../people/actions.ts';

export type PromptAnswer = 'Confirm' | 'Discard' | 'ignore';

export interface Reply {
  readonly text: string;
  readonly at: number;
  /** How many payments the bank had made when it arrived. */
  readonly paymentsMade: number;
}

/** An action that a user sent, with what they did about it and every reply that they got. */
export type SentCommand = Action & {
  readonly phone: string;
  readonly promptAnswer: PromptAnswer;
  readonly sentAt: number;
  readonly replies: Reply[];
  /** How the user gave `promptAnswer`, for each prompt that they answered. */
  readonly answers: ('tap' | 'quote')[];
};

/** A reply that is about none of its reader's commands. */
export interface StrayReply {
  readonly phone: string;
  readonly text: string;
  /** The same for each copy of one reply. */
  readonly replyId: string;
}

export type Status = 'pending' | 'paid' | 'failed' | 'reversed';

export interface Payment {
  readonly id: string;
  readonly path: string;
  readonly reference: string;
  readonly to: string;
  readonly cents: number;
}

/** Something that became of a payment that began as pending. */
export interface Change {
  readonly status: Exclude<Status, 'pending'>;
  readonly callback: string;
  readonly at: number;
}

export interface Span {
  readonly from: number;
  /** Infinity until it ends. */
  to: number;
}

export interface Arrival {
  readonly phone: string;
  readonly parcel: string;
  readonly at: number;
  /** The id that Onceward gave the notification. */
  readonly notificationId: string;
  readonly messageId: string;
}

/** A request for a notification, from its first try to its last answer. */
export interface NotificationRequest extends Span {
  readonly parcel: string;
  readonly phone: string;
  /**
   * With `opted_out_on_retry`, a try that got no answer may have been accepted before the STOP.
   * `none` is for a command that took no effect, and `other` for an answer that the API should not give.
   */
  readonly outcome: 'accepted' | 'opted_out' | 'opted_out_on_retry' | 'none' | 'other';
}

/** A customer's STOP and the START after it, each from its sending to its answer. */
export interface OptOut {
  readonly phone: string;
  readonly stop: Span;
  start?: Span;
}

export interface Observations {
  readonly commands: readonly SentCommand[];
  readonly strayReplies: readonly StrayReply[];
  /** The ids of the messages that some replica answered with 200. */
  readonly acknowledged: ReadonlySet<string>;
  /** In the order in which the bank made them. */
  readonly payments: readonly Payment[];
  /** By the bank's id, for each payment that began as pending. */
  readonly changes: ReadonlyMap<string, readonly Change[]>;
  readonly apiRequests: readonly NotificationRequest[];
  readonly arrivals: readonly Arrival[];
  readonly optOuts: readonly OptOut[];
  /** The ids of the messages that Meta sent, and whose answer it lost. */
  readonly lostAnswers: ReadonlySet<string>;
  /** When a replica or PostgreSQL was dead or frozen. */
  readonly outages: readonly Span[];
}
