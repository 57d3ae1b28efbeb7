// A prepared statement keeps its plan until its tables are analysed, and autovacuum looks only once
// a minute. A plan made for a nearly empty table reads all of it, which under load soon stalls a replica.
import type { Database } from './database.ts';

const TABLES = [
  'actors',
  'commands',
  'conversations',
  'effects',
  'evidence',
  'inbox',
  'log',
  'notifications',
  'outbox',
];
/** Plans made for this many rows suit any larger table. */
const ENOUGH_ROWS = 10_000;

/** Analyses our small tables that have more than trebled. */
export async function analyzeOutgrown(db: Database): Promise<void> {
  const rows = await db.query<{ name: string }>(
    `SELECT relname::text AS name FROM pg_class
     WHERE relnamespace = 'onceward'::regnamespace AND relname = ANY($1::name[]) AND reltuples < $2
       AND pg_stat_get_live_tuples(oid) > 200 + 3 * reltuples
     ORDER BY relname`,
    [TABLES, ENOUGH_ROWS],
  );
  for (const { name } of rows) await db.query('SELECT onceward.analyze_table($1)', [name]);
}
