// What a role needs to run the service on tables that it does not own.
import pg from 'pg';
import { ExplainedError } from './explained-error.ts';
import type { Sql } from './sql.ts';
import type { Transaction } from './transaction.ts';

/** Each of our tables and sequences, with each right that the service needs on it. */
const NEEDED = `SELECT c.oid, c.relname::text AS name, c.relkind = 'S' AS is_sequence, needed.privilege
  FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace, unnest(CASE
    WHEN c.relkind = 'S' THEN '{USAGE}'
    WHEN c.relkind IN ('v', 'm') OR c.relname IN ('_prisma_migrations', 'setup_statements') THEN '{SELECT}'
    WHEN EXISTS (SELECT FROM pg_trigger t JOIN pg_proc p ON p.oid = t.tgfoid
                 WHERE t.tgrelid = c.oid AND p.proname = 'refuse_change') THEN '{SELECT,INSERT}'
    ELSE '{SELECT,INSERT,UPDATE,DELETE}' END::text[]) AS needed (privilege)
  WHERE n.nspname = 'onceward' AND c.relkind IN ('r', 'p', 'v', 'm', 'S')`;

const missingFor = (role: string): string => `SELECT name, privilege FROM (${NEEDED}) needed
  WHERE NOT CASE WHEN is_sequence THEN has_sequence_privilege(${role}, oid, privilege)
                 ELSE has_table_privilege(${role}, oid, privilege) END
  ORDER BY name, privilege`;

const UNREACHABLE = `SELECT '' AS name, 'USAGE' AS privilege FROM pg_namespace
  WHERE nspname = 'onceward' AND NOT has_schema_privilege(oid, 'USAGE')`;

interface Right {
  readonly name: string;
  readonly privilege: string;
}

export async function roleOf(sql: Sql): Promise<string> {
  const [row] = await sql.query<{ role: string }>('SELECT current_user::text AS role');
  return String(row?.role);
}

/** Whether our tables are there, and belong to another role. */
export async function usesOthersTables(sql: Sql): Promise<boolean> {
  const found = await sql.query(
    `SELECT FROM pg_tables
     WHERE schemaname = 'onceward' AND tablename = 'installation' AND NOT pg_has_role(tableowner, 'USAGE')`,
  );
  return found.length > 0;
}

export function migrateAdvice(role: string, more = ''): string {
  const word = /^[\w.@-]+$/.test(role) ? role : `'${role}'`;
  return `With DATABASE_URL set to the role that owns the tables, or that may create them, run: onceward migrate --grant ${word}${more}`;
}

/** A sentence about the rights that this role lacks on our tables, if it lacks any. */
export async function missingRights(sql: Sql): Promise<string | undefined> {
  const [first, ...others] = await sql.query<Right>(
    `${UNREACHABLE} UNION ALL (${missingFor('current_user')})`,
  );
  if (!first) return undefined;
  const what = first.name ? `onceward.${first.name}` : 'the schema onceward';
  const more = others.length > 0 ? `, and ${others.length} more of the rights that it needs` : '';
  return `The role ${await roleOf(sql)} lacks ${first.privilege} on ${what}${more}.`;
}

export async function requireRights(sql: Sql): Promise<void> {
  const lacks = await missingRights(sql);
  if (lacks) throw new ExplainedError(`${lacks} ${migrateAdvice(await roleOf(sql))}`);
}

/** Throws unless there is such a role, and each of these schemas. */
async function requireNames(sql: Sql, role: string, schemas: readonly string[]): Promise<void> {
  if ((await sql.query('SELECT FROM pg_roles WHERE rolname = $1', [role])).length === 0)
    throw new ExplainedError(
      `There is no role ${role}. Create it with: CREATE ROLE ${pg.escapeIdentifier(role)} LOGIN PASSWORD '…'`,
    );
  for (const schema of schemas)
    if ((await sql.query('SELECT FROM pg_namespace WHERE nspname = $1', [schema])).length === 0)
      throw new ExplainedError(`There is no schema ${schema}. Check --schema.`);
}

const READ_AND_WRITE = 'SELECT, INSERT, UPDATE, DELETE';

/**
 * Lets a role run the service, and use the tables of the app's own schemas. That holds also for the
 * tables that this role creates later.
 */
export async function grant(
  tx: Transaction,
  role: string,
  appSchemas: readonly string[],
): Promise<void> {
  const others = appSchemas.filter((schema) => schema !== 'onceward');
  await requireNames(tx, role, others);
  const to = `TO ${pg.escapeIdentifier(role)}`;
  const missing = await tx.query<Right>(missingFor('$1::name'), [role]);
  const [{ database }] = (await tx.query('SELECT current_database()::text AS database')) as [
    { database: string },
  ];
  const statements = [
    `GRANT CONNECT ON DATABASE ${pg.escapeIdentifier(database)} ${to}`,
    ...['onceward', ...others]
      .map(pg.escapeIdentifier)
      .flatMap((schema) => [
        `GRANT USAGE ON SCHEMA ${schema} ${to}`,
        `ALTER DEFAULT PRIVILEGES IN SCHEMA ${schema} GRANT ${READ_AND_WRITE} ON TABLES ${to}`,
        `ALTER DEFAULT PRIVILEGES IN SCHEMA ${schema} GRANT USAGE ON SEQUENCES ${to}`,
      ]),
    ...missing.map(
      ({ name, privilege }) => `GRANT ${privilege} ON onceward.${pg.escapeIdentifier(name)} ${to}`,
    ),
    ...others
      .map(pg.escapeIdentifier)
      .flatMap((schema) => [
        `GRANT ${READ_AND_WRITE} ON ALL TABLES IN SCHEMA ${schema} ${to}`,
        `GRANT USAGE ON ALL SEQUENCES IN SCHEMA ${schema} ${to}`,
      ]),
  ];
  await tx.client.query(statements.join(';\n'));
}
