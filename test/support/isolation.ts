import { afterAll, beforeAll } from '@jest/globals';
import { pino } from 'pino';
import { isolate } from '../../src/engine/handlers/db/isolation.ts';
import type { HandlerDb } from '../../src/index.ts';
import { Database } from '../../src/store/database.ts';
import type { Transaction } from '../../src/store/transaction.ts';
import { takeDatabase } from './database.ts';

type Run = (db: HandlerDb) => unknown;

/** Runs code as the engine runs a handler, with no service around it. One database serves the file. */
export function useIsolation(tables: string, connections = 1) {
  let database: Awaited<ReturnType<typeof takeDatabase>>;
  let pool: Database;
  const warnings: string[] = [];
  beforeAll(async () => {
    database = await takeDatabase();
    await database.sql(tables);
    pool = new Database(database.url, pino({ level: 'silent' }), connections);
  });
  afterAll(() => pool.close().then(() => database.release()));

  async function within(tx: Transaction, run: Run, { readOnly = false, limitMs = 30_000 } = {}) {
    const warn = (error: unknown) => void warnings.push(String(error));
    return isolate(tx, { readOnly, limitMs, keeps: (value) => value !== 'refused', warn }, run);
  }

  return {
    warnings,
    within,
    url: () => database.url,
    sql: (text: string) => database.sql(text),
    transaction: <T>(work: (tx: Transaction) => Promise<T>) => pool.transaction(work),
    /** In a transaction of its own. Resolves to `{ value }` or `{ error }`. */
    handle: (run: Run, options?: Parameters<typeof within>[2]) =>
      pool.transaction((tx) => within(tx, run, options)),
    notes: async () =>
      (await database.sql('SELECT name FROM notes ORDER BY name')).map(({ name }) => name),
  };
}
