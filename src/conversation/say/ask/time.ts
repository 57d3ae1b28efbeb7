// The parts of a question that only a time or a `datetime` has.
import { weekdaysOf } from '../../../registry/args/calendar.ts';
import { briefInstants, showInstant } from '../../../registry/args/show-instant.ts';
import type { ArgProblem, ArgValue, Hours } from '../../../registry/args/spec.ts';
import { isWithin, showTime } from '../../../registry/args/types/time.ts';
import type { Choice } from '../../../whatsapp/reply.ts';
import type { Reader } from '../../languages/reader.ts';

const USUAL_TIME = '15:30';

/** A time that would be taken. */
export function exampleTime({ locale }: Reader, hours: Hours): string {
  return showTime(isWithin(hours, USUAL_TIME) ? USUAL_TIME : hours.min, locale);
}

/** What the sentence for a problem names of the opening hours or days. */
export function openingTimes({ locale }: Reader, problem: ArgProblem): Record<string, string> {
  if (problem.problem === 'outside_hours')
    return { from: showTime(problem.from, locale), to: showTime(problem.to, locale) };
  if (problem.problem !== 'closed_day') return {};
  return { days: problem.days.map((day) => weekdaysOf(locale)[day]).join(', ') };
}

/** An instant in full is too long for a title, and cut short it would look like its neighbours. */
export function instantLabels(
  { locale, timeZone }: Reader,
  values: readonly ArgValue[],
): Omit<Choice, 'id'>[] {
  const instants = values.filter((value) => typeof value === 'string').map(Date.parse);
  const titles = briefInstants(instants, locale, timeZone);
  return instants.map((instant, at) => ({
    title: titles[at] ?? '',
    description: showInstant(instant, locale, timeZone, 'time'),
  }));
}
