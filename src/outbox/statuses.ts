// What Meta reports of the replies that it accepted. Statuses repeat, skip steps and come in any order.
import type { Conversation } from '../protocol/chat/conversation.ts';
import { inLockOrder } from '../store/rows.ts';
import type { Sql } from '../store/sql.ts';
import type { InboundStatus } from '../whatsapp/inbound.ts';
import type { Claimed } from './replies.ts';

export interface Report extends InboundStatus {
  readonly tenantId: string;
}

/** Delivered beats failed. */
const RANKS = ['queued', 'held', 'sent', 'failed', 'delivered', 'read'];
const UUID = '[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}';
const REPLY = new RegExp(`^${UUID}$`);
const NOTICE = new RegExp(`^notice (${UUID}) (\\d{1,9})$`);

/** Later news of the same command has gone out, so sending `o` now would make it the last word. */
export const IS_OUTDATED = `EXISTS (
  SELECT FROM onceward.outbox x
  WHERE x.tenant_id = o.tenant_id AND x.command_id = o.command_id AND x.actor_id = o.actor_id
    AND x.created_at > o.created_at AND (x.leased OR x.state IN ('sent', 'delivered', 'read')))`;

/** Names the attempt too, so that a notice's late status cannot hold a reply that was freed since. */
export function noticeOf({ id, attempts }: Pick<Claimed, 'id' | 'attempts'>): string {
  return `notice ${id} ${attempts}`;
}

export function noticeNamedBy({ callbackData }: InboundStatus): [id?: string, attempts?: string] {
  const [, id, attempts] = NOTICE.exec(callbackData ?? '') ?? [];
  return [id, attempts];
}

export function isOfNotice({ callbackData }: InboundStatus): boolean {
  return NOTICE.test(callbackData ?? '');
}

export function isOfReply({ callbackData }: InboundStatus): boolean {
  return REPLY.test(callbackData ?? '');
}

/** Moves replies forward only. Returns the conversations whose next reply may now go. */
export function recordProgress(sql: Sql, reports: readonly Report[]): Promise<Conversation[]> {
  const best = [...reports].sort((a, b) => RANKS.indexOf(a.status) - RANKS.indexOf(b.status));
  const rows = new Map(
    best.map((report) => [`${report.tenantId}/${report.callbackData ?? ''}`, report]),
  );
  return sql.query(
    `WITH moved AS (
       UPDATE onceward.outbox o SET state = n.status, message_id = n."messageId", leased = false
       FROM jsonb_to_recordset($1) AS n ("tenantId" text, "callbackData" uuid, "messageId" text, status text)
       WHERE o.tenant_id = n."tenantId" AND o.id = n."callbackData"
         AND array_position($2::text[], o.state) < array_position($2::text[], n.status)
         AND (n.status <> 'sent' OR n."messageId" <> ALL (o.failed_ids))
       RETURNING o.tenant_id, o.actor_id, o.id)
     SELECT DISTINCT tenant_id, actor_id FROM moved m WHERE EXISTS (
       SELECT FROM onceward.outbox x
       WHERE x.tenant_id = m.tenant_id AND x.actor_id = m.actor_id AND x.id <> m.id AND x.state IN ('queued', 'held'))`,
    [inLockOrder(rows.values(), ({ callbackData }) => callbackData ?? ''), RANKS],
  );
}
