// Reads what was typed into the search box. It may mean several things, and each is looked for.
import {
  amountTermsOf,
  hasDigit,
  phoneTerm,
  plainAmountIn,
  runsOf,
  wordsOf,
  wordTerm,
} from './terms.ts';

export const LONGEST_QUERY = 200;
export const MOST_WORDS = 8;

const FEWEST_PHONE_DIGITS = 4;
/** From here on it is a whole number, whose leading zeros are a prefix for dialling. */
const NATIONAL_DIGITS = 8;
/** `ORD-100` must not find `ORD-1000`, but the start of a long reference should find it. */
const SHORTEST_START_OF_ID = 10;

/** How surely a match is what was meant. Hits are listed in this order. */
export const RANKS = { exact: 3, amount: 2, partial: 1, sender: 0 } as const;

/** One thing to look up. */
export interface Key {
  readonly term: string;
  /** It matches every term that starts with it. */
  readonly isPrefix: boolean;
  readonly rank: number;
}

/** One typed word, which any of its keys matches. */
export interface Part {
  readonly word: string;
  readonly keys: readonly Key[];
  /** For `INV-2041`, which also matches where `2041` stands alone, as in "invoice 2041". */
  readonly number?: string | undefined;
}

/** The parts that one hit should all match. */
export type Reading = readonly Part[];

const exactly = (term: string, rank: number): Key => ({ term, isPrefix: false, rank });
const startOf = (term: string): Key => ({ term, isPrefix: true, rank: RANKS.partial });
const amounts = (terms: readonly string[]): Key[] =>
  terms.map((term) => exactly(term, RANKS.amount));

function phoneKeys(word: string): Key[] {
  const digits = /^[\d +().\p{Pd}]+$/u.test(word) ? word.replace(/\D/g, '') : '';
  if (digits.length < FEWEST_PHONE_DIGITS) return [];
  return [startOf(phoneTerm(digits.length < NATIONAL_DIGITS ? digits : digits.replace(/^0+/, '')))];
}

function partOf(word: string): Part {
  const amount = plainAmountIn(word);
  // A French phone, 06.12.34.56.78, also ends as cents do, but is no amount.
  if (amount) return { word, keys: amounts(amount) };

  const term = wordTerm(word);
  const keys = [exactly(term, RANKS.exact), ...amounts(amountTermsOf(word)), ...phoneKeys(word)];
  const hasLetter = /\D/.test(term);
  const isLongEnough = hasDigit(term) ? term.length >= SHORTEST_START_OF_ID : !/^[a-z]$/.test(term);
  if (hasLetter && isLongEnough) keys.push(startOf(term));
  const [, number, ...more] = runsOf(word);
  const isNumbered = hasLetter && number !== undefined && hasDigit(number) && more.length === 0;
  return { word, keys, number: isNumbered ? number : undefined };
}

/** Word by word, and then as one value with spaces in it, such as a phone or `R$ 1 250,00`. */
export function readingsOf(typed: string): Reading[] {
  const all = wordsOf(typed);
  const words = [...new Set(all)].filter((word) => wordTerm(word) !== '');
  if (words.length === 0) return [];
  const whole = all.join(' ');
  if (plainAmountIn(whole) && /\p{Sc}/u.test(whole)) return [[partOf(whole)]];
  const parts = words.filter((word) => !/^[a-z]{0,3}\p{Sc}$/u.test(word)).map(partOf);
  const readings = all.length > 1 && hasDigit(whole) ? [parts, [partOf(whole)]] : [parts];
  return readings.filter(({ length }) => length > 0);
}
