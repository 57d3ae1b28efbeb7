// One instant. Its canonical form is in UTC and in whole minutes: `2026-12-21T18:30:00Z`.
import { instantsAt, parseInstant, wallClockAt } from '../../../values/time-zone.ts';
import { DAY, MINUTE } from '../../../values/time.ts';
import { fold } from '../../wording/words.ts';
import { addDays, weekdayOf } from '../calendar.ts';
import { clockWords } from '../everyday/clock-time.ts';
import { readDayAndTime } from '../everyday/day-and-time.ts';
import { NEAR_DAYS, UNREADABLE } from '../reading.ts';
import { CLOCK_CHANGE_SIDES } from '../show-instant.ts';
import type { DatetimeSpec, PartialTime, Reading, Writer } from '../spec.ts';
import { isWithin, outsideHours, timesLeftBy } from './time.ts';

/** Before 1973, some zones' offsets were not whole minutes. */
const [FIRST_DAY, LAST_DAY] = ['1973-01-01', '9998-12-31'];
/** `Dec 23`, written on December 24, is more likely a slip than a day next year. */
const NEAR = NEAR_DAYS * DAY;
const DAYS_OFFERED = 2;
/** The longest that is ever shown has 18. */
export const MOST_DATETIME_WORDS = 20;

/** The words that end a time which occurs twice, with which of the two they mean. */
const SIDES = Object.values(CLOCK_CHANGE_SIDES).flatMap((both) =>
  both.map((words, side) => [` (${fold(words)})`, side] as const),
);

/** All that is known of a value, from this message and from those that it answers. */
interface Known extends PartialTime {
  readonly isSure: boolean;
  readonly side: number | undefined;
}

function canonicalInstant(instant: number): string {
  return new Date(instant).toISOString().replace('.000Z', 'Z');
}

function isInRange(date: string): boolean {
  return date >= FIRST_DAY && date <= LAST_DAY;
}

function isOpenOn({ days }: DatetimeSpec, date: string): boolean {
  return days.includes(weekdayOf(date));
}

function hasPassed({ future }: DatetimeSpec, instant: number, now: Date | undefined): boolean {
  return future && now !== undefined && instant < now.getTime();
}

/** Only the form. Whether it is an open hour, or has passed, depends on a zone and on a clock. */
export function checkDatetime(value: unknown): Reading {
  const instant = parseInstant(value) ?? NaN;
  const isCanonical = instant % MINUTE === 0 && canonicalInstant(instant) === value;
  return isCanonical && isInRange(value.slice(0, 10)) ? { value } : UNREADABLE;
}

/** Whether the argument takes this instant, in this zone and at this time. */
export function judgeInstant(
  spec: DatetimeSpec,
  instant: number,
  timeZone: string,
  now: Date | undefined,
): Reading {
  const value = canonicalInstant(instant);
  if (instant % MINUTE !== 0) return { problem: 'has_seconds' };
  if (checkDatetime(value) === UNREADABLE) return UNREADABLE;
  const { date, time } = wallClockAt(timeZone, instant);
  if (!isWithin(spec, time)) return outsideHours(spec);
  if (!isOpenOn(spec, date)) return { problem: 'closed_day', days: spec.days };
  return hasPassed(spec, instant, now) ? { problem: 'past', meant: value } : { value };
}

/** What is typed now takes the place of the same part of an earlier answer. */
function knownFrom(words: string, writer: Writer): Known | undefined {
  const [ending = '', side] = SIDES.find(([each]) => words.endsWith(each)) ?? [];
  const text = words.slice(0, words.length - ending.length);
  const { partial } = writer;
  const left = timesLeftBy(text, writer);
  if (left.length > 0) return { ...partial, times: left, isSure: true, side };

  const { day, clock } = readDayAndTime(text, writer) ?? {};
  if (!day && !clock) return undefined;
  const keepsTime = !clock && day?.periods.length === 0;
  return {
    dates: day?.dates.filter(isInRange) ?? partial?.dates,
    times: keepsTime ? partial?.times : clock?.times,
    periods: keepsTime ? partial?.periods : clock?.isMidnight ? ['night'] : (clock ?? day)?.periods,
    isSure: (day?.isSure ?? true) && (clock?.isSure ?? true),
    side,
  };
}

