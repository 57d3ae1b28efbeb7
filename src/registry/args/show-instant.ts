// An instant as the tenant's clocks show it.
import type { CoreLanguage } from '../../values/language.ts';
import { instantsAt, wallClockAt } from '../../values/time-zone.ts';
import { dateParts, monthsOf, showDate, weekdayOf, weekdaysOf } from './calendar.ts';
import type { Locale } from './locale.ts';
import { showTime } from './types/time.ts';

/** They tell apart the two times that clocks show when they go back. */
export const CLOCK_CHANGE_SIDES: Readonly<Record<CoreLanguage, readonly [string, string]>> = {
  en: ['before the clocks change', 'after the clocks change'],
  'pt-BR': ['antes da mudança de horário', 'depois da mudança de horário'],
  es: ['antes del cambio de hora', 'después del cambio de hora'],
};

export const AT: Readonly<Record<CoreLanguage, string>> = { en: 'at', 'pt-BR': 'às', es: 'a las' };

export type InstantPart = 'datetime' | 'date' | 'time';

/** `side` is 0 or 1 for a time that occurs twice. */
function onTheClocks(
  instant: number,
  timeZone: string,
): { date: string; time: string; side?: 0 | 1 } {
  const { date, time } = wallClockAt(timeZone, instant);
  const [, second] = instantsAt(timeZone, date, time);
  return { date, time, side: second === undefined ? undefined : instant < second ? 0 : 1 };
}

/** Its seconds are left out. */
export function showInstant(
  instant: number,
  locale: Locale,
  timeZone: string,
  part: InstantPart = 'datetime',
): string {
  const { date, time, side } = onTheClocks(instant, timeZone);
  const day = `${weekdaysOf(locale)[weekdayOf(date)] ?? ''}, ${showDate(date, locale)}`;
  const { at, clockChange } =
    typeof locale === 'string'
      ? { at: AT[locale], clockChange: CLOCK_CHANGE_SIDES[locale] }
      : locale;
  const which = side === undefined ? '' : ` (${clockChange[side]})`;
  const clock = showTime(time, locale) + which;
  return { date: day, time: clock, datetime: `${day} ${at} ${clock}` }[part];
}

/** Titles that differ within the 24 characters of a list's row: `Sun 1 Nov 1:30 AM (2)`. */
export function briefInstants(
  instants: readonly number[],
  locale: Locale,
  timeZone: string,
): string[] {
  const all = instants.map((instant) => onTheClocks(instant, timeZone));
  const spansYears = new Set(all.map(({ date }) => dateParts(date).year)).size > 1;
  return all.map(({ date, time, side }) => {
    const { year, month, day } = dateParts(date);
    const [weekday, name] = [weekdaysOf(locale)[weekdayOf(date)], monthsOf(locale)[month - 1]].map(
      (word = '') => word.slice(0, 3),
    );
    const clock = locale === 'en' ? showTime(time, locale) : time;
    const named = spansYears ? [day, name, year] : [weekday, day, name];
    // Three letters are no abbreviation in every script, nor tell `juin` from `juillet`.
    const inFigures = spansYears ? [day, month, year] : [day, month];
    const words = [...(typeof locale === 'string' ? named : [inFigures.join('/')]), clock];
    return words.join(' ') + (side === undefined ? '' : ` (${side + 1})`);
  });
}
