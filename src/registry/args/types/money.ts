import { decimalsOf, fromDecimal, isMoney, type Money } from '../../../values/money.ts';
import { classifyCurrencyMark } from '../currency.ts';
import { readWordedAmount } from '../everyday/worded-amount.ts';
import { figureOf, IN_LAKHS } from '../figure.ts';
import { localeOf } from '../locale.ts';
import { askWhich, asciiForms, UNREADABLE } from '../reading.ts';
import type { MoneySpec, Reading, Writer } from '../spec.ts';

const COUNTED_IN_LAKHS = ['INR', 'PKR', 'BDT', 'NPR', 'LKR'];

export function readMoney(spec: MoneySpec, typed: string, writer: Writer): Reading {
  const reading = readFigure(spec, typed, writer);
  return reading !== UNREADABLE || writer.isLiteral ? reading : readWords(spec, typed, writer);
}

function readWords(spec: MoneySpec, typed: string, writer: Writer): Reading {
  const worded = readWordedAmount(typed, spec.currency, writer.language);
  if (!worded) return UNREADABLE;
  const { number, isOtherCurrency } = worded;
  if (isOtherCurrency) return otherCurrency(spec);
  if (typeof number === 'string') return readNumber(spec, number, writer);
  if (!number.isSure) return askWhich(amounts(spec, number.decimals));
  const [whole = '', cents] = number.decimals[0]?.split('.') ?? [];
  const hasCents = decimalsOf(spec.currency) === 2;
  return cents === undefined || hasCents ? amount(spec, whole, cents ?? '') : UNREADABLE;
}

function readFigure(spec: MoneySpec, typed: string, writer: Writer): Reading {
  const text = asciiForms(typed);
  const start = text.search(/\d/);
  if (start < 0) return UNREADABLE;
  let end = text.length;
  while (!/\d/.test(text.charAt(end - 1))) end -= 1;

  const marks = `${text.slice(0, start)} ${text.slice(end)}`.match(/\S+/g) ?? [];
  if (marks.length > 2) return UNREADABLE;
  const owners = marks.map((mark) => classifyCurrencyMark(mark, spec.currency));
  if (owners.includes('none')) return UNREADABLE;

  const reading = readNumber(spec, text.slice(start, end), writer);
  return reading !== UNREADABLE && owners.includes('other') ? otherCurrency(spec) : reading;
}

function readNumber(spec: MoneySpec, number: string, writer: Writer): Reading {
  const isInLakhs =
    !writer.isLiteral && COUNTED_IN_LAKHS.includes(spec.currency) && IN_LAKHS.test(number);
  const digits = isInLakhs ? number.replaceAll(',', '') : number;
  const figure = figureOf(digits, decimalsOf(spec.currency), localeOf(writer));
  if (!figure) return UNREADABLE;
  if ('readings' in figure) return askWhich(amounts(spec, figure.readings));
  const [whole = '', fraction = ''] = figure.plain.split('.');
  return amount(spec, whole, fraction);
}

function amounts(spec: MoneySpec, decimals: readonly string[]): Money[] {
  return decimals.flatMap((decimal) => fromDecimal(decimal, spec.currency) ?? []);
}

function amount(spec: MoneySpec, whole: string, typedFraction: string): Reading {
  const { currency } = spec;
  const decimals = decimalsOf(currency);
  // `1,2340` is the one way to write 1.234 dinars that no reader takes for thousands.
  const isPadded = decimals === 3 && /^\d{3}0$/.test(typedFraction);
  const fraction = isPadded ? typedFraction.slice(0, 3) : typedFraction;
  if (fraction.length > decimals) return { problem: 'too_many_decimals', decimals };
  const money = fromDecimal(fraction === '' ? whole : `${whole}.${fraction}`, currency);
  return withinBounds(spec, money?.minor ?? Infinity);
}

export function checkMoney(spec: MoneySpec, value: unknown): Reading {
  if (!isMoney(value) || Object.keys(value).length !== 2) return UNREADABLE;
  return value.currency === spec.currency ? withinBounds(spec, value.minor) : otherCurrency(spec);
}

function withinBounds({ currency, min, max }: MoneySpec, minor: number): Reading {
  if (minor < min) return { problem: 'too_small', min: { currency, minor: min } };
  if (minor > max) return { problem: 'too_large', max: { currency, minor: max } };
  // Adding zero turns -0 into 0.
  return { value: { currency, minor: minor + 0 } };
}

function otherCurrency({ currency }: MoneySpec): Reading {
  return { problem: 'other_currency', currency };
}
