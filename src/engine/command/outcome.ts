// What the engine answers. It is data: chat puts it into words, and the API into JSON.
import type { Actor } from '../../access/actors.ts';
import type { Attention } from '../../effects/effect.ts';
import type { CallAnswer } from '../../effects/provider.ts';
import type { State } from '../../protocol/lifecycle.ts';
import type { Label } from '../../registry/args/mentions.ts';
import type { Command } from '../../registry/command.ts';
import type { Json, JsonObject } from '../../values/json.ts';
import type { CommandRecord, Facts } from './record.ts';

/** A command, with the definition of the revision that it began under. */
export interface View {
  readonly record: CommandRecord;
  readonly definition: Command;
  /** Those that were read in this transaction to decide on its step-up. They are not stored. */
  readonly facts?: Facts;
}

/** The facts that were shown, or else those that spared the command its step-up. */
export function factsOf({ record, facts }: View): Facts | undefined {
  return record.challenge?.facts ?? facts;
}

/** One person's means of answering an open confirmation or approval. */
export interface Ticket {
  readonly accept: string;
  readonly decline: string;
  /** For `confirm <code>`. An approval has none. */
  readonly code: string | null;
  readonly expiresAt: Date;
}

/** Where the thing that a command asked for stands now, whatever became of that one command. */
export interface Story {
  /** The attempt that speaks for the command: itself, or another that asked for the same. */
  readonly attempt: CommandRecord;
  /** That attempt, or if it was taken back, the repeat that did the same anew. */
  readonly current: View;
  /** That of `current`, or `outcome_unknown` while the provider has one that was recorded as failed. */
  readonly state: State;
  /** What followed the attempt, oldest first: a second attempt, and the newest undos and repeats. */
  readonly sequels: readonly CommandRecord[];
  /** No command of the story took effect, and none still may. */
  readonly cameToNothing: boolean;
  /** It is older than a recent restore, which may have lost an attempt that did take effect. */
  readonly mayBeForgotten?: boolean;
}

export interface Overlap {
  readonly record: CommandRecord;
  /** Its own, or `outcome_unknown` while the provider has it though it was recorded as failed. */
  readonly state: State;
}

/** How a command stands, as one reader may see it. */
export interface Standing extends View {
  /** Only for a reader from whom the command awaits an answer. */
  readonly ticket?: Ticket | undefined;
  /** Who asks, when the ticket is for an approval. */
  readonly requester?: Actor | undefined;
  /** What it would undo, when there is a ticket. */
  readonly undoes?: View | undefined;
  /** What asks for the same under another key, when there is a ticket. */
  readonly overlaps?: readonly Overlap[] | undefined;
  /** Whether the reader is the one who sent it. */
  readonly own: boolean;
  /** Left out of news to which it can add nothing. */
  readonly story?: Story | undefined;
  /** Whether the reader may see the story's current attempt, and may try it again. */
  readonly seesCurrent?: boolean;
  readonly mayRetry?: boolean;
}

export type Alert =
  | {
      readonly kind: `effect_${Attention}`;
      readonly view: View;
      readonly effectId: string;
      /** The effect's own, which may say what to do about it. */
      readonly reason: string | null;
      /** A retry of what did go through, or an undo of what did not. */
      readonly sequel: string | null;
    }
  | { readonly kind: 'row_tampered' | 'handler_unfinished'; readonly commandId: string }
  | { readonly kind: 'message_parked' | 'roles_held'; readonly actor: Actor }
  | { readonly kind: 'log_tampered' }
  | SendingAlert;

/** Nobody can be told in chat that chat is broken, so these go to the evidence and the log alone. */
export type SendingAlert = { readonly code: number | null } & (
  | { readonly kind: 'whatsapp_refuses' | 'template_refused' | 'template_changed' }
  | {
      readonly kind: 'reply_undeliverable' | 'notification_undeliverable';
      readonly actorId: string;
      readonly commandId: string | null;
    }
);

/** Why something that was sent led to no command and changed none. */
export type Objection =
  | 'unknown_sender'
  | 'missing_scope'
  | 'paused'
  | 'no_such_command'
  | 'nothing_shown'
  | 'nothing_open'
  | 'several_open'
  | 'needs_code'
  | 'answer_too_old'
  | 'answer_forwarded'
  | 'invalid_token'
  | 'wrong_code'
  | 'wrong_totp'
  | 'used_totp'
  | 'own_command'
  | 'not_executed'
  | 'not_known'
  | 'nothing_to_repeat'
  | 'not_failed'
  | 'never_started'
  | 'was_conflict'
  | 'no_undo'
  | 'is_undo'
  | 'superseded'
  | 'still_going'
  | 'cancelled'
  | 'definition_changed'
  | 'erased'
  | 'tampered';

export type Outcome =
  /** Its effect is on the ledger, and there is nothing to tell until the provider answers. */
  | ({ readonly kind: 'started' } & View)
  | ({ readonly kind: 'news' | 'status' } & Standing)
  /**
   * `last`: further duplicates of this minute get no answer. `isByWording`: its words were not
   * searched for, and may fit other choices too.
   */
  | ({ readonly kind: 'duplicate'; readonly last: boolean; readonly isByWording?: true } & Standing)
  | ({ readonly kind: 'unanswered_duplicate' } & View)
  | ({ readonly kind: 'conflict'; readonly original: View & Pick<Standing, 'story'> } & View)
  /** Someone else's command, `by`, has undone or cancelled it. */
  | ({ readonly kind: 'taken_back'; readonly by: View } & View)
  /** The command `by`, which had undone or cancelled it, has been reversed. */
  | ({ readonly kind: 'stands_again'; readonly by: string } & View)
  /** `slow`: no outcome yet. `accepted`: the provider is working on it. `corrected`: we told it wrongly. */
  | ({ readonly kind: 'slow' | 'accepted' | 'corrected' | 'approved' } & View &
      Pick<Standing, 'story'>)
  | {
      readonly kind: 'answer';
      readonly definition: Command;
      readonly args: JsonObject;
      readonly labels?: readonly Label[] | undefined;
      readonly result: Json;
    }
  | {
      readonly kind: 'no_answer';
      readonly definition: Command;
      readonly args: JsonObject;
      readonly labels?: readonly Label[] | undefined;
      readonly reason: string;
      readonly result: Json;
    }
  | {
      readonly kind: 'objection';
      readonly objection: Objection;
      readonly about?: string | undefined;
    }
  | { readonly kind: 'alert'; readonly alert: Alert };

/** An alert, a request for approval, or the prompt of a command that a system sent. */
export function isUnasked(outcome: Outcome): boolean {
  if (outcome.kind !== 'news') return outcome.kind === 'alert';
  const { ticket, own, record } = outcome;
  return ticket !== undefined && (!own || record.envelope.source.channel === 'api');
}

/** A read needs a provider's answer. Close the transaction, fetch, and ask again with the answer. */
export interface NeedsFetch {
  readonly kind: 'needs_fetch';
  /** The answer is the language model's, with its text as the result, and not a provider's. */
  readonly asksModel?: true;
  /** The answer says what became of a file, with a `Received` as the result. */
  readonly getsFile?: true;
  /** It brings nothing where the turn only has to wait for something slow. */
  readonly fetch: () => Promise<CallAnswer | undefined>;
}

/** `about` is the id of the command that the objection concerns. */
export function objection(why: Objection, about?: string): Outcome {
  return { kind: 'objection', objection: why, about };
}

export type RunResult =
  | { readonly ok: true; readonly result: Json }
  | { readonly ok: false; readonly reason: string; readonly result: Json };
