import { inLanguage } from '../../values/language.ts';
import { toDecimal, type Money } from '../../values/money.ts';
import { showDate } from './calendar.ts';
import { showFigure } from './figure.ts';
import { tagOf, type Locale } from './locale.ts';
import { showInstant } from './show-instant.ts';
import type { ArgSpec, ArgValue, EnumSpec, Line, ListSpec } from './spec.ts';
import { showBoolean } from './types/boolean.ts';
import { showDecimal } from './types/decimal.ts';
import { readEnum } from './types/enum.ts';
import { showFile } from './types/file.ts';
import { isLines } from './types/list/canonical.ts';
import { plainQuantity } from './types/list/quantity.ts';
import { showLine } from './types/list/show.ts';
import { isCoordinates, showLocation } from './types/location.ts';
import { showTime } from './types/time.ts';

// Not Intl: it goes through floats, writes no-break spaces, and changes with Node.
const SYMBOLS: Readonly<Record<string, string>> = { USD: 'US$', BRL: 'R$', EUR: '€', GBP: '£' };

/** What is shown reads back, in the same language, to the same value. */
export function showArg(spec: ArgSpec, value: ArgValue, locale: Locale, timeZone = 'UTC'): string {
  if (isLines(value)) return showList(spec, value, locale);
  if (isCoordinates(value)) return showLocation(value);
  if (typeof value === 'object') return showMoney(value, locale);
  if (spec.type === 'date') return showDate(String(value), locale);
  if (typeof value === 'boolean') return showBoolean(value, locale);
  if (spec.type === 'time') return showTime(String(value), locale);
  if (spec.type === 'datetime') return showInstant(Date.parse(String(value)), locale, timeZone);
  if (spec.type === 'decimal') return showDecimal(spec, String(value), locale);
  if (spec.type === 'file') return showFile(String(value));
  if (spec.type === 'enum') return showEnum(spec, String(value), locale);
  return String(value);
}

/** One line's quantity, or a bound on it. */
export function showQuantity({ quantity }: ListSpec, value: ArgValue, locale: Locale): string {
  const plain = plainQuantity(quantity, value);
  return showArg(plain.spec, plain.value, locale);
}

function showList(spec: ArgSpec, lines: readonly Line[], locale: Locale): string {
  const show = (line: Line): string =>
    spec.type === 'list'
      ? showLine(spec, line, locale, showArg)
      : `${line.quantity} × ${line.item}`;
  return lines.map(show).join(', ');
}

export function showMoney({ currency, minor }: Money, locale: Locale): string {
  const [sign, plain] = [minor < 0 ? '-' : '', toDecimal({ currency, minor: Math.abs(minor) })];
  if (typeof locale !== 'string')
    return sign + currencyMark(currency, locale) + showFigure(plain, locale);
  const [whole = '', fraction] = plain.split('.');
  const [group, point] = locale === 'en' ? [',', '.'] : ['.', ','];
  const grouped = whole.replace(/\B(?=(?:\d{3})+$)/g, group);
  let number = fraction === undefined ? grouped : grouped + point + fraction;
  // In Spanish, `1.000` may mean one or a thousand, so that form is never written.
  if (locale === 'es' && /^[1-9]\d{0,2}[.,]\d{3}$/.test(number)) {
    number = fraction === undefined ? whole : `${number}0`;
  }
  return sign + currencyMark(currency, locale) + number;
}

function currencyMark(currency: string, locale: Locale): string {
  // After Latin letters, digits keep their order inside right-to-left text. After `€` they may not.
  const symbol = typeof locale !== 'string' && locale.isRightToLeft ? undefined : SYMBOLS[currency];
  if (locale !== 'en' || symbol === undefined) return `${symbol ?? currency} `;
  return currency === 'USD' ? '$' : symbol;
}

/** A label that could be taken for another value is not shown. */
function showEnum(spec: EnumSpec, value: string, locale: Locale): string {
  const label = inLanguage(spec.labels[value] ?? {}, tagOf(locale)) ?? value;
  const reading = readEnum(spec, label);
  return 'value' in reading && reading.value === value ? label : value;
}
