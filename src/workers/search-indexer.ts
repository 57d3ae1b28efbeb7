// Fills the search index in batches. It follows the signed log, whose positions are given after the
// commit, and so misses neither a transaction that commits late nor a later change to a command.
import type { Engine } from '../engine/command/work.ts';
import { eraseLeftTerms, indexLock } from '../people/erase-terms.ts';
import { commandFields, personFields, targetTermOf, termsIn } from '../reports/search/fields.ts';
import { useIndexesOnly, type Table } from '../reports/search/postings.ts';
import {
  figuresOf,
  storedCommands,
  storedPeople,
  type Source,
  type Wanted,
} from '../reports/search/stored.ts';
import { changeAt } from '../reports/search/unindexed.ts';
import { backlogOf, type Backlog } from '../scheduling/worker.ts';
import type { Sql } from '../store/sql.ts';

const RECORDS_AT_A_TIME = 2000;
const ROWS_AT_A_TIME = 500;

type Indexer = Source & Pick<Engine, 'db'>;

interface Progress {
  readonly position: string;
  readonly backfill_before: string | null;
}

async function addTerms(
  sql: Sql,
  table: Table,
  tenantId: string,
  rows: readonly { readonly seq: number; readonly terms: readonly string[] }[],
): Promise<void> {
  if (rows.length === 0) return;
  // No term has a space, and splitting one text is cheaper on both sides than an array's quoting.
  await sql.query(
    `INSERT INTO onceward.${table} (tenant_id, term, seq)
     SELECT $1, * FROM unnest(string_to_array($2, ' '), string_to_array($3, ' ')::bigint[])
     ON CONFLICT DO NOTHING`,
    [
      tenantId,
      rows.flatMap(({ terms }) => terms).join(' '),
      rows.flatMap(({ seq, terms }) => terms.map(() => seq)).join(' '),
    ],
  );
}

/** Terms are only added. One that no longer holds does no harm, since a search checks each hit's row. */
async function indexCommands(
  source: Source,
  sql: Sql,
  tenantId: string,
  wanted: Wanted,
): Promise<void> {
  const rows = (await storedCommands(source, sql, tenantId, wanted)).map((command) => {
    const terms = termsIn(commandFields(command, figuresOf(source, command, true)));
    return { seq: command.seq, terms: terms.concat(targetTermOf(command) ?? []) };
  });
  await addTerms(sql, 'command_terms', tenantId, rows);
}

/** A tenant's commands so far are left to the backfill. One statement, so that none falls between. */
async function progressOf(sql: Sql, tenantId: string): Promise<Progress> {
  const [progress] = await sql.query<Progress>(
    `WITH known AS (SELECT position, backfill_before FROM onceward.search_progress WHERE tenant_id = $1),
     begun AS (
       INSERT INTO onceward.search_progress (tenant_id, position, backfill_before)
       SELECT $1, coalesce((SELECT size FROM onceward.log_heads WHERE tenant_id = $1), 0),
         (SELECT max(seq) + 1 FROM onceward.commands WHERE tenant_id = $1)
       WHERE NOT EXISTS (SELECT FROM known) RETURNING position, backfill_before)
     SELECT * FROM known UNION ALL SELECT * FROM begun`,
    [tenantId],
  );
  if (!progress) throw new Error(`The search index of ${tenantId} has no progress`);
  return progress;
}

/** Resolves to how many records it read. */
async function followLog(
  source: Source,
  sql: Sql,
  tenantId: string,
  from: string,
): Promise<number> {
  const [row] = await sql.query<{ count: number; ids: string[] }>(
    `WITH records AS (
       SELECT record_seq FROM onceward.log WHERE tenant_id = $1 AND position >= $2
       ORDER BY position LIMIT ${RECORDS_AT_A_TIME})
     SELECT (SELECT count(*)::int FROM records), to_json(ARRAY(
       SELECT DISTINCT command_id FROM records, ${changeAt('record_seq')} WHERE command_id IS NOT NULL)) AS ids`,
    [tenantId, from],
  );
  await indexCommands(source, sql, tenantId, { id: row?.ids ?? [] });
  return row?.count ?? 0;
}

