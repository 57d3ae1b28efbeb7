// Numbers in words or with a multiplier. The grammar is strict: `two fifty` is no number.
import { CORE_LANGUAGES, type Language } from '../../../values/language.ts';
import { fold } from '../../wording/words.ts';
import { asciiForms } from '../reading.ts';
import { DOUBTFUL_SCALES, DOZENS, isFalseFriend, NUMERALS, type Numerals } from './number-words.ts';

const MAX_LENGTH = 240;

/** With three decimals, the point of `1.500 mil` could as well group thousands. */
const FIGURE = /^(\d{1,6})(?:[.,](\d{1,2}))?$/;

/** A word for 100 that nothing is added to. */
const ROUND_HUNDREDS = ['cem', 'cien'];
/** A word for 100 that needs something added: `por ciento` is no number. */
const OPEN_HUNDREDS = ['cento', 'ciento'];

export interface WordedNumber {
  /** What may be meant. Whole numbers. */
  readonly values: readonly number[];
  /** If not, even a single value is only a suggestion. */
  readonly isSure: boolean;
}

/** Folded words, with `2k` and `twenty-five` as two each. None if the text cannot be a number. */
export function numberTokens(typed: string): string[] {
  if (typed.length > MAX_LENGTH) return [];
  const plain = asciiForms(typed);
  // Folding would make digits of `²` and `½`, and join those around an invisible character.
  if (/[\p{No}\p{Default_Ignorable_Code_Point}\n]/u.test(plain)) return [];
  return fold(plain)
    .replace(/(?<=[a-z]ty)-(?=[a-z])|(?<=[a-z])-(?=hundred|thousand)/g, ' ')
    .replace(/(?<=\d)(?=[a-z\p{Sc}])|(?<=[a-z\p{Sc}]|^rs\.)(?=\d)/gu, ' ')
    .split(' ');
}

function withoutAnd(words: readonly string[], { and }: Numerals): readonly string[] {
  return words[0] === and && words.length > 1 ? words.slice(1) : words;
}

function belowHundred(words: readonly string[], numerals: Numerals): number | undefined {
  const [first = '', ...rest] = words;
  const value = numerals.small.get(first) ?? 0;
  if (value < 1 || value > 99) return undefined;
  if (rest.length === 0) return value;
  // In English, `twenty and five` is two numbers.
  const [last = '', extra] = numerals === NUMERALS.en ? rest : withoutAnd(rest, numerals);
  const unit = numerals.small.get(last) ?? 0;
  const takesUnit = value >= 20 && value % 10 === 0 && unit >= 1 && unit <= 9;
  return takesUnit && extra === undefined ? value + unit : undefined;
}

/** The hundreds that the words begin with, and the words after them. */
function hundredsOf(words: readonly string[], numerals: Numerals): [number, readonly string[]] {
  const at = numerals === NUMERALS.en ? words.indexOf('hundred') : -1;
  if (at < 0) {
    const value = numerals.small.get(words[0] ?? '') ?? 0;
    return value >= 100 ? [value, words.slice(1)] : [0, words];
  }
  const count = words.slice(0, at);
  const typed = count.join(' ');
  const times = /^[1-9]\d?$/.test(typed) ? Number(typed) : belowHundred(count, numerals);
  return [100 * (at === 0 ? 1 : (times ?? NaN)), words.slice(at + 1)];
}

/** Words with no scale in them: up to 999, or `fifteen hundred`. */
function group(words: readonly string[], numerals: Numerals): number | undefined {
  const [hundreds, rest] = hundredsOf(words, numerals);
  if (hundreds === 0) return belowHundred(words, numerals);
  const unfit = rest.length === 0 ? OPEN_HUNDREDS : ROUND_HUNDREDS;
  if (Number.isNaN(hundreds) || unfit.includes(words[0] ?? '')) return undefined;
  const added = rest.length === 0 ? 0 : belowHundred(withoutAnd(rest, numerals), numerals);
  return added === undefined ? undefined : hundreds + added;
}

