// A bulk import, kept in parts. Each part is synced and marked done in one transaction.
import { randomUUID } from 'node:crypto';
import { isUnrevoked } from '../../access/api-tokens.ts';
import { can, type Caller } from '../../access/caller.ts';
import { forgetSettledWrites } from '../../access/later-writes.ts';
import { hasSession } from '../../access/sessions.ts';
import { loadTenant } from '../../access/tenants.ts';
import { callerNow, lockRoles } from '../../engine/command/rights/roles.ts';
import { openWork, type Engine, type Work } from '../../engine/command/work.ts';
import { attest } from '../../evidence/records.ts';
import { sealedColumn, type ProtectedColumn } from '../../keys/protected-column.ts';
import { SCOPES } from '../../registry/built-ins.ts';
import type { Database } from '../../store/database.ts';
import type { ExpiringRows } from '../../store/delete-expired.ts';
import { pageFrom, type Page, type PageRequest } from '../../store/page.ts';
import type { Sql } from '../../store/sql.ts';
import { isUuid } from '../../values/ids.ts';
import type { Result } from './item.ts';
import { syncPeople, type Batch } from './sync.ts';

export const STOP_REASONS = ['requested', 'token_revoked'] as const;

export interface Job {
  readonly id: string;
  readonly total: number;
  readonly accepted: number;
  readonly replayed: number;
  readonly quarantined: number;
  readonly created_at: Date;
  readonly finished_at: Date | null;
  readonly stop_reason: (typeof STOP_REASONS)[number] | null;
}

interface NextPart {
  readonly id: string;
  readonly seq: string;
  readonly total: number;
  readonly token_id: string | null;
  readonly start: number;
  /** A `Batch`, sealed whole: it holds phones and names, and the rights that it runs with. */
  readonly sealed_items: string;
}

export const FINISHED_JOBS: ExpiringRows = { table: 'jobs', column: 'finished_at' };

const PART_SIZE = 500;
const COLUMNS = 'id, total, accepted, replayed, quarantined, created_at, finished_at, stop_reason';
const NEXT_PARTS = `SELECT id, seq, total, token_id, start, sealed_items
  FROM onceward.jobs j JOIN onceward.job_parts p
    ON p.tenant_id = j.tenant_id AND job_id = id AND start = accepted + replayed + quarantined
  WHERE j.tenant_id = $1 AND finished_at IS NULL`;

const lockOf = (tenantId: string): string => `jobs/${tenantId}`;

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

export async function startJob(work: Work, batch: Batch, tokenId: string): Promise<string> {
  const { caller, items } = batch;
  const { tx, tenant, now, engine } = work;
  const job_id = randomUUID();
  // Held until the job is stored, so that no write or job that comes after it can miss it.
  await lockRoles(work);
  await tx.query(
    'INSERT INTO onceward.jobs (tenant_id, id, total, created_at, finished_at, token_id) VALUES ($1, $2, $3, $4, $5, $6)',
    [
      tenant.id,
      job_id,
      items.length,
      now,
      items.length === 0 ? now : null,
      isUuid(tokenId) ? tokenId : null,
    ],
  );
  for (let start = 0; start < items.length; start += PART_SIZE) {
    const part: Batch = { ...batch, items: items.slice(start, start + PART_SIZE) };
    const sealed_items = engine.keyring.seal(
      JSON.stringify(part),
      ownerOf(tenant.id, job_id, start),
    );
    // One at a time: a single statement for all of them would hold the event loop.
    await tx.query(
      'INSERT INTO onceward.job_parts (tenant_id, job_id, start, sealed_items) VALUES ($1, $2, $3, $4)',
      [tenant.id, job_id, start, sealed_items],
    );
  }
  attest(work, { actor_id: caller.id }, 'access.import_started', { job_id, count: items.length });
  return job_id;
}

export async function findJob(sql: Sql, tenantId: string, id: string): Promise<Job | undefined> {
  const text = `SELECT ${COLUMNS} FROM onceward.jobs WHERE tenant_id = $1 AND id = $2`;
  return (await sql.query<Job>(text, [tenantId, id]))[0];
}

export function listJobs(
  db: Database,
  tenantId: string,
  isRunning: boolean | undefined,
  page: PageRequest,
): Promise<Page<Job>> {
  const conditions = { '(finished_at IS NULL) = ?': isRunning };
  const list = { table: 'jobs', columns: COLUMNS, tenantId, conditions };
  return db.page<Job>(list, page, ({ seq, ...job }) => job);
}

