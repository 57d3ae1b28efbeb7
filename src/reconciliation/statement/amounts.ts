// Amounts as statements write them. A cell is taken apart alone, but only its column gives it a value.
import { currenciesMarked } from '../../registry/args/currency.ts';
import { asciiDigits } from '../../registry/wording/words.ts';
import { fromDecimal, type Money } from '../../values/money.ts';
import { directionOf, type Sign } from './vocabulary.ts';

export const DECIMAL_MARKS = ['.', ','] as const;
export type DecimalMark = (typeof DECIMAL_MARKS)[number];

export interface WrittenAmount {
  /** The digits, with what stands between them. */
  readonly figure: string;
  /** By a minus or brackets. */
  readonly isNegative: boolean;
  /** By a word such as `DR`. */
  readonly direction: Sign | undefined;
  /** What its currency sign can stand for. Empty if it has none. */
  readonly currencies: readonly string[];
}

interface Digits {
  readonly whole: string;
  readonly fraction: string;
}

const LONGEST_AMOUNT = 60;
const AROUND_FIGURE = /^(\D*?)((?<!\p{L})[.,]\d+|\d(?:[\d.,' ]*\d)?)(\D*)$/u;
const AFFIX = /[-+()]|[^-+() ]+/g;

/** Thousands come in threes, or in India in twos before the last three. */
const grouped = (mark: string): string =>
  `[1-9]\\d{0,2}(?:${mark}\\d{3})+|[1-9]\\d?(?:${mark}\\d\\d)+${mark}\\d{3}`;
const figureWith = (decimal: string, thousands: string): RegExp =>
  new RegExp(`^(\\d*|${[thousands, ' ', "'"].map(grouped).join('|')})(?:${decimal}(\\d+))?$`);
const FIGURES = { '.': figureWith('\\.', ','), ',': figureWith(',', '\\.') };

function digitsOf(figure: string, mark: DecimalMark): Digits | undefined {
  const [, whole, fraction = ''] = FIGURES[mark].exec(figure) ?? [];
  return whole === undefined ? undefined : { whole: whole.replace(/\D/g, '') || '0', fraction };
}

/** `undefined` if anything in the cell is not understood: a stray letter may be a `k` or an `E+11`. */
export function splitAmount(cell: string): WrittenAmount | undefined {
  if (cell.length > LONGEST_AMOUNT) return undefined;
  const plain = asciiDigits(cell)
    .replace(/\s+/g, ' ')
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize('NFKC'))
    .replace(/[’‘ʼ]/g, "'")
    .replace(/[\u2010-\u2014\u2212]/g, '-')
    // `25,-` is a whole amount, and its dash is no minus.
    .replace(/(?<=\d)([.,])--?(?= ?[\p{L}\p{Sc}]*$)/u, '$100');
  const [, before = '', figure, after = ''] = AROUND_FIGURE.exec(plain) ?? [];
  if (figure === undefined) return undefined;

  const affixes = `${before} ${after}`.match(AFFIX) ?? [];
  const signs = affixes.filter((affix) => '-+()'.includes(affix)).join('');
  const isBracketed = signs === '()' && before.includes('(') && after.includes(')');
  if (!isBracketed && !['', '-', '+'].includes(signs)) return undefined;

  let direction: Sign | undefined;
  let currencies: readonly string[] = [];
  for (const word of affixes.filter((affix) => !'-+()'.includes(affix))) {
    const bare = word.replace(/(?<=\p{L})\.$/u, '');
    const said = directionOf(bare);
    if (said && !direction) direction = said;
    else {
      const known = currencies;
      currencies = currenciesMarked(bare).filter((code) => !known[0] || known.includes(code));
      if (currencies.length === 0) return undefined;
    }
  }
  return { figure, isNegative: isBracketed || signs === '-', direction, currencies };
}

/** Whether the figure has two values, as `1.234` does. */
export function isAmbiguous(figure: string): boolean {
  return /^[1-9]\d{0,2}[.,]\d{3}$/.test(figure);
}

export function hasFraction(figure: string, mark: DecimalMark): boolean {
  return Boolean(digitsOf(figure, mark)?.fraction);
}

export type MarkChoice =
  /** `isMixed`: other figures have the other mark, so an ambiguous one could be of either kind. */
  { readonly mark: DecimalMark; readonly isMixed: boolean } | { readonly unclear: string };

/** What the figures themselves prove outweighs `chosen`, which may date from another export. */
export function chooseMark(figures: readonly string[], chosen: DecimalMark | null): MarkChoice {
  const proofs = (mark: DecimalMark, other: DecimalMark): string[] =>
    figures.filter((figure) => digitsOf(figure, mark) && !digitsOf(figure, other));
  const [ofPoint, ofComma] = [proofs('.', ','), proofs(',', '.')];
  if (ofPoint[0] && ofComma[0])
    return chosen
      ? { mark: chosen, isMixed: true }
      : { unclear: `${ofPoint[0]} and ${ofComma[0]}` };

  const ambiguous = figures.filter(isAmbiguous);
  if (!ofPoint[0] && !ofComma[0])
    return ambiguous[0] && !chosen
      ? { unclear: ambiguous[0] }
      : { mark: chosen ?? '.', isMixed: false };

  const [mark, proven] = ofPoint[0] ? (['.', ofPoint] as const) : ([',', ofComma] as const);
  // One mistyped `1,23` must not turn `2,500` into two and a half.
  const suspect = ambiguous.find((figure) => figure.includes(mark));
  const hasLongFractions = proven.some((one) => Number(digitsOf(one, mark)?.fraction.length) > 2);
  if (!suspect || hasLongFractions || chosen === mark) return { mark, isMixed: false };
  return chosen ? { mark: chosen, isMixed: true } : { unclear: `${suspect} and ${proven[0]}` };
}

export interface AmountFormat {
  readonly mark: DecimalMark;
  readonly isMixed: boolean;
  readonly isMinor: boolean;
}

/** Without its sign. `undefined` if the figure is not in this format, or would have to be rounded. */
export function moneyOf(figure: string, format: AmountFormat, currency: string): Money | undefined {
  const digits = digitsOf(figure, format.mark);
  if (!digits || (format.isMixed && isAmbiguous(figure))) return undefined;
  if (format.isMinor) {
    const minor = Number(digits.whole);
    return digits.fraction === '' && Number.isSafeInteger(minor) ? { currency, minor } : undefined;
  }
  const fraction = digits.fraction.replace(/0+$/, '');
  return fromDecimal(fraction ? `${digits.whole}.${fraction}` : digits.whole, currency);
}
