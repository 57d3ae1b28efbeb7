// The part of a list's query that says when. A plain date is a day on the tenant's clocks.
import { z } from 'zod';
import { loadTenant } from '../access/tenants.ts';
import type { Sql } from '../store/sql.ts';
import { dayIn } from '../values/time-zone.ts';

const DATE = z.iso.date('write a date such as 2026-12-21');

const TIME = z.union(
  [z.iso.datetime({ offset: true }), DATE],
  'write a time such as 2026-12-21T10:00:00Z, or a date',
);

export const PERIOD = {
  from: TIME.optional().describe("From this time on. A date is in the tenant's time zone"),
  to: TIME.optional().describe('Before this time, or before this day begins'),
  through: DATE.optional().describe('Until this day ends'),
  on: DATE.optional().describe('Within this day'),
};

export type PeriodQuery = z.output<z.ZodObject<typeof PERIOD>>;

/** `from` is inside it, and `to` is not. */
export interface Period {
  readonly from?: Date;
  readonly to?: Date;
}

function instantOf(timeZone: string, time: string): number {
  return DATE.safeParse(time).success ? dayIn(timeZone, time).start : Date.parse(time);
}

/** The time that all of a query's bounds allow. */
export function periodIn(timeZone: string, { from, to, through, on }: PeriodQuery): Period {
  const starts = [from, on].flatMap((time) => (time ? instantOf(timeZone, time) : []));
  const ends = [through, on].flatMap((date) => (date ? dayIn(timeZone, date).end : []));
  if (to) ends.push(instantOf(timeZone, to));
  return {
    ...(starts.length > 0 && { from: new Date(Math.max(...starts)) }),
    ...(ends.length > 0 && { to: new Date(Math.min(...ends)) }),
  };
}

/** A query, with two instants in place of its `PERIOD`. */
export async function withPeriod<Query extends PeriodQuery>(
  sql: Sql,
  tenantId: string,
  { from, to, through, on, ...rest }: Query,
): Promise<Omit<Query, keyof PeriodQuery> & Period> {
  if (!(from ?? to ?? through ?? on)) return rest;
  const { time_zone } = await loadTenant(sql, tenantId);
  return { ...rest, ...periodIn(time_zone, { from, to, through, on }) };
}
