import { hash } from 'node:crypto';
import { ACTOR, type Actor } from '../access/actors.ts';
import { TENANT, type Tenant } from '../access/tenants.ts';
import type { RefusedMessage } from '../conversation/chat.ts';
import type { Conversation } from '../protocol/chat/conversation.ts';
import type { ExpiringRows } from '../store/delete-expired.ts';
import { fewRowsOf, rowsOf, WAITING_MESSAGES } from '../store/rows.ts';
import type { Sql } from '../store/sql.ts';
import type { Transaction, Write } from '../store/transaction.ts';
import { extend } from '../values/extend.ts';
import type { Trace } from '../values/ids.ts';
import type { Language } from '../values/language.ts';
import type { Message } from '../whatsapp/inbound.ts';
import { CHAT_STATE, type ChatState } from './chat-state.ts';

export const HANDLED_MESSAGES: ExpiringRows = {
  table: 'inbox',
  column: 'received_at',
  where: 'handled >= deliveries',
};

export interface Arrival extends Conversation {
  readonly message_id: string;
  readonly message: Message;
  readonly written_at: Date;
  readonly received_at: Date;
  readonly trace: Trace;
}

export interface Waiting extends Conversation {
  readonly seq: string;
  readonly message_id: string;
  readonly message: Message;
  readonly written_at: Date;
  readonly received_at: Date;
  readonly trace: Trace;
  readonly deliveries: number;
  /** How many of the deliveries have been dealt with. Zero until the message has had its turn. */
  readonly handled: number;
  readonly failures: number;
  readonly retry_at: Date | null;
  readonly command_id: string | null;
  readonly refusal: RefusedMessage['refusal'] | null;
}

/** All that a turn needs to begin. */
export interface Next {
  readonly waiting: Waiting;
  readonly more: boolean;
  /** They have edited or deleted some message lately, so it is worth looking which. */
  readonly hasRetractions: boolean;
  readonly tenant: Tenant;
  readonly actor: Actor;
  readonly state: ChatState | null;
}

/** What the inbox keeps of a message's id, which has the sender's number in it and outlives erasure. */
export function storedId(messageId: string): string {
  return hash('sha256', messageId, 'base64url');
}

function retractedBy({ content }: Message): string | null {
  if (content.kind !== 'edit' && content.kind !== 'revoke') return null;
  return content.original_id && storedId(content.original_id);
}

/** The edits and deletions of the actor `$2`, from a day before a time: one may come ahead of its message. */
export function retractionsSince(written: string): string {
  return `onceward.inbox r WHERE r.tenant_id = $1 AND r.actor_id = $2 AND r.retracts IS NOT NULL
    AND r.written_at > ${written} - interval '1 day'`;
}

/** Commits messages. One that is there already is only counted, and keeps its first content. */
export function storeArrivals(sql: Sql, arrivals: readonly Arrival[]): Promise<Conversation[]> {
  const rows = new Map<string, Arrival & { deliveries: number; retracts: string | null }>();
  for (const arrival of arrivals) {
    const name = `${arrival.tenant_id}/${arrival.message_id}`;
    const first = rows.get(name);
    if (first) first.deliveries++;
    else
      rows.set(
        name,
        extend(arrival, {
          message_id: storedId(arrival.message_id),
          deliveries: 1,
          retracts: retractedBy(arrival.message),
        }),
      );
  }
  const columns =
    'tenant_id, message_id, actor_id, message, written_at, received_at, deliveries, retracts, trace';
  // Numbered as they came, but locked by id: two replicas may have the same ones in another order.
  return sql.query(
    `WITH numbered AS MATERIALIZED (SELECT nextval('onceward.inbox_seq_seq'), ${columns} FROM ${rowsOf('inbox')})
     INSERT INTO onceward.inbox AS i (seq, ${columns}) OVERRIDING SYSTEM VALUE
     SELECT * FROM numbered ORDER BY tenant_id, message_id
     ON CONFLICT (tenant_id, message_id) DO UPDATE SET deliveries = i.deliveries + excluded.deliveries
     RETURNING tenant_id, actor_id`,
    [JSON.stringify([...rows.values()])],
  );
}

/** The turn's one read: the message that was written first, with its tenant, actor and chat. */
export async function readNext(
  sql: Sql,
  { tenant_id, actor_id }: Conversation,
): Promise<Next | undefined> {
  const [first, second] = await sql.read<Waiting & Omit<Next, 'waiting' | 'more'>>(
    `SELECT seq, tenant_id, actor_id, message_id, message, written_at, received_at, deliveries, handled, failures,
            retry_at, command_id, refusal, trace, ${TENANT} AS tenant, ${ACTOR} AS actor, ${CHAT_STATE} AS state,
            EXISTS (SELECT FROM ${retractionsSince('inbox.written_at')}) AS "hasRetractions"
     FROM onceward.inbox WHERE tenant_id = $1 AND actor_id = $2 AND handled < deliveries
     ORDER BY written_at, seq LIMIT 2`,
    [tenant_id, actor_id],
  );
  if (!first) return undefined;
  const { tenant, actor, state, hasRetractions, ...waiting } = first;
  return { waiting, more: second !== undefined, tenant, actor, state, hasRetractions };
}

