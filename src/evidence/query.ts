import type { Database } from '../store/database.ts';
import { listQuery, pageFrom, type Page, type PageRequest, type Query } from '../store/page.ts';
import type { Sql } from '../store/sql.ts';
import type { Transaction } from '../store/transaction.ts';
import {
  leafOf,
  RECORD_COLUMNS,
  toRecord,
  type EvidenceRecord,
  type RecordRow,
} from './records.ts';

type Exact = 'command_id' | 'idempotency_key' | 'correlation_id' | 'actor_id' | 'type' | 'decision';

/** `from` is inclusive and `to` is not. */
export type EvidenceFilter = { readonly [field in Exact]?: string } & {
  readonly from?: Date;
  readonly to?: Date;
};

export function evidenceQuery(
  tenantId: string,
  { from, to, ...exact }: EvidenceFilter,
  page: PageRequest,
): Query {
  const list = { table: 'evidence', columns: RECORD_COLUMNS, tenantId, exact };
  return listQuery({ ...list, period: { column: 'at', from, to } }, page);
}

export async function findEvidence(
  db: Database,
  tenantId: string,
  filter: EvidenceFilter,
  page: PageRequest,
): Promise<Page<EvidenceRecord>> {
  const rows = await db.planned<RecordRow & { seq: string }>(evidenceQuery(tenantId, filter, page));
  return pageFrom(rows, page, toRecord);
}

/** The newest records of one command or correlation, oldest first, from inside a transaction. */
export async function latestEvidence(
  sql: Sql,
  tenantId: string,
  field: 'command_id' | 'correlation_id',
  value: string,
  limit: number,
): Promise<EvidenceRecord[]> {
  const rows = await sql.query<RecordRow>(
    `SELECT ${RECORD_COLUMNS} FROM onceward.evidence
     WHERE tenant_id = $1 AND ${field} = $2 ORDER BY seq DESC LIMIT $3`,
    [tenantId, value, limit],
  );
  return rows.reverse().map(toRecord);
}

/**
 * How often a command's effect has been sent. Counted from evidence, since its ledger row could be
 * restored to an older one.
 */
export async function attemptsOnRecord(
  tx: Transaction,
  tenantId: string,
  commandId: string,
): Promise<number> {
  const rows = await tx.readStored<{ type: string }>(
    'SELECT type FROM onceward.evidence WHERE tenant_id = $1 AND command_id = $2',
    [tenantId, commandId],
  );
  return rows.filter(({ type }) => type === 'effect.sent').length;
}

/** The commands that this one's handler has cancelled or changed. */
export function endedBy(
  sql: Sql,
  tenantId: string,
  commandId: string,
): Promise<{ readonly id: string; readonly isChange: boolean }[]> {
  // The type is left out of the condition so that it is planned by the command's index.
  return sql.query(
    `SELECT DISTINCT data ->> 'of_command_id' AS id, type = 'change.recorded' AS "isChange"
     FROM onceward.evidence
     WHERE tenant_id = $1 AND command_id = $2 AND data ->> 'of_command_id' IS NOT NULL ORDER BY 1`,
    [tenantId, commandId],
  );
}

/** The ids of the commands whose handlers have cancelled this one, or changed it. */
export async function endersOf(
  sql: Sql,
  tenantId: string,
  commandId: string,
  reason: 'cancelled' | 'changed',
): Promise<string[]> {
  const rows = await sql.query<{ id: string }>(
    `SELECT data ->> 'by_command_id' AS id FROM onceward.evidence
     WHERE tenant_id = $1 AND command_id = $2 AND data ->> 'reason' = $3 AND data ? 'by_command_id'`,
    [tenantId, commandId, reason],
  );
  return rows.map(({ id }) => id);
}

/** All the records of these commands but their duplicates and replies, in order, by command. */
export async function evidenceOf(
  sql: Sql,
  tenantId: string,
  commandIds: readonly string[],
): Promise<Map<string | null, EvidenceRecord[]>> {
  const rows = await sql.query<RecordRow>(
    `SELECT ${RECORD_COLUMNS} FROM onceward.evidence
     WHERE tenant_id = $1 AND command_id = ANY($2) AND type NOT IN ('observation.emitted', 'reply.queued')
     ORDER BY seq`,
    [tenantId, commandIds],
  );
  const records = new Map<string | null, EvidenceRecord[]>();
  for (const row of rows.filter(leafOf))
    records.set(row.command_id, [...(records.get(row.command_id) ?? []), toRecord(row)]);
  return records;
}
