// `default: today`. It becomes a date before the key is made, so it has the key of that date typed out.
import type { Arg, Command } from '../command.ts';
import { addDays } from './calendar.ts';

/** By how many days from the one on which the message was written. */
export const DAY_DEFAULTS: ReadonlyMap<unknown, number> = new Map([
  ['today', 0],
  ['tomorrow', 1],
]);

function daysAhead({ type, fallback }: Arg): number | undefined {
  return type === 'date' ? DAY_DEFAULTS.get(fallback) : undefined;
}

/** The value of an argument that a message of this day leaves out. */
export function fallbackOn(today: string, arg: Arg): Arg['fallback'] {
  const days = daysAhead(arg);
  return days === undefined ? arg.fallback : addDays(today, days);
}

export function takesDayDefault({ args: specs }: Command, given: object): boolean {
  return Object.entries(specs).some(
    ([name, arg]) => daysAhead(arg) !== undefined && !(name in given),
  );
}
