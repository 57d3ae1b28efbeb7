import type { JsonObject } from '../protocol/json.ts';
import type { Database } from '../store/database.ts';
import { pageOf, type Page, type PageRequest, type Slice } from '../store/page.ts';
import type { Sql } from '../store/sql.ts';
import type { EvidenceRecord } from './records.ts';

type Exact = 'command_id' | 'idempotency_key' | 'correlation_id' | 'actor_id' | 'type' | 'decision';

/** `from` is inclusive and `to` is not. */
export type EvidenceFilter = { readonly [field in Exact]?: string } & {
  readonly from?: Date;
  readonly to?: Date;
};

type Row = Omit<EvidenceRecord, 'at' | 'data'> & { readonly at: Date; readonly data: unknown };

function toRecord(row: Row): EvidenceRecord {
  const { id, type, tenant_id, actor_id, command_id, idempotency_key, correlation_id } = row;
  const [at, data] = [row.at.toISOString(), row.data as JsonObject];
  return { id, type, at, tenant_id, actor_id, command_id, idempotency_key, correlation_id, data };
}

export async function findEvidence(
  db: Database,
  tenantId: string,
  { from, to, ...exact }: EvidenceFilter,
  page: PageRequest,
): Promise<Page<EvidenceRecord>> {
  const where = { ...exact, tenant_id: tenantId, at: { gte: from, lt: to } };
  return pageOf(
    page,
    ({ seq, ...slice }: Slice) =>
      db.typed(({ evidence }) => evidence.findMany({ where: { ...where, seq }, ...slice })),
    toRecord,
  );
}

/** The newest records of one command or correlation, oldest first, from inside a transaction. */
export async function latestEvidence(
  sql: Sql,
  tenantId: string,
  field: 'command_id' | 'correlation_id',
  value: string,
  limit: number,
): Promise<EvidenceRecord[]> {
  const rows = await sql.query<Row>(
    `SELECT id, type, at, tenant_id, actor_id, command_id, idempotency_key, correlation_id, data
     FROM onceward.evidence WHERE tenant_id = $1 AND ${field} = $2 ORDER BY seq DESC LIMIT $3`,
    [tenantId, value, limit],
  );
  return rows.reverse().map(toRecord);
}
