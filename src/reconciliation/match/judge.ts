// What one payment and the lines that belong to it say of each other.
import { toDecimal } from '../../values/money.ts';
import { dayNumber } from '../statement/dates.ts';
import type { Line } from '../statement/line.ts';
import type { Finding, FindingKind, OurPayment, Period } from './finding.ts';
import { hasAmountOf, signOf, sizeOf, type Movements } from './movements.ts';

export type Judgement = Pick<Finding, 'kind' | 'note' | 'resolution'>;

interface Case extends Movements {
  readonly payment: OurPayment;
  readonly period: Period;
  /** Which way it should move money, if that is known. */
  readonly usualSign: number | undefined;
}

const money = (currency: string, minor: number): string =>
  `${toDecimal({ currency, minor: Math.abs(minor) })} ${currency}`;
const total = (lines: readonly Line[]): number => lines.reduce((sum, one) => sum + sizeOf(one), 0);
const found = (kind: FindingKind, note: string): Judgement => ({ kind, note, resolution: null });

function isOpen({ state }: OurPayment): boolean {
  return ['recorded', 'sent', 'pending', 'unknown'].includes(state);
}

/** The last day on which the provider is expected to book it. */
export function lastDayOf(payment: OurPayment, { settlement_days }: Period): number {
  return dayNumber(payment.outcome_date) + settlement_days;
}

/** Why a line that says so may still not mean that the payment came to nothing. */
function doubtOf(about: Case, line: Line): string | undefined {
  const { payment, period, paid, awaited, usualSign } = about;
  if (awaited[0]) return 'They show it as pending again, so it may yet be paid.';
  if (line.status === 'failed') {
    const [isDone, end] = [payment.state === 'succeeded', dayNumber(period.through)];
    const last = isDone ? lastDayOf(payment, period) : dayNumber(payment.outcome_date);
    return last > end || payment.date < period.from
      ? 'Another try may be on another statement.'
      : undefined;
  }
  if (payment.is_taken_back || payment.direction === 'in')
    return 'That may be a refund or an undo of ours, which is a payment of its own.';
  // A refund's own line may have the status "refunded".
  const isShown =
    line.status === 'returned'
      ? !payment.is_refund
      : paid.length > 0 || usualSign === -signOf(line);
  return isShown ? undefined : 'Only its words say so, and the line may be the payment itself.';
}

/**
 * They show no money as moved in the end, and `line` is the one that says so. A failure lets the
 * sender pay again, so it is proposed only beyond doubt.
 */
function whenUnpaid(about: Case, line: Line, what: string): Judgement {
  const { payment } = about;
  const doubt = doubtOf(about, line);
  if (doubt && isOpen(payment))
    return found('in_doubt', `Its outcome is open, and ${what}. ${doubt}`);
  if (doubt && payment.state === 'succeeded')
    return found('to_check', `It is recorded as done, but ${what}. ${doubt}`);
  const resolution = { outcome: 'failed', line: line.line } as const;
  if (payment.state === 'succeeded')
    return { kind: 'not_paid', note: `It is recorded as done, but ${what}.`, resolution };
  return isOpen(payment)
    ? { kind: 'in_doubt', note: `Its outcome is open, and ${what}.`, resolution }
    : found('matched', `It is recorded as ${payment.state}, and ${what}.`);
}

function whenPaidOnce({ payment, period, paid, fees, usualSign }: Case, own: Line): Judgement {
  const resolution = { outcome: 'done', line: own.line } as const;
  if (usualSign && signOf(own) !== usualSign)
    return found('differs', `It moves money the other way than ${payment.command} usually does.`);
  if (isOpen(payment))
    return { kind: 'in_doubt', note: 'Its outcome is open, and they show it as paid.', resolution };
  if (payment.state === 'reversed' && lastDayOf(payment, period) > dayNumber(period.through))
    return found(
      'not_due',
      'It was paid and then reversed. Look for its return on the next statement.',
    );
  if (payment.state !== 'succeeded') {
    const note = `It is recorded as ${payment.state}, but they show it as paid. Check whether a retry paid as well.`;
    return { kind: 'paid_after_all', note, resolution };
  }
  if (!payment.amount) return found('to_check', 'We have no amount to compare with theirs.');
  const delay = dayNumber(own.date) - dayNumber(payment.outcome_date);
  if (payment.date < period.from && delay > period.settlement_days + 1)
    return found(
      'to_check',
      `It was booked ${delay} days after we recorded it. If an earlier statement has it too, it is a double.`,
    );
  const { currency } = own.amount;
  const fee = total(fees) || (sizeOf(own) !== Math.abs(payment.amount.minor) && own.fee?.minor);
  const notes = [
    paid.length > 1 && `It takes ${paid.length} lines, which come to one payment.`,
    fee && `They took a fee of ${money(fees[0]?.amount.currency ?? currency, fee)}.`,
  ];
  return found('matched', notes.filter(Boolean).join(' '));
}

