// Takes what is erased out of the search index.
import type { Work } from '../engine/command/work.ts';
import type { Sql } from '../store/sql.ts';

/** The indexer reads and writes under this lock, so it cannot put back what it read before an erasure. */
export const indexLock = (tenantId: string): string => `search/${tenantId}`;

/** The index has no way from a row to its terms, which would double its cost. So this reads it through. */
async function deleteTerms(
  sql: Sql,
  tenantId: string,
  kind: 'command' | 'actor',
  ids: readonly string[] | undefined,
): Promise<void> {
  if (ids?.length === 0) return;
  await sql.query(
    `DELETE FROM onceward.${kind}_terms WHERE tenant_id = $1 AND seq IN (
       SELECT seq FROM onceward.${kind}s WHERE tenant_id = $1 AND ${ids ? 'id = ANY($2)' : 'erased_at IS NOT NULL'})`,
    ids ? [tenantId, ids] : [tenantId],
  );
}

/** Call it once the actors' rows are emptied. */
export async function eraseTerms(
  { tx, tenant }: Work,
  actorIds: readonly string[],
  commandIds: readonly string[],
): Promise<void> {
  await tx.lock(indexLock(tenant.id));
  await deleteTerms(tx, tenant.id, 'actor', actorIds);
  await deleteTerms(tx, tenant.id, 'command', commandIds);
  await tx.query(
    `DELETE FROM onceward.unindexed_actors WHERE tenant_id = $1
       AND seq IN (SELECT seq FROM onceward.actors WHERE tenant_id = $1 AND id = ANY($2))`,
    [tenant.id, actorIds],
  );
}

/** After an erasure by a replica that is too old to know the index. The index's lock is held. */
export async function eraseLeftTerms(sql: Sql, tenantId: string): Promise<void> {
  await deleteTerms(sql, tenantId, 'actor', undefined);
  await deleteTerms(sql, tenantId, 'command', undefined);
}
