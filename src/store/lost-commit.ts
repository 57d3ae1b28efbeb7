// Finds out whether a COMMIT took effect when its answer was lost.
import { setTimeout as sleep } from 'node:timers/promises';
import { SERVER_ID } from './connection/settings.ts';
import type { Sql } from './sql.ts';

const WAITS_MS = [0, 50, 200, 750];

export interface TransactionId {
  readonly id: string;
  /** When the server started. After a crash or a failover, the id may be another transaction's. */
  readonly server: string;
}

export async function transactionIdOf(tx: Sql): Promise<TransactionId | undefined> {
  const text = `SELECT pg_current_xact_id()::text AS id, ${SERVER_ID} AS server`;
  return (await tx.query<TransactionId>(text))[0];
}

/** False also where the server cannot tell. `sql` is another connection. */
export async function hasCommitted(sql: Sql, { id, server }: TransactionId): Promise<boolean> {
  const text = `SELECT CASE WHEN ${SERVER_ID} = $2 THEN pg_xact_status($1::xid8) END AS status`;
  for (const wait of WAITS_MS) {
    await sleep(wait);
    const [row] = await sql.query<{ status: string | null }>(text, [id, server]).catch(() => []);
    if (row && row.status !== 'in progress') return row.status === 'committed';
  }
  return false;
}
