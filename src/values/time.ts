export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

export interface Clock {
  now(): Date;
}

const UNITS: Readonly<Record<string, number>> = { s: SECOND, m: MINUTE, h: HOUR, d: DAY };

/** Reads `30s`, `10m`, `24h` or `30d` as milliseconds. */
export function parseDuration(text: string): number | undefined {
  const [, count, unit = ''] = /^([1-9]\d{0,4})([smhd])$/.exec(text) ?? [];
  const length = UNITS[unit];
  return length && Number(count) * length;
}

export function after(time: Date | string, milliseconds: number): Date {
  return new Date(new Date(time).getTime() + milliseconds);
}

export function earliest(...times: readonly (Date | null | undefined)[]): Date | null {
  return times.reduce<Date | null>((a, b) => (b && (!a || b < a) ? b : a), null);
}

/** WhatsApp's times are whole seconds, so the same second is not older. */
export function isOlder(written: Date | string, than: Date | string): boolean {
  const second = (time: Date | string): number => Math.floor(new Date(time).getTime() / SECOND);
  return second(written) < second(than);
}

/** One second, doubling up to `most`, of which a random quarter is left off to spread the load. */
export function backoff(tries: number, most: number): number {
  const full = Math.min(SECOND * 2 ** Math.max(tries - 1, 0), most);
  return Math.round(full * (1 - Math.random() / 4));
}

export function isTimeZone(timeZone: string): boolean {
  try {
    return Boolean(new Intl.DateTimeFormat('en', { timeZone }));
  } catch {
    return false;
  }
}

/** Each zone's formatter, and its last answer: messages come many to the second. */
const calendars = new Map<string, { format: Intl.DateTimeFormat; at?: number; date?: string }>();

/** The date of a moment in a time zone: `2026-12-21`. */
export function dateIn(timeZone: string, moment: Date): string {
  // Swedish writes dates as ISO 8601 does.
  const last = calendars.get(timeZone) ?? { format: new Intl.DateTimeFormat('sv', { timeZone }) };
  if (last.date && last.at === moment.getTime()) return last.date;
  const date = last.format.format(moment);
  calendars.set(timeZone, { format: last.format, at: moment.getTime(), date });
  return date;
}