/** The results so far, each with its item's `index`. The cursor is the index of the last. */
export async function resultsOf(
  sql: Sql,
  tenantId: string,
  id: string,
  {
    status,
    has_detail,
    limit,
    cursor = -1,
  }: {
    readonly status?: string;
    readonly has_detail?: 'true';
    readonly limit: number;
    readonly cursor?: number;
  },
): Promise<Page<Result & { readonly index: number }>> {
  const rows = await sql.query<{ seq: number; result: Result }>(
    `SELECT (start + n - 1)::int AS seq, result
     FROM onceward.job_parts, jsonb_array_elements(results) WITH ORDINALITY AS r (result, n)
     WHERE tenant_id = $1 AND job_id = $2 AND start > $3 - ${PART_SIZE} AND start + n - 1 > $3
       AND result ->> 'status' = coalesce($4, result ->> 'status')
       AND (result ? 'detail' OR NOT $6)
     ORDER BY start, n LIMIT $5`,
    [tenantId, id, cursor, status ?? null, limit + 1, has_detail !== undefined],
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

function batchOf({ engine, tenant }: Work, { id, start, sealed_items }: NextPart): Batch {
  return JSON.parse(engine.keyring.open(sealed_items, ownerOf(tenant.id, id, start))) as Batch;
}

/** What it has done stays, and the items that it has not reached are deleted. */
async function endEarly(
  work: Work,
  { id, start }: NextPart,
  reason: NonNullable<Job['stop_reason']>,
  actor_id?: string,
): Promise<void> {
  const { tx, tenant, now } = work;
  await lockRoles(work);
  await tx.query(
    `WITH rest AS (DELETE FROM onceward.job_parts WHERE tenant_id = $1 AND job_id = $2 AND start >= $3)
     UPDATE onceward.jobs SET finished_at = $4, stop_reason = $5 WHERE tenant_id = $1 AND id = $2`,
    [tenant.id, id, start, now, reason],
  );
  await forgetSettledWrites(tx, tenant.id);
  attest(work, { actor_id }, 'access.import_stopped', { job_id: id, count: start, reason });
}

/** It waits for the part that is under way, so the counts are final. A job that has ended stays as it is. */
export async function stopJob(
  work: Work,
  caller: Caller,
  id: string,
): Promise<'ended' | 'beyond_rights'> {
  const { tx, tenant } = work;
  await tx.lock(lockOf(tenant.id));
  const [next] = await tx.query<NextPart>(`${NEXT_PARTS} AND id = $2`, [tenant.id, id]);
  if (!next) return 'ended';
  // The import may be taking rights away, which a lesser token must not prevent.
  const sender = batchOf(work, next).caller;
  if (sender.id !== caller.id && !can(caller, ...sender.scopes)) return 'beyond_rights';
  await endEarly(work, next, 'requested', caller.id);
  return 'ended';
}

/** A console session is the token of a person who signed in from chat. */
async function isStillValid(work: Work, id: string, sender: Caller): Promise<boolean> {
  const { tx, tenant, now } = work;
  if (!sender.isSignedIn) return isUnrevoked(tx, tenant.id, id);
  const isLive = await hasSession(tx, { tenant_id: tenant.id, id }, now);
  return isLive && can(await callerNow(work, sender), SCOPES.syncActors);
}

/** Does the next part of a tenant's oldest job, so that later imports do win over earlier ones. */
export async function advanceJobs(engine: Engine, tenantId: string): Promise<'more' | 'idle'> {
  const done = await engine.db.alone(lockOf(tenantId), async (tx) => {
    const [next] = await tx.query<NextPart>(`${NEXT_PARTS} ORDER BY seq LIMIT 1`, [tenantId]);
    if (!next) return 'idle';
    const { id, seq, total, token_id, start } = next;
    const work = await openWork(engine, tx, await loadTenant(tx, tenantId));
    const batch = batchOf(work, next);
    if (token_id && !(await isStillValid(work, token_id, batch.caller))) {
      await endEarly(work, next, 'token_revoked');
      return 'more';
    }
    const results = await syncPeople(work, batch, seq);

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
    if (start + results.length === total) await forgetSettledWrites(tx, tenantId);
    return 'more';
  });
  return done === 'more' ? done : 'idle';
}