function lacksTime(spec: DatetimeSpec, { dates = [], periods }: Known, writer: Writer): Reading {
  const ahead = dates.filter((date) => !spec.future || date >= writer.today);
  if (ahead.length === 0) return { problem: 'past' };
  return ahead.some((date) => isOpenOn(spec, date))
    ? { problem: 'lacks_time', partial: { dates, periods } }
    : { problem: 'closed_day', days: spec.days };
}

/** Offers the nearest days that have such a time. */
function lacksDate(spec: DatetimeSpec, { times = [], periods }: Known, writer: Writer): Reading {
  const { today, timeZone = 'UTC', writtenAt } = writer;
  const days: string[][] = [];
  for (let ahead = 0; ahead < 15 && days.length < DAYS_OFFERED; ahead += 1) {
    const date = addDays(today, ahead) ?? today;
    const instants = (isOpenOn(spec, date) ? times : [])
      .flatMap((time) => instantsAt(timeZone, date, time))
      .filter((instant) => !hasPassed(spec, instant, writtenAt));
    if (instants.length > 0) days.push(instants.map(canonicalInstant));
  }
  return { problem: 'lacks_date', readings: days.flat(), partial: { times, periods } };
}

/** `Friday at 1 at night`, and `Friday at midnight`, may be on Saturday. */
function wallTimesOf({
  dates = [],
  times = [],
  periods = [],
}: Known): { date: string; time: string }[] {
  return dates.flatMap((date) =>
    times.flatMap((time) => {
      const next = periods.includes('night') && time < '06:00' ? addDays(date, 1) : undefined;
      return [{ date, time }, ...(next ? [{ date: next, time }] : [])];
    }),
  );
}

function choose(spec: DatetimeSpec, known: Known, writer: Writer): Reading {
  const { today, timeZone = 'UTC', writtenAt } = writer;
  const { dates = [], times = [], periods, side } = known;
  const meant = wallTimesOf(known).map(({ date, time }) => {
    const instants = instantsAt(timeZone, date, time);
    const named = instants.filter(
      (_, at) => side === undefined || instants.length === 1 || at === side,
    );
    return { date, named, ahead: named.filter((instant) => !hasPassed(spec, instant, writtenAt)) };
  });
  const standing = meant.filter(({ date, named, ahead }) =>
    named.length > 0 ? ahead.length > 0 : !spec.future || date >= today,
  );
  if (standing.length === 0) {
    const [only, another] = meant.flatMap(({ named }) => named);
    const partial = dates.includes(today) ? { dates: [today] } : { times, periods };
    const isOne = only !== undefined && another === undefined;
    return { problem: 'past', meant: isOne ? canonicalInstant(only) : undefined, partial };
  }

  const open = standing.filter(({ date }) => isOpenOn(spec, date));
  if (open.length === 0)
    return { problem: 'closed_day', days: spec.days, partial: { times, periods } };
  const instants = [...new Set(open.flatMap(({ ahead }) => ahead))];
  const [first, second] = instants;
  if (first === undefined)
    return { problem: 'skipped_time', partial: { dates: open.map(({ date }) => date) } };

  // The past may rule out a day, as for a bare `Friday`. It never picks the hour, or `today at 11`
  // would become another command when it is resent at 11:01.
  const isOnlyReading =
    times.length === 1 && standing.length === 1 && standing[0]?.named.length === 1;
  const isFar = meant.length > 1 && first - Date.parse(today) > NEAR;
  if (known.isSure && isOnlyReading && !isFar) return { value: canonicalInstant(first) };
  const problem = open.length === 1 && second !== undefined ? 'repeated_time' : 'ambiguous';
  return { problem, readings: instants.map(canonicalInstant), partial: { dates, times, periods } };
}

export function readDatetime(spec: DatetimeSpec, typed: string, writer: Writer): Reading {
  const text = clockWords(typed);
  const instant = parseInstant(text.toUpperCase().replace(' ', 'T'));
  if (instant !== undefined)
    return judgeInstant(spec, instant, writer.timeZone ?? 'UTC', writer.writtenAt);

  const known = knownFrom(text, writer);
  if (!known || known.dates?.length === 0) return UNREADABLE;
  if (!known.times) return lacksTime(spec, known, writer);
  const times = known.times.filter((time) => isWithin(spec, time));
  if (times.length === 0) return { ...outsideHours(spec), partial: { dates: known.dates } };
  return (known.dates ? choose : lacksDate)(spec, { ...known, times }, writer);
}
