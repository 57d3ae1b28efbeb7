import { setTimeout as sleep } from 'node:timers/promises';
import type { Sql } from '../../store/sql.ts';

const ASK_EVERY_MS = 50;

/** A transaction keeps its lock on a table that it has read, and any role may see those locks. */
const READERS = `SELECT virtualtransaction AS id FROM pg_locks
  WHERE relation = 'onceward.installation'::regclass AND pid <> pg_backend_pid()
    AND database = (SELECT oid FROM pg_database WHERE datname = current_database())`;

/**
 * Resolves once every transaction that has read `KEY_EPOCH` by now has ended. Only those can have
 * missed a change of keys, or hold a row that they read before it was moved.
 */
export async function outlastTransactions(
  sql: Sql,
  waiting: (count: number) => void,
): Promise<void> {
  const readers = async (): Promise<Set<string>> =>
    new Set((await sql.query<{ id: string }>(READERS)).map(({ id }) => id));
  let open = [...(await readers())];
  while (open.length > 0) {
    waiting(open.length);
    await sleep(ASK_EVERY_MS);
    const still = await readers();
    open = open.filter((id) => still.has(id));
  }
}
