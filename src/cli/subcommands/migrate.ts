import type { Command } from 'commander';
import { loadEnvironment } from '../../app/environment.ts';
import { loadHandlers } from '../../app/handlers.ts';
import { createLog } from '../../app/log.ts';
import { readMigrationSettings } from '../../app/settings/read.ts';
import { setUpAsOwner } from '../../app/setup.ts';
import { reach } from '../../app/storage.ts';
import type { Handlers } from '../../engine/handler-api.ts';
import { Database } from '../../store/database.ts';
import { ExplainedError } from '../../store/explained-error.ts';
import { beginMigrating, migrate } from '../../store/migrate.ts';
import { grant, migrateAdvice, roleOf, usesOthersTables } from '../../store/rights.ts';
import { isForbidden } from '../../store/sql.ts';
import { commandsOf } from '../shared/add-command.ts';
import { count } from '../shared/output.ts';

interface Options {
  readonly grant?: string;
  readonly schema?: readonly string[];
}

/** This role's tables of which another can use nothing, with one to name for each schema. */
const OUT_OF_REACH = `SELECT n.nspname::text AS schema, min(c.relname::text) AS example
  FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
  WHERE c.relkind IN ('r', 'p') AND pg_get_userbyid(c.relowner) = current_user
    AND n.nspname !~ '^(pg_|(onceward|information_schema)$)'
    AND NOT (has_schema_privilege($1::name, n.oid, 'USAGE')
             AND has_table_privilege($1::name, c.oid, 'SELECT, INSERT, UPDATE, DELETE'))
  GROUP BY 1 ORDER BY 1`;

/** The service starts without these rights, so their lack would first show as a failed command. */
async function mentionOtherSchemas(db: Database, role: string): Promise<void> {
  const found = await db.query<{ schema: string; example: string }>(OUT_OF_REACH, [role]);
  if (found.length === 0) return;
  const examples = found.map(({ schema, example }) => `${schema}.${example}`).join(', ');
  const schemas = found.map(({ schema }) => schema).join(' ');
  console.log(
    `It cannot use tables such as ${examples}. If your handlers do, run this again with: --schema ${schemas}`,
  );
}

async function prepare(db: Database, module: Handlers, options: Options): Promise<void> {
  const { grant: role, schema: schemas = [] } = options;
  await reach(db);
  // PostgreSQL would answer this role's GRANT with a mere warning.
  if (await usesOthersTables(db)) {
    const own = await roleOf(db);
    throw new ExplainedError(
      `The role ${own} does not own Onceward's tables. ${migrateAdvice(role ?? own)}`,
    );
  }
  const { length } = await migrate(db);
  console.log(length > 0 ? `Applied ${count(length, 'migration')}.` : 'The tables are up to date.');

  await db.patiently(async (patient) => {
    if (module.setup) {
      await patient.transaction((tx) => beginMigrating(tx).then(() => setUpAsOwner(tx, module)));
      console.log("Ran the handlers' setup.");
    }
    if (role === undefined) return;
    await patient.transaction((tx) => beginMigrating(tx).then(() => grant(tx, role, schemas)));
    const also = schemas.length > 0 ? `, and use the tables in ${schemas.join(', ')}` : '';
    console.log(`The role ${role} can now run the service${also}.`);
  });
  if (role !== undefined) await mentionOtherSchemas(db, role);
}

async function run(options: Options, command: Command): Promise<void> {
  if (options.schema && options.grant === undefined) command.error('error: --schema needs --grant');
  const { DATABASE_URL, ONCEWARD_HANDLERS } = readMigrationSettings(loadEnvironment());
  if (!DATABASE_URL)
    throw new ExplainedError('Set DATABASE_URL. The embedded database is migrated as it starts.');
  const module = await loadHandlers(ONCEWARD_HANDLERS);
  const db = new Database(DATABASE_URL, createLog('silent'), 1);
  try {
    await prepare(db, module, options);
  } catch (error) {
    if (!isForbidden(error)) throw error;
    throw new ExplainedError(`The role in DATABASE_URL lacks a right: ${error.message}.`);
  } finally {
    await db.close();
  }
  // A handler's module may keep timers or connections of its own.
  process.stdout.write('', () => process.exit());
}

export function define(program: Command): void {
  commandsOf(program)(
    'migrate',
    "bring the tables up to date and run the handlers' setup, as the role that owns them",
    'migrate --grant app --schema public',
  )
    .option('--grant <role>', 'let this role run the service without owning the tables')
    .option('--schema <names...>', "also let it read and write the tables of your app's schemas")
    .action(run);
}
