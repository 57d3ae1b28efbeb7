// The ways in which some words can be one line of a list.
import { UNREADABLE } from '../../reading.ts';
import type { ArgProblem, Reading } from '../../spec.ts';
import { isSmallUnit } from '../../units.ts';
import {
  hasOwnUnit,
  isFigure,
  isListMark,
  leadingCount,
  trailingCount,
  type Count,
  type Counting,
} from './counts.ts';
import { checkQuantity, oneOf, unitOf } from './quantity.ts';
import { isQuotation, typedIn, unquoted, type Row } from './rows.ts';
import {
  changesList,
  DASHES,
  isMeasure,
  JOINERS,
  NEVER_FIRST,
  OF,
  PACKAGES,
  THE,
  TIMES,
} from './vocabulary.ts';

export interface Context extends Counting {
  readonly readItem: (name: string) => Reading;
  /** Whether an item is known by this very name, so that its numbers and joiners are its own. */
  readonly isKnown: (name: string) => boolean;
}

export interface LineReading {
  readonly typed: string;
  readonly item: string;
  readonly quantity: Reading;
  /**
   * - `known`: its name could have been cut, but an item is known by it
   * - `assumed`: no quantity was typed, or a word such as `boxes` was passed over
   * - `unsure`: it is offered, and never taken unasked
   */
  readonly trust: 'plain' | 'known' | 'assumed' | 'unsure';
}

type Named = Pick<LineReading, 'item' | 'trust'> | ArgProblem;

const UNCLEAR = { problem: 'unclear' } as const;

/** Whether the words after some name could be another line, as in `aspirin 1 syrup`. */
export function opensLine(context: Counting, words: Row): boolean {
  const count = leadingCount(context, words);
  const next = count && words[count.length]?.folded;
  if (!count || next === undefined || /^an?$/.test(words[0]?.folded ?? '')) return false;
  const isSize = TIMES.has(words[count.length - 1]?.folded ?? '') && isFigure(next);
  return !JOINERS.has(next) && !isMeasure(next) && !isSize;
}

function isUnsettled({ writer }: Context, words: Row): boolean {
  const texts = words.map(({ folded }) => folded);
  const isCount = (word: string, at: number): boolean =>
    (TIMES.has(word) && isFigure(texts[at - 1]) !== isFigure(texts[at + 1])) ||
    (DASHES.has(word) &&
      (isFigure(texts[at - 1]) || isFigure(texts[at + 1])) &&
      !isMeasure(texts[at + 2] ?? ''));
  const [first = '', last = ''] = [texts[0], texts.at(-1)];
  return (
    words.some(({ folded, typed }) => folded && changesList(folded, typed, writer.language)) ||
    texts.some(isCount) ||
    isListMark(first) ||
    DASHES.has(last) ||
    // Even in Portuguese, no name begins with "in the".
    first === 'no' ||
    NEVER_FIRST.has(first) ||
    JOINERS.has(first) ||
    // But `vitamin e` is whole.
    (JOINERS.has(last) && !/^[ey]$/.test(last))
  );
}

function readName(context: Context, words: Row): Named {
  const { spec, readItem, isKnown } = context;
  const [first] = words;
  if (!first) return UNREADABLE;
  const isQuoted = words.length === 1 && isQuotation(first);
  const name = isQuoted ? unquoted(first) : typedIn(words);
  const reading = readItem(name);
  if ('problem' in reading) return isUnsettled(context, words) ? UNCLEAR : reading;
  const item = reading.value as string;
  if (isQuoted) return { item, trust: 'plain' };

  const isIdle = ({ folded }: Row[number]): boolean =>
    isFigure(folded) || isMeasure(folded) || TIMES.has(folded) || /^\p{P}+$/u.test(folded);
  const namesNothing = spec.of.type !== 'id' && words.every(isIdle);
  const isBarred = namesNothing || isUnsettled(context, words);
  const hasJoiner = words.slice(1, -1).some(({ folded }) => JOINERS.has(folded));
  const hasCount = words.some((_, at) => opensLine(context, words.slice(at)));
  if (!isBarred && !hasJoiner && !hasCount) return { item, trust: 'plain' };
  if (isKnown(name)) return { item, trust: 'known' };
  // The app's catalogue has no such name, so the joiner parts two lines.
  if (isBarred || (hasJoiner && spec.of.type === 'choice')) return UNCLEAR;
  return { item, trust: 'unsure' };
}

/** Whether a count stands for so much of the list's unit, and not for so many pieces. */
function isOfUnit({ spec }: Context, { quantity }: Count): boolean {
  const isPieces = 'value' in quantity && typeof quantity.value === 'number';
  return unitOf(spec.quantity) !== undefined && !isPieces;
}

