import type { Registry } from '../../../registry/registry.ts';
import { ok, warning, type Verdict } from './finding.ts';

/** The first command whose meaning depends on the time zone. */
export function commandWithDate({ commands }: Registry): string | undefined {
  return [...commands.values()].find(
    ({ args, builtIn }) =>
      !builtIn && Object.values(args).some(({ type }) => type === 'date' || type === 'datetime'),
  )?.id;
}

/** `UTC` is the default, and what `init` writes, so it does not show that anyone chose it. */
export function checkTimeZone(timeZone: string, command: string): Verdict {
  if (timeZone !== 'UTC') return ok(`Dates and times are in ${timeZone}.`);
  return warning(
    `${command} takes a date, and people's dates and times will be read in UTC.`,
    'Set ONCEWARD_TIME_ZONE to the zone of your business, such as Europe/London. If that is UTC, write Etc/UTC.',
  );
}
