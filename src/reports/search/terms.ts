// The forms in which stored values and typed words are compared. The index holds these, so a change
// to one needs a migration that empties `search_progress`, and queues every actor again.
import { fold } from '../../registry/wording/words.ts';
import { digest } from '../../values/digest.ts';
import type { JsonObject } from '../../values/json.ts';
import { toDecimal, type Money } from '../../values/money.ts';
import { phoneVariants } from '../../values/phone-variants.ts';

const LONGEST_TERM = 64;
/** A reference such as `pi_3a8f…` has more, and its pieces mean nothing. */
const MOST_RUNS = 4;

const RUNS = /\d+|[\p{L}\p{M}]+/gu;
const PRINTABLE_ASCII = /^[ -~]*$/;
/** Letters that have no accent to take off, as a keyboard without them types them. */
const PLAIN_LETTERS: Readonly<Record<string, string>> = {
  ø: 'o',
  ł: 'l',
  đ: 'd',
  æ: 'ae',
  œ: 'oe',
};

export const hasDigit = (text: string): boolean => /\d/.test(text);

const withoutZeros = (run: string): string => run.replace(/^0+(?=\d+$)/, '');

/** What white space separates, without case or accents. */
export function wordsOf(text: string): string[] {
  const folded = PRINTABLE_ASCII.test(text)
    ? text.toLowerCase()
    : fold(text).replace(/[øłđæœ]/g, (letter) => PLAIN_LETTERS[letter] ?? letter);
  return folded.split(' ').filter(Boolean);
}

/** `inv-0041` has the runs `inv` and `41`. */
export function runsOf(word: string): string[] {
  return (word.match(RUNS) ?? []).map(withoutZeros);
}

/** A word without its punctuation: `inv2041`. Empty if it is nothing else. */
export function wordTerm(word: string): string {
  const whole = withoutZeros((word.match(RUNS) ?? []).join(''));
  return whole.length > LONGEST_TERM ? Array.from(whole).slice(0, LONGEST_TERM).join('') : whole;
}

function decimalTerm(whole: string, fraction = ''): string {
  const kept = fraction.replace(/0+$/, '');
  return `$${withoutZeros(whole)}${kept && `.${kept}`}`;
}

/** Without its currency or sign: `$25.5`. */
export function amountTerm(money: Money): string {
  const [whole = '', fraction] = toDecimal(money).replace('-', '').split('.');
  return decimalTerm(whole, fraction);
}

/** Each amount that a number may mean: `1.234` is read both ways, and `1.234,50` in one. */
export function amountTermsOf(number: string): string[] {
  if (number.length > LONGEST_TERM) return [];
  const readings = [
    /^(\d+|[1-9]\d{0,2}(?:[,' ]\d{2,3})*[,' ]\d{3})(?:\.(\d{1,4}))?$/.exec(number),
    /^(\d+|[1-9]\d{0,2}(?:[.' ]\d{3})+)(?:,(\d{1,4}))?$/.exec(number),
  ];
  const terms = readings.flatMap((reading) =>
    reading?.[1] ? decimalTerm(reading[1].replace(/\D/g, ''), reading[2]) : [],
  );
  return [...new Set(terms)];
}

/** The amounts in a word that can be nothing else, since it has cents or a currency's sign. */
export function plainAmountIn(word: string): string[] | undefined {
  const [, before, number, after] =
    /^([a-z]{0,3}\p{Sc})? ?(\d(?:[\d.,' ]*\d)?) ?(\p{Sc})?[.,;]?$/u.exec(word) ?? [];
  const isAmount = number && (before ?? after ?? /[.,]\d\d?$/.test(number));
  const terms = isAmount ? amountTermsOf(number) : [];
  return terms.length > 0 ? terms : undefined;
}

/** Backwards, so that a number's last digits are the start of its term. */
export function phoneTerm(phone: string): string {
  return `+${(phone.match(/\d/g) ?? []).reverse().join('')}`;
}

export function phoneTerms(e164: string): string[] {
  return [e164, ...phoneVariants(e164)].map(phoneTerm);
}

export function targetTerm(entity: string, target: JsonObject): string {
  return `@${digest([entity, target]).slice(0, 16)}`;
}

/** Each word whole, and its pieces: the number of `ORD-7`, or both halves of `Ana-Maria`. */
export function textTerms(text: string): string[] {
  return wordsOf(text).flatMap((word) => {
    const amounts = plainAmountIn(word);
    if (amounts) return amounts;
    const runs = runsOf(word);
    const pieces = hasDigit(word) ? runs.filter(hasDigit) : runs;
    const hasPieces = runs.length > 1 && runs.length <= MOST_RUNS;
    return [word, ...(hasPieces ? pieces : [])].map(wordTerm).filter(Boolean);
  });
}
