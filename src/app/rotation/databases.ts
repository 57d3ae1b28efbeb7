// Finds the databases that a rotation acts on, and refuses those that it would harm.
import { existsSync } from 'node:fs';
import { Database } from '../../store/database.ts';
import { clusterOf } from '../../store/embedded/location.ts';
import { startEmbedded } from '../../store/embedded/server.ts';
import { ExplainedError } from '../../store/explained-error.ts';
import { migrate } from '../../store/migrate.ts';
import type { Sql } from '../../store/sql.ts';
import type { Defer } from '../cleanup.ts';
import { createLog } from '../log.ts';
import type { RotationSettings } from '../settings/read.ts';
import { SIMULATED } from '../storage.ts';
import { PROTECTED_COLUMNS } from './columns.ts';

export interface Target {
  readonly db: Database;
  /** The embedded database of `onceward dev`, which shares its folder's secret. */
  readonly isSimulated: boolean;
}

/** As `table.column`. The catalogue shows them to any role. */
async function columnsOf(sql: Sql): Promise<string[]> {
  const rows = await sql.query<{ name: string }>(
    `SELECT c.relname || '.' || a.attname AS name
     FROM pg_namespace n, pg_class c, pg_attribute a
     WHERE n.nspname = 'onceward' AND c.relnamespace = n.oid AND c.relkind = 'r' AND a.attrelid = c.oid`,
  );
  return rows.map(({ name }) => name);
}

/** A later release's column would be left behind, and lost with the old secret. */
function refuseUnknownColumns(columns: readonly string[]): void {
  const known = [
    'installation.sealed_keys',
    ...PROTECTED_COLUMNS.map(({ table, column }) => `${table}.${column}`),
  ];
  const unknown = columns.find(
    (name) => /[._](mac|sealed)(_\w+)?$/.test(name) && !known.includes(name),
  );
  if (unknown)
    throw new ExplainedError(
      `The database has the column ${unknown}, which this version cannot move. Run the version that the replicas run. Nothing was changed.`,
    );
}

async function external(db: Database): Promise<Target[]> {
  const columns = await columnsOf(db).catch((error: unknown) => {
    throw new ExplainedError(`${(error as Error).message}. Check DATABASE_URL.`);
  });
  if (columns.length === 0) return [];
  // A replica of a version that knows no rotation would take every moved row for a tampered one.
  if (!columns.includes('installation.key_epoch'))
    throw new ExplainedError(
      'No replica of this version has started on this database. First upgrade every replica, and give each both secrets. Nothing was changed.',
    );
  return [{ db, isSimulated: false }];
}

async function embedded(
  settings: RotationSettings,
  open: (url: string) => Database,
  defer: Defer,
): Promise<Target[]> {
  if (!existsSync(await clusterOf(settings.ONCEWARD_DATA_DIR))) return [];
  const server = await startEmbedded(settings.ONCEWARD_DATA_DIR, settings.ONCEWARD_POSTGRES_BIN);
  defer(() => server.stop());
  const db = open(server.url);
  const all = [{ db, isSimulated: false }];
  if ((await db.query('SELECT FROM pg_database WHERE datname = $1', [SIMULATED])).length > 0)
    all.push({ db: open(new URL(SIMULATED, server.url).href), isSimulated: true });
  const inUse = await Promise.all(all.map(async ({ db }) => (await columnsOf(db)).length > 0));
  return all.filter((_, index) => inUse[index]);
}

export async function openTargets(settings: RotationSettings, defer: Defer): Promise<Target[]> {
  function open(url: string): Database {
    const db = new Database(url, createLog('silent'), 1);
    defer(() => db.close());
    return db;
  }
  const url = settings.DATABASE_URL;
  const targets = await (url ? external(open(url)) : embedded(settings, open, defer));
  if (targets.length === 0)
    throw new ExplainedError(
      'Onceward has never used this database, so it has no secret to rotate. Check DATABASE_URL or ONCEWARD_DATA_DIR.',
    );
  for (const { db } of targets) {
    refuseUnknownColumns(await columnsOf(db));
    await migrate(db);
  }
  return targets;
}
