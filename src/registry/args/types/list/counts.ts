// Finds the words of a row that say how many.
import { coreOf } from '../../../../values/language.ts';
import { numberRole, NUMERALS } from '../../everyday/number-words.ts';
import { UNREADABLE } from '../../reading.ts';
import type { ListSpec, Reading, Writer } from '../../spec.ts';
import { classifyUnit, thousandthOf } from '../../units.ts';
import { fromSteps } from '../decimal.ts';
import { checkQuantity, ofOneLine, readQuantity } from './quantity.ts';
import { typedIn, type Row, type Word } from './rows.ts';
import { DASHES, isMeasure, isStrength, NEVER_FIRST, ONE, TIMES } from './vocabulary.ts';

export interface Count {
  readonly quantity: Reading;
  /** How many words it takes. */
  readonly length: number;
  /**
   * - `marked`: by an `x` or the list's unit, so it is nothing else
   * - `plain`: a number, which a name could begin with too
   * - `unsure`: as likely something else, as in `2 kg rice` or `tres leches cake`
   */
  readonly kind: 'marked' | 'plain' | 'unsure';
}

export interface Counting {
  readonly spec: ListSpec;
  readonly writer: Writer;
}

const MOST_WORDS = 7;
const HALF_A_DOZEN = /^(?:(?:a )?half(?: a)? dozen|meia duzia|media docena)$/;
const OPENS_NUMBER = /^(?:half|mei[oa]|medi[oa]|dozen|hundred)$/;

export const isFigure = (word = ''): boolean => /^\d+(?:[.,]\d+)*$|^[.,]\d+$/.test(word);

/** A number that may only number the list, or has a bullet against it: `2.`, `-2`. */
export const isListMark = (word: string): boolean => /^-\d+$|^\d+[.)-]$/.test(word);

const SMALL = new Set(Object.values(NUMERALS).flatMap(({ small }) => [...small.keys()]));
const isNumeral = (word: string): boolean => SMALL.has(word.split('-', 1)[0] ?? '');

function read({ spec, writer }: Counting, words: Row): Reading {
  const text = words.map(({ folded }) => folded).join(' ');
  const plain = ONE.has(text) ? '1' : HALF_A_DOZEN.test(text) ? '6' : typedIn(words);
  return readQuantity(ofOneLine(spec.quantity), text === 'dozen' ? '12' : plain, writer);
}

export function hasOwnUnit({ spec: { quantity } }: Counting, words: Row): boolean {
  if (quantity.type !== 'decimal') return false;
  const texts = words.map(({ folded }) => folded);
  return texts.some((word, at) =>
    [word, texts.slice(at).join(' ')].some((each) => classifyUnit(each, quantity) === 'own'),
  );
}

/** Whether a word can be the next of a quantity. No figure can, so `2 100` is two numbers. */
function mayGoOn({ spec, writer }: Counting, word: string): boolean {
  if (isFigure(word)) return false;
  // A declared unit may be any words.
  if (spec.quantity.type === 'decimal' || /^(?:an?|and|e|y)$/.test(word)) return true;
  return isNumeral(word) || numberRole(word, writer.language) !== undefined;
}

/** The longest number that the words begin with. A figure that does not fit the list is one too. */
function numberAt(counting: Counting, words: Row): Omit<Count, 'kind'> | undefined {
  const first = words[0]?.folded ?? '';
  if (!isFigure(first) && !isNumeral(first) && !ONE.has(first) && !OPENS_NUMBER.test(first))
    return undefined;
  const end = words.findIndex(({ folded }, at) => at > 0 && !mayGoOn(counting, folded));
  for (let length = Math.min(MOST_WORDS, end < 0 ? words.length : end); length > 0; length -= 1) {
    const quantity = read(counting, words.slice(0, length));
    const problem = 'problem' in quantity ? quantity.problem : undefined;
    // `2 m` and `2 l` are no doubtful thousands here.
    const isGuess = length > 1 && problem === 'ambiguous' && !isFigure(first.replace(/^\d+$/, ''));
    if (problem !== 'unreadable' && problem !== 'no_unit' && !isGuess) return { quantity, length };
  }
  return isFigure(first) ? { quantity: UNREADABLE, length: 1 } : undefined;
}

const FRACTIONS = new Map([
  ['1/2', '0.5'],
  ['½', '0.5'],
  ['1/4', '0.25'],
  ['¼', '0.25'],
  ['3/4', '0.75'],
  ['¾', '0.75'],
]);

