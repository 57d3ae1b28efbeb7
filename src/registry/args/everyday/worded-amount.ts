// Amounts as people say them: `a hundred and fifty dollars`, `R$ 2 mil`, `ten euros and five cents`.
import type { Language } from '../../../values/language.ts';
import { classifyCurrencyName } from '../currency.ts';
import { ARTICLES, CENTS } from './number-words.ts';
import { numberTokens, readCount, readWordedNumber } from './worded-number.ts';

const BEFORE_CENTS = ['and', 'e', 'y', 'con', 'com'];

export interface WordedAmount {
  /** What may be meant, each as a plain decimal; or the digits as typed, where only the currency is a word. */
  readonly number: { readonly decimals: readonly string[]; readonly isSure: boolean } | string;
  readonly isOtherCurrency: boolean;
}

/** `… dollars and fifty cents`, or cents alone. Without the currency, `twenty five cents` has two cuts. */
function withCents(
  tokens: readonly string[],
  currency: string,
  language: Language,
): WordedAmount | undefined {
  const at = tokens.findLastIndex((token) => classifyCurrencyName(token, currency) !== 'none');
  const rest = tokens.slice(at + 1);
  const isJoined = at >= 0 && BEFORE_CENTS.includes(rest[0] ?? '');
  const cents = readCount(isJoined ? rest.slice(1) : rest, language);
  const whole = at < 0 ? 0 : readCount(tokens.slice(0, at), language);
  if (cents === undefined || cents > 99 || whole === undefined) return undefined;
  return {
    number: { decimals: [`${whole}.${String(cents).padStart(2, '0')}`], isSure: true },
    isOtherCurrency: classifyCurrencyName(tokens[at] ?? '', currency) === 'other',
  };
}

export function readWordedAmount(
  typed: string,
  currency: string,
  language: Language,
): WordedAmount | undefined {
  const tokens = numberTokens(typed);
  if (CENTS.has(tokens.at(-1) ?? '')) return withCents(tokens.slice(0, -1), currency, language);

  const [before, after] = [tokens[0], tokens.at(-1)].map((token = '') =>
    classifyCurrencyName(token, currency),
  );
  const words = tokens.slice(before === 'none' ? 0 : 1, after === 'none' ? undefined : -1);
  // `um milhão de reais`
  if (after !== 'none' && words.at(-1) === 'de') words.pop();
  const isOtherCurrency = before === 'other' || after === 'other';
  const hasCurrency = before !== 'none' || after !== 'none';
  const text = words.join(' ');
  if (hasCurrency && /^\d(?:[\d.,]*\d)?$/.test(text)) return { number: text, isOtherCurrency };
  if (ARTICLES.has(text) && after === 'none') return undefined;

  const number = readWordedNumber(text === 'a' && after === 'own' ? ['one'] : words, language);
  if (!number) return undefined;
  // `send one to Ana` may be about anything.
  const isSure = number.isSure && (hasCurrency || !['one', 'uno'].includes(text));
  return { number: { decimals: number.values.map(String), isSure }, isOtherCurrency };
}
