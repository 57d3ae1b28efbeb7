// Compares the evidence table with the log that was sealed from it.
import type { Keyring } from '../keys/keyring.ts';
import type { Sql } from '../store/sql.ts';
import type { Span } from './log/merkle.ts';
import type { TreeHead } from './log/proofs.ts';
import { RECORDS_AT_A_TIME } from './log/sealer.ts';
import { isIntact, LogTamperedError, Tree, type Entry } from './log/tree.ts';
import { leafOf, RECORD_COLUMNS, type EvidenceRecord, type RecordRow } from './records.ts';

export interface Finding {
  readonly table: 'log' | 'evidence' | 'commands' | 'effects';
  readonly id: string;
  readonly problem: 'changed' | 'removed' | 'added';
  readonly detail: string;
}

export interface AuditPage {
  readonly findings: readonly Finding[];
  readonly checked: number;
  /** Where the next page starts. `undefined` on the last page. */
  readonly next: number | undefined;
}

function findingOf({ recordId: id, position, hasRow }: Entry): Finding {
  const detail = `It was sealed as entry ${position}`;
  return { table: 'evidence', id, problem: hasRow ? 'changed' : 'removed', detail };
}

/** For `catch`: turns a `LogTamperedError` into a finding, so that the audit continues. */
export function tamperingAsFinding(id: string): (error: unknown) => Finding[] {
  return (error) => {
    if (!(error instanceof LogTamperedError)) throw error;
    return [{ table: 'log', id, problem: 'changed', detail: error.message }];
  };
}

async function checkHashes(
  tree: Tree,
  head: TreeHead,
  span: Span,
  entries: readonly Entry[],
): Promise<Finding[]> {
  if (await tree.leadsTo(head, span, entries)) return [];
  throw new LogTamperedError("The hashes of these entries do not lead to the log's head");
}

/** A page of the log. `records` has the ones that are unchanged since they were sealed. */
export async function auditEntries(
  sql: Sql,
  keyring: Keyring,
  tenantId: string,
  start: number,
  limit: number,
): Promise<AuditPage & { readonly records: readonly EvidenceRecord[] }> {
  const tree = new Tree(sql, keyring, tenantId);
  const head = await tree.head().catch(tamperingAsFinding('head'));
  const nothing = { checked: 0, next: undefined, records: [] };
  if (Array.isArray(head)) return { ...nothing, findings: head };

  // Read past the head too: a head that was set back, or removed, leaves entries behind.
  const stored = await tree.entries({ start, end: start + limit + 1 });
  const span = { start, end: Math.min(start + limit, head.size) };
  const entries = stored.filter(({ position }) => position < span.end);
  const name = `entries ${start} to ${span.end - 1}`;
  const findings = [
    ...entries.filter((entry) => !isIntact(entry)).map(findingOf),
    ...(start < span.end
      ? await checkHashes(tree, head, span, entries).catch(tamperingAsFinding(name))
      : []),
    ...(stored.some(({ position }) => position >= head.size)
      ? tamperingAsFinding('head')(new LogTamperedError('The log has entries beyond its head'))
      : []),
  ];
  const records = entries.filter(isIntact).flatMap(({ record }) => record ?? []);
  const next = span.end < head.size ? span.end : undefined;
  return { findings, checked: entries.length, next, records };
}

function recordFinding(id: string, problem: Finding['problem'], detail: string): Finding {
  return { table: 'evidence', id, problem, detail };
}

/**
 * Finds records deleted before they were sealed, and rows that would make the sealer's next batch
 * fail.
 */
async function auditQueue(sql: Sql, tenantId: string): Promise<Finding[]> {
  const rows = await sql.query<RecordRow & { seq: string; found: true | null; sealed: boolean }>(
    `SELECT u.seq, e.*, EXISTS (SELECT FROM onceward.log WHERE tenant_id = $1 AND record_id = e.id) AS sealed
     FROM onceward.unsealed u LEFT JOIN LATERAL (
       SELECT true AS found, ${RECORD_COLUMNS} FROM onceward.evidence WHERE tenant_id = $1 AND seq = u.seq LIMIT 1
     ) e ON true
     WHERE u.tenant_id = $1 AND (e.found IS NULL OR u.seq IN (
       SELECT seq FROM onceward.unsealed WHERE tenant_id = $1 ORDER BY seq LIMIT ${RECORDS_AT_A_TIME}))
     ORDER BY u.seq`,
    [tenantId],
  );
  const seen = new Set<string>();
  return rows.flatMap((row) => {
    const { id, seq, found, sealed } = row;
    if (!found)
      return [recordFinding(`seq ${seq}`, 'removed', 'It was deleted before it was sealed')];
    if (sealed || seen.has(id))
      return [
        recordFinding(
          id,
          'added',
          'It is queued for sealing, but a record with its id is already sealed or queued',
        ),
      ];
    seen.add(id);
    return leafOf(row)
      ? []
      : [recordFinding(id, 'added', 'It is not a record, and cannot be sealed')];
  });
}

/**
 * Checks a page of the table for rows that are neither sealed nor queued, and for a changed
 * `decision`, which is not sealed.
 */
export async function auditTable(
  sql: Sql,
  tenantId: string,
  after: number,
  limit: number,
): Promise<AuditPage> {
  const rows = await sql.query<{ seq: string; id: string; known: boolean; misfiled: boolean }>(
    `SELECT seq, id, decision IS DISTINCT FROM data ->> 'decision' AS misfiled,
       EXISTS (SELECT FROM onceward.log WHERE tenant_id = $1 AND record_id = e.id AND record_seq = e.seq)
       OR EXISTS (SELECT FROM onceward.unsealed WHERE tenant_id = $1 AND seq = e.seq) AS known
     FROM onceward.evidence e WHERE tenant_id = $1 AND seq > $2 ORDER BY seq LIMIT $3`,
    [tenantId, after, limit],
  );
  const next = rows.length === limit ? Number(rows.at(-1)?.seq) : undefined;
  const findings = rows.flatMap(({ id, known, misfiled }) => {
    if (!known)
      return [recordFinding(id, 'added', 'It is neither in the log nor queued for sealing')];
    return misfiled
      ? [recordFinding(id, 'changed', 'Its decision column differs from the decision in its data')]
      : [];
  });
  if (next === undefined) findings.push(...(await auditQueue(sql, tenantId)));
  return { findings, checked: rows.length, next };
}
