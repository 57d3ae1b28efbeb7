import { inLanguage, type Language } from '../../protocol/language.ts';
import { toDecimal, type Money } from '../../protocol/money.ts';
import { showDate } from './calendar.ts';
import { showInstant } from './show-instant.ts';
import { showBoolean } from './types/boolean.ts';
import { showDecimal } from './types/decimal.ts';
import { readEnum } from './types/enum.ts';
import { isLines } from './types/list/canonical.ts';
import { showLine } from './types/list/show.ts';
import { showTime } from './types/time.ts';
import type { ArgSpec, ArgValue, EnumSpec, Line } from './spec.ts';

// Not Intl: it goes through floats, writes no-break spaces, and changes with Node.
const SYMBOLS: Readonly<Record<string, string>> = { USD: 'US$', BRL: 'R$', EUR: '€', GBP: '£' };

/** What is shown reads back, in the same language, to the same value. */
export function showArg(
  spec: ArgSpec,
  value: ArgValue,
  language: Language,
  timeZone = 'UTC',
): string {
  if (isLines(value)) return showList(spec, value, language);
  if (typeof value === 'object') return showMoney(value, language);
  if (spec.type === 'date') return showDate(String(value), language);
  if (typeof value === 'boolean') return showBoolean(value, language);
  if (spec.type === 'time') return showTime(String(value), language);
  if (spec.type === 'datetime') return showInstant(Date.parse(String(value)), language, timeZone);
  if (spec.type === 'decimal') return showDecimal(spec, String(value), language);
  if (spec.type === 'enum') return showEnum(spec, String(value), language);
  return String(value);
}

function showList(spec: ArgSpec, lines: readonly Line[], language: Language): string {
  const show = (line: Line): string =>
    spec.type === 'list'
      ? showLine(spec, line, language, showArg)
      : `${line.quantity} × ${line.item}`;
  return lines.map(show).join(', ');
}

export function showMoney({ currency, minor }: Money, language: Language): string {
  const [whole = '', fraction] = toDecimal({ currency, minor: Math.abs(minor) }).split('.');
  const [group, point] = language === 'en' ? [',', '.'] : ['.', ','];
  const grouped = whole.replace(/\B(?=(?:\d{3})+$)/g, group);
  let number = fraction === undefined ? grouped : grouped + point + fraction;
  // In Spanish, `1.000` may mean one or a thousand, so that form is never written.
  if (language === 'es' && /^[1-9]\d{0,2}[.,]\d{3}$/.test(number)) {
    number = fraction === undefined ? whole : `${number}0`;
  }
  return (minor < 0 ? '-' : '') + currencyMark(currency, language) + number;
}

function currencyMark(currency: string, language: Language): string {
  const symbol = SYMBOLS[currency];
  if (language !== 'en' || symbol === undefined) return `${symbol ?? currency} `;
  return currency === 'USD' ? '$' : symbol;
}

/** A label that could be taken for another value is not shown. */
function showEnum(spec: EnumSpec, value: string, language: Language): string {
  const label = inLanguage(spec.labels[value] ?? {}, language) ?? value;
  const reading = readEnum(spec, label);
  return 'value' in reading && reading.value === value ? label : value;
}
