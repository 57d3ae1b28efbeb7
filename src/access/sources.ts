// Which actor stands for each person that an HR system or a CRM has sent.
import { upsertInto } from '../store/rows.ts';
import type { Sql } from '../store/sql.ts';
import type { Transaction } from '../store/transaction.ts';

export interface Source {
  readonly source_id: string;
  /** The highest that was sent. */
  readonly source_version: number | null;
  readonly actor_id: string;
}

const SAVE = upsertInto<Source & { tenant_id: string }>(
  'directory',
  ['tenant_id', 'source_id'],
  [],
  ['source_version', 'actor_id'],
);

/** Looked up one by one: a table that is being filled has no statistics to plan a join by. */
export function sourcesOf(
  sql: Sql,
  tenantId: string,
  by: 'source_id' | 'actor_id',
  ids: readonly string[],
): Promise<Source[]> {
  return sql.query(
    `SELECT d.* FROM unnest($2::text[]) AS wanted (id), LATERAL (
       SELECT source_id, source_version::float8, actor_id FROM onceward.directory
       WHERE tenant_id = $1 AND ${by} = wanted.id OFFSET 0) d`,
    [tenantId, ids],
  );
}

export function saveSource(tx: Transaction, tenant_id: string, source: Source): void {
  tx.stage(SAVE, { ...source, tenant_id });
}

/** Follows a merge of two actors. */
export async function moveSources(
  sql: Sql,
  tenantId: string,
  from: string,
  to: string,
): Promise<void> {
  const text = 'UPDATE onceward.directory SET actor_id = $3 WHERE tenant_id = $1 AND actor_id = $2';
  await sql.query(text, [tenantId, from, to]);
}

export async function forgetSources(
  sql: Sql,
  tenantId: string,
  actorIds: readonly string[],
): Promise<void> {
  const text = 'DELETE FROM onceward.directory WHERE tenant_id = $1 AND actor_id = ANY($2)';
  await sql.query(text, [tenantId, actorIds]);
}
