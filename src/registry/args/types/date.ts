import { fold } from '../../wording/words.ts';
import { addDays, dateParts, isoDate, MONTH_NUMBERS } from '../calendar.ts';
import { readRelativeDate } from '../everyday/relative-date.ts';
import { askWhich, onlyOne, asciiForms, NEAR_DAYS, UNREADABLE, valuesIn } from '../reading.ts';
import type { Reading, Writer } from '../spec.ts';
import { countryOf } from './phone.ts';

const MAX_LENGTH = 64;

const DAYS_FROM_TODAY = new Map(
  ['yesterday ontem ayer', 'today hoje hoy', 'tomorrow amanha manana'].flatMap((words, index) =>
    words.split(' ').map((word) => [word, index - 1] as const),
  ),
);

const MONTH_FIRST = new Set('US AS FM GU MH MP PR PW VI'.split(' '));
/** Both orders are in use, or the year comes first, which says nothing about `03/04/2026`. */
const NO_ONE_ORDER = new Set('BZ CA CN GH HU IR JP KE KP KR KY LT MN NP PA PH TW ZA'.split(' '));

const DAY = String.raw`(?<day>\d{1,2})(?:st|nd|rd|th|ro|\.?[o°])?`;
const MONTH = String.raw`(?<month>[a-z]+)\.?`;
const YEAR = String.raw`(?:(?:,? (?:del? )?|[,/-])(?<year>\d{4}|\d{2}))?`;
const DAY_THEN_NAME = new RegExp(`^${DAY}(?: de | of |[ /-])?${MONTH}${YEAR}$`);
const NAME_THEN_DAY = new RegExp(`^${MONTH}[ /-]${DAY}${YEAR}$`);
const YEAR_FIRST = /^(?<year>\d{4})(?<mark>[-/.])(?<month>\d{1,2})\k<mark>(?<day>\d{1,2})$/;
const YEAR_LAST = /^(?<a>\d{1,2})(?<mark>[-/.])(?<b>\d{1,2})\k<mark>(?<year>\d{4}|\d{2})$/;
// With a slash only, since `25.5` is an amount.
const NO_YEAR = /^(?<a>\d{1,2})\/(?<b>\d{1,2})$/;

interface DayOfYear {
  readonly month: number;
  readonly day: number;
}

export function readDate(typed: string, writer: Writer): Reading {
  const plain = asciiForms(typed);
  // Folding would make digits of `²` and `①`, and join those around an invisible character.
  if (plain.length > MAX_LENGTH || /[\p{No}\p{Default_Ignorable_Code_Point}]/u.test(plain)) {
    return UNREADABLE;
  }
  const text = fold(plain);

  const offset = DAYS_FROM_TODAY.get(text);
  if (offset !== undefined) {
    const value = addDays(writer.today, offset);
    return value === undefined ? UNREADABLE : { value };
  }

  const stated = (YEAR_FIRST.exec(text) ?? DAY_THEN_NAME.exec(text) ?? NAME_THEN_DAY.exec(text))
    ?.groups;
  if (stated) {
    const month = MONTH_NUMBERS.get(stated.month ?? '') ?? Number(stated.month);
    return inYear([{ month, day: Number(stated.day) }], stated.year, writer.today);
  }

  const numeric = (YEAR_LAST.exec(text) ?? NO_YEAR.exec(text))?.groups;
  if (!numeric) return writer.isLiteral ? UNREADABLE : readRelativeDate(text, writer);
  return inYear(orders(Number(numeric.a), Number(numeric.b), writer), numeric.year, writer.today);
}

/** Today or later. The past may rule a reading out, as for a bare `Friday`. */
export function readFutureDate(typed: string, writer: Writer): Reading {
  const reading = readDate(typed, writer);
  const dates = valuesIn(reading).filter((date) => typeof date === 'string');
  const ahead = dates.filter((date) => date >= writer.today);
  const [first, second] = ahead;
  if (ahead.length === dates.length) return reading;
  if (first === undefined)
    return { problem: 'past', meant: 'value' in reading ? dates[0] : undefined };
  const isNear = first <= (addDays(writer.today, NEAR_DAYS) ?? first);
  return second === undefined && isNear ? { value: first } : askWhich(ahead);
}

export function checkDate(value: unknown): Reading {
  if (typeof value !== 'string') return UNREADABLE;
  const { year, month, day } = dateParts(value);
  return isoDate(year, month, day) === value ? { value } : UNREADABLE;
}

function orders(a: number, b: number, { language, phone }: Writer): DayOfYear[] {
  const dayFirst = { day: a, month: b };
  const monthFirst = { month: a, day: b };
  if (a > 12) return [dayFirst];
  if (b > 12) return [monthFirst];

  // In English the phone's country decides. Other languages put the day first, or ask if the
  // country differs.
  const country = phone === null ? undefined : countryOf(phone);
  const either = [dayFirst, monthFirst];
  if (country === undefined) return language === 'en' ? either : [dayFirst];
  if (MONTH_FIRST.has(country)) return language === 'en' ? [monthFirst] : either;
  return NO_ONE_ORDER.has(country) ? either : [dayFirst];
}

/**
 * Without a four-digit year the writer is asked: `21/12` may be past or future, and `21/12/26` may
 * be in 2021.
 */
function inYear(days: readonly DayOfYear[], year: string | undefined, today: string): Reading {
  const datesIn = (years: readonly number[], { month, day }: DayOfYear): string[] =>
    years.flatMap((each) => isoDate(each, month, day) ?? []);
  if (year?.length === 4) return onlyOne(days.flatMap((day) => datesIn([Number(year)], day)));

  const now = dateParts(today).year;
  const offered = days.flatMap((day) => {
    if (year !== undefined) return datesIn([2000 + Number(year)], day);
    const dates = datesIn([now - 1, now, now + 1], day);
    return [dates.findLast((date) => date < today), dates.find((date) => date >= today)];
  });
  return askWhich([...new Set(offered)].filter((date) => date !== undefined));
}
