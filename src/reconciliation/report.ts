// The two steps of a reconciliation that run on a thread. What is large passes between them as JSON.
import { hash } from 'node:crypto';
import { offThread } from '../scheduling/threads/off-thread.ts';
import { ExplainedError } from '../store/explained-error.ts';
import {
  FINDING_KINDS,
  needsAPerson,
  type FindingKind,
  type OurPayment,
  type Period,
} from './match/finding.ts';
import { idsIn } from './match/ids.ts';
import { matchLines } from './match/match.ts';
import { showFinding, type ShownFinding } from './shown.ts';
import { readStatement, type ReadOptions, type Statement, type Unclear } from './statement/read.ts';

export interface Report extends Omit<Statement, 'lines'> {
  readonly provider: string;
  readonly statement: { readonly name: string; readonly sha256: string; readonly rows: number };
  /** Null if no row could be read, and none was given. */
  readonly period: Period | null;
  /** Every row was read, and no finding needs a person. */
  readonly agrees: boolean;
  readonly counts: Readonly<Record<FindingKind, number>>;
  readonly findings: readonly ShownFinding[];
}

export interface Inspection extends ReadOptions {
  readonly provider: string;
  readonly from?: string | undefined;
  readonly through?: string | undefined;
}

export interface Inspected extends Pick<Report, 'provider' | 'statement' | 'period'> {
  readonly timeZone: string;
  /** What may be ids of ours: batches of them, one to a line. */
  readonly ids: readonly string[];
  /** The `Statement`. */
  readonly json: string;
}

const IDS_A_BATCH = 2000;
/** Beyond this, only payments of the period are looked for. */
const MOST_IDS = 500_000;

function periodOf({ lines, layout }: Statement, asked: Inspection): Period | null {
  const { from = lines[0]?.date, through = lines.at(-1)?.date } = asked;
  if (!from || !through) return null;
  if (from > through)
    throw new ExplainedError(`The period would begin on ${from}, after its end on ${through}.`);
  return { from, through, settlement_days: layout.settlement_days };
}

function idBatchesOf({ lines }: Statement): string[] {
  const all = new Set<string>();
  for (const line of lines)
    for (const id of idsIn(line)) if (all.size < MOST_IDS && /[\d_]|^C-/i.test(id)) all.add(id);
  const ids = [...all];
  return Array.from({ length: Math.ceil(ids.length / IDS_A_BATCH) }, (_, batch) =>
    ids.slice(batch * IDS_A_BATCH, (batch + 1) * IDS_A_BATCH).join('\n'),
  );
}

export async function inspectStatement(
  bytes: Uint8Array,
  asked: Inspection,
): Promise<Inspected | Unclear> {
  const read = await readStatement(bytes, asked);
  if ('questions' in read) return read;
  const rows = read.lines.length + read.unreadable.length + read.skipped.length;
  return {
    provider: asked.provider,
    statement: { name: asked.file, sha256: hash('sha256', bytes), rows },
    period: periodOf(read, asked),
    timeZone: read.layout.time_zone ?? asked.timeZone,
    ids: idBatchesOf(read),
    json: JSON.stringify(read),
  };
}

/** The `Report`, as the bytes of its JSON. `batches` are those of `loadPayments`. */
export function writeReport(
  { provider, statement, period, json }: Omit<Inspected, 'ids'>,
  batches: readonly string[],
): Uint8Array {
  const { lines, ...read } = JSON.parse(json) as Statement;
  const payments = batches.flatMap((batch) => JSON.parse(batch) as OurPayment[]);
  const findings = (period ? matchLines(lines, payments, period) : []).map((finding) =>
    finding.lines.length === 0 && read.unreadable.length > 0
      ? { ...finding, note: `${finding.note} It may be among the rows that cannot be read.` }
      : finding,
  );
  const counts = Object.fromEntries(
    FINDING_KINDS.map((kind) => [kind, findings.filter((one) => one.kind === kind).length]),
  ) as Report['counts'];
  const isWhole = period !== null && read.unreadable.length === 0;
  const agrees = isWhole && !findings.some(({ kind }) => needsAPerson(kind));
  const report = { provider, statement, period, agrees, counts, ...read };
  const whole: Report = { ...report, findings: findings.map(showFinding) };
  return new TextEncoder().encode(JSON.stringify(whole));
}

const LIMITS = { seconds: 40, megabytes: 768, rethrows: ExplainedError };

export const onThread: {
  inspect(tenantId: string, bytes: Uint8Array, asked: Inspection): Promise<Inspected | Unclear>;
  write(tenantId: string, ...args: Parameters<typeof writeReport>): Promise<Uint8Array>;
} = {
  inspect: offThread(import.meta.url, inspectStatement, LIMITS),
  write: offThread(import.meta.url, writeReport, LIMITS),
};
