// A bulk import, kept in parts. Each part is synced and marked done in one transaction.
import { randomUUID } from 'node:crypto';
import type { Caller } from '../../access/caller.ts';
import { forgetWritesUpTo } from '../../access/later-writes.ts';
import { loadTenant } from '../../access/tenants.ts';
import { lockRoles } from '../../engine/command/roles.ts';
import { openWork, type Engine, type Work } from '../../engine/command/work.ts';
import { attest } from '../../evidence/records.ts';
import { sealedColumn, type ProtectedColumn } from '../../keys/protected-column.ts';
import type { ExpiringRows } from '../../store/delete-expired.ts';
import { pageFrom, type Page } from '../../store/page.ts';
import { appendTo } from '../../store/rows.ts';
import type { Sql } from '../../store/sql.ts';
import type { Write } from '../../store/transaction.ts';
import type { Result } from './item.ts';
import { syncPeople } from './sync.ts';

export interface Job {
  readonly id: string;
  readonly total: number;
  readonly accepted: number;
  readonly replayed: number;
  readonly quarantined: number;
  readonly created_at: Date;
  readonly finished_at: Date | null;
}

/** Sealed whole: it holds phones and names, and the rights that it runs with. */
interface Part {
  readonly caller: Caller;
  readonly items: readonly unknown[];
}

interface NextPart {
  readonly id: string;
  readonly seq: string;
  readonly total: number;
  readonly start: number;
  readonly sealed_items: string;
}

export const FINISHED_JOBS: ExpiringRows = { table: 'jobs', column: 'finished_at' };

const PART_SIZE = 500;
const ADD_PART: Write<object> = appendTo('job_parts', [
  'tenant_id',
  'job_id',
  'start',
  'sealed_items',
]);

const ownerOf = (tenantId: string, jobId: string, start: number): string =>
  `job/${tenantId}/${jobId}/${start}`;

export const SEALED_JOB_PARTS: ProtectedColumn = sealedColumn<{
  tenant_id: string;
  job_id: string;
  start: number;
  sealed_items: string;
}>('job_parts', ['tenant_id', 'job_id', 'start'], 'sealed_items', (row) =>
  ownerOf(row.tenant_id, row.job_id, row.start),
);

export async function startJob(
  work: Work,
  caller: Caller,
  items: readonly unknown[],
): Promise<string> {
  const { tx, tenant, now, engine } = work;
  const job_id = randomUUID();
  // Held until the job is stored, so that no write or job that comes after it can miss it.
  await lockRoles(work);
  await tx.query(
    'INSERT INTO onceward.jobs (tenant_id, id, total, created_at, finished_at) VALUES ($1, $2, $3, $4, $5)',
    [tenant.id, job_id, items.length, now, items.length === 0 ? now : null],
  );
  for (let start = 0; start < items.length; start += PART_SIZE) {
    const part: Part = { caller, items: items.slice(start, start + PART_SIZE) };
    const sealed_items = engine.keyring.seal(
      JSON.stringify(part),
      ownerOf(tenant.id, job_id, start),
    );
    tx.stage(ADD_PART, { tenant_id: tenant.id, job_id, start, sealed_items });
  }
  attest(work, { actor_id: caller.id }, 'access.import_started', { job_id, count: items.length });
  return job_id;
}

export async function findJob(sql: Sql, tenantId: string, id: string): Promise<Job | undefined> {
  const text = `SELECT id, total, accepted, replayed, quarantined, created_at, finished_at
    FROM onceward.jobs WHERE tenant_id = $1 AND id = $2`;
  return (await sql.query<Job>(text, [tenantId, id]))[0];
}

