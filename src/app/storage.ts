import { resolve } from 'node:path';
import type { Logger } from 'pino';
import { refreshKeys } from '../keys/installation.ts';
import { KeysError } from '../keys/key-history.ts';
import type { Keyring } from '../keys/keyring.ts';
import { adviceFor } from '../store/connection/advice.ts';
import { poolSizeOf } from '../store/connection/pool-size.ts';
import { Database } from '../store/database.ts';
import { describeBuild } from '../store/embedded/builds.ts';
import { startEmbedded, type EmbeddedServer } from '../store/embedded/server.ts';
import { ExplainedError } from '../store/explained-error.ts';
import { migrate } from '../store/migrate.ts';
import { requireRights } from '../store/rights.ts';
import type { Defer } from './cleanup.ts';
import type { Settings } from './settings/schema.ts';

/** Simulated people and payments get a database of their own within the embedded server. */
export const SIMULATED = 'onceward_dev';

async function simulatedUrl({ url }: EmbeddedServer, log: Logger): Promise<string> {
  const db = new Database(url, log);
  try {
    const existing = await db.query('SELECT FROM pg_database WHERE datname = $1', [SIMULATED]);
    if (existing.length === 0) await db.query(`CREATE DATABASE ${SIMULATED}`);
  } finally {
    await db.close();
  }
  return new URL(SIMULATED, url).href;
}

export async function embeddedUrl(
  {
    ONCEWARD_DATA_DIR: dataDir,
    ONCEWARD_POSTGRES_BIN: bin,
  }: Pick<Settings, 'ONCEWARD_DATA_DIR' | 'ONCEWARD_POSTGRES_BIN'>,
  simulated: boolean,
  log: Logger,
  defer: Defer,
): Promise<string> {
  const server = await startEmbedded(dataDir, bin);
  defer(() => server.stop());
  log.info(`The embedded server is ${describeBuild(server.build)}`);
  if (server.folder !== resolve(dataDir, 'postgres'))
    log.warn(`The embedded database is kept in ${server.folder}`);
  return simulated ? simulatedUrl(server, log) : server.url;
}

/** Throws with what to do, unless the database answers and takes writes. */
export async function reach(db: Database): Promise<void> {
  const takesWrites = await db.takesWrites().catch((error: unknown) => {
    throw new ExplainedError(`${(error as Error).message}. ${adviceFor(error)}`);
  });
  if (!takesWrites)
    throw new ExplainedError('The database is read-only. Point DATABASE_URL at the primary.');
}

async function isNew(db: Database): Promise<boolean> {
  const [row] = await db.query<{ found: boolean }>(
    `SELECT true AS found FROM pg_tables WHERE schemaname = 'onceward' AND tablename = 'installation'`,
  );
  return !row?.found;
}

/** Holding a database that nobody has served would be a false all-clear for the one that was meant. */
async function refuseIfNew(db: Database): Promise<void> {
  if (await isNew(db))
    throw new ExplainedError(
      'This database has never been used by `onceward serve`, so nothing was held. Check DATABASE_URL or ONCEWARD_DATA_DIR. The database of `onceward dev` cannot be held.',
    );
}

/** Opens the database, embedded or external, and brings its tables up to date. */
export async function openDatabase(
  settings: Settings,
  {
    simulated,
    mustExist,
    ifNew,
  }: {
    readonly simulated: boolean;
    readonly mustExist?: boolean | undefined;
    readonly ifNew?: (() => void) | undefined;
  },
  log: Logger,
  defer: Defer,
): Promise<Database> {
  const db = new Database(
    settings.DATABASE_URL ?? (await embeddedUrl(settings, simulated, log, defer)),
    log,
    poolSizeOf(settings.ONCEWARD_DATABASE_CONNECTIONS),
  );
  defer(() => db.close());
  await reach(db);
  if (mustExist) await refuseIfNew(db);
  if (ifNew && (await isNew(db))) ifNew();
  await migrate(db);
  await requireRights(db);
  return db;
}

/**
 * An error message if the database belongs to another secret, or if `dev` opens one of `serve`, or
 * the reverse. Otherwise the keyring now follows the database.
 */
export async function installationMismatch(
  db: Database,
  keyring: Keyring,
  simulated: boolean,
): Promise<string | undefined> {
  const [row] = await db.query<{ simulated: boolean }>(
    'SELECT simulated FROM onceward.installation',
  );
  if (!row) return undefined;
  if (row.simulated !== simulated)
    return simulated
      ? 'This database is used by `onceward serve`, and `dev` would send its replies and payments to stand-ins. Unset DATABASE_URL, or point it at another database.'
      : 'This database holds the simulated people and payments of `onceward dev`. Point DATABASE_URL at another database.';
  try {
    await refreshKeys(db, keyring);
    return undefined;
  } catch (error) {
    if (error instanceof KeysError) return error.message;
    throw error;
  }
}

/** Binds a new database to its secret and its kind, and refuses one that is bound to others. */
export async function claimDatabase(
  db: Database,
  keyring: Keyring,
  simulated: boolean,
): Promise<void> {
  await db.query(
    'INSERT INTO onceward.installation (secret_check, simulated) VALUES ($1, $2) ON CONFLICT DO NOTHING',
    [keyring.newest.check, simulated],
  );
  const mismatch = await installationMismatch(db, keyring, simulated);
  if (mismatch) throw new ExplainedError(mismatch);
}
