import type { Sql } from '../store/sql.ts';
import { RegistryError } from './problem.ts';
import { buildRegistry, type Registry, type RegistryFiles } from './registry.ts';

const MOST_KEPT = 200;

export async function filesAt(
  sql: Sql,
  tenantId: string,
  revision: number,
): Promise<RegistryFiles> {
  const [row] = await sql.query<{ files: RegistryFiles }>(
    'SELECT files FROM onceward.registry_revisions WHERE tenant_id = $1 AND revision = $2',
    [tenantId, revision],
  );
  return row?.files ?? {};
}

export async function addRevision(
  sql: Sql,
  tenantId: string,
  revision: number,
  files: RegistryFiles,
  now: Date,
): Promise<void> {
  await sql.query(
    `INSERT INTO onceward.registry_revisions (tenant_id, revision, files, created_at)
     VALUES ($1, $2, $3, $4)`,
    [tenantId, revision, JSON.stringify(files), now],
  );
}

/** Published registries. A revision never changes, so each is read and compiled once. */
export class Revisions {
  readonly #compiled = new Map<string, Registry>();

  async at(sql: Sql, tenantId: string, revision: number): Promise<Registry> {
    const name = `${tenantId}/${revision}`;
    const registry = this.#compiled.get(name) ?? compile(await filesAt(sql, tenantId, revision));
    // A map keeps its order of insertion, so the first entry is the one unused for longest.
    this.#compiled.delete(name);
    this.#compiled.set(name, registry);
    const [oldest = ''] = this.#compiled.keys();
    if (this.#compiled.size > MOST_KEPT) this.#compiled.delete(oldest);
    return registry;
  }
}

function compile(files: RegistryFiles): Registry {
  const { registry, problems } = buildRegistry(files);
  if (!registry) throw new RegistryError(problems);
  return registry;
}