/** The results so far, each with its item's `index`. The cursor is the index of the last. */
export async function resultsOf(
  sql: Sql,
  tenantId: string,
  id: string,
  {
    status,
    limit,
    cursor = -1,
  }: { readonly status?: string; readonly limit: number; readonly cursor?: number },
): Promise<Page<Result & { readonly index: number }>> {
  const rows = await sql.query<{ seq: number; result: Result }>(
    `SELECT (start + n - 1)::int AS seq, result
     FROM onceward.job_parts, jsonb_array_elements(results) WITH ORDINALITY AS r (result, n)
     WHERE tenant_id = $1 AND job_id = $2 AND start > $3 - ${PART_SIZE} AND start + n - 1 > $3
       AND result ->> 'status' = coalesce($4, result ->> 'status')
     ORDER BY start, n LIMIT $5`,
    [tenantId, id, cursor, status ?? null, limit + 1],
  );
  return pageFrom(rows, { limit }, ({ seq: index, result }) => ({ index, ...result }));
}

/** Takes a person's source ids out of the results of imports, quarantined items included. */
export async function eraseResults(
  sql: Sql,
  tenantId: string,
  actorIds: readonly string[],
  sourceIds: readonly string[],
): Promise<void> {
  const isTheirs = `(result ->> 'actor_id' = ANY($2) OR result ->> 'source_id' = ANY($3))`;
  await sql.query(
    `UPDATE onceward.job_parts SET results = (
       SELECT jsonb_agg(CASE WHEN ${isTheirs} THEN result || '{"source_id": null}' ELSE result END ORDER BY n)
       FROM jsonb_array_elements(results) WITH ORDINALITY AS r (result, n))
     WHERE tenant_id = $1 AND EXISTS (SELECT FROM jsonb_array_elements(results) result WHERE ${isTheirs})`,
    [tenantId, actorIds, sourceIds],
  );
}

export async function tenantsWithJobs(sql: Sql): Promise<string[]> {
  const text = 'SELECT DISTINCT tenant_id FROM onceward.jobs WHERE finished_at IS NULL';
  return (await sql.query<{ tenant_id: string }>(text)).map(({ tenant_id }) => tenant_id);
}

/** Does the next part of a tenant's oldest job, so that later imports do win over earlier ones. */
export async function advanceJobs(engine: Engine, tenantId: string): Promise<'more' | 'idle'> {
  const done = await engine.db.alone(`jobs/${tenantId}`, async (tx) => {
    const [next] = await tx.query<NextPart>(
      `SELECT id, seq, total, start, sealed_items FROM onceward.jobs j JOIN onceward.job_parts p
         ON p.tenant_id = j.tenant_id AND job_id = id AND start = accepted + replayed + quarantined
       WHERE j.tenant_id = $1 AND finished_at IS NULL ORDER BY seq LIMIT 1`,
      [tenantId],
    );
    if (!next) return 'idle';
    const { id, seq, total, start, sealed_items } = next;
    const { caller, items } = JSON.parse(
      engine.keyring.open(sealed_items, ownerOf(tenantId, id, start)),
    ) as Part;
    const work = await openWork(engine, tx, await loadTenant(tx, tenantId));
    const results = await syncPeople(work, caller, items, seq);
    if (start + results.length === total) await forgetWritesUpTo(tx, tenantId, seq);

    const counts = ['ACCEPTED', 'REPLAY', 'QUARANTINED'].map(
      (each) => results.filter(({ status }) => status === each).length,
    );
    await tx.query(
      `WITH part AS (
         UPDATE onceward.job_parts SET sealed_items = NULL, results = $4
         WHERE tenant_id = $1 AND job_id = $2 AND start = $3)
       UPDATE onceward.jobs SET accepted = accepted + $5, replayed = replayed + $6, quarantined = quarantined + $7,
         finished_at = CASE WHEN $3 + jsonb_array_length($4) = total THEN $8::timestamptz END
       WHERE tenant_id = $1 AND id = $2`,
      [tenantId, id, start, JSON.stringify(results), ...counts, work.now],
    );
    return 'more';
  });
  return done === 'more' ? done : 'idle';
}
