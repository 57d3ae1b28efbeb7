// Days that are named from today: `next Friday`, `em 3 dias`, `pasado mañana`.
import { fold } from '../../wording/words.ts';
import { addDays, weekdayOf, WEEKDAYS } from '../calendar.ts';
import { askWhich, UNREADABLE } from '../reading.ts';
import type { Reading, Writer } from '../spec.ts';
import { numberTokens, readCount } from './worded-number.ts';

const NEAR_DAYS: readonly (readonly [RegExp, number])[] = [
  [/^(?:(?:the )?day after tomorrow|depois de amanha|pasado manana)$/, 2],
  [/^(?:(?:the )?day before yesterday|anteontem|antes de (?:ontem|ayer)|anteayer|antier)$/, -2],
];

const WEEKDAY_NUMBERS: ReadonlyMap<string, number> = new Map(
  Object.values(WEEKDAYS).flatMap((names) =>
    names.map((name, day) => [fold(name).replace('-feira', ''), day] as const),
  ),
);

/** The day of the week that a folded word names, counted from Sunday. */
export function weekdayNamed(word: string): number | undefined {
  return WEEKDAY_NUMBERS.get(word);
}

const UNIT = '(?<unit>days?|dias?|weeks?|semanas?)';
const AHEAD = [
  new RegExp(`^(?:in|em|en|daqui(?: a)?|dentro de) (?<count>.+) ${UNIT}$`),
  new RegExp(`^(?<count>.+) ${UNIT} from (?:now|today)$`),
];
const AGO = [
  new RegExp(`^(?:ha|faz|hace) (?<count>.+) ${UNIT}$`),
  new RegExp(`^(?<count>.+) ${UNIT} (?:ago|atras)$`),
];

/** What is said around a weekday's name, which stands as `_`. */
const WEEKDAY_FORMS = {
  bare: /^_$/,
  this: /^(?:this|n?est[ae]|n?ess[ae]) _$/,
  coming: /^(?:this )?coming _$/,
  next: /^(?:(?:next|proxim[ao]) _|_ (?:que vem|que viene|proxim[ao]))$/,
  last: /^(?:(?:last|ultim[ao]|pasado) _|_ (?:passad[ao]|pasado))$/,
} as const;

/** The words that can stand before a day's name and change which day it is. */
const SHIFTS = new Set(
  'next last this coming after before proxima proximo ultima ultimo pasado depois antes'.split(' '),
);

export function shiftsDate(word: string): boolean {
  return SHIFTS.has(word);
}

/** Whether a folded word can be part of a date that is named from today. */
export function isRelativeDateWord(word: string): boolean {
  return (
    SHIFTS.has(word) ||
    WEEKDAY_NUMBERS.has(word.replace(/-feira$/, '')) ||
    /^(?:days?|dias?|weeks?|semanas?|anteontem|anteayer|antier)$/.test(word)
  );
}

function daysIn(forms: readonly RegExp[], text: string, { language }: Writer): number | undefined {
  const { count, unit = '' } = forms.map((form) => form.exec(text)).find(Boolean)?.groups ?? {};
  if (count === undefined) return undefined;
  const times = count === 'a' ? 1 : readCount(numberTokens(count), language);
  return times === undefined ? undefined : times * (unit.startsWith('d') ? 1 : 7);
}

/** A week starts on Sunday for some and on Monday for others. */
function inSameWeek(today: number, offset: number): boolean[] {
  return [today, (today + 6) % 7].map((place) => place + offset >= 0 && place + offset < 7);
}

/** The days, counted from today, that may be meant. */
function weekdayOffsets(text: string, { today }: Writer): number[] {
  const words = text
    .replace(/^(?:on|el|n[ao]) /, '')
    .replace(/[ -]feira\b/, '')
    .split(' ');
  const weekday = words.map(weekdayNamed).find((day) => day !== undefined);
  if (weekday === undefined) return [];
  const form = words.map((word) => (WEEKDAY_NUMBERS.has(word) ? '_' : word)).join(' ');
  const now = weekdayOf(today);
  const ahead = (weekday - now + 7) % 7;
  const [next, last] = [ahead || 7, ahead - 7];

  if (WEEKDAY_FORMS.coming.test(form)) return [next];
  // On a Monday, people disagree on whether `next Friday` is in four days or in eleven.
  if (WEEKDAY_FORMS.next.test(form))
    return inSameWeek(now, next).includes(true) ? [next, next + 7] : [next];
  if (WEEKDAY_FORMS.last.test(form))
    return inSameWeek(now, last).includes(true) ? [last - 7, last] : [last];
  const either = ahead === 0 ? [0, 7] : [last, ahead];
  if (WEEKDAY_FORMS.this.test(form))
    return inSameWeek(now, ahead).includes(true) ? [ahead] : either;
  return WEEKDAY_FORMS.bare.test(form) ? either : [];
}

/** `text` is folded. */
export function readRelativeDate(text: string, writer: Writer): Reading {
  const ago = daysIn(AGO, text, writer);
  const offset =
    NEAR_DAYS.find(([form]) => form.test(text))?.[1] ??
    (ago === undefined ? daysIn(AHEAD, text, writer) : -ago);
  const offsets = offset === undefined ? weekdayOffsets(text, writer) : [offset];
  const dates = offsets.flatMap((days) => addDays(writer.today, days) ?? []);
  const [value, another] = dates;
  if (value === undefined) return UNREADABLE;
  return another === undefined ? { value } : askWhich(dates);
}
