import type { Sql } from './sql.ts';

/** Well within the time after which the server ends an idle transaction. */
const EVERY_MS = 5000;

/** Waits for work that needs no database, and keeps the transaction of `sql` open meanwhile. */
export async function keepingAlive<T>(sql: Sql, work: Promise<T>): Promise<T> {
  // A failure shows again in the transaction's next statement.
  const timer = setInterval(() => void sql.query('SELECT').catch(() => undefined), EVERY_MS);
  try {
    return await work;
  } finally {
    clearInterval(timer);
  }
}
