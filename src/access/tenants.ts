import { KEY_EPOCH } from '../keys/installation.ts';
import type { Database } from '../store/database.ts';
import type { Page, PageRequest } from '../store/page.ts';
import type { Sql } from '../store/sql.ts';

export const DEFAULT_TENANT = 'default';

export interface Tenant {
  readonly id: string;
  readonly time_zone: string;
  readonly registry_revision: number;
  /** The ids of the commands that an admin has paused, and the former ids of their unsent effects. */
  readonly paused: readonly string[];
  /** The commands whose keys an edit has changed, each with the time until which it asks first. */
  readonly rekeyed: Readonly<Record<string, string>>;
  /** Set by `onceward restore`: commits before `until` may be lost. While `holding`, no effect is sent. */
  readonly restore: { readonly until: string; readonly holding: boolean } | null;
  /** The ids of the commands that have rows in `overlapping_commands`. No other needs to look there. */
  readonly overlapped: readonly string[];
  readonly phone_number_id: string | null;
  readonly sealed_connections: string | null;
  /** The database's, read along with the tenant so that it costs no statement. */
  readonly key_epoch: number;
}

export type TenantSetup = Pick<
  Tenant,
  'id' | 'time_zone' | 'phone_number_id' | 'sealed_connections'
>;

const TENANTS = `(SELECT *, ${KEY_EPOCH} AS key_epoch FROM onceward.tenants)`;

/** A subquery for the tenant whose id is `$1`, as one JSON value. */
export const TENANT: string = `(SELECT to_json(t) FROM ${TENANTS} t WHERE t.id = $1)`;

export async function findTenant(sql: Sql, id: string): Promise<Tenant | undefined> {
  const [row] = await sql.read<{ tenant: Tenant | null }>(`SELECT ${TENANT} AS tenant`, [id]);
  return row?.tenant ?? undefined;
}

export async function loadTenant(sql: Sql, id: string): Promise<Tenant> {
  const tenant = await findTenant(sql, id);
  if (!tenant) throw new Error(`There is no tenant ${id}`);
  return tenant;
}

export async function tenantWithNumber(sql: Sql, numberId: string): Promise<Tenant | undefined> {
  const text = `SELECT to_json(t) AS tenant FROM ${TENANTS} t WHERE phone_number_id = $1`;
  return (await sql.query<{ tenant: Tenant }>(text, [numberId]))[0]?.tenant;
}

export type SealedTenant = Pick<Tenant, 'id' | 'phone_number_id' | 'sealed_connections'>;

/** Every tenant but the default one, which the settings describe. */
export function sealedTenants(sql: Sql): Promise<SealedTenant[]> {
  return sql.query<SealedTenant>(
    'SELECT id, phone_number_id, sealed_connections FROM onceward.tenants WHERE sealed_connections IS NOT NULL',
  );
}

export async function tenantIds(sql: Sql): Promise<string[]> {
  return (await sql.query<{ id: string }>('SELECT id FROM onceward.tenants')).map(({ id }) => id);
}

export function listTenants(db: Database, page: PageRequest): Promise<Page<Tenant>> {
  const columns = `to_jsonb(tenants) || jsonb_build_object('key_epoch', ${KEY_EPOCH}) AS tenant`;
  const list = { table: 'tenants', columns, tenantId: null };
  return db.page(list, page, ({ tenant }: { tenant: Tenant }) => tenant);
}

export async function saveTenant(sql: Sql, setup: TenantSetup): Promise<void> {
  await sql.query(
    `INSERT INTO onceward.tenants (id, time_zone, phone_number_id, sealed_connections)
     VALUES ($1, $2, $3, $4)
     ON CONFLICT (id) DO UPDATE SET time_zone = $2, phone_number_id = $3, sealed_connections = $4`,
    [setup.id, setup.time_zone, setup.phone_number_id, setup.sealed_connections],
  );
}

export async function setRevision(
  sql: Sql,
  { id, registry_revision, rekeyed }: Pick<Tenant, 'id' | 'registry_revision' | 'rekeyed'>,
): Promise<void> {
  const text = 'UPDATE onceward.tenants SET registry_revision = $2, rekeyed = $3 WHERE id = $1';
  await sql.query(text, [id, registry_revision, JSON.stringify(rekeyed)]);
}

/** The registry's lock is held. */
export async function setPaused(sql: Sql, id: string, paused: readonly string[]): Promise<void> {
  await sql.query('UPDATE onceward.tenants SET paused = $2 WHERE id = $1', [id, paused]);
}

export async function setRestore(sql: Sql, id: string, restore: Tenant['restore']): Promise<void> {
  const text = 'UPDATE onceward.tenants SET restore = $2 WHERE id = $1';
  await sql.query(text, [id, JSON.stringify(restore)]);
}
