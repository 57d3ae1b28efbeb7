import { dateIn } from '../../values/time.ts';
import { asciiDigits } from '../wording/words.ts';
import type { ArgProblem, ArgValue, Moment, Reading } from './spec.ts';

export const UNREADABLE: ArgProblem = { problem: 'unreadable' };

/** A date that is further ahead is not taken unasked, only because its other reading has passed. */
export const NEAR_DAYS = 180;

/** Asks the writer to choose, even if there is only one candidate. */
export function askWhich(readings: readonly ArgValue[]): Reading {
  return readings.length === 0 ? UNREADABLE : { problem: 'ambiguous', readings };
}

/** The value when there is just one candidate, else a question. */
export function onlyOne(candidates: readonly string[]): Reading {
  const distinct = [...new Set(candidates)];
  const [value] = distinct;
  return value !== undefined && distinct.length === 1 ? { value } : askWhich(distinct);
}

/** Digits, full-width forms, dashes and spaces as ASCII. Unlike NFKC, `²` and `½` stay as they are. */
export function asciiForms(typed: string): string {
  return asciiDigits(typed)
    .replace(/[\uff01-\uff0f\uff1a-\uff5e]/g, (wide) => wide.normalize('NFKC'))
    .replace(/[\u2010-\u2015\u2212]/g, '-')
    .replace(/\p{Zs}+/gu, ' ')
    .trim();
}

export function momentOf(timeZone: string, writtenAt: Date): Moment {
  return { today: dateIn(timeZone, writtenAt), timeZone, writtenAt };
}

/** The value that was read, or those that may have been meant. */
export function valuesIn(reading: Reading): readonly ArgValue[] {
  return 'value' in reading ? [reading.value] : 'readings' in reading ? reading.readings : [];
}
