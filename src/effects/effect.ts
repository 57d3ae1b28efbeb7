import type { Shield } from '../protocol/shields.ts';
import { extend } from '../values/extend.ts';
import type { Json } from '../values/json.ts';

export const FINAL_STATES = ['succeeded', 'failed', 'reversed', 'cancelled'] as const;
export const EFFECT_STATES = ['recorded', 'sent', 'pending', 'unknown', ...FINAL_STATES] as const;
export type EffectState = (typeof EFFECT_STATES)[number];

/** `give_up` ends the attempt whose worker did not answer by its deadline. */
export type Step = 'send' | 'give_up' | 'look_up' | 'book';

/** Why an effect needs a person. */
export const ATTENTIONS = [
  /** Nobody knows its outcome, and waiting is unlikely to help. */
  'unknown',
  /** It was recorded as failed, and the provider has it after all. */
  'contradicted',
  /** It was recorded as done, and the provider has taken that back. */
  'reversed',
  /** It is recorded as done, and the provider's word against that may be old, or beside the point. */
  'disputed',
  /** Its outcome is known, but the handler's `settle` throws. */
  'unbooked',
] as const;
export type Attention = (typeof ATTENTIONS)[number];

/** In `doubts`: any attempt that a restore may have made us forget. Real attempts count from 1. */
export const FORGOTTEN_ATTEMPT = 0;

export const LONGEST_REFERENCE = 255;

/** A row of the ledger: one change that a command makes outside our database. */
export interface Effect {
  readonly tenant_id: string;
  readonly id: string;
  readonly command_id: string;
  readonly provider: string;
  readonly shields: readonly Shield[];
  readonly timeout_ms: number;
  readonly settle_ms: number;
  /** Set where the order of effects on one target matters. */
  readonly target_key: string | null;
  readonly request: Json;
  readonly memo: Json;
  /** The provider's address at the last attempt. Null before one, and in rows of the first release. */
  readonly sent_to: string | null;
  /** The provider's own id for it. */
  readonly reference: string | null;
  /** The outcome that the handler's `settle` had booked before the present one. */
  readonly booked_before: Booking | null;

  readonly state: EffectState;
  readonly reason: string | null;
  readonly result: Json;
  /** The fence: only the worker that holds this number may complete the effect. */
  readonly attempt: number;
  /** The attempts that may have acted without our knowing. */
  readonly doubts: readonly number[];
  readonly lookups: number;
  /** S1 still allows sending an unknown effect again. */
  readonly may_resend: boolean;
  readonly attention: Attention | null;
  /** The `resolve` command that settled it. */
  readonly resolved_by: string | null;

  readonly first_sent_at: Date | null;
  readonly deadline: Date | null;
  /** From then on, we take it that no doubtful attempt can still act. */
  readonly settles_at: Date | null;
  readonly next_step: Step | null;
  readonly due_at: Date | null;
  readonly created_at: Date;
  readonly updated_at: Date;
}

/** All that a handler's books need to know of a final state. */
export type Booking = 'succeeded' | 'failed';

export function isFinal({ state }: Effect): boolean {
  return FINAL_STATES.some((final) => final === state);
}

/** It ended without moving money, which a provider may yet contradict. */
export function isOnRecordAsUnpaid({ state }: Effect): boolean {
  return state === 'failed' || state === 'cancelled';
}

export function bookingOf({ state }: Effect): Booking {
  return state === 'succeeded' ? 'succeeded' : 'failed';
}

/** No request about it can have reached the provider. */
export function isSurelyUnsent({ state, doubts }: Pick<Effect, 'state' | 'doubts'>): boolean {
  return state === 'recorded' && doubts.length === 0;
}

type Plan = Pick<
  Effect,
  | 'tenant_id'
  | 'id'
  | 'command_id'
  | 'provider'
  | 'shields'
  | 'timeout_ms'
  | 'settle_ms'
  | 'target_key'
  | 'request'
>;

export function newEffect(plan: Plan, now: Date): Effect {
  return extend(plan, {
    memo: null,
    sent_to: null,
    reference: null,
    booked_before: null,
    state: 'recorded',
    reason: null,
    result: null,
    attempt: 0,
    doubts: [],
    lookups: 0,
    may_resend: plan.shields.includes('S1'),
    attention: null,
    resolved_by: null,
    first_sent_at: null,
    deadline: null,
    settles_at: null,
    next_step: 'send',
    due_at: now,
    created_at: now,
    updated_at: now,
  });
}