function whenBooked(about: Case, first: Line): Judgement {
  const { payment, paid, returns } = about;
  const ours = payment.amount ?? first.amount;
  const [currency, size] = [ours.currency, Math.abs(ours.minor)];
  const isWhole = (line: Line): boolean => hasAmountOf({ ...payment, amount: ours }, line);
  const sum = (lines: readonly Line[]): number =>
    lines.reduce((so, line) => so + (isWhole(line) ? size : sizeOf(line)), 0);
  // A provider may both mark a payment as refunded and give the refund a line.
  const marked = paid.filter(({ status }) => status === 'returned');
  const [out, back] = [sum(paid), Math.max(sum(returns), sum(marked))];
  const times = paid.filter(isWhole).length;
  const foreign = [...paid, ...returns].find(({ amount }) => amount.currency !== currency);

  if (paid.length > 1 && (foreign ?? times === 0) && paid.every((one) => isTwin(one, first)))
    if (returns.length === 0 && out !== size)
      return found(
        'double',
        `They show it ${paid.length} times, as ${money(first.amount.currency, sizeOf(first))} where we have ${money(currency, size)}.`,
      );
  if (foreign)
    return found(
      'differs',
      `They have ${money(foreign.amount.currency, sizeOf(foreign))}, and we have ${money(currency, size)}.`,
    );
  if (times > 1 && out - back > size) {
    const note = `They show it as paid ${times} times: ${money(currency, out - back - size)} too much.`;
    const resolution = { outcome: 'done', line: first.line } as const;
    return { kind: 'double', note, resolution: payment.state === 'succeeded' ? null : resolution };
  }
  if (out - back === size) return whenPaidOnce(about, paid.findLast(isWhole) ?? first);
  const returned = returns.at(-1) ?? marked.at(-1);
  // With no line of its own, the payment was on an earlier statement.
  if (returned && back === (out || size))
    return whenUnpaid(about, returned, 'they show that the money came back');
  const theirs = [
    paid.length > 0 && `${money(currency, out)} as paid`,
    back > 0 && `${money(currency, back)} as returned`,
  ];
  return found(
    'differs',
    `They have ${theirs.filter(Boolean).join(' and ')}, and we have ${money(currency, size)}.`,
  );
}

function isTwin({ amount: a }: Line, { amount: b }: Line): boolean {
  return a.currency === b.currency && a.minor === b.minor;
}

/** `undefined` if there is nothing to say: no money is on record, or it belongs to another period. */
function whenAbsent({ payment, period }: Case): Judgement | undefined {
  const last = lastDayOf(payment, period);
  if (!payment.was_sent || last < dayNumber(period.from) || payment.date > period.through)
    return undefined;
  if (payment.state === 'pending')
    return found('not_due', 'It is pending, and they do not show it as paid.');
  if (isOpen(payment))
    return found('in_doubt', 'They do not show it. That is no proof that no money moved.');
  if (payment.state !== 'succeeded' || !payment.is_payment) return undefined;
  if (payment.date < period.from)
    return found('not_due', 'It was made before the period. Look for it on the statement before.');
  return last > dayNumber(period.through)
    ? found('not_due', 'It was made near the end of the period. Look for it on the next statement.')
    : found('ours_only', 'It is recorded as done, and they do not show it.');
}

export function judge(
  payment: OurPayment,
  movements: Movements,
  period: Period,
  usualSign?: number,
): Judgement | undefined {
  const about: Case = { ...movements, payment, period, usualSign };
  const first = about.paid[0] ?? about.returns[0];
  if (first) {
    const booked = whenBooked(about, first);
    return booked.kind === 'matched' && about.awaited[0]
      ? found('to_check', 'They show it as pending again, so it may be paid once more.')
      : booked;
  }
  if (about.pending.length > 1)
    return found('to_check', `They show it as pending ${about.pending.length} times.`);
  if (about.pending[0] && payment.state !== 'succeeded' && payment.state !== 'pending')
    return found(
      isOpen(payment) ? 'in_doubt' : 'to_check',
      `It is recorded as ${payment.state}, and they show it as pending, so it may yet be paid.`,
    );
  if (about.pending[0]) return found('not_due', 'They show it as pending.');
  if (about.failed[0]) return whenUnpaid(about, about.failed[0], 'they show it as failed');
  const absent = whenAbsent(about);
  if (about.fees.length === 0) return absent;
  return absent
    ? { ...absent, note: `${absent.note} Only a fee names it.` }
    : found('theirs_only', 'It is a fee for this payment.');
}
