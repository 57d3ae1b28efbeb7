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

/**
 * A commit that was cut off while it waited for a synchronous standby shows as committed, and a failover
 * would still lose it. This one writes to the WAL behind it, so it returns only once the standby has both.
 */
function isReplicated(sql: Sql, server: string): Promise<boolean> {
  const text = `SELECT pg_logical_emit_message(true, 'onceward', '') WHERE ${SERVER_ID} = $1`;
  return sql.query(text, [server]).then(
    (rows) => rows.length > 0,
    () => false,
  );
}

/** False also where the server cannot tell. `sql` is another connection. */
export async function hasCommitted(sql: Sql, { id, server }: TransactionId): Promise<boolean> {
  const text = `SELECT CASE WHEN ${SERVER_ID} = $2 THEN pg_xact_status($1::xid8) END AS status`;
  for (const wait of WAITS_MS) {
    await sleep(wait);
    const [row] = await sql.query<{ status: string | null }>(text, [id, server]).catch(() => []);
    if (row && row.status !== 'in progress')
      return row.status === 'committed' && isReplicated(sql, server);
  }
  return false;
}