/** A scale is at least 1000 and a figure has at most two decimals, so the product is whole. */
function scaled(count: readonly string[], scale: number, numerals: Numerals): number | undefined {
  const [, whole, fraction = ''] = FIGURE.exec(count.join(' ')) ?? [];
  if (whole !== undefined) return Number(whole + fraction.padEnd(2, '0')) * (scale / 100);
  const times = group(count, numerals);
  return times === undefined ? undefined : times * scale;
}

/** `one lakh fifty` is often 150,000, and `two thousand five` 2,500, so neither is read. */
function lastGroup(
  words: readonly string[],
  above: number,
  numerals: Numerals,
): number | undefined {
  const value = group(withoutAnd(words, numerals), numerals);
  const mayBeShort = numerals === NUMERALS.en && words.length === 1 && (value ?? 0) < 10;
  return above > 1000 || mayBeShort ? undefined : value;
}

function inOneLanguage(typed: readonly string[], numerals: Numerals): number | undefined {
  const isEnglish = numerals === NUMERALS.en;
  const [first, second = ''] = typed;
  if (typed.length === 1 && numerals.small.get(first ?? '') === 0) return 0;
  const opensWithA = first === 'a' && (second === 'hundred' || numerals.scales.has(second));
  let words = isEnglish && opensWithA ? ['one', ...typed.slice(1)] : typed;
  if (['mil', 'thousand'].includes(first ?? '')) words = ['1', ...words];

  let [total, above] = [0, Infinity];
  while (words.length > 0) {
    const at = words.findIndex((word) => numerals.scales.has(word));
    const scale = numerals.scales.get(words[at] ?? '');
    if (scale === undefined && above === Infinity) return group(words, numerals);
    const count =
      above === Infinity ? words.slice(0, at) : withoutAnd(words.slice(0, at), numerals);
    const part =
      scale === undefined ? lastGroup(words, above, numerals) : scaled(count, scale, numerals);
    // `1.5 lakh 60 thousand` counts its thousands twice.
    if (part === undefined || part >= above || (total > 0 && total % above !== 0)) return undefined;
    if (scale !== undefined && scale >= above) return undefined;
    [total, above] = [total + part, scale ?? 1];
    words = scale === undefined ? [] : words.slice(at + 1);
  }
  return above === Infinity ? undefined : total;
}

function inAnyLanguage(read: (numerals: Numerals) => number | undefined): number | undefined {
  return CORE_LANGUAGES.map((each) => read(NUMERALS[each])).find((value) =>
    Number.isSafeInteger(value),
  );
}

/** Reads all of `tokens` as one number, in the words of any one language. Plain digits are not read. */
export function readWordedNumber(
  tokens: readonly string[],
  language: Language,
): WordedNumber | undefined {
  const [count, last = ''] = [tokens.slice(0, -1), tokens.at(-1)];
  if (count.length === 0 && isFalseFriend(last, language)) return undefined;
  const isA = count.join() === 'a';

  if (DOZENS.has(last)) {
    const figure = /^\d{1,4}$/.test(count.join()) ? Number(count[0]) : undefined;
    const dozens = isA ? 1 : (figure ?? inAnyLanguage((numerals) => group(count, numerals)));
    return dozens === undefined ? undefined : { values: [dozens * 12], isSure: true };
  }

  // In English, `2 mil` is two million.
  const isEnglishMil =
    last === 'mil' && language === 'en' && !isA && scaled(count, 1e3, NUMERALS.en) !== undefined;
  const scales = isEnglishMil ? [1e3, 1e6] : DOUBTFUL_SCALES.get(last);
  if (scales) {
    const times = isA && last === 'grand' ? ['1'] : count;
    const values = scales.flatMap(
      (scale) => inAnyLanguage((numerals) => scaled(times, scale, numerals)) ?? [],
    );
    return values.length > 0 ? { values, isSure: false } : undefined;
  }

  const value = inAnyLanguage((numerals) => inOneLanguage(tokens, numerals));
  return value === undefined ? undefined : { values: [value], isSure: true };
}

/** A whole number that is beyond doubt, in digits or in words. */
export function readCount(tokens: readonly string[], language: Language): number | undefined {
  if (/^\d{1,9}$/.test(tokens.join(' '))) return Number(tokens[0]);
  const number = readWordedNumber(tokens, language);
  return number?.isSure ? number.values[0] : undefined;
}
