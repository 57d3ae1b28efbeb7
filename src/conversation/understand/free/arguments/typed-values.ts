// Finds the arguments that their type can tell from other words: amounts, counts, dates, times,
// phone numbers, booleans, enum values and ids with a prefix.
import { belongsToAmount } from '../../../../registry/args/currency.ts';
import { isNumberWord } from '../../../../registry/args/everyday/number-words.ts';
import { askWhich } from '../../../../registry/args/reading.ts';
import { hasClock, type ArgSpec } from '../../../../registry/args/spec.ts';
import { MOST_DATETIME_WORDS } from '../../../../registry/args/types/datetime.ts';
import type { Arg, Command } from '../../../../registry/command.ts';
import { takesAnyWord } from '../../../../registry/matching/alignment.ts';
import type { Span } from '../../../../registry/matching/message.ts';
import { isFunctionWord } from '../function-words.ts';
import { ledBy, type Surroundings } from './surroundings.ts';
import { asTime, isQualified, takesStrayNumber, withHalvesJoined } from './times.ts';
import { covers, overlaps, type Candidate, type Words } from './words.ts';
import { booleansIn } from './yes-or-no.ts';

const MOST_WORDS = {
  list: 0,
  money: 12,
  integer: 8,
  decimal: 10,
  date: 6,
  time: 10,
  datetime: MOST_DATETIME_WORDS,
  boolean: 0,
  phone: 6,
  enum: 5,
  id: 2,
  text: 0,
  choice: 0,
  file: 0,
  location: 0,
};
/** A number after one of these is a time or a place. */
const LOCATING = new Set('at on in by until as em no na ate en el la las hasta'.split(' '));

interface Weighed extends Candidate {
  readonly spec: ArgSpec;
  /** It is only a number, which any numeric type would read. */
  readonly isBare: boolean;
  readonly isLed: boolean;
}

function isBareNumber({ all, writer }: Words, { from, to }: Span): boolean {
  return all
    .slice(from, to)
    .every(
      (word) =>
        !/[\p{Sc}+]/u.test(word) && (isNumberWord(word, writer.language) || isFunctionWord(word)),
    );
}

/** `bob 50` and `try 50` are not in bolivianos and lira. */
function hasEverydayEdge(words: Words, spec: ArgSpec, { from, to }: Span): boolean {
  if (spec.type !== 'money') return false;
  const isEveryday = (place: number, side: 'before' | 'after'): boolean => {
    const word = words.all[place] ?? '';
    return (
      /^[a-z]{3}$/.test(word) &&
      !isNumberWord(word, words.writer.language) &&
      !belongsToAmount(word, side, spec.currency)
    );
  };
  return isEveryday(from, 'before') || isEveryday(to - 1, 'after');
}

function longestAt(words: Words, name: string, spec: ArgSpec, from: number): Candidate | undefined {
  for (let to = Math.min(from + MOST_WORDS[spec.type], words.all.length); to > from; to -= 1) {
    const reading = words.read(spec, { from, to });
    const isUnreadable = 'problem' in reading && reading.problem === 'unreadable';
    if (
      !isUnreadable &&
      !hasEverydayEdge(words, spec, { from, to }) &&
      !takesStrayNumber(words, spec, { from, to })
    )
      return { name, from, to, reading };
  }
  return undefined;
}

function candidatesFor(words: Words, around: Surroundings, name: string, spec: Arg): Weighed[] {
  if (spec.type === 'boolean')
    return booleansIn(words, around, name, spec).map((one) => ({
      ...one,
      spec,
      isBare: false,
      isLed: false,
    }));
  const found: Weighed[] = [];
  for (let from = 0; from < words.all.length; from += 1) {
    const longest = longestAt(words, name, spec, from);
    if (!longest) continue;
    const isLed = ledBy(around, words.all[from - 1]).includes(name);
    const candidate = hasClock(spec) ? asTime(words, longest, isLed) : longest;
    const isDatelike =
      hasClock(spec) || (spec.type === 'date' && /\d[/-]\d/.test(words.typed(longest)));
    const isBare = spec.type !== 'enum' && !isDatelike && isBareNumber(words, longest);
    if (candidate) found.push({ ...candidate, spec, isBare, isLed });
    from = longest.to - 1;
  }
  return spec.type === 'datetime' ? withHalvesJoined(words, spec, found) : found;
}

