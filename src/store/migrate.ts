import { createHash, randomUUID } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import type { Database } from './database.ts';

const MIGRATIONS = new URL('../../prisma/migrations/', import.meta.url);

/** Prisma's own history table, so that its CLI agrees on what has been applied. */
const HISTORY = `
  CREATE SCHEMA IF NOT EXISTS onceward;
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

/** Applies the migrations that are missing, all or none, one replica at a time. */
export async function migrate(db: Database): Promise<void> {
  const entries = await readdir(MIGRATIONS, { withFileTypes: true });
  const names = entries.filter((entry) => entry.isDirectory()).map((entry) => entry.name);

  await db.transaction(async (tx) => {
    await tx.lock('migrate');
    await tx.client.query(HISTORY);
    const applied = await tx.query<{ name: string }>(
      `SELECT migration_name AS name FROM onceward._prisma_migrations
       WHERE finished_at IS NOT NULL AND rolled_back_at IS NULL`,
    );
    for (const name of names.sort()) {
      if (applied.some((migration) => migration.name === name)) continue;
      const sql = await readFile(new URL(`${name}/migration.sql`, MIGRATIONS), 'utf8');
      await tx.client.query(sql);
      await tx.query(
        `INSERT INTO onceward._prisma_migrations
           (id, checksum, migration_name, finished_at, applied_steps_count)
         VALUES ($1, $2, $3, clock_timestamp(), 1)`,
        [randomUUID(), createHash('sha256').update(sql).digest('hex'), name],
      );
    }
  });
}