/** `200 g` and `1/2 kg` as exact decimals of the list's kilos. Either could be the size of a pack. */
function restated(counting: Counting, [number, unit]: Row): Count | undefined {
  const { quantity: spec } = counting.spec;
  if (spec.type !== 'decimal' || !number || !unit) return undefined;
  const isThousandths =
    /^\d{1,6}$/.test(number.folded) &&
    classifyUnit(unit.folded, { ...spec, unit: thousandthOf(spec), unitAliases: [] }) === 'own';
  const plain = isThousandths
    ? fromSteps(BigInt(number.folded), 3)
    : hasOwnUnit(counting, [unit]) && FRACTIONS.get(number.typed);
  if (!plain) return undefined;
  const given = spec.count ? `${plain} ${spec.unit ?? ''}` : plain;
  const quantity = checkQuantity(ofOneLine(spec), given);
  return 'value' in quantity ? { quantity, length: 2, kind: 'unsure' } : undefined;
}

function countAtStart(counting: Counting, words: Row): Count | undefined {
  const [first = '', second = ''] = words.map(({ folded }) => folded);
  if (TIMES.has(first) && isFigure(second))
    return { quantity: read(counting, words.slice(1, 2)), length: 2, kind: 'marked' };
  if (isListMark(first)) {
    const digits = first.replace(/\D/, '');
    const quantity = read(counting, [{ typed: digits, folded: digits }]);
    return { quantity, length: 1, kind: 'unsure' };
  }

  const measure = restated(counting, words);
  if (measure) return measure;
  const number = numberAt(counting, words);
  if (!number) return undefined;
  const { quantity, length } = number;
  const next = words[length]?.folded ?? '';
  if (TIMES.has(next)) {
    // Of the ids in `12 x 2`, either may be the count.
    const isEitherWay = next !== '×' && words.length === 3 && isFigure(words[2]?.folded);
    return { quantity, length: length + 1, kind: isEitherWay ? 'unsure' : 'marked' };
  }
  if (hasOwnUnit(counting, words.slice(0, length))) return { ...number, kind: 'marked' };
  if (isFigure(first) && (isStrength(next) || (length > 1 && isStrength(second)))) return undefined;
  if (DASHES.has(next)) return { quantity, length: length + 1, kind: 'unsure' };
  const { small } = NUMERALS[coreOf(counting.writer.language)];
  const isForeign = isNumeral(first) && !ONE.has(first) && !small.has(first.split('-')[0] ?? '');
  const isUnsure = isForeign || (!ONE.has(first) && isMeasure(next)) || NEVER_FIRST.has(next);
  return { ...number, kind: isUnsure ? 'unsure' : 'plain' };
}

/** Each word is tried as the start of many lines. Words live no longer than one reading of their text. */
const counted = new WeakMap<Word, Map<number, Count | undefined>>();

/** The count that the words begin with: `2`, `2x`, `x2`, `two`, `a`, `half a dozen`, `1.5 kg`. */
export function leadingCount(counting: Counting, words: Row): Count | undefined {
  const [first] = words;
  if (!first) return undefined;
  const start = words.slice(0, MOST_WORDS + 1);
  const byLength = counted.get(first) ?? new Map<number, Count | undefined>();
  if (!byLength.has(start.length))
    counted.set(first, byLength.set(start.length, countAtStart(counting, start)));
  return byLength.get(start.length);
}

/** The count that the words end with: `x2`, `2x`, `1.5 kg`, or a bare `2` that may end a name. */
export function trailingCount(counting: Counting, words: Row): Count | undefined {
  const [fourth, third, second = '', last = ''] = [-4, -3, -2, -1].map(
    (at) => words.at(at)?.folded,
  );
  const figure = (at: number): Reading => read(counting, words.slice(at).slice(0, 1));
  const setOff = (word = ''): number => Number(DASHES.has(word));

  if (TIMES.has(second) && isFigure(last)) {
    // `gauze 10 x 10` has a size, and `ibuprofen 400 x2` a count.
    const isSize = isFigure(third) && !words.at(-1)?.isAttached && second !== '×';
    return { quantity: figure(-1), length: 2 + setOff(third), kind: isSize ? 'unsure' : 'marked' };
  }
  if (isFigure(second) && TIMES.has(last))
    return { quantity: figure(-2), length: 2 + setOff(third), kind: 'marked' };
  if (isFigure(second) && hasOwnUnit(counting, words.slice(-1))) {
    const before = TIMES.has(third ?? '') ? 1 + setOff(fourth) : setOff(third);
    return { quantity: read(counting, words.slice(-2)), length: 2 + before, kind: 'marked' };
  }
  const isWorded = NUMERALS[coreOf(counting.writer.language)].small.has(last);
  return isFigure(last) || isWorded
    ? { quantity: figure(-1), length: 1 + setOff(second), kind: 'unsure' }
    : undefined;
}
