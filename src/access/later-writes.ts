// Writes to people that overtook an import, kept until it ends so that its items do not undo them.
// All of this runs under `lockRoles`, as does the start of a job, so each write is before or after it.
import type { Sql } from '../store/sql.ts';

/** What a write decided. The values are not kept, since the actor has them. */
export type LaterWrite =
  | {
      readonly kind: 'sync';
      /** Its `source_id`, if it had a version: a higher one from there is newer, whenever it was sent. */
      readonly versionedBy: string | null;
      readonly gaveName: boolean;
      readonly gaveLanguage: boolean;
    }
  | { readonly kind: 'roles'; readonly roles: readonly string[] | 'all' }
  | { readonly kind: 'erasure'; readonly actorId: string; readonly hadSource: boolean };

export interface WriteTo {
  /** An actor id, or a keyed digest of something that named an erased person. */
  readonly subject: string;
  readonly write: LaterWrite;
}

const NEWEST_OPEN_JOB =
  'SELECT max(seq) AS seq FROM onceward.jobs WHERE tenant_id = $1 AND finished_at IS NULL';

/** Stores nothing unless a job is open. */
export async function recordWrites(
  sql: Sql,
  tenantId: string,
  writes: readonly WriteTo[],
): Promise<void> {
  await sql.query(
    `INSERT INTO onceward.later_writes (tenant_id, subject, after_job, write)
     SELECT $1, subject, job.seq, write
     FROM (${NEWEST_OPEN_JOB}) job, jsonb_to_recordset($2) AS new (subject text, write jsonb)
     WHERE job.seq IS NOT NULL`,
    [tenantId, JSON.stringify(writes)],
  );
}

export async function newestOpenJob(sql: Sql, tenantId: string): Promise<string | null> {
  return (await sql.query<{ seq: string | null }>(NEWEST_OPEN_JOB, [tenantId]))[0]?.seq ?? null;
}

export async function hasWritesAfter(sql: Sql, tenantId: string, jobSeq: string): Promise<boolean> {
  const text = 'SELECT FROM onceward.later_writes WHERE tenant_id = $1 AND after_job >= $2 LIMIT 1';
  return (await sql.query(text, [tenantId, jobSeq])).length > 0;
}

/** Looked up one by one: a table that is being filled has no statistics to plan a join by. */
export function writesAfter(
  sql: Sql,
  tenantId: string,
  jobSeq: string,
  subjects: readonly string[],
): Promise<WriteTo[]> {
  return sql.query(
    `SELECT w.* FROM unnest($3::text[]) AS wanted (name), LATERAL (
       SELECT subject, write FROM onceward.later_writes
       WHERE tenant_id = $1 AND subject = wanted.name AND after_job >= $2 OFFSET 0) w`,
    [tenantId, jobSeq, subjects],
  );
}

export function decidesRole(write: LaterWrite, role: string): boolean {
  return write.kind === 'roles' && (write.roles === 'all' || write.roles.includes(role));
}

/** Once a job has ended: the writes that came before every open job have nothing left to overtake. */
export async function forgetSettledWrites(sql: Sql, tenantId: string): Promise<void> {
  await sql.query(
    `DELETE FROM onceward.later_writes WHERE tenant_id = $1 AND after_job < ALL (
       SELECT seq FROM onceward.jobs WHERE tenant_id = $1 AND finished_at IS NULL)`,
    [tenantId],
  );
}

export async function forgetWritesTo(
  sql: Sql,
  tenantId: string,
  actorIds: readonly string[],
): Promise<void> {
  const text = 'DELETE FROM onceward.later_writes WHERE tenant_id = $1 AND subject = ANY($2)';
  await sql.query(text, [tenantId, actorIds]);
}
