// It only reads: no table is made, and no embedded server is started.
import { accessSync, constants, existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { hasEmbeddedServer, whyNoNewDatabase } from '../../../app/database-choice.ts';
import { createLog } from '../../../app/log.ts';
import { rotationAdvice } from '../../../app/rotation/advice.ts';
import type { Settings } from '../../../app/settings/schema.ts';
import { installationMismatch } from '../../../app/storage.ts';
import { Keyring } from '../../../keys/keyring.ts';
import { adviceFor } from '../../../store/connection/advice.ts';
import { CONNECTIONS } from '../../../store/connection/pool-size.ts';
import { Database } from '../../../store/database.ts';
import { chooseBuild, describeBuild } from '../../../store/embedded/builds.ts';
import { clusterOf } from '../../../store/embedded/location.ts';
import { missingMigrations } from '../../../store/migrate.ts';
import { migrateAdvice, missingRights, roleOf, usesOthersTables } from '../../../store/rights.ts';
import { slipIn } from './database-address.ts';
import { checkConnection } from './database-connection.ts';
import { failed, ok, together, warning, type Verdict } from './finding.ts';

const OLDEST = 15;
const FACTS = `SELECT current_setting('server_version_num')::int / 10000 AS version,
  current_setting('transaction_read_only')::bool AS is_read_only,
  current_setting('server_encoding') AS encoding,
  current_setting('fsync')::bool AND current_setting('synchronous_commit') <> 'off' AS is_durable,
  coalesce(has_schema_privilege(to_regnamespace('onceward')::oid, 'CREATE'),
           has_database_privilege(current_database(), 'CREATE')) AS may_create,
  EXISTS (SELECT FROM pg_tables WHERE schemaname = 'onceward' AND tablename = 'installation') AS is_in_use`;

interface Facts {
  readonly version: number;
  readonly encoding: string;
  readonly is_read_only: boolean;
  readonly is_durable: boolean;
  readonly may_create: boolean;
  readonly is_in_use: boolean;
}

async function checkEmbedded(dataDir: string, bin: string | undefined): Promise<Verdict> {
  const refusal = whyNoNewDatabase();
  if (refusal && !(await hasEmbeddedServer(dataDir))) return failed(refusal);
  let nearest = resolve(dataDir);
  while (!existsSync(nearest)) nearest = dirname(nearest);
  const build = await chooseBuild({ account: 'self', cluster: await clusterOf(dataDir) }, bin);
  try {
    accessSync(nearest, constants.W_OK);
  } catch {
    return failed(`${nearest} cannot be written.`, 'Set ONCEWARD_DATA_DIR to a writable folder.');
  }
  return warning(
    `An embedded server will keep its data in ${dataDir}: ${describeBuild(build)}. It supports only one replica, and is not restarted if it dies. This check does not open it.`,
    'For production, set DATABASE_URL.',
  );
}

/** What keeps this role from starting the service, with its fix. */
async function checkRole(db: Database, facts: Facts): Promise<Verdict | undefined> {
  const role = await roleOf(db);
  const lacks = await missingRights(db);
  if (lacks) return failed(lacks, migrateAdvice(role));
  const mayMigrate = facts.may_create && !(await usesOthersTables(db));
  return mayMigrate || (facts.is_in_use && (await missingMigrations(db)).length === 0)
    ? undefined
    : failed(`The role ${role} may not create or upgrade Onceward's tables.`, migrateAdvice(role));
}

async function checkServer(db: Database, keyring: Keyring | undefined): Promise<Verdict> {
  const [facts] = (await db.query<Facts>(FACTS)) as [Facts];
  if (facts.version < OLDEST)
    return failed(
      `The server is PostgreSQL ${facts.version}.`,
      `Use PostgreSQL ${OLDEST} or later.`,
    );
  if (facts.is_read_only)
    return failed('The database is read-only.', 'Point DATABASE_URL at the primary.');
  if (facts.encoding !== 'UTF8')
    return failed(
      `The database's encoding is ${facts.encoding}.`,
      "Make a database with ENCODING 'UTF8'.",
    );
  const ofRole = await checkRole(db, facts);
  if (ofRole) return ofRole;
  const mismatch = facts.is_in_use && keyring && (await installationMismatch(db, keyring, false));
  if (mismatch) return failed(mismatch);
  const server = facts.is_durable
    ? ok(
        `PostgreSQL ${facts.version}, ${facts.is_in_use ? 'in use by Onceward' : 'where Onceward will create its tables at the first start'}.`,
      )
    : warning(
        'The database can lose commits in a crash, so a payment could be forgotten and made again.',
        'Turn fsync and synchronous_commit on.',
      );
  const rotation = facts.is_in_use && keyring && rotationAdvice(keyring);
  return rotation ? together([server, warning(...rotation)]) : server;
}

export async function checkDatabase(settings: Partial<Settings>): Promise<Verdict> {
  const { DATABASE_URL, ONCEWARD_DATA_DIR = '.', ONCEWARD_SECRET } = settings;
  if (!DATABASE_URL) return checkEmbedded(ONCEWARD_DATA_DIR, settings.ONCEWARD_POSTGRES_BIN);
  const slip = slipIn(DATABASE_URL);
  if (slip) return slip;
  const db = new Database(DATABASE_URL, createLog('silent'));
  const connections = settings.ONCEWARD_DATABASE_CONNECTIONS ?? CONNECTIONS.usual;
  const keyring = ONCEWARD_SECRET
    ? new Keyring(ONCEWARD_SECRET, settings.ONCEWARD_PREVIOUS_SECRET)
    : undefined;
  try {
    const server = await checkServer(db, keyring);
    return together([server, ...(await checkConnection(db, DATABASE_URL, connections))]);
  } catch (error) {
    return failed(`${(error as Error).message}.`, adviceFor(error));
  } finally {
    await db.close();
  }
}
