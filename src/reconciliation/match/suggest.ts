// Pairs payments and lines that share no id, by amount and date. A person must check each pair.
import { dayNumber } from '../statement/dates.ts';
import type { Line } from '../statement/line.ts';
import { wordsOf } from '../statement/vocabulary.ts';
import type { OurPayment, Period } from './finding.ts';
import { lastDayOf } from './judge.ts';
import { sizesOf, textOf } from './movements.ts';

/** So that thousands of equal amounts on one day are not each compared with all the others. */
const MOST_TRIED = 100;
const MOST_DAYS = 60;

/** A line is likelier a recorded payment's than a doubtful one's, and that than a failed one's. */
function rankOf({ state }: OurPayment): number {
  return state === 'succeeded' ? 0 : ['failed', 'cancelled', 'reversed'].includes(state) ? 2 : 1;
}

/** No line is given to two payments. Both lists are oldest first. */
export function suggestPairs(
  payments: readonly OurPayment[],
  lines: readonly Line[],
  period: Period,
  mayPair: (payment: OurPayment, line: Line) => boolean,
): Map<OurPayment, Line> {
  const keysOf = (line: Line): string[] =>
    sizesOf(line).map((size) => `${line.amount.currency} ${size} ${dayNumber(line.date)}`);
  const free = new Map<string, Set<Line>>();
  for (const line of lines)
    for (const key of keysOf(line)) free.set(key, (free.get(key) ?? new Set<Line>()).add(line));

  function* near(payment: OurPayment): Generator<Line> {
    if (!payment.amount) return;
    const first = dayNumber(payment.date);
    const last = Math.min(lastDayOf(payment, period), first + MOST_DAYS);
    const days = Array.from({ length: last - first + 1 }, (_, after) => first + after);
    // The day before too, in case the statement's time zone is not what the layout says.
    for (const day of [...days, first - 1])
      yield* free.get(`${payment.amount.currency} ${Math.abs(payment.amount.minor)} ${day}`) ?? [];
  }

  const pairs = new Map<OurPayment, Line>();
  function pair(payment: OurPayment, words: string): void {
    let tried = 0;
    for (const line of near(payment)) {
      if (++tried > MOST_TRIED) return;
      if (!textOf(line).includes(words) || !mayPair(payment, line)) continue;
      pairs.set(payment, line);
      for (const key of keysOf(line)) free.get(key)?.delete(line);
      return;
    }
  }

  // One from before the period has most likely been on the statement before.
  const isEarly = ({ date }: OurPayment): number => Number(date < period.from);
  const inTurn = payments.toSorted((a, b) => rankOf(a) - rankOf(b) || isEarly(a) - isEarly(b));
  for (const payment of inTurn) {
    const name = payment.payee ?? payment.target;
    if (name) pair(payment, ` ${wordsOf(name)} `);
  }
  for (const payment of inTurn) if (!pairs.has(payment)) pair(payment, '');
  return pairs;
}
