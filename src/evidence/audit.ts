// Compares the evidence table with the log that was sealed from it.
import type { Keyring } from '../protocol/keyring.ts';
import type { Sql } from '../store/sql.ts';
import type { Span } from './log/merkle.ts';
import { isConsistent, type TreeHead } from './log/proofs.ts';
import { isIntact, LogTamperedError, Tree, type Entry } from './log/tree.ts';
import type { EvidenceRecord } from './records.ts';

export interface Finding {
  readonly table: 'log' | 'evidence' | 'commands' | 'effects';
  readonly id: string;
  readonly problem: 'changed' | 'removed' | 'added';
  readonly detail: string;
}

export interface AuditPage {
  readonly findings: readonly Finding[];
  readonly checked: number;
  /** Where to go on from, unless this was the last page. */
  readonly next: number | undefined;
}

function findingOf({ recordId: id, position, record }: Entry): Finding {
  const detail = `It was sealed as entry ${position}`;
  return { table: 'evidence', id, problem: record ? 'changed' : 'removed', detail };
}

/** For `catch`: a log that does not hold together is a finding, and the audit goes on. */
function spoilt(id: string): (error: unknown) => Finding[] {
  return (error) => {
    if (!(error instanceof LogTamperedError)) throw error;
    return [{ table: 'log', id, problem: 'changed', detail: error.message }];
  };
}

/** Whoever changes a record may change its stored hash too, but cannot make that lead to the head. */
async function checkHashes(
  tree: Tree,
  head: TreeHead,
  span: Span,
  entries: readonly Entry[],
): Promise<Finding[]> {
  const frontier = await tree.frontier(span.start);
  for (const { sealedHash } of entries) frontier.append(sealedHash);
  const proof = await tree.consistencyProof(span.end, head.size);
  if (frontier.size === span.end && isConsistent(frontier, head, proof)) return [];
  throw new LogTamperedError("The hashes of these entries do not lead to the log's head");
}

/** A page of the log. `records` are those that are as they were sealed. */
export async function auditEntries(
  sql: Sql,
  keyring: Keyring,
  tenantId: string,
  start: number,
  limit: number,
): Promise<AuditPage & { readonly records: readonly EvidenceRecord[] }> {
  const tree = new Tree(sql, keyring, tenantId);
  const head = await tree.head().catch(spoilt('head'));
  const nothing = { checked: 0, next: undefined, records: [] };
  if (Array.isArray(head)) return { ...nothing, findings: head };

  // Read past the head too: a head that was set back, or removed, leaves entries behind.
  const stored = await tree.entries({ start, end: start + limit + 1 });
  const span = { start, end: Math.min(start + limit, head.size) };
  const entries = stored.filter(({ position }) => position < span.end);
  const name = `entries ${start} to ${span.end - 1}`;
  const findings = [
    ...entries.filter((entry) => !isIntact(entry)).map(findingOf),
    ...(start < span.end ? await checkHashes(tree, head, span, entries).catch(spoilt(name)) : []),
    ...(stored.some(({ position }) => position >= head.size)
      ? spoilt('head')(new LogTamperedError('The log has entries beyond its head'))
      : []),
  ];
  const records = entries.filter(isIntact).flatMap(({ record }) => record ?? []);
  const next = span.end < head.size ? span.end : undefined;
  return { findings, checked: entries.length, next, records };
}

/** A page of the table, for rows that the log will never hold, and for any that went before it could. */
export async function auditStrays(
  sql: Sql,
  tenantId: string,
  after: number,
  limit: number,
): Promise<AuditPage> {
  const rows = await sql.query<{ seq: string; id: string; known: boolean }>(
    `SELECT seq, id,
       EXISTS (SELECT FROM onceward.log WHERE tenant_id = $1 AND record_id = e.id AND record_seq = e.seq)
       OR EXISTS (SELECT FROM onceward.unsealed WHERE tenant_id = $1 AND seq = e.seq) AS known
     FROM onceward.evidence e WHERE tenant_id = $1 AND seq > $2 ORDER BY seq LIMIT $3`,
    [tenantId, after, limit],
  );
  const next = rows.length === limit ? Number(rows.at(-1)?.seq) : undefined;
  const gone = await sql.query<{ seq: string }>(
    `SELECT seq FROM onceward.unsealed u WHERE tenant_id = $1 AND $2
       AND NOT EXISTS (SELECT FROM onceward.evidence WHERE tenant_id = $1 AND seq = u.seq)`,
    [tenantId, next === undefined],
  );
  const findings: Finding[] = [
    ...rows
      .filter(({ known }) => !known)
      .map(
        ({ id }) =>
          ({
            table: 'evidence',
            id,
            problem: 'added',
            detail: 'The log has no place for it',
          }) as const,
      ),
    ...gone.map(
      ({ seq }) =>
        ({
          table: 'evidence',
          id: `seq ${seq}`,
          problem: 'removed',
          detail: 'It was not sealed yet',
        }) as const,
    ),
  ];
  return { findings, checked: rows.length, next };
}
