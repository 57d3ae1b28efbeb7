// A time of day, with no date and so with no time zone: `14:30`.
import { clockWords, readClockTime } from '../everyday/clock-time.ts';
import { isInPeriod, periodsIn } from '../everyday/day-periods.ts';
import type { Locale } from '../locale.ts';
import { UNREADABLE } from '../reading.ts';
import type { Hours, Reading, TimeProblem, TimeSpec, Writer } from '../spec.ts';

export const TIME = /^(?:[01]\d|2[0-3]):[0-5]\d$/;

/** Hours whose `min` is after their `max` run past midnight. */
export function isWithin({ min, max }: Hours, time: string): boolean {
  return min <= max ? time >= min && time <= max : time >= min || time <= max;
}

export function outsideHours({ min, max }: Hours): TimeProblem {
  return { problem: 'outside_hours', from: min, to: max };
}

/** Those of the times that were asked about which an answer such as `pm` leaves. */
export function timesLeftBy(text: string, { partial }: Writer): string[] {
  const [period] = periodsIn(text);
  return partial?.times?.filter((time) => period && isInPeriod(period, time)) ?? [];
}

export function readTime(spec: TimeSpec, typed: string, writer: Writer): Reading {
  const text = clockWords(typed);
  const { times = timesLeftBy(text, writer), isSure = true } =
    readClockTime(text, writer.language) ?? {};
  if (times.length === 0) return UNREADABLE;
  const open = times.filter((time) => isWithin(spec, time));
  const [value, another] = open;
  if (value === undefined) return outsideHours(spec);
  return isSure && another === undefined
    ? { value }
    : { problem: 'ambiguous', readings: open, partial: { times: open } };
}

export function checkTime(spec: TimeSpec, value: unknown): Reading {
  if (typeof value !== 'string' || !TIME.test(value)) return UNREADABLE;
  return isWithin(spec, value) ? { value } : outsideHours(spec);
}

/** A bare `10:30` would be asked about, so from 10 to 12 the part of the day is added. */
const PERIOD_OF_HOUR: Readonly<Record<'pt-BR' | 'es', Readonly<Record<number, string>>>> = {
  'pt-BR': { 10: ' da manhã', 11: ' da manhã' },
  es: { 10: ' de la mañana', 11: ' de la mañana', 12: ' del mediodía' },
};

export function showTime(time: string, locale: Locale): string {
  const hour = Number(time.slice(0, 2));
  if (typeof locale !== 'string')
    return hour < 10 || hour > 12 ? time : `${time} ${hour < 12 ? locale.am : locale.pm}`;
  if (locale !== 'en') return time + (PERIOD_OF_HOUR[locale][hour] ?? '');
  return `${hour % 12 || 12}${time.slice(2)} ${hour < 12 ? 'AM' : 'PM'}`;
}
