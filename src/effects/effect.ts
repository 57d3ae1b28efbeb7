import type { Json } from '../protocol/json.ts';
import type { Shield } from '../protocol/shields.ts';

export const EFFECT_STATES = [
  'recorded',
  'sent',
  'pending',
  'unknown',
  'succeeded',
  'failed',
] as const;
export type EffectState = (typeof EFFECT_STATES)[number];

/** `give_up` ends the attempt whose worker did not answer by its deadline. */
export type Step = 'send' | 'give_up' | 'look_up' | 'book';

/** Why an effect needs a person. `unbooked`: the outcome is known, but the handler's `settle` throws. */
export type Attention = 'unknown' | 'contradicted' | 'unbooked';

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

export function isFinal({ state }: Effect): boolean {
  return state === 'succeeded' || state === 'failed';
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
  return {
    ...plan,
    memo: null,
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
  };
}
