import { createHash, randomUUID } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import type { Database } from './database.ts';
import { ExplainedError } from './explained-error.ts';
import { migrateAdvice, roleOf } from './rights.ts';
import { classify, isForbidden, type Sql } from './sql.ts';
import type { Transaction } from './transaction.ts';

const MIGRATIONS = new URL('../../prisma/migrations/', import.meta.url);

/** Prisma's own history table, so that its CLI agrees on what has been applied. */
const HISTORY = `
  DO $$ BEGIN
    -- IF NOT EXISTS would need the right to create a schema, even where this one is there.
    IF to_regnamespace('onceward') IS NULL THEN CREATE SCHEMA onceward; END IF;
  END $$;
  CREATE TABLE IF NOT EXISTS onceward._prisma_migrations (
    id varchar(36) PRIMARY KEY,
    checksum varchar(64) NOT NULL,
    finished_at timestamptz,
    migration_name varchar(255) NOT NULL,
    logs text,
    rolled_back_at timestamptz,
    started_at timestamptz NOT NULL DEFAULT now(),
    applied_steps_count integer NOT NULL DEFAULT 0
  )`;

/** The names of the migrations that the database lacks, in order. It only reads. */
export async function missingMigrations(sql: Sql): Promise<string[]> {
  const entries = await readdir(MIGRATIONS, { withFileTypes: true });
  const names = entries.filter((entry) => entry.isDirectory()).map((entry) => entry.name);
  const history = await sql.query(
    `SELECT FROM pg_tables WHERE schemaname = 'onceward' AND tablename = '_prisma_migrations'`,
  );
  if (history.length === 0) return names.sort();
  const applied = await sql.query<{ name: string }>(
    `SELECT migration_name AS name FROM onceward._prisma_migrations
     WHERE finished_at IS NOT NULL AND rolled_back_at IS NULL`,
  );
  return names.filter((name) => !applied.some((migration) => migration.name === name)).sort();
}

/**
 * Takes the lock that keeps two migrations apart, however long the other runs, and lets this one's
 * statements run as long. A table's lock is still waited for only briefly, as all who use the table
 * queue behind that wait.
 */
export async function beginMigrating(tx: Transaction): Promise<void> {
  const [before] = await tx.query<{ wait: string }>(
    `SELECT current_setting('lock_timeout') AS wait`,
  );
  await tx.query(
    `SELECT set_config('statement_timeout', '0', true), set_config('lock_timeout', '0', true)`,
  );
  await tx.lock('migrate');
  await tx.query(`SELECT set_config('lock_timeout', $1, true)`, [before?.wait]);
}

/**
 * Takes all our tables at once, in a gap between the transactions of running replicas. Each try lets
 * go of them all before PostgreSQL would look for a deadlock. If no gap comes, it ends with none.
 */
const LOCK_ALL_TABLES = `
  DO $$ DECLARE
    wait text := current_setting('lock_timeout');
    tables text := (SELECT string_agg(format('onceward.%I', tablename), ', ' ORDER BY tablename <> 'tenants')
                    FROM pg_tables WHERE schemaname = 'onceward');
  BEGIN
    IF tables IS NULL THEN RETURN; END IF;
    PERFORM set_config('lock_timeout', '50', true);
    FOR try IN 1..80 LOOP
      BEGIN
        EXECUTE 'LOCK TABLE ' || tables;
        EXIT;
      EXCEPTION WHEN lock_not_available OR deadlock_detected THEN PERFORM pg_sleep(random() / 20);
      END;
    END LOOP;
    PERFORM set_config('lock_timeout', wait, true);
  END $$`;

async function applyMissing(tx: Transaction, isRetry: boolean): Promise<string[]> {
  await beginMigrating(tx);
  const names = await missingMigrations(tx);
  // Migrations lock tables in another order than turns do, and would lose the same deadlock again.
  if (names.length > 0 && isRetry) await tx.client.query(LOCK_ALL_TABLES).catch(classify);
  if (names.length > 0) await tx.client.query(HISTORY).catch(classify);
  for (const name of names) {
    const sql = await readFile(new URL(`${name}/migration.sql`, MIGRATIONS), 'utf8');
    await tx.client.query(sql).catch(classify);
    await tx.query(
      `INSERT INTO onceward._prisma_migrations
         (id, checksum, migration_name, finished_at, applied_steps_count)
       VALUES ($1, $2, $3, clock_timestamp(), 1)`,
      [randomUUID(), createHash('sha256').update(sql).digest('hex'), name],
    );
  }
  return names;
}

/**
 * Applies the migrations that are missing, all or none, one replica at a time, and resolves to their
 * names. Where none is missing, it needs no right but to read their history.
 */
export async function migrate(db: Database): Promise<string[]> {
  try {
    if ((await missingMigrations(db)).length === 0) return [];
    let tries = 0;
    return await db.patiently((patient) =>
      patient.transaction((tx) => applyMissing(tx, tries++ > 0)),
    );
  } catch (error) {
    if (!isForbidden(error)) throw error;
    const role = await roleOf(db);
    throw new ExplainedError(
      `The role ${role} cannot bring Onceward's tables up to date: ${error.message}. ${migrateAdvice(role)}`,
    );
  }
}
