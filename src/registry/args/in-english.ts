// Reads a value that was typed in a language from a file, by putting its words into English.
import { isDeepStrictEqual } from 'node:util';
import { fold } from '../wording/words.ts';
import type { FileLocale } from './locale.ts';
import { askWhich, UNREADABLE, valuesIn } from './reading.ts';
import type { Reading } from './spec.ts';

const WORD = /[\p{L}\p{M}]+(?:['’-][\p{L}\p{M}]+)*/gu;
const LONGEST_VALUE = 240;
const MOST_WORDS = 6;
const MOST_READINGS = 4;

/** The longest entry that begins with the first of these words, and where it ends in the text. */
function entryAt(
  typed: string,
  words: readonly RegExpExecArray[],
  { english }: FileLocale,
): { meanings: readonly string[]; end: number } | undefined {
  for (const last of words.slice(0, MOST_WORDS).reverse()) {
    const wordEnd = last.index + last[0].length;
    for (const end of typed[wordEnd] === '.' ? [wordEnd + 1, wordEnd] : [wordEnd]) {
      const meanings = english.get(fold(typed.slice(words[0]?.index, end)));
      if (meanings) return { meanings, end };
    }
  }
  return undefined;
}

/** Each way to put the text into English. Digits and their separators stay as they are. */
function inEnglish(typed: string, locale: FileLocale): string[] {
  const words = [...typed.matchAll(WORD)];
  let [texts, done] = [[''], 0];
  for (const [at, { index }] of words.entries()) {
    const entry = index < done ? undefined : entryAt(typed, words.slice(at), locale);
    if (!entry) continue;
    // The point of `24. Dezember` makes an ordinal, and `50rb` is two words.
    const before = typed.slice(done, index).replace(/(?<=\p{Nd})(?:\. )?$/u, ' ');
    const after = /\p{Nd}/u.test(typed.charAt(entry.end)) ? ' ' : '';
    texts = texts.flatMap((text) => entry.meanings.map((each) => text + before + each + after));
    if (texts.length > MOST_READINGS) return [];
    done = entry.end;
  }
  return texts.map((text) => (text + typed.slice(done)).replace(/ +/g, ' ').trim());
}

/** Hindi has one word for tomorrow and yesterday. Only the past rules one out, never a bound. */
function eitherOf(readings: readonly Reading[]): Reading {
  const possible = readings.filter(
    (each) => 'value' in each || !['unreadable', 'past', 'other_currency'].includes(each.problem),
  );
  const [first = readings.find((each) => each !== UNREADABLE) ?? UNREADABLE] = possible;
  if (possible.every((each) => isDeepStrictEqual(each, first))) return first;
  const values = possible.flatMap(valuesIn);
  if (values.length > 0) return askWhich(values);
  if (!('partial' in first)) return first;
  const dates = possible.flatMap((each) => ('partial' in each ? (each.partial?.dates ?? []) : []));
  return dates.length > 0 ? { ...first, partial: { ...first.partial, dates } } : first;
}

export function readInEnglish(
  typed: string,
  locale: FileLocale,
  read: (text: string) => Reading,
): Reading {
  return typed.length > LONGEST_VALUE ? UNREADABLE : eitherOf(inEnglish(typed, locale).map(read));
}
