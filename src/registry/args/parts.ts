// The parts of an argument that a placeholder can name, such as `{amount.minor}`.
import type { JsonObject } from '../../values/json.ts';
import { localTimestamp, parseInstant, wallClockAt } from '../../values/time-zone.ts';
import type { ArgSpec } from './spec.ts';

export const PARTS: Partial<Record<ArgSpec['type'], readonly string[]>> = {
  money: ['minor', 'currency', 'decimal', 'number'],
  decimal: ['number'],
  datetime: ['date', 'time', 'local'],
  file: ['filename', 'mime_type', 'size'],
  location: ['latitude', 'longitude', 'name', 'address'],
};

/** The parts that depend on the time zone, each under its whole path: `pickup.date`. */
export function localParts(
  specs: Readonly<Record<string, ArgSpec>>,
  args: JsonObject,
  timeZone: string,
): JsonObject {
  const parts: Record<string, string> = {};
  for (const [name, { type }] of Object.entries(specs)) {
    const instant = type === 'datetime' ? parseInstant(args[name]) : undefined;
    if (instant === undefined) continue;
    const { date, time } = wallClockAt(timeZone, instant);
    parts[`${name}.date`] = date;
    parts[`${name}.time`] = time;
    parts[`${name}.local`] = localTimestamp(timeZone, instant);
  }
  return parts;
}