/** How many words stand between a count and its name: `boxes of`, `de`. A text keeps its `boxes`. */
function fillersIn(context: Context, words: Row, count: Count): number {
  const [first = '', second = ''] = words.map(({ folded }) => folded);
  if (OF.has(first)) return 1;
  if (context.spec.of.type === 'text' || isOfUnit(context, count)) return 0;
  // `2 kg rice` may be two of rice, but `20 g rice` is not twenty.
  if (isSmallUnit(first)) return 0;
  if (!PACKAGES.has(first) && !(count.kind === 'unsure' && isMeasure(first))) return 0;
  // `2 can openers` are no cans.
  const isNoun = /s$|^(?:cx|pct?|und|unid)$/.test(first) || isMeasure(first);
  return OF.has(second) ? 2 : Number(isNoun);
}

function counted(context: Context, words: Row, count: Count, name: Named): LineReading[] {
  if ('problem' in name) return [];
  const lacksUnit = isOfUnit(context, count) && !hasOwnUnit(context, words);
  const trust = count.kind === 'unsure' || lacksUnit ? 'unsure' : name.trust;
  return [{ typed: typedIn(words), item: name.item, quantity: count.quantity, trust }];
}

function withLeadingCount(context: Context, words: Row, count: Count): LineReading[] {
  const rest = words.slice(count.length);
  const fillers = fillersIn(context, rest, count);
  const isOwnName =
    fillers > 0 && context.spec.of.type === 'enum' && context.isKnown(typedIn(rest));
  const name = readName(context, isOwnName ? rest : rest.slice(fillers));
  const passesOver = !isOwnName && PACKAGES.has(rest[0]?.folded ?? '') && fillers > 0;
  const isAssumed = passesOver && 'trust' in name && name.trust === 'plain';
  return counted(context, words, count, isAssumed ? { ...name, trust: 'assumed' } : name);
}

/** All the words as a name, of which one is wanted. `count` is the number that they may hold. */
function withNoCount(context: Context, words: Row, count: Count | undefined): LineReading[] {
  const { spec, isKnown } = context;
  const typed = typedIn(words);
  // A source is not searched twice for each `2 aspirin`. The label that it finds will show.
  const mayBeName =
    count?.kind === 'unsure' || (count?.kind === 'plain' && spec.of.type !== 'choice');
  const isKnownName = mayBeName && isKnown(typed);
  if (count && !isKnownName && count.kind !== 'unsure') return [];
  // Where every line needs a measure, a name alone is no rival to a reading that has one.
  const one = oneOf(spec.quantity);
  if (count && !isKnownName && one === undefined && 'value' in count.quantity) return [];
  const whole = isKnownName ? context.readItem(typed) : undefined;
  let name: Named =
    whole && 'value' in whole
      ? { item: whole.value as string, trust: 'known' }
      : readName(context, words);
  const hasArticle = spec.of.type !== 'text' && THE.has(words[0]?.folded ?? '') && words.length > 1;
  if (hasArticle && (spec.of.type === 'choice' || !isKnown(typed)))
    name = readName(context, words.slice(1));
  if ('problem' in name) return [];

  const quantity = one === undefined ? UNREADABLE : { value: one };
  const trust = count && !isKnownName ? 'unsure' : name.trust === 'plain' ? 'assumed' : name.trust;
  return [{ typed, item: name.item, quantity, trust }];
}

/** Whether nothing speaks against a line's quantity, whatever other lines add to it. */
export function isPossible({ spec }: Context, { quantity }: LineReading): boolean {
  const checked = 'value' in quantity ? checkQuantity(spec.quantity, quantity.value) : quantity;
  return 'value' in checked || (checked !== quantity && checked.problem === 'too_small');
}

export function lineReadings(context: Context, words: Row): LineReading[] {
  const leading = leadingCount(context, words);
  const led = leading ? withLeadingCount(context, words, leading) : [];
  const trailing = led.length > 0 ? undefined : trailingCount(context, words);
  const name = trailing && readName(context, words.slice(0, -trailing.length));
  const trailed = trailing && name ? counted(context, words, trailing, name) : [];
  // An id such as `SKU 12` is all name, and so is the `a` of a list of sizes.
  const isOnlyName = led.length + trailed.length === 0 && context.spec.of.type === 'id';
  const whole = withNoCount(context, words, isOnlyName ? undefined : (leading ?? trailing));

  const all = [...led, ...trailed, ...whole];
  const isKnownWhole = whole[0]?.trust === 'known';
  return isKnownWhole ? all.filter((line) => line === whole[0] || isPossible(context, line)) : all;
}

/** Why the words are no line. */
export function problemOf(context: Context, words: Row): ArgProblem {
  const count = leadingCount(context, words);
  const rest = count ? words.slice(count.length) : words;
  const name = readName(context, rest.slice(count ? fillersIn(context, rest, count) : 0));
  return 'problem' in name ? name : UNCLEAR;
}
