import type { Total } from './types.ts';

/** A plain date is the same day in every time zone. */
export function dayText(day: string, year?: 'numeric'): string {
  return new Date(day).toLocaleDateString([], {
    year,
    month: 'short',
    day: 'numeric',
    timeZone: 'UTC',
  });
}

/** What a total adds up, but for the outcome. */
export function kindOf({ currency, direction, command, undo }: Total): string {
  const what = direction ? `money ${direction}` : `by ${command}`;
  return `${currency}, ${what}${undo ? ', from undos' : ''}`;
}

/** The first and the last day of the month that is `months` after that of `day`. */
export function monthOf(day: string, months = 0): { from: string; through: string } {
  const [year = 0, month = 0] = day.split('-').map(Number);
  const date = (index: number, number: number): string =>
    new Date(Date.UTC(year, index + months, number)).toISOString().slice(0, 10);
  return { from: date(month - 1, 1), through: date(month, 0) };
}
