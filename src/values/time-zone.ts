// Between instants and what the clocks of a time zone show.
import { DAY, MINUTE } from './time.ts';

export interface WallClock {
  /** `2026-12-21` */
  readonly date: string;
  /** `14:30` */
  readonly time: string;
  /** `-03:00` */
  readonly offset: string;
}

const INSTANT = /^(\d{4}-\d\d-\d\d)T\d\d:\d\d(?::\d\d(?:\.\d{1,9})?)?(?:Z|[+-]\d\d(?::?\d\d)?)$/;

/** An ISO 8601 date and time with its offset, in milliseconds. Any other value gives `undefined`. */
export function parseInstant(text: unknown): number | undefined {
  const [whole, date] = (typeof text === 'string' && INSTANT.exec(text)) || [];
  if (whole === undefined || date === undefined) return undefined;
  const instant = Date.parse(whole.replace(/[+-]\d\d$/, '$&:00'));
  // `Date` would take February 30 for a day in March.
  return Number.isNaN(instant) || !new Date(date).toISOString().startsWith(date)
    ? undefined
    : instant;
}

const formats = new Map<string, Intl.DateTimeFormat>();

function offsetAt(timeZone: string, instant: number): { text: string; milliseconds: number } {
  const format =
    formats.get(timeZone) ??
    new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
  formats.set(timeZone, format);
  const [, sign = '+', hours = '00', minutes = '00'] =
    /GMT([+-])(\d\d):(\d\d)/.exec(format.format(instant)) ?? [];
  const milliseconds = (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) * MINUTE;
  return { text: `${sign}${hours}:${minutes}`, milliseconds };
}

export function wallClockAt(timeZone: string, instant: number): WallClock {
  const { text: offset, milliseconds } = offsetAt(timeZone, instant);
  const shifted = new Date(instant + milliseconds).toISOString();
  return { date: shifted.slice(0, 10), time: shifted.slice(11, 16), offset };
}

/** `2026-12-21T14:30:00-03:00`, without the instant's seconds. */
export function localTimestamp(timeZone: string, instant: number): string {
  const { date, time, offset } = wallClockAt(timeZone, instant);
  return `${date}T${time}:00${offset}`;
}

/** When the clocks show this, earliest first: never if they skip it, and twice if they go back over it. */
export function instantsAt(timeZone: string, date: string, time: string): number[] {
  const asUtc = Date.parse(`${date}T${time}Z`);
  const offsets = [-DAY, DAY].map((away) => offsetAt(timeZone, asUtc + away).milliseconds);
  return [...new Set(offsets)]
    .filter((offset) => offsetAt(timeZone, asUtc - offset).milliseconds === offset)
    .map((offset) => asUtc - offset);
}

function firstInstantFrom(timeZone: string, midnightAsUtc: number): number {
  const before = offsetAt(timeZone, midnightAsUtc - DAY).milliseconds;
  const after = offsetAt(timeZone, midnightAsUtc + DAY).milliseconds;
  const keeps = (offset: number): boolean =>
    offsetAt(timeZone, midnightAsUtc - offset).milliseconds === offset;
  // Where the clocks skip midnight, the day begins when the old offset would have reached it.
  return midnightAsUtc - (!keeps(before) && keeps(after) ? after : before);
}

/** When a date begins on the clocks, and when the next does: not always 24 hours later. */
export function dayIn(timeZone: string, date: string): { start: number; end: number } {
  const midnight = Date.parse(`${date}T00:00Z`);
  return {
    start: firstInstantFrom(timeZone, midnight),
    end: firstInstantFrom(timeZone, midnight + DAY),
  };
}
