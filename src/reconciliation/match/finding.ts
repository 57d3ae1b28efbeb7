// What is compared with a statement, and what comes of it.
import type { EffectState } from '../../effects/effect.ts';
import type { Verdict } from '../../effects/progress/resolve.ts';
import type { Direction, Money } from '../../values/money.ts';
import type { Line } from '../statement/line.ts';

/** An effect of the ledger, as reconciliation needs it. */
export interface OurPayment {
  readonly effect_id: string;
  readonly command_id: string;
  /** Its id in the registry. */
  readonly command: string;
  readonly state: EffectState;
  /** Null if it names none, or was erased. */
  readonly amount: Money | null;
  readonly direction: Direction | null;
  readonly payee: string | null;
  readonly target: string | null;
  readonly reference: string | null;
  /** The command that it tried again. */
  readonly retry_of: string | null;
  /** When it was first sent, and when its outcome came, in the statement's time zone. */
  readonly date: string;
  readonly outcome_date: string;
  readonly settles_at: string | null;
  /** Whether any request about it can have reached the provider. */
  readonly was_sent: boolean;
  /** It gives money back, so a line that says "refund" may be its own. */
  readonly is_refund: boolean;
  /** It moves money, whether or not its amount is known. */
  readonly is_payment: boolean;
  /** An undo or a handler has since taken all of it back. */
  readonly is_taken_back: boolean;
  /** The same for all attempts at one thing, of which only one may be paid. */
  readonly attempt_at: string;
}

/** Both days are inside it. */
export interface Period {
  readonly from: string;
  readonly through: string;
  readonly settlement_days: number;
}

/** From the most urgent to the least. */
export const FINDING_KINDS = [
  'double',
  'differs',
  'paid_after_all',
  'not_paid',
  'in_doubt',
  'theirs_only',
  'ours_only',
  'to_check',
  'suggested',
  'not_due',
  'matched',
] as const;
export type FindingKind = (typeof FINDING_KINDS)[number];

export interface Finding {
  readonly kind: FindingKind;
  /** No id ties these lines to the payment, or to each other. */
  readonly is_suggestion: boolean;
  readonly note: string;
  readonly payment: OurPayment | null;
  readonly lines: readonly Line[];
  /** The outcome that a line speaks for, if the ledger has another. Absence speaks for none. */
  readonly resolution: { readonly outcome: Verdict; readonly line: number } | null;
}

export function needsAPerson(kind: FindingKind): boolean {
  return kind !== 'matched' && kind !== 'not_due';
}
