// Files go when no command has come to use them, and with the person who sent them.
import { ROWS_AT_A_TIME } from '../../store/delete-expired.ts';
import type { Sql } from '../../store/sql.ts';
import { after } from '../../values/time.ts';
import type { Engine, Work } from '../command/work.ts';
import { KEPT_UNUSED } from './stored.ts';

interface FileId {
  readonly tenant_id: string;
  readonly sha256: string;
}

/** The files that `$1` lists. */
const LISTED = `(tenant_id, sha256) IN (
  SELECT tenant_id, sha256 FROM json_to_recordset($1) AS listed (tenant_id text, sha256 text))`;

/** The commands that use the file `f`, other than prompts that nobody confirmed. */
const USERS = `SELECT FROM onceward.file_uses u
  JOIN onceward.commands c ON c.tenant_id = u.tenant_id AND c.id = u.command_id
  WHERE u.tenant_id = f.tenant_id AND u.sha256 = f.sha256 AND c.state NOT IN ('discarded', 'expired')`;

const SENDERS = `SELECT FROM onceward.file_senders s
  WHERE s.tenant_id = f.tenant_id AND s.sha256 = f.sha256`;

/** The files must be locked by an earlier statement, so that this one sees whoever had the lock. */
async function deleteUnless(sql: Sql, files: readonly FileId[], isKept: string): Promise<void> {
  await sql.query(
    `WITH gone AS (DELETE FROM onceward.files f WHERE ${LISTED} AND NOT (${isKept})
                   RETURNING tenant_id, sha256),
          senders AS (DELETE FROM onceward.file_senders WHERE (tenant_id, sha256) IN (TABLE gone))
     DELETE FROM onceward.file_uses WHERE (tenant_id, sha256) IN (TABLE gone)`,
    [JSON.stringify(files)],
  );
}

/** Deletes some of the files whose time is up, or keeps them for good. Returns how many it looked at. */
export function expireFiles({ db, clock }: Engine): Promise<number> {
  return db.transaction(async (tx) => {
    const due = await tx.query<FileId>(
      `SELECT tenant_id, sha256 FROM onceward.files WHERE review_at < $1
       ORDER BY review_at LIMIT ${ROWS_AT_A_TIME} FOR UPDATE SKIP LOCKED`,
      [clock.now()],
    );
    if (due.length === 0) return 0;
    await deleteUnless(tx, due, `EXISTS (${USERS})`);
    // What still waits for an answer may yet come to nothing.
    await tx.query(
      `UPDATE onceward.files f SET review_at = CASE
         WHEN NOT EXISTS (${USERS} AND c.state NOT LIKE 'awaiting%') THEN $2::timestamptz END
       WHERE ${LISTED}`,
      [JSON.stringify(due), after(clock.now(), KEPT_UNUSED)],
    );
    return due.length;
  });
}

/** The bytes stay only where someone else has sent the same, or has a command with them. */
export async function eraseFiles(
  { tx, tenant, now }: Work,
  actorIds: readonly string[],
  commandIds: readonly string[],
): Promise<void> {
  const sent = 'onceward.file_senders WHERE tenant_id = $1 AND actor_id = ANY($2)';
  const used = 'onceward.file_uses WHERE tenant_id = $1 AND command_id = ANY($3)';
  const whose = [tenant.id, actorIds, commandIds];
  const files = await tx.query<FileId>(
    `SELECT tenant_id, sha256 FROM onceward.files
     WHERE tenant_id = $1 AND sha256 IN (SELECT sha256 FROM ${sent} UNION SELECT sha256 FROM ${used})
     ORDER BY sha256 FOR UPDATE`,
    whose,
  );
  await tx.query(`WITH sent AS (DELETE FROM ${sent}) DELETE FROM ${used}`, whose);
  await deleteUnless(tx, files, `EXISTS (${USERS}) OR EXISTS (${SENDERS})`);
  await tx.query(`UPDATE onceward.files SET review_at = coalesce(review_at, $2) WHERE ${LISTED}`, [
    JSON.stringify(files),
    now,
  ]);
}
