// What a sentence needs before its words count as a time, or as a date with a time.
import { clockWords, readClockTime } from '../../../../registry/args/everyday/clock-time.ts';
import { changesTime, readDayAndTime } from '../../../../registry/args/everyday/day-and-time.ts';
import { shiftsDate } from '../../../../registry/args/everyday/relative-date.ts';
import { readArg } from '../../../../registry/args/read.ts';
import { askWhich } from '../../../../registry/args/reading.ts';
import type { ArgSpec } from '../../../../registry/args/spec.ts';
import type { Span } from '../../../../registry/matching/message.ts';
import { setOf } from '../../../../registry/wording/words.ts';
import { isFunctionWord } from '../function-words.ts';
import type { Candidate, Words } from './words.ts';

/** Without their accents, some words for `at` are articles too. */
const ARTICLES = setOf('a as la las');

/** In `collect 2 tomorrow`, the number beside the day is no time. */
export function takesStrayNumber(words: Words, { type }: ArgSpec, span: Span): boolean {
  if (type !== 'datetime') return false;
  const { day, clock } = readDayAndTime(clockWords(words.typed(span)), words.writer) ?? {};
  return day !== undefined && clock?.isBare === true;
}

/** `after 3pm`, `Friday next week` and `3pm EST` are not what they would be without those words. */
export function isQualified({ all }: Words, { from, to }: Span): boolean {
  const [before = '', after = '', further = ''] = [all[from - 1], all[to], all[to + 1]];
  return changesTime(before, 'before') || changesTime(shiftsDate(after) ? further : after, 'after');
}

/**
 * A number that is no time is left out: `3`, `as 2 caixas`. One that may be none is only suggested:
 * `at 5 Main Street`. `isLed`: the word before it leads up to the argument in a phrase.
 */
export function asTime(words: Words, found: Candidate, isLed: boolean): Candidate | undefined {
  const { from, to, reading } = found;
  const lead = /^(?:at|as?|(?:a )?las?)(?= )/.exec(words.all.slice(from, to).join(' '))?.[0];
  const number = words.typed({ from: from + (lead?.split(' ').length ?? 0), to });
  if (!readClockTime(clockWords(number), words.writer.language)?.isBare) return found;
  if (lead === undefined && !isLed) return undefined;
  if (words.breaksAt(to) || isFunctionWord(words.all[to] ?? '')) return found;
  if (ARTICLES.has(lead ?? '')) return undefined;
  return 'value' in reading ? { ...found, reading: askWhich([reading.value]) } : found;
}

/** In `tomorrow I can come at 3pm`, the day and the time are one value. */
export function withHalvesJoined<C extends Candidate>(
  words: Words,
  spec: ArgSpec,
  found: C[],
): C[] {
  const lacking = (problem: string): Candidate | undefined =>
    found.find(({ reading }) => 'problem' in reading && reading.problem === problem);
  const [first, second, third] = found;
  if (!first || !second || third || !(lacking('lacks_time') ?? lacking('lacks_date'))) return found;
  const reading = readArg(spec, `${words.typed(first)} ${words.typed(second)}`, words.writer);
  const isUnreadable = 'problem' in reading && reading.problem === 'unreadable';
  return isUnreadable ? found : found.map((each) => ({ ...each, reading }));
}