const strengthOf = ({ isBare, isLed, from, to }: Weighed): number =>
  (isBare ? 0 : 200) + (isLed ? 100 : 0) + to - from;

/** Words that two arguments can read go to the one with the better claim, or to both. */
function withoutWeakerClaims(all: readonly Weighed[]): Weighed[] {
  const rivalsOf = (one: Weighed, among: readonly Weighed[]): Weighed[] =>
    among.filter((other) => other !== one && overlaps(one, other));
  const strongest = all.filter((one) =>
    rivalsOf(one, all).every((rival) => strengthOf(rival) <= strengthOf(one)),
  );
  const isServed = ({ name }: Weighed): boolean =>
    strongest.some((other) => other.name === name && rivalsOf(other, strongest).length === 0);
  return strongest.filter(
    (one) => !isServed(one) || rivalsOf(one, strongest).every((rival) => isServed(rival)),
  );
}

/** `dame tres cruasanes` counts the choice after it. `table 4 latte` may not. */
function countsChoice(words: Words, around: Surroundings, one: Weighed, all: Weighed[]): boolean {
  const isNext = all.some(({ spec, from }) => spec.type === 'enum' && from === one.to);
  const isWorded = !/\d/.test(words.typed(one));
  return (
    isNext &&
    !words.breaksAt(one.to) &&
    (isWorded || around.known.has(words.all[one.from - 1] ?? ''))
  );
}

/** In `a latte with 2 sugars`, the thing ordered came first, and the number counts another. */
function countsAnother(words: Words, around: Surroundings, one: Weighed, all: Weighed[]): boolean {
  const after = words.all[one.to] ?? '';
  const isNoun = !words.breaksAt(one.to) && !isFunctionWord(after) && !covers(all, one.to);
  const followsChoice = all.some(({ spec, to }) => spec.type === 'enum' && to <= one.from);
  return (
    one.spec.type === 'integer' && !one.isLed && followsChoice && isNoun && !around.known.has(after)
  );
}

/** In `account 1234`, `at 5` and `2 times`, the number belongs to the word beside it. */
function standsAlone(words: Words, around: Surroundings, one: Weighed, all: Weighed[]): boolean {
  const { from, to, spec, isBare, isLed } = one;
  if (!isBare || spec.type === 'phone') return true;
  const [before = '', after = ''] = [words.all[from - 1], words.all[to]];
  const isIntroduced =
    isLed ||
    words.breaksAt(from) ||
    covers(all, from - 1) ||
    around.isVerb(before) ||
    (spec.type === 'integer' && countsChoice(words, around, one, all)) ||
    (ledBy(around, before).length === 0 &&
      (around.beforeNumbers.has(before) || (isFunctionWord(before) && !LOCATING.has(before)))) ||
    (spec.type === 'money' && around.isVerb(words.all[from - 2]) && words.breaksAt(to));
  const countsSomething = !words.breaksAt(to) && !isFunctionWord(after) && !covers(all, to);
  // `2 boxes` are neither dollars nor kilos.
  const hasUnit = spec.type === 'money' || (spec.type === 'decimal' && spec.unit !== undefined);
  return isIntroduced && !(hasUnit && countsSomething);
}

export function typedValues(command: Command, words: Words, around: Surroundings): Candidate[] {
  const all = withoutWeakerClaims(
    Object.entries(command.args)
      .filter(([, spec]) => !takesAnyWord(spec))
      .flatMap(([name, spec]) => candidatesFor(words, around, name, spec)),
  );
  return all.map((one) => {
    const isChanged = hasClock(one.spec) && isQualified(words, one);
    if (isChanged || countsAnother(words, around, one, all))
      return { ...one, reading: { problem: 'unclear' } };
    const isShared = all.some((other) => other !== one && overlaps(one, other));
    const isSure = !isShared && standsAlone(words, around, one, all);
    return isSure || !('value' in one.reading)
      ? one
      : { ...one, reading: askWhich([one.reading.value]) };
  });
}
