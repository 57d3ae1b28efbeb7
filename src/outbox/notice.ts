// The template that tells someone outside their window that a message waits for them.
import { liveRegistry } from '../engine/command/work.ts';
import type { Conversation } from '../protocol/chat/conversation.ts';
import type { Sql } from '../store/sql.ts';
import type { Sending } from '../whatsapp/cloud-api.ts';
import { NO_SUCH_TEMPLATE } from '../whatsapp/errors.ts';
import { templateLanguage } from '../whatsapp/template.ts';
import { errorOf, send, type Route } from './send.ts';

/** Not after STOP, nor if something else that is held has had one since they last wrote. */
export async function needsNotice(
  sql: Sql,
  { tenant_id, actor_id, id }: Conversation & { readonly id: string },
): Promise<boolean> {
  const held = (table: string): string =>
    `SELECT FROM onceward.${table} WHERE tenant_id = $1 AND actor_id = $2 AND id <> $3 AND state = 'held'
       AND heard_at IS NOT DISTINCT FROM (SELECT heard_at FROM onceward.conversations WHERE tenant_id = $1 AND actor_id = $2)`;
  const hindrances = await sql.query(
    `SELECT FROM onceward.actors WHERE tenant_id = $1 AND id = $2 AND (consent -> 'all' ->> 'stopped')::bool
     UNION ALL ${held('outbox')} UNION ALL ${held('notifications')} AND sent_as = 'notice' LIMIT 1`,
    [tenant_id, actor_id, id],
  );
  return hindrances.length === 0;
}

/** In the person's language, or in the registry's if they have shown none or the template lacks theirs. */
export async function sendNotice(route: Route, language: string | null): Promise<Sending> {
  const { tenantId, noticeTemplate: template = '' } = route.number;
  const sendIn = (code: string): Promise<Sending> =>
    send(route, { template, language: templateLanguage(code) });
  const usual = (await liveRegistry(route.engine, tenantId)).language;
  const theirs = language ?? usual;
  const sending = await sendIn(theirs);
  return errorOf(sending)?.code === NO_SUCH_TEMPLATE && theirs !== usual ? sendIn(usual) : sending;
}
