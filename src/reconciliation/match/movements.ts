// Tells apart the lines that name one payment: the payment itself, its return, and its fees.
import type { Line } from '../statement/line.ts';
import { speaksOfCharge, speaksOfFee, speaksOfReturn, wordsOf } from '../statement/vocabulary.ts';
import type { OurPayment } from './finding.ts';

export interface Movements {
  /** The lines that move money as the payment does. */
  readonly paid: readonly Line[];
  /** Those that move it back. A line whose status is `returned` is in `paid` only. */
  readonly returns: readonly Line[];
  readonly fees: readonly Line[];
  readonly pending: readonly Line[];
  /** Of its whole amount, pending, and with no later line that says what became of it. */
  readonly awaited: readonly Line[];
  readonly failed: readonly Line[];
}

export const sizeOf = ({ amount }: Line): number => Math.abs(amount.minor);
export const signOf = ({ amount }: Line): number => Math.sign(amount.minor);

const texts = new WeakMap<Line, string>();

/** Its words, with a space at each end. */
export function textOf(line: Line): string {
  const text = texts.get(line) ?? ` ${wordsOf(`${line.type} ${line.description}`)} `;
  texts.set(line, text);
  return text;
}

export const isReturn = (line: Line): boolean => speaksOfReturn(textOf(line));
const isTypedAsReturn = ({ type }: Line): boolean => speaksOfReturn(wordsOf(type));
export const isTypedAsFee = ({ type }: Line): boolean => speaksOfFee(wordsOf(type));

/** The sizes that a line's payment may have. A fee is taken from money in, and added to money out. */
export function sizesOf(line: Line): number[] {
  const [size, fee] = [sizeOf(line), line.fee?.minor ?? 0];
  if (fee === 0) return [size];
  return signOf(line) < 0 ? [size, size - fee] : [size, size + fee, size - fee];
}

export function hasAmountOf({ amount }: OurPayment, line: Line): boolean {
  return (
    amount?.currency === line.amount.currency && sizesOf(line).includes(Math.abs(amount.minor))
  );
}

/** `lines` are oldest first. `sign` is the payment's, in a statement that tells money in from out. */
export function movementsOf(payment: OurPayment, lines: readonly Line[], sign?: number): Movements {
  const booked = lines.filter(({ status }) => status === 'paid' || status === 'returned');
  const largest = booked.reduce((most, line) => Math.max(most, sizeOf(line)), 0);
  const mainSign = Math.sign(booked.find((line) => sizeOf(line) === largest)?.amount.minor ?? 0);
  // Stripe calls a refund "REFUND FOR CHARGE". A fee for a returned payout goes out, as that did.
  const mayBeRefund = (line: Line): boolean => isReturn(line) && (mainSign > 0 || signOf(line) > 0);
  const soundsLikeFee = (line: Line): boolean =>
    (speaksOfFee(textOf(line)) || speaksOfCharge(textOf(line))) && !mayBeRefund(line);
  // A line of the payment's own amount is no fee, whatever it says: "school fees" can be paid twice.
  const isFee = (line: Line): boolean =>
    !hasAmountOf(payment, line) &&
    (isTypedAsFee(line) || (sizeOf(line) < largest && soundsLikeFee(line)));
  const moving = booked.filter((line) => !isFee(line));

  const saysReturn = (line: Line): boolean => !payment.is_refund && isReturn(line);
  // A payee's name may sound like a return, and any command may refund. So a sign outweighs words,
  // but for a type beside a plus, which may be no sign at all.
  const own =
    moving.find((line) => !saysReturn(line)) ??
    moving.find((line) => signOf(line) === sign && (sign < 0 || !isTypedAsReturn(line)));
  // With signs, a return goes the other way. Without them, only its words tell.
  const hasSigns = moving.some((line) => signOf(line) < 0);
  const goesBack = (line: Line): boolean =>
    !own || (hasSigns ? signOf(line) !== signOf(own) : isReturn(line) && !isReturn(own));
  const lastSettled = lines.findLastIndex(
    (line) => line.status !== 'pending' && hasAmountOf(payment, line),
  );
  return {
    paid: moving.filter((line) => !goesBack(line)),
    returns: moving.filter(goesBack),
    fees: booked.filter(isFee),
    pending: lines.filter(({ status }) => status === 'pending'),
    awaited: lines
      .slice(lastSettled + 1)
      .filter((line) => line.status === 'pending' && hasAmountOf(payment, line)),
    failed: lines.filter(({ status }) => status === 'failed'),
  };
}
