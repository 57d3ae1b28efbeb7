// Which actor stands for each person that an HR system or a CRM has sent.
import type { Sql } from '../store/sql.ts';

export async function forgetSources(
  sql: Sql,
  tenantId: string,
  actorIds: readonly string[],
): Promise<void> {
  const text = 'DELETE FROM onceward.directory WHERE tenant_id = $1 AND actor_id = ANY($2)';
  await sql.query(text, [tenantId, actorIds]);
}
