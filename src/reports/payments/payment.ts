import type { Attention } from '../../effects/effect.ts';
import type { AmountSource } from '../../engine/command/payment-terms.ts';
import type { Direction, Money } from '../../values/money.ts';

export const OUTCOMES = ['succeeded', 'pending', 'unknown', 'failed', 'reversed'] as const;
export type PaymentOutcome = (typeof OUTCOMES)[number];

/** The records that say how a payment stands. Its newest such record is its outcome. */
export const OUTCOME_AFTER: Readonly<Record<string, PaymentOutcome>> = {
  'effect.recorded': 'pending',
  'effect.pending': 'pending',
  'effect.unknown': 'unknown',
  'effect.succeeded': 'succeeded',
  'effect.failed': 'failed',
  'effect.cancelled': 'failed',
  'effect.reversed': 'reversed',
};

export const NO_AMOUNT = ['several', 'none', 'erased'] as const;
export type NoAmount = (typeof NO_AMOUNT)[number];

export interface Party {
  readonly id: string;
  readonly name: string | null;
}

/** An effect that moves money. However often it was sent, it is one payment. */
export interface Payment {
  readonly effect_id: string;
  readonly command_id: string;
  /** Its id in the registry. */
  readonly command: string;
  /** When it was put on the ledger, which is after its confirmation and approval. */
  readonly at: Date;
  readonly provider: string;
  readonly direction: Direction | null;
  readonly amount: Money | null;
  /** Where the amount was read, or why there is none. */
  readonly source: AmountSource | NoAmount;
  readonly payee: string | null;
  readonly target: string | null;
  /** The provider's own id for it. */
  readonly reference: string | null;
  readonly outcome: PaymentOutcome;
  readonly attention: Attention | null;
  readonly asked_by: Party;
  readonly approved_by: Party | null;
  readonly retry_of: string | null;
  readonly undo_of: string | null;
  /** Another command has undone it. That is a payment of its own. */
  readonly undone: boolean;
  /** The ids of its `effect.recorded` record, and of the record of its outcome. */
  readonly evidence: string;
  readonly outcome_evidence: string;
}

/** What a total needs of a payment. */
export type Summand = Pick<
  Payment,
  'at' | 'command' | 'direction' | 'amount' | 'outcome' | 'undo_of'
>;

/** `from` is inclusive and `to` is not. */
export interface PaymentFilter {
  readonly from?: Date | undefined;
  readonly to?: Date | undefined;
  readonly outcome?: PaymentOutcome | undefined;
  readonly provider?: string | undefined;
  readonly command?: string | undefined;
  /** Only those that one of these actors asked for. */
  readonly askedBy?: readonly string[] | undefined;
  /** Only those that undo or cancel an effect that one of these actors asked for. */
  readonly takenBackFrom?: readonly string[] | undefined;
}