/** Newest first, since those are looked for most. Resolves to where the next batch begins, if any does. */
async function backfill(
  source: Source,
  sql: Sql,
  tenantId: string,
  before: string,
): Promise<number | null> {
  const rows = await sql.query<{ at: number }>(
    `SELECT seq::float8 AS at FROM onceward.commands WHERE tenant_id = $1 AND seq < $2
     ORDER BY seq DESC LIMIT ${ROWS_AT_A_TIME}`,
    [tenantId, before],
  );
  const seq = rows.map(({ at }) => at);
  await indexCommands(source, sql, tenantId, { seq });
  return seq[ROWS_AT_A_TIME - 1] ?? null;
}

/** Takes the oldest off the queue. `hasErased` means that an older replica erased one of them. */
async function indexPeople(
  sql: Sql,
  tenantId: string,
): Promise<{ count: number; hasErased: boolean }> {
  const queued = await sql.query<{ seq: number; is_erased: boolean | null }>(
    `DELETE FROM onceward.unindexed_actors q WHERE tenant_id = $1 AND id = ANY(ARRAY(
       SELECT id FROM onceward.unindexed_actors WHERE tenant_id = $1 ORDER BY id LIMIT ${ROWS_AT_A_TIME}))
     RETURNING seq::float8, (SELECT erased_at IS NOT NULL FROM onceward.actors
                             WHERE tenant_id = $1 AND seq = q.seq LIMIT 1) AS is_erased`,
    [tenantId],
  );
  const people = await storedPeople(sql, tenantId, { seq: queued.map(({ seq }) => seq) });
  const rows = people.map((person) => ({ seq: person.seq, terms: termsIn(personFields(person)) }));
  await addTerms(sql, 'actor_terms', tenantId, rows);
  return { count: queued.length, hasErased: queued.some(({ is_erased }) => is_erased) };
}

/** One batch of each kind of work, in one transaction. */
export async function indexSome(indexer: Indexer, tenantId: string): Promise<'more' | 'idle'> {
  const result = await indexer.db.alone(indexLock(tenantId), async (tx) => {
    await useIndexesOnly(tx);
    const { position, backfill_before } = await progressOf(tx, tenantId);
    const records = await followLog(indexer, tx, tenantId, position);
    const before = backfill_before && (await backfill(indexer, tx, tenantId, backfill_before));
    const people = await indexPeople(tx, tenantId);
    if (people.hasErased) await eraseLeftTerms(tx, tenantId);
    await tx.query(
      'UPDATE onceward.search_progress SET position = position + $2, backfill_before = $3 WHERE tenant_id = $1',
      [tenantId, records, before],
    );
    return before !== null || records === RECORDS_AT_A_TIME || people.count === ROWS_AT_A_TIME;
  });
  return result === true ? 'more' : 'idle';
}

async function tenantsToIndex(sql: Sql): Promise<string[]> {
  const rows = await sql.query<{ id: string }>(
    `SELECT id FROM onceward.tenants t
     LEFT JOIN onceward.search_progress p ON p.tenant_id = t.id
     LEFT JOIN onceward.log_heads h ON h.tenant_id = t.id
     WHERE p.position IS NULL OR p.position < h.size OR p.backfill_before IS NOT NULL
       OR (SELECT min(id) FROM onceward.unindexed_actors WHERE tenant_id = t.id) IS NOT NULL`,
  );
  return rows.map(({ id }) => id);
}

export function searchIndexing(indexer: Indexer, failed: (error: unknown) => void): Backlog {
  return backlogOf(
    () => tenantsToIndex(indexer.db),
    (tenantId) => indexSome(indexer, tenantId),
    failed,
  );
}
