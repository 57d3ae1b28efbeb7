// Notifications wait in a table of their own, so that they and the replies never hold each other up.
import type { NotificationContent } from '../../engine/command/work.ts';
import type { Conversation } from '../../protocol/chat/conversation.ts';
import type { NotificationState } from '../../protocol/chat/notification.ts';
import { ROWS_AT_A_TIME } from '../../store/delete-expired.ts';
import type { Sql } from '../../store/sql.ts';
import { isUuid } from '../../values/ids.ts';
import { WAITING } from '../replies.ts';

/** What an attempt sends. A `notice` only says that the notification waits. */
export type Form = 'message' | 'template' | 'notice';

export interface NotificationRow extends Conversation {
  readonly id: string;
  readonly command_id: string | null;
  readonly name: string;
  readonly key_digest: string;
  /** Null once it was erased, or kept long enough. */
  readonly content: NotificationContent | null;
  readonly state: NotificationState;
  /** Why it was suppressed or given up. In any other state, a withdrawal that came during its last try. */
  readonly reason: string | null;
  /** The form of the last attempt. */
  readonly sent_as: Form | null;
  readonly attempts: number;
  readonly failures: number;
  readonly outages: number;
  /** The last attempt that Meta refused, since it may say so twice. */
  readonly failed_attempt: number;
  /** Meta said that the window is shut, when the person had last written at `heard_at`. */
  readonly shut_out: boolean;
  readonly heard_at: Date | null;
  readonly error_code: number | null;
  readonly attempted_at: Date | null;
  /** For one that was scheduled and has fallen due, when it did. */
  readonly created_at: Date;
  readonly due_at: Date;
  /** The caller's `until`. */
  readonly expires_at: Date | null;
}

const CHANGING = `actor_id, state, reason, sent_as, attempts, failures, failed_attempt, shut_out,
  heard_at, error_code, attempted_at, due_at, outages`;
const COLUMNS = `tenant_id, id, command_id, name, key_digest, content, created_at, expires_at, ${CHANGING}`;

/** Whether the notification `n` needs a step at the time `$1`. Its actor may have been merged. */
const IS_DUE = `n.${WAITING} AND (n.due_at <= $1 OR n.state = 'held' AND n.heard_at IS DISTINCT FROM (
  SELECT c.heard_at FROM onceward.actors a JOIN onceward.conversations c
    ON c.tenant_id = a.tenant_id AND c.actor_id = coalesce(a.merged_into, a.id)
  WHERE a.tenant_id = n.tenant_id AND a.id = n.actor_id))`;

/** Queues some whose time has come. Their tries, and their place in the chat, count from that time. */
export async function queueScheduled(sql: Sql, now: Date): Promise<void> {
  await sql.query(
    `UPDATE onceward.notifications SET state = 'queued', created_at = due_at WHERE ctid = ANY(ARRAY(
       SELECT ctid FROM onceward.notifications WHERE state = 'scheduled' AND due_at <= $1
       ORDER BY due_at LIMIT ${ROWS_AT_A_TIME} FOR UPDATE SKIP LOCKED))`,
    [now],
  );
}

export function recipientsDue(sql: Sql, now: Date, each: number): Promise<Conversation[]> {
  return sql.query(
    `SELECT t.id AS tenant_id, actor_id FROM onceward.tenants t, LATERAL (
       SELECT actor_id FROM onceward.notifications n WHERE n.tenant_id = t.id AND ${IS_DUE}
       GROUP BY actor_id ORDER BY min(seq) LIMIT $2) due`,
    [now, each],
  );
}

export async function lockNextDue(
  sql: Sql,
  { tenant_id, actor_id }: Conversation,
  now: Date,
): Promise<NotificationRow | undefined> {
  const [row] = await sql.query<NotificationRow>(
    `SELECT ${COLUMNS} FROM onceward.notifications n WHERE tenant_id = $2 AND actor_id = $3 AND ${IS_DUE}
     ORDER BY seq LIMIT 1 FOR UPDATE SKIP LOCKED`,
    [now, tenant_id, actor_id],
  );
  return row;
}

export async function findNotification(
  sql: Sql,
  tenantId: string,
  id: string,
  lock: 'FOR UPDATE' | '' = '',
): Promise<NotificationRow | undefined> {
  if (!isUuid(id)) return undefined;
  const text = `SELECT ${COLUMNS} FROM onceward.notifications WHERE tenant_id = $1 AND id = $2 ${lock}`;
  return (await sql.query<NotificationRow>(text, [tenantId, id]))[0];
}

/** When the last one may have reached a person, of those that were queued by `by`. */
export async function lastNotified(
  sql: Sql,
  tenantId: string,
  actorIds: readonly string[],
  by: Date,
): Promise<Date | null> {
  const [row] = await sql.query<{ at: Date | null }>(
    `SELECT max(attempted_at) AS at FROM onceward.notifications
     WHERE tenant_id = $1 AND actor_id = ANY($2) AND created_at <= $3
       AND sent_as IN ('message', 'template') AND failed_attempt < attempts`,
    [tenantId, actorIds, by],
  );
  return row?.at ?? null;
}

/** For a row whose lock is held. */
export async function change(
  sql: Sql,
  row: NotificationRow,
  changes: Partial<NotificationRow>,
): Promise<NotificationRow> {
  await sql.query(
    `UPDATE onceward.notifications n SET (${CHANGING}) = (SELECT ${CHANGING} FROM jsonb_populate_record(n, $3))
     WHERE tenant_id = $1 AND id = $2`,
    [row.tenant_id, row.id, JSON.stringify(changes)],
  );
  return { ...row, ...changes };
}

/** Removes the texts of some that have ended. Their keys stay. Returns how many. */
export async function forgetContents(sql: Sql, before: Date): Promise<number> {
  const cleared = await sql.query(
    `UPDATE onceward.notifications SET content = NULL WHERE ctid = ANY(ARRAY(
       SELECT ctid FROM onceward.notifications WHERE content IS NOT NULL AND created_at < $1
         AND NOT ${WAITING} AND state <> 'scheduled'
       ORDER BY created_at LIMIT ${ROWS_AT_A_TIME} FOR UPDATE SKIP LOCKED)) RETURNING 1`,
    [before],
  );
  return cleared.length;
}
