// What the indexer has yet to see. A search reads these too, so it need not wait for the worker.
import type { Sql } from '../../store/sql.ts';

const MOST_RECORDS = 5000;
const MOST_READ = 500;

export interface Unindexed {
  readonly commandIds: readonly string[];
  readonly actorSeqs: readonly number[];
  /** There is more than this, which no search can find yet. */
  readonly isBehind: boolean;
}

/**
 * Joins the record `seq` of the tenant `$1`, if it may tell of a change to its command. Every new
 * command, result and reference is committed along with such a record.
 */
export const changeAt = (seq: string): string => `LATERAL (
  SELECT command_id FROM onceward.evidence WHERE tenant_id = $1 AND seq = ${seq}
    AND type || '' <> 'reply.queued' AND decision IS DISTINCT FROM 'duplicate_replayed' LIMIT 1) change`;

/** The newest of it. Call it in the snapshot in which the index is read. */
export async function unindexedOf(sql: Sql, tenantId: string): Promise<Unindexed> {
  const [row] = await sql.query<{ ids: string[]; seqs: number[]; is_behind: boolean }>(
    `WITH progress AS (SELECT * FROM onceward.search_progress WHERE tenant_id = $1),
     records AS (
       (SELECT seq FROM onceward.unsealed WHERE tenant_id = $1 ORDER BY seq DESC LIMIT ${MOST_RECORDS})
       UNION ALL
       (SELECT record_seq FROM onceward.log
        WHERE tenant_id = $1 AND position >= coalesce((SELECT position FROM progress), 0)
        ORDER BY position DESC LIMIT ${MOST_RECORDS})
       LIMIT ${MOST_RECORDS})
     SELECT
       ARRAY(SELECT command_id FROM records, ${changeAt('records.seq')} WHERE command_id IS NOT NULL
             GROUP BY command_id ORDER BY max(records.seq) DESC LIMIT ${MOST_READ}) AS ids,
       to_json(ARRAY(SELECT seq FROM onceward.unindexed_actors WHERE tenant_id = $1
             ORDER BY id DESC LIMIT ${MOST_READ})) AS seqs,
       (SELECT count(*) FROM records) = ${MOST_RECORDS}
         OR EXISTS (SELECT FROM progress WHERE backfill_before IS NOT NULL) AS is_behind`,
    [tenantId],
  );
  const { ids = [], seqs = [], is_behind = false } = row ?? {};
  return {
    commandIds: ids,
    actorSeqs: seqs,
    isBehind: is_behind || Math.max(ids.length, seqs.length) === MOST_READ,
  };
}
