// A finding as the API gives it, with amounts as exact decimals.
import { toDecimal } from '../values/money.ts';
import type { Finding, OurPayment } from './match/finding.ts';
import type { Line } from './statement/line.ts';

export interface ShownLine extends Omit<Line, 'amount' | 'fee'> {
  readonly amount: string;
  readonly currency: string;
  readonly fee: string | null;
}

type Internal =
  | 'amount'
  | 'outcome_date'
  | 'was_sent'
  | 'is_refund'
  | 'is_payment'
  | 'is_taken_back'
  | 'attempt_at';

export interface ShownPayment extends Omit<OurPayment, Internal> {
  readonly amount: string | null;
  readonly currency: string | null;
}

export interface ShownFinding extends Omit<Finding, 'payment' | 'lines'> {
  readonly payment: ShownPayment | null;
  readonly lines: readonly ShownLine[];
}

function showLine({ amount, fee, ...line }: Line): ShownLine {
  const { currency } = amount;
  return { ...line, amount: toDecimal(amount), currency, fee: fee && toDecimal(fee) };
}

function showPayment(payment: OurPayment): ShownPayment {
  const {
    amount,
    outcome_date,
    was_sent,
    is_refund,
    is_payment,
    is_taken_back,
    attempt_at,
    ...rest
  } = payment;
  return { ...rest, amount: amount && toDecimal(amount), currency: amount?.currency ?? null };
}

export function showFinding({ payment, lines, ...finding }: Finding): ShownFinding {
  return { ...finding, payment: payment && showPayment(payment), lines: lines.map(showLine) };
}
