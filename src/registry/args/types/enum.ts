import { own } from '../../../values/own.ts';
import { fold } from '../../wording/words.ts';
import { onlyOne, UNREADABLE } from '../reading.ts';
import type { EnumSpec, Reading } from '../spec.ts';

type Spellings = ReadonlyMap<string, readonly string[]>;

const MOST_PLURAL_WORDS = 4;
// prettier-ignore
const PLURAL_ENDINGS = [
  ['s', ''], ['es', ''], ['ies', 'y'], ['oes', 'ao'], ['aes', 'ao'], ['eis', 'el'], ['ais', 'al'], ['ns', 'm'], ['ces', 'z'],
] as const;

const known = new WeakMap<EnumSpec, Spellings>();

export function readEnum(spec: EnumSpec, typed: string): Reading {
  // A declared value is always itself, even where another's alias folds to the same.
  if (spec.values.includes(typed)) return { value: typed };
  return onlyOne(spellingsOf(spec).get(spelling(typed)) ?? []);
}

/** `lattes`, `flat whites` and `pães de queijo` too, unless they are values of their own. */
export function readEnumOrPlural(spec: EnumSpec, typed: string): Reading {
  const reading = readEnum(spec, typed);
  if (reading !== UNREADABLE) return reading;
  const words = spelling(typed).split(' ');
  if (words.length > MOST_PLURAL_WORDS) return UNREADABLE;
  const singulars = words.reduce<string[]>(
    (starts, word) =>
      starts.flatMap((start) => singularsOf(word).map((each) => `${start} ${each}`)),
    [''],
  );
  return onlyOne(singulars.flatMap((each) => spellingsOf(spec).get(each.slice(1)) ?? []));
}

/** The word itself, and whatever it could be the plural of. `xs` is no plural of `x`. */
function singularsOf(word: string): string[] {
  const stems = PLURAL_ENDINGS.filter(([plural]) => word.length > 3 && word.endsWith(plural));
  return [word, ...stems.map(([plural, singular]) => word.slice(0, -plural.length) + singular)];
}

/** Each way to type a value, folded, with the values that it stands for. */
export function spellingsOf(spec: EnumSpec): Spellings {
  const spellings = known.get(spec) ?? collectSpellings(spec);
  known.set(spec, spellings);
  return spellings;
}

function collectSpellings({ values, aliases, labels }: EnumSpec): Spellings {
  const spellings = new Map<string, string[]>();
  for (const value of values) {
    const ways = [
      value,
      ...(own(aliases, value) ?? []),
      ...Object.values(own(labels, value) ?? {}),
    ];
    for (const way of new Set(ways.map(spelling))) {
      if (way !== '') spellings.set(way, [...(spellings.get(way) ?? []), value]);
    }
  }
  return spellings;
}

/** `flat_white`, `flat-white` and `flat white` are one spelling. */
function spelling(text: string): string {
  return fold(text).replace(/(?<=\p{L})[_-](?=\p{L})/gu, ' ');
}
