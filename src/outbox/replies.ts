// Replies, committed with the decision that they tell of. Only a person's oldest may be sent.
import { nameOf, type Conversation } from '../protocol/chat/conversation.ts';
import type { ExpiringRows } from '../store/delete-expired.ts';
import { fewRowsOf, inLockOrder, rowsOf, unindexed } from '../store/rows.ts';
import type { Sql } from '../store/sql.ts';
import { digest } from '../values/digest.ts';
import type { Trace } from '../values/ids.ts';
import type { Json } from '../values/json.ts';
import { SECOND } from '../values/time.ts';
import { WINDOW_CLOSED } from '../whatsapp/errors.ts';
import type { Address } from '../whatsapp/inbound.ts';
import type { Reply } from '../whatsapp/reply.ts';

/** `held` waits for the person to write. The states after it are Meta's. */
export type ReplyState = 'queued' | 'held' | 'sent' | 'delivered' | 'read' | 'failed';

export interface Claimed extends Conversation, Address {
  readonly id: string;
  readonly command_id: string | null;
  readonly message: Reply;
  readonly attempts: number;
  readonly failures: number;
  /** The attempts that met an outage of Meta's, which are not among its `failures`. */
  readonly outages: number;
  readonly created_at: Date;
  readonly trace: Trace;
  readonly language: string | null;
  readonly merged_into: string | null;
  readonly last_written_at: Date | null;
  /** Meta said that the window is shut, and the person has not written since. */
  readonly shut_out: boolean;
  /** It was held, and is claimed only to try its notice again. */
  readonly was_held: boolean;
  readonly more: boolean;
}

/** How an attempt ended. It counts only while `attempts` is still the row's. */
export interface Attempted extends Pick<Claimed, 'tenant_id' | 'id' | 'attempts' | 'failures'> {
  readonly state: ReplyState;
  readonly due_at: Date;
  readonly outages?: number;
  readonly message_id?: string;
  readonly error_code?: number | null;
  /** When a held reply's notice is tried again. */
  readonly notice_due_at?: Date | null;
}

/** Short, so that a dead process delays a reply little, and renewed while a send takes longer. */
export const LEASE: number = 5 * SECOND;

export const WAITING = `state IN ('queued', 'held')`;

export const FINISHED_REPLIES: ExpiringRows = {
  table: 'outbox',
  column: 'created_at',
  where: `NOT ${WAITING}`,
};

/** Whether the reply `o`, in the chat `c`, may be sent at the time `$1`. */
const IS_DUE = `(o.state = 'queued' AND o.due_at <= $1
  OR o.state = 'held' AND o.notice_due_at <= $1
  OR (o.state = 'held' OR o.state = 'queued' AND o.error_code = ${WINDOW_CLOSED}) AND o.heard_at IS DISTINCT FROM c.heard_at)`;

/** A reply's id is in no record, so nobody can guess the text from this once the row is gone. */
export function replyDigest(id: string, text: string): string {
  return digest({ id, text });
}

/** A reply as it is stored. */
export interface StoredReply extends Reply {
  /** Its text with each confirmation code hidden, if it has any: what auditors read, and its digest covers. */
  readonly masked?: string;
  /** What its choices stand for. */
  readonly offers?: Json;
}

/**
 * Takes each person's next reply until `leaseEnds`, unless a later one is in flight, as when this
 * one has failed late. If this process dies, it falls due again. It does so too if PostgreSQL dies
 * and forgets the lease, so this alone does not wait for the disk.
 */
