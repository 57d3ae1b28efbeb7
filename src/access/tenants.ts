import type { Sql } from '../store/sql.ts';

export const DEFAULT_TENANT = 'default';

export interface Tenant {
  readonly id: string;
  readonly time_zone: string;
  readonly registry_revision: number;
  /** The ids of the commands that an admin has paused. */
  readonly paused: readonly string[];
}

/** A subquery for the tenant whose id is `$1`, as one JSON value. */
export const TENANT = '(SELECT to_jsonb(t) FROM onceward.tenants t WHERE t.id = $1)';

export async function findTenant(sql: Sql, id: string): Promise<Tenant | undefined> {
  const [row] = await sql.query<{ tenant: Tenant | null }>(`SELECT ${TENANT} AS tenant`, [id]);
  return row?.tenant ?? undefined;
}

export async function loadTenant(sql: Sql, id: string): Promise<Tenant> {
  const tenant = await findTenant(sql, id);
  if (!tenant) throw new Error(`There is no tenant ${id}`);
  return tenant;
}

export async function tenantIds(sql: Sql): Promise<string[]> {
  return (await sql.query<{ id: string }>('SELECT id FROM onceward.tenants')).map(({ id }) => id);
}

export async function saveTenant(sql: Sql, id: string, timeZone: string): Promise<void> {
  await sql.query(
    `INSERT INTO onceward.tenants (id, time_zone) VALUES ($1, $2)
     ON CONFLICT (id) DO UPDATE SET time_zone = excluded.time_zone`,
    [id, timeZone],
  );
}

export async function setRevision(sql: Sql, id: string, revision: number): Promise<void> {
  await sql.query('UPDATE onceward.tenants SET registry_revision = $2 WHERE id = $1', [
    id,
    revision,
  ]);
}

export async function setPaused(
  sql: Sql,
  id: string,
  command: string,
  paused: boolean,
): Promise<void> {
  await sql.query(
    'UPDATE onceward.tenants SET paused = array_remove(paused, $2) || $3::text[] WHERE id = $1',
    [id, command, paused ? [command] : []],
  );
}
