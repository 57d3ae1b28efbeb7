// The format of a sheet of payments. Sheets are kept for years: add columns, and change none.
import { z } from 'zod';
import type { Column } from '../../../sheets/write.ts';
import { isTimeZone } from '../../../values/time.ts';
import { OUTCOMES, type PaymentFilter } from '../payment.ts';

export const COLUMNS = [
  { name: 'date', kind: 'date', width: 12 },
  { name: 'time', width: 26 },
  { name: 'command', width: 18 },
  { name: 'direction', width: 11 },
  { name: 'amount', kind: 'number', width: 14 },
  { name: 'currency', width: 11 },
  { name: 'payee', width: 20 },
  { name: 'target', width: 16 },
  { name: 'reference', width: 30 },
  { name: 'outcome', width: 12 },
  { name: 'provider', width: 12 },
  { name: 'asked_by', width: 20 },
  { name: 'approved_by', width: 20 },
  { name: 'note', width: 24 },
  { name: 'asked_by_id', width: 18 },
  { name: 'approved_by_id', width: 18 },
  { name: 'command_id', width: 18 },
  { name: 'retry_of', width: 18 },
  { name: 'undo_of', width: 18 },
  { name: 'effect_id', width: 38 },
  { name: 'evidence', width: 38 },
  { name: 'outcome_evidence', width: 38 },
  { name: 'proof', width: 38 },
  { name: 'covers', width: 38 },
] as const satisfies readonly Column[];

export type ColumnName = (typeof COLUMNS)[number]['name'];
/** An empty cell is `''`. */
export type SheetRow = Readonly<Record<ColumnName, string>>;

/** The columns that no record speaks of. They may be changed or removed. */
export const UNCHECKED: readonly ColumnName[] = ['asked_by', 'approved_by', 'note'];

/** How the `proof` of a sealed payment begins. It also keeps a spreadsheet from seeing a number. */
export const SALT = 'salt:';

/** Which payments a sheet holds: all that fit the filter, among the log's first `logSize` records. */
export interface Coverage extends Omit<PaymentFilter, 'takenBackFrom'> {
  readonly logSize: number;
  /** Whose days its dates are. */
  readonly timeZone: string;
}

/** It stands in every row, since a sheet may be sorted, and a CSV has no other place for it. */
export function writeCoverage(coverage: Coverage): string {
  const { logSize: log, timeZone: zone, from, to, outcome, provider, command } = coverage;
  const [start, end] = [from?.toISOString(), to?.toISOString()];
  const asked_by = coverage.askedBy?.join('+');
  return Object.entries({ log, zone, from: start, to: end, outcome, provider, command, asked_by })
    .flatMap(([name, value]) => (value === undefined ? [] : `${name}=${value}`))
    .join(' ');
}

const INSTANT = z.iso.datetime().transform((text) => new Date(text));
const COVERAGE = z.strictObject({
  log: z.string().regex(/^\d{1,15}$/),
  zone: z.string().refine(isTimeZone),
  from: INSTANT.optional(),
  to: INSTANT.optional(),
  outcome: z.enum(OUTCOMES).optional(),
  provider: z.string().optional(),
  command: z.string().optional(),
  asked_by: z.string().optional(),
});

export function readCoverage(text: string): Coverage | undefined {
  const { data } = COVERAGE.safeParse(
    Object.fromEntries(text.split(' ').map((pair) => pair.split('='))),
  );
  if (!data) return undefined;
  const { log, zone, asked_by, ...filter } = data;
  return { ...filter, askedBy: asked_by?.split('+'), logSize: Number(log), timeZone: zone };
}