export function claimReplies(
  sql: Sql,
  conversations: readonly Conversation[],
  now: Date,
  leaseEnds: Date,
): Promise<Claimed[]> {
  const others = `SELECT FROM onceward.outbox x WHERE x.tenant_id = o.tenant_id AND x.actor_id = o.actor_id AND x.id <> o.id`;
  return sql.query(
    `UPDATE onceward.outbox o
     SET state = 'queued', leased = true, attempts = o.attempts + 1, attempted_at = $1, due_at = $2, heard_at = c.heard_at, error_code = NULL
     FROM set_config('synchronous_commit', 'off', true), ${fewRowsOf('outbox', 3)} w
     CROSS JOIN LATERAL (
       SELECT id, state, error_code, heard_at FROM onceward.outbox
       WHERE tenant_id = w.tenant_id AND actor_id = w.actor_id AND ${WAITING} ORDER BY seq LIMIT 1
     ) head
     CROSS JOIN LATERAL (
       SELECT phone, user_id, language, merged_into FROM onceward.actors WHERE tenant_id = w.tenant_id AND id = w.actor_id LIMIT 1
     ) a
     LEFT JOIN LATERAL (
       SELECT heard_at, last_written_at FROM onceward.conversations WHERE tenant_id = w.tenant_id AND actor_id = w.actor_id LIMIT 1
     ) c ON true
     WHERE o.tenant_id = w.tenant_id AND o.id = head.id AND ${unindexed(IS_DUE)}
       AND NOT EXISTS (${others} AND x.${WAITING} AND x.leased AND x.due_at > $1 OFFSET 0)
     RETURNING o.tenant_id, o.actor_id, o.id, o.command_id, o.message, o.attempts, o.failures, o.outages, o.created_at, o.trace,
       a.phone, a.user_id, a.language, a.merged_into, c.last_written_at,
       head.error_code IS NOT DISTINCT FROM ${WINDOW_CLOSED} AND head.heard_at IS NOT DISTINCT FROM c.heard_at AS shut_out,
       head.state = 'held' AND head.heard_at IS NOT DISTINCT FROM c.heard_at AS was_held,
       EXISTS (${others} AND x.${WAITING}) AS more`,
    [now, leaseEnds, inLockOrder(conversations, nameOf)],
  );
}

/** Returns the ids of the replies whose attempt still counted. */
export function recordAttempts(
  sql: Sql,
  attempts: readonly Attempted[],
): Promise<{ id: string }[]> {
  return sql.query(
    `UPDATE onceward.outbox o
     SET state = n.state, due_at = n.due_at, leased = false, failures = n.failures, message_id = n.message_id,
       error_code = n.error_code, notice_due_at = n.notice_due_at, outages = coalesce(n.outages, o.outages)
     FROM ${fewRowsOf('outbox')} n
     WHERE o.tenant_id = n.tenant_id AND o.id = n.id AND o.attempts = n.attempts AND ${unindexed(`o.state = 'queued'`)}
     RETURNING o.id`,
    [inLockOrder(attempts, ({ id }) => id)],
  );
}

export async function renewLeases(
  sql: Sql,
  replies: readonly Claimed[],
  leaseEnds: Date,
): Promise<void> {
  await sql.query(
    `UPDATE onceward.outbox o SET due_at = $2 FROM ${rowsOf('outbox')} n
     WHERE o.tenant_id = n.tenant_id AND o.id = n.id AND o.attempts = n.attempts AND o.leased`,
    [
      inLockOrder(
        replies.map(({ tenant_id, id, attempts }) => ({ tenant_id, id, attempts })),
        ({ id }) => id,
      ),
      leaseEnds,
    ],
  );
}

/** Takes back the lease of a reply that was queued with one, and never tried. */
export async function releaseUntried(sql: Sql, { tenant_id, id }: Claimed): Promise<void> {
  await sql.query(
    `UPDATE onceward.outbox SET leased = false, attempts = 0, attempted_at = NULL, due_at = created_at
     WHERE tenant_id = $1 AND id = $2 AND attempts = 1 AND leased`,
    [tenant_id, id],
  );
}

export function conversationsDue(sql: Sql, now: Date, each: number): Promise<Conversation[]> {
  return sql.query(
    `SELECT id AS tenant_id, actor_id FROM onceward.tenants t, LATERAL (
       SELECT o.actor_id FROM (
         SELECT DISTINCT ON (actor_id) actor_id, state, due_at, heard_at, error_code, notice_due_at
         FROM onceward.outbox WHERE tenant_id = t.id AND ${WAITING} ORDER BY actor_id, seq
       ) o LEFT JOIN onceward.conversations c ON c.tenant_id = t.id AND c.actor_id = o.actor_id
       WHERE ${IS_DUE} ORDER BY o.due_at LIMIT $2) due`,
    [now, each],
  );
}

export async function dropUnasked(
  sql: Sql,
  tenantId: string,
  actorIds: readonly string[],
): Promise<void> {
  await sql.query(
    `DELETE FROM onceward.outbox WHERE tenant_id = $1 AND actor_id = ANY($2) AND ${WAITING} AND message ? 'unasked'`,
    [tenantId, actorIds],
  );
}

/** Gives an actor the unsent replies of those that proved to be the same person. */
export async function moveUnsent(
  sql: Sql,
  { tenant_id, actor_id }: Conversation,
  from: readonly string[],
): Promise<void> {
  await sql.query(
    `UPDATE onceward.outbox SET actor_id = $2 WHERE tenant_id = $1 AND actor_id = ANY($3) AND ${WAITING}`,
    [tenant_id, actor_id, from],
  );
}