/** What a message's turn leaves on its row. */
export interface Handled extends Pick<Waiting, 'command_id' | 'refusal'> {
  /** If it was not understood, the language that it was answered in. A redelivery leaves it set. */
  readonly not_understood_in?: Language | undefined;
}

type Progress = Handled & Pick<Waiting, 'handled' | 'failures' | 'retry_at'>;

// `deliveries` is left alone: one that came during the turn keeps the message waiting.
const UPDATE: Write<Progress & Pick<Waiting, 'tenant_id' | 'message_id'>> = {
  table: 'inbox',
  sql: `UPDATE onceward.inbox i
    SET handled = n.handled, failures = n.failures, retry_at = n.retry_at, command_id = n.command_id, refusal = n.refusal,
        not_understood_in = coalesce(n.not_understood_in, i.not_understood_in)
    FROM ${fewRowsOf('inbox')} n WHERE i.tenant_id = n.tenant_id AND i.message_id = n.message_id`,
};

export function updateWaiting(tx: Transaction, waiting: Waiting, changes: Partial<Progress>): void {
  const { message, trace, ...row } = waiting;
  tx.stage(UPDATE, Object.assign(row, changes));
}

/** Those of each tenant that have waited longest, so that one with a backlog hides no other. */
export function conversationsWaiting(sql: Sql, now: Date, each: number): Promise<Conversation[]> {
  return sql.query(
    `SELECT id AS tenant_id, actor_id FROM onceward.tenants t, LATERAL (
       SELECT actor_id FROM ${WAITING_MESSAGES} messages
       GROUP BY actor_id HAVING bool_and(retry_at IS NULL OR retry_at <= $1)
       ORDER BY min(seq) LIMIT $2) waiting`,
    [now, each],
  );
}

export async function findMessage(
  sql: Sql,
  tenantId: string,
  messageId: string,
): Promise<{ id: string; commandId: string | null } | undefined> {
  const [row] = await sql.query<{ id: string; commandId: string | null }>(
    'SELECT message_id AS id, command_id AS "commandId" FROM onceward.inbox WHERE tenant_id = $1 AND message_id = $2',
    [tenantId, storedId(messageId)],
  );
  return row;
}

/** Only this person's, since a tap may name any message. */
export function textsOf(
  sql: Sql,
  tenantId: string,
  actorIds: readonly string[],
  ids: readonly string[],
): Promise<{ id: string; text: string }[]> {
  return sql.query(
    `SELECT message_id AS id, message -> 'content' ->> 'text' AS text FROM onceward.inbox
     WHERE tenant_id = $1 AND message_id = ANY($2) AND actor_id = ANY($3)
       AND message -> 'content' ->> 'text' IS NOT NULL
     ORDER BY written_at, seq`,
    [tenantId, ids, actorIds],
  );
}

/** Ties to a command the earlier messages that it was put together from. */
export async function linkMessages(
  sql: Sql,
  tenantId: string,
  ids: readonly string[],
  commandId: string,
): Promise<void> {
  await sql.query(
    'UPDATE onceward.inbox SET command_id = $3 WHERE tenant_id = $1 AND message_id = ANY($2) AND command_id IS NULL',
    [tenantId, ids, commandId],
  );
}

export function refusedMessages(
  sql: Sql,
  { tenant_id, actor_id }: Conversation,
  since: Date,
  limit: number,
): Promise<RefusedMessage[]> {
  return sql.query(
    `SELECT refusal, message -> 'content' ->> 'text' AS text, written_at FROM onceward.inbox
     WHERE tenant_id = $1 AND actor_id = $2 AND refusal IS NOT NULL AND written_at > $3
     ORDER BY written_at DESC, seq DESC LIMIT $4`,
    [tenant_id, actor_id, since, limit],
  );
}

export async function moveMessage(
  sql: Sql,
  { tenant_id, actor_id }: Conversation,
  messageId: string,
): Promise<void> {
  const text = 'UPDATE onceward.inbox SET actor_id = $2 WHERE tenant_id = $1 AND message_id = $3';
  await sql.query(text, [tenant_id, actor_id, messageId]);
}

/** Gives an actor the waiting messages of those that proved to be the same person. */
export async function moveWaiting(
  sql: Sql,
  { tenant_id, actor_id }: Conversation,
  from: readonly string[],
): Promise<void> {
  await sql.query(
    'UPDATE onceward.inbox SET actor_id = $2 WHERE tenant_id = $1 AND actor_id = ANY($3) AND handled < deliveries',
    [tenant_id, actor_id, from],
  );
}
