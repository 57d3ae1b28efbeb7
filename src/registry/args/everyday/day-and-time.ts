// Takes apart a day and a time that are written together, in either order. Either may be missing.
import { setOf } from '../../wording/words.ts';
import { dateParts, isoDate, weekdayOf, WEEKDAYS } from '../calendar.ts';
import { valuesIn } from '../reading.ts';
import type { Reading, Writer } from '../spec.ts';
import { readDate } from '../types/date.ts';
import { CLOCK_TIME, readClockTime, type ClockTime } from './clock-time.ts';
import { ANY_PERIOD, periodsIn, WORDED_PERIOD, type Period } from './day-periods.ts';
import { shiftsDate, weekdayNamed } from './relative-date.ts';

export interface Day {
  /** What may be meant, as `2026-12-21`. */
  readonly dates: readonly string[];
  /** If not, even a single date is only a suggestion. */
  readonly isSure: boolean;
  readonly periods: readonly Period[];
}

export interface DayAndTime {
  readonly day?: Day | undefined;
  readonly clock?: ClockTime | undefined;
}

const TIME_FIRST = new RegExp(`^(?<time>${CLOCK_TIME}) (?<day>.+)$`);
const DAY_FIRST = new RegExp(`^(?<day>.+?) (?<time>${CLOCK_TIME})$`);
const ISO_8601 = /^(?<day>\d{4}-\d\d-\d\d)[t ](?<time>(?:[01]\d|2[0-3]):[0-5]\d)(?::00(?:\.0+)?)?$/;

const WITH_PERIOD = new RegExp(`^(?<date>.+?)(?: (?<period>${ANY_PERIOD}))?$`);
const THIS_PERIOD = new RegExp(`^(?:this|n?esta|essa) (${WORDED_PERIOD}|manana)$`);
const ON = /^(?:(?:for|para|pra) )?(?:(?:on|el|n[ao]|em|de|d[ao]|del) )?(?:the |(?:o )?dia )?/;

const SHORT_WEEKDAY = /\b(?:sun|mon|tues?|wed|thu(?:rs?)?|fri|sat)\b\.?/;
/** As in `25 dec 2026 10 past 3`. */
const MOST_NUMBERS = 4;

const LONGER_SPANS = setOf('week weeks month months semana semanas mes meses');
const ZONES = /^(?:(?:utc|gmt)(?:[+-].*)?|[ecmp][sd]t|[ec]es?t|bst|brt|ist)$/;

/** Whether a folded word beside a time, and not read with it, makes it another: `after 3pm`, `3pm EST`. */
export function changesTime(word: string, side: 'before' | 'after'): boolean {
  if (LONGER_SPANS.has(word)) return true;
  return side === 'before' ? shiftsDate(word) || word === 'not' : ZONES.test(word);
}

/** The last day with this number, and the next. */
function nearestDays(day: number, today: string): string[] {
  const { year, month } = dateParts(today);
  const dates = [-2, -1, 0, 1, 2].flatMap((away) => {
    const months = year * 12 + month - 1 + away;
    return isoDate(Math.floor(months / 12), (months % 12) + 1, day) ?? [];
  });
  return [dates.findLast((date) => date < today), dates.find((date) => date >= today)].filter(
    (date) => date !== undefined,
  );
}

/** Only beside a time, since `sun` and `sat` are words of their own. */
function withWholeWeekday(day: string): string {
  return day.replace(
    SHORT_WEEKDAY,
    (short) =>
      WEEKDAYS.en
        .map((name) => name.toLowerCase())
        .find((name) => name.startsWith(short.slice(0, 3))) ?? short,
  );
}

function datesIn(reading: Reading): string[] {
  return valuesIn(reading).filter((value) => typeof value === 'string');
}

/** A weekday before a date picks among its readings. One that fits none makes them all doubtful. */
function readDay(text: string, writer: Writer): Omit<Day, 'periods'> | undefined {
  const bare = text.replace(ON, '');
  for (const each of new Set([text, bare])) {
    const reading = readDate(each, writer);
    const dates = datesIn(reading);
    if (dates.length > 0) return { dates, isSure: 'value' in reading || dates.length > 1 };
  }
  // `on the 25th`, `dia 25`, `el 25`
  const [, number, ending] = /^(\d\d?)(st|nd|rd|th)?$/.exec(bare) ?? [];
  if (number && (ending ? /\bthe / : /\b(?:dia|el) /).test(text)) {
    const near = nearestDays(Number(number), writer.today);
    return near.length > 0 ? { dates: near, isSure: true } : undefined;
  }
  const [, name = '', rest = ''] = /^([a-z]+)(?:[ -]feira)? (.*\d.*)$/.exec(bare) ?? [];
  const weekday = weekdayNamed(name);
  const dates = weekday === undefined ? [] : datesIn(readDate(rest.replace(ON, ''), writer));
  const fitting = dates.filter((date) => weekdayOf(date) === weekday);
  if (fitting.length > 0) return { dates: fitting, isSure: true };
  return dates.length > 0 ? { dates, isSure: false } : undefined;
}

/** A day, which may name a part of itself: `tomorrow morning`, `tonight`. */
function dayIn(text: string, writer: Writer): Day | undefined {
  const ofToday = text === 'tonight' ? 'night' : THIS_PERIOD.exec(text)?.[1];
  if (ofToday !== undefined) {
    const periods = periodsIn(ofToday === 'manana' ? 'morning' : ofToday);
    return { dates: [writer.today], isSure: true, periods };
  }
  const { date = '', period } = WITH_PERIOD.exec(text)?.groups ?? {};
  const day = readDay(date, writer);
  return day && { ...day, periods: periodsIn(period) };
}

function together(form: RegExp, text: string, writer: Writer): DayAndTime | undefined {
  const said = form.exec(text)?.groups;
  if (said?.day === undefined || said.time === undefined) return undefined;
  const day = dayIn(withWholeWeekday(said.day), writer);
  const clock = day && readClockTime(said.time, writer.language, day.periods);
  // In `dec 25 15`, the last number may be the year.
  return clock && !(clock.isBare && /\d/.test(said.day) && !/[.h]/.test(said.time))
    ? { day, clock }
    : undefined;
}

/** `text` comes from `clockWords`. */
export function readDayAndTime(text: string, typist: Writer): DayAndTime | undefined {
  if (text.split(/(?:^| )\d/).length - 1 > MOST_NUMBERS) return undefined;
  // No key was ever stored from a word-for-word reading of a date with its time.
  const writer = { ...typist, isLiteral: false };
  const iso = ISO_8601.exec(text)?.groups;
  const day = dayIn(iso?.day ?? text, writer);
  if (day && iso?.time !== undefined) {
    const clock = {
      times: [iso.time],
      periods: [],
      isSure: true,
      isBare: false,
      isMidnight: false,
    };
    return { day, clock };
  }
  const clock = readClockTime(text, writer.language, writer.partial?.periods);
  if (clock) return { clock };
  // `25 dec 10 am` is not in the year 2010.
  return (
    together(DAY_FIRST, text, writer) ?? together(TIME_FIRST, text, writer) ?? (day && { day })
  );
}
