import type { HandlerGate } from '../../scheduling/handler-concurrency.ts';
import type { Database } from '../../store/database.ts';
import { keepingAlive } from '../../store/keep-alive.ts';
import type { Page, PageRequest } from '../../store/page.ts';
import { insertInto } from '../../store/rows.ts';
import type { Sql } from '../../store/sql.ts';
import { digest } from '../../values/digest.ts';
import { buildPublished } from '../large/build.ts';
import { isLarge } from '../large/size.ts';
import { RegistryError } from '../problem.ts';
import type { Registry, RegistryFiles } from '../registry.ts';

const MOST_KEPT = 200;
/** Each may have to be compiled. */
const MOST_AT_ONCE = 20;

export interface Revision {
  readonly revision: number;
  readonly files: RegistryFiles;
  /** As in its `registry.published` record. */
  readonly digest: string;
  /** Null when it was published from the folder as the service started. */
  readonly created_by: string | null;
  readonly created_at: Date;
}

const HISTORY = ['revision', 'digest', 'created_by', 'created_at'];
const OF_TENANT = 'onceward.registry_revisions WHERE tenant_id = $1';

export async function findRevision(
  sql: Sql,
  tenantId: string,
  revision: number,
): Promise<Revision | undefined> {
  const text = `SELECT files, ${HISTORY.join(', ')} FROM ${OF_TENANT} AND revision = $2`;
  return (await sql.query<Revision>(text, [tenantId, revision]))[0];
}

/** Revision 0 has none. */
export async function filesAt(
  sql: Sql,
  tenantId: string,
  revision: number,
): Promise<RegistryFiles> {
  return (await findRevision(sql, tenantId, revision))?.files ?? {};
}

export function listRevisions(
  db: Database,
  tenantId: string,
  page: PageRequest,
): Promise<Page<Omit<Revision, 'files'>>> {
  const list = {
    table: 'registry_revisions',
    columns: HISTORY.join(', '),
    tenantId,
    orderedBy: 'revision',
  };
  return db.page<Omit<Revision, 'files'>>(list, page, ({ seq, ...revision }) => revision);
}

export async function addRevision(
  sql: Sql,
  tenant_id: string,
  revision: Omit<Revision, 'digest'>,
): Promise<void> {
  const row = { ...revision, tenant_id, digest: digest(revision.files) };
  await sql.query(insertInto('registry_revisions', ['tenant_id', 'files', ...HISTORY]), [
    JSON.stringify([row]),
  ]);
}

/** Published registries. A revision never changes, so each is read and compiled once. */
export class Revisions {
  readonly #compiled = new Map<string, Registry>();
  readonly #compiling = new Map<string, Promise<Registry>>();
  readonly #prepare: ((registry: Registry) => Promise<void>) | undefined;

  /** `prepare` is given each large registry before anyone uses it. */
  constructor(prepare?: (registry: Registry) => Promise<void>) {
    this.#prepare = prepare;
  }

  /** With a `gate`, a transaction does not stay open while a large registry is compiled. */
  async at(sql: Sql, tenantId: string, revision: number, gate?: HandlerGate): Promise<Registry> {
    const name = `${tenantId}/${revision}`;
    const registry = this.#compiled.get(name) ?? (await this.#load(sql, tenantId, revision, gate));
    return this.#keep(name, registry);
  }

  #keep(name: string, registry: Registry): Registry {
    // A map keeps its order of insertion, so the first entry is the one unused for longest.
    this.#compiled.delete(name);
    this.#compiled.set(name, registry);
    const [oldest = ''] = this.#compiled.keys();
    if (this.#compiled.size > MOST_KEPT) this.#compiled.delete(oldest);
    return registry;
  }

  /** Each caller reads the files itself, which takes it out of a transaction that others share. */
  async #load(sql: Sql, tenantId: string, revision: number, gate?: HandlerGate): Promise<Registry> {
    const name = `${tenantId}/${revision}`;
    const underWay = this.#compiling.get(name);
    if (underWay) gate?.waitOutside(underWay);
    const files = await filesAt(sql, tenantId, revision);
    const compiled = this.#compiled.get(name);
    if (compiled) return compiled;
    const compiling =
      this.#compiling.get(name) ??
      this.#compile(tenantId, files)
        .then((registry) => this.#keep(name, registry))
        .finally(() => this.#compiling.delete(name));
    this.#compiling.set(name, compiling);
    if (isLarge(files)) gate?.waitOutside(compiling);
    return keepingAlive(sql, compiling);
  }

  async #compile(tenantId: string, files: RegistryFiles): Promise<Registry> {
    const { registry, problems } = await buildPublished(tenantId, files);
    if (!registry) throw new RegistryError(problems);
    if (isLarge(files)) await this.#prepare?.(registry);
    return registry;
  }

  /** Those from one number to another, both included, or `undefined` if they are too many. */
  async between(
    sql: Sql,
    tenantId: string,
    first: number,
    last: number,
  ): Promise<Registry[] | undefined> {
    if (last - first > MOST_AT_ONCE) return undefined;
    const registries: Registry[] = [];
    for (let revision = first; revision <= last; revision++)
      registries.push(await this.at(sql, tenantId, revision));
    return registries;
  }
}
