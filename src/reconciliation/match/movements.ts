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

/** `lines` are oldest first. */
export function movementsOf(payment: OurPayment, lines: readonly Line[]): Movements {
  const booked = lines.filter(({ status }) => status === 'paid' || status === 'returned');
  const largest = booked.reduce((most, line) => Math.max(most, sizeOf(line)), 0);
  // A line of the payment's own amount is no fee, whatever it says: "school fees" can be paid twice.
  const isFee = (line: Line): boolean =>
    !hasAmountOf(payment, line) &&
    (isTypedAsFee(line) ||
      (sizeOf(line) < largest && (speaksOfFee(textOf(line)) || speaksOfCharge(textOf(line)))));
  const moving = booked.filter((line) => !isFee(line));

  const saysReturn = (line: Line): boolean => !payment.is_refund && isReturn(line);
  const own = moving.find((line) => !saysReturn(line));
  // With signs, a return goes the other way. Without them, only its words tell.
  const hasSigns = moving.some((line) => signOf(line) < 0);
  const goesBack = (line: Line): boolean =>
    !own || (hasSigns ? signOf(line) !== signOf(own) : saysReturn(line));
  return {
    paid: moving.filter((line) => !goesBack(line)),
    returns: moving.filter(goesBack),
    fees: booked.filter(isFee),
    pending: lines.filter(({ status }) => status === 'pending'),
    failed: lines.filter(({ status }) => status === 'failed'),
  };
}
