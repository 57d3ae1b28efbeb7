// Reads the index. Every lookup is bounded, so that a common term costs no more than a rare one.
import type { Sql } from '../../store/sql.ts';
import type { Key, Part, Reading } from './query.ts';

export type Table = 'command_terms' | 'actor_terms';

/** How far down a term's rows we look for those that another word has too. */
const DEPTH_TO_INTERSECT = 5000;
const MOST_TERMS_OF_PREFIX = 200;
const MOST_ROWS_OF_PREFIX = 10_000;
const MOST_CANDIDATES = 300;
const LAST_CHARACTER = '\u{10ffff}';

export interface Candidates {
  readonly seqs: readonly number[];
  /** Older ones may match too. */
  readonly isCut: boolean;
}

/** For the rest of a transaction. Without it, a term that is thought rare may be read whole and sorted. */
export async function useIndexesOnly(sql: Sql): Promise<void> {
  await sql.query(`SELECT set_config('enable_seqscan', 'off', true),
    set_config('enable_bitmapscan', 'off', true), set_config('jit', 'off', true)`);
}

/** The rows of one term before a `seq`, newest first. */
export async function rowsOf(
  sql: Sql,
  table: Table,
  tenantId: string,
  term: string,
  limit: number,
  before: bigint = BigInt(Number.MAX_SAFE_INTEGER),
): Promise<number[]> {
  const [row] = await sql.query<{ seqs: number[] }>(
    `SELECT to_json(ARRAY(SELECT seq FROM onceward.${table}
       WHERE tenant_id = $1 AND term = $2 AND seq < $4 ORDER BY seq DESC LIMIT $3)) AS seqs`,
    [tenantId, term, limit, String(before)],
  );
  return row?.seqs ?? [];
}

async function lookUp(
  sql: Sql,
  table: Table,
  tenantId: string,
  { term, isPrefix }: Omit<Key, 'rank'>,
  depth: number,
): Promise<Candidates> {
  if (!isPrefix) {
    const seqs = await rowsOf(sql, table, tenantId, term, depth);
    return { seqs, isCut: seqs.length === depth };
  }
  const next = (after: string): string =>
    `(SELECT term FROM onceward.${table} WHERE tenant_id = $1 AND term ${after} AND term < $3 ORDER BY term LIMIT 1)`;
  // Steps from each term to the next, and takes only the newest rows of each.
  const [row] = await sql.query<{ seqs: number[]; terms: number }>(
    `WITH RECURSIVE every (term) AS (
       ${next('>= $2')} UNION ALL SELECT ${next('> every.term')} FROM every WHERE term IS NOT NULL
     ), first AS (SELECT term FROM every WHERE term IS NOT NULL LIMIT ${MOST_TERMS_OF_PREFIX})
     SELECT (SELECT count(*)::int FROM first) AS terms, to_json(ARRAY(
       SELECT seq FROM first, LATERAL (SELECT seq FROM onceward.${table}
         WHERE tenant_id = $1 AND term = first.term ORDER BY seq DESC LIMIT $4) newest
       LIMIT ${MOST_ROWS_OF_PREFIX})) AS seqs`,
    [tenantId, term, term + LAST_CHARACTER, depth],
  );
  const seqs = (row?.seqs ?? []).sort((a, b) => b - a).slice(0, depth);
  return { seqs, isCut: seqs.length === depth || row?.terms === MOST_TERMS_OF_PREFIX };
}

function keysOf({ keys, number }: Part): Omit<Key, 'rank'>[] {
  return number ? [...keys, { term: number, isPrefix: false }] : [...keys];
}

/** Those that are likeliest to match: the rows of rare terms, and those that several words share. */
export async function candidatesFor(
  sql: Sql,
  table: Table,
  tenantId: string,
  readings: readonly Reading[],
  wanted: number,
): Promise<Candidates> {
  const weights = new Map<number, number>();
  let isCut = false;
  for (const parts of readings) {
    const depth = parts.length > 1 ? DEPTH_TO_INTERSECT : wanted + 1;
    for (const part of parts) {
      const lists = await Promise.all(
        keysOf(part).map((key) => lookUp(sql, table, tenantId, key, depth)),
      );
      const counted = new Set<number>();
      for (const list of lists.sort((a, b) => a.seqs.length - b.seqs.length)) {
        isCut ||= list.isCut;
        const rarity = Math.log((10 * DEPTH_TO_INTERSECT) / list.seqs.length);
        for (const seq of list.seqs.filter((each) => !counted.has(each))) {
          counted.add(seq);
          weights.set(seq, (weights.get(seq) ?? 0) + rarity);
        }
      }
    }
  }
  const best = [...weights].sort(([a, ofA], [b, ofB]) => ofB - ofA || b - a);
  return {
    seqs: best.slice(0, MOST_CANDIDATES).map(([seq]) => seq),
    isCut: isCut || best.length > MOST_CANDIDATES,
  };
}
