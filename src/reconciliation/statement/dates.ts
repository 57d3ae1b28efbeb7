// Dates as statements write them. As with amounts, the whole column decides which part is the day.
import { asciiDigits } from '../../registry/wording/words.ts';
import { parseInstant, wallClockAt } from '../../values/time-zone.ts';
import { DAY, SECOND } from '../../values/time.ts';
import { wordsOf } from './vocabulary.ts';

export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

/** The date that a cell gives under each order in which it is one. */
export type DateReadings = Readonly<Partial<Record<DateOrder, string>>>;

const LONGEST_DATE = 60;
/** Day 25569 of a spreadsheet is the first of 1970. */
const SPREADSHEET_EPOCH = 25_569;
const TIME = /(?:,? (?:at |as |um )?|T)\d{1,2}[:h]\d\d.*$/i;

let months: ReadonlyMap<string, number> | undefined;

function monthOf(word: string): number | undefined {
  months ??= new Map([
    ['mrz', 3],
    ...['en', 'pt', 'es', 'de', 'fr'].flatMap((language) => {
      const format = new Intl.DateTimeFormat(language, { month: 'long', timeZone: 'UTC' });
      return Array.from({ length: 12 }, (_, index) => {
        const name = wordsOf(format.format(Date.UTC(2000, index)));
        return [name, name.slice(0, 4), name.slice(0, 3)].map((part) => [part, index + 1] as const);
      }).flat();
    }),
  ]);
  // June and July in French.
  return word === 'jui' ? undefined : months.get(word);
}

function dateOf(year: string, month: string | number, day: string): string | undefined {
  const full = year.length === 2 ? `20${year}` : year;
  const date = `${full}-${String(month).padStart(2, '0')}-${day.padStart(2, '0')}`;
  return /^(19|20)\d\d-/.test(date) && parseInstant(`${date}T00:00Z`) !== undefined
    ? date
    : undefined;
}

function inAnyOrder(date: string | undefined): DateReadings {
  return { dmy: date, mdy: date, ymd: date };
}

function withMonthName(text: string): string | undefined {
  const parts = wordsOf(text.replace(/(?<=\d)(st|nd|rd|th)\b/i, '')).match(/\d+|\p{L}+/gu) ?? [];
  const numbers = parts.filter((part) => /^\d/.test(part));
  // The last, since a Spanish Tuesday, `mar`, comes before the month.
  const month = parts.map(monthOf).findLast(Boolean);
  const [first = '', second = ''] = numbers;
  if (!month || numbers.length !== 2) return undefined;
  return first.length === 4 ? dateOf(first, month, second) : dateOf(second, month, first);
}

/** A time with an offset is moved to `timeZone`. Any other is taken to be in it. */
export function readDate(cell: string, timeZone: string): DateReadings {
  if (cell.length > LONGEST_DATE) return {};
  const whole = asciiDigits(cell).replace(/\s+/g, ' ');
  const instant = /^1\d{9}$/.test(whole)
    ? Number(whole) * SECOND
    : parseInstant(
        whole
          .replace(' ', 'T')
          .replace(/ ?UTC$/, 'Z')
          .replace(' ', ''),
      );
  if (instant !== undefined)
    return /^(1\d{9}$|19|20)/.test(whole) ? inAnyOrder(wallClockAt(timeZone, instant).date) : {};

  const text = whole.replace(TIME, '');
  if (/^[45]\d{4}([.,]\d{3,})?$/.test(text)) {
    const midnight = (parseInt(text, 10) - SPREADSHEET_EPOCH) * DAY;
    return inAnyOrder(new Date(midnight).toISOString().slice(0, 10));
  }
  const [, a = '', separator, b = '', c = ''] =
    /^(\d{1,4})([-/. ]) ?(\d\d?)\2 ?(\d{1,4})\.?$/.exec(text) ??
    /^(\d{4})()(\d\d)(\d\d)(?:\d{6})?$/.exec(text) ??
    [];
  if (separator === undefined) return inAnyOrder(withMonthName(text));
  if (a.length === 4) return inAnyOrder(dateOf(a, b, c));
  const ymd = separator === '-' && c.length === 2 ? dateOf(a, b, c) : undefined;
  return { dmy: dateOf(c, b, a), mdy: dateOf(c, a, b), ymd };
}

export function isDate(readings: DateReadings): boolean {
  return DATE_ORDERS.some((order) => readings[order]);
}

export type OrderChoice =
  | { readonly order: DateOrder }
  /** The index of a cell that shows the doubt, and the orders to choose from. */
  | { readonly unclear: number; readonly orders: readonly DateOrder[] };

/** An order that reads every date outweighs a `chosen` one that does not. */
export function chooseOrder(cells: readonly DateReadings[], chosen: DateOrder | null): OrderChoice {
  const fitting = DATE_ORDERS.filter((order) => cells.every((one) => one[order] ?? !isDate(one)));
  if (chosen && (fitting.includes(chosen) || fitting.length === 0)) return { order: chosen };
  const orders = fitting.length > 0 ? fitting : DATE_ORDERS;
  const unclear = cells.findIndex((one) => new Set(orders.map((order) => one[order])).size > 1);
  return unclear < 0 ? { order: fitting[0] ?? 'ymd' } : { unclear, orders };
}

/** Days since 1970, for a date such as `2026-12-21`. */
export function dayNumber(date: string): number {
  return Date.parse(date) / DAY;
}
