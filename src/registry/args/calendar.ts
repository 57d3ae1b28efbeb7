import type { CoreLanguage } from '../../values/language.ts';
import { fill } from '../../values/template.ts';
import { fold } from '../wording/words.ts';
import type { Locale } from './locale.ts';

export const MONTHS: Readonly<Record<CoreLanguage, readonly string[]>> = {
  en: 'January February March April May June July August September October November December'.split(
    ' ',
  ),
  'pt-BR':
    'janeiro fevereiro março abril maio junho julho agosto setembro outubro novembro dezembro'.split(
      ' ',
    ),
  es: 'enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre'.split(
    ' ',
  ),
};

/** From Sunday, as `Date` counts. */
export const WEEKDAYS: Readonly<Record<CoreLanguage, readonly string[]>> = {
  en: 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' '),
  'pt-BR': 'domingo segunda-feira terça-feira quarta-feira quinta-feira sexta-feira sábado'.split(
    ' ',
  ),
  es: 'domingo lunes martes miércoles jueves viernes sábado'.split(' '),
};

/** Folded names and three-letter forms. None means different months in two languages. */
export const MONTH_NUMBERS: ReadonlyMap<string, number> = new Map([
  ...Object.values(MONTHS).flatMap((names) =>
    names
      .map(fold)
      .flatMap((name, index) => [
        [name, index + 1] as const,
        [name.slice(0, 3), index + 1] as const,
      ]),
  ),
  ['sept', 9],
  ['setiembre', 9],
]);

/** `undefined` when the calendar has no such day. */
export function isoDate(year: number, month: number, day: number): string | undefined {
  if (!(year >= 1000 && year <= 9999)) return undefined;
  const date = new Date(Date.UTC(year, month - 1, day));
  const exists = date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return exists ? date.toISOString().slice(0, 10) : undefined;
}

export function dateParts(iso: string): { year: number; month: number; day: number } {
  const [year = NaN, month = NaN, day = NaN] = iso.split('-').map(Number);
  return { year, month, day };
}

export function addDays(iso: string, days: number): string | undefined {
  const { year, month, day } = dateParts(iso);
  const date = new Date(Date.UTC(year, month - 1, day + days));
  return isoDate(date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate());
}

export function weekdayOf(iso: string): number {
  return new Date(iso).getUTCDay();
}

export function monthsOf(locale: Locale): readonly string[] {
  return typeof locale === 'string' ? MONTHS[locale] : locale.months;
}

export function weekdaysOf(locale: Locale): readonly string[] {
  return typeof locale === 'string' ? WEEKDAYS[locale] : locale.weekdays;
}

export function showDate(iso: string, locale: Locale): string {
  const { year, month, day } = dateParts(iso);
  const name = monthsOf(locale)[month - 1];
  if (name === undefined) return iso;
  if (typeof locale !== 'string')
    return fill(locale.date ?? iso, (part) => String({ day, year }[part] ?? name));
  return locale === 'en' ? `${name} ${day}, ${year}` : `${day} de ${name} de ${year}`;
}
