// Decides in which form a person's next notification goes, if it goes now at all.
import { findActor, type Actor } from '../../access/actors.ts';
import type { NotificationContent, Work } from '../../engine/command/work.ts';
import { situationOf, whyNotTo } from '../../engine/notify/notify.ts';
import type { Conversation } from '../../protocol/chat/conversation.ts';
import { WITHDRAWN_WHILE_SENDING } from '../../protocol/chat/notification.ts';
import { after, DAY, SECOND } from '../../values/time.ts';
import { needsNotice } from '../notice.ts';
import { KEEP_TRYING } from '../retry-policy.ts';
import { giveUp, suppress } from './endings.ts';
import { change, lockNextDue, type Form, type NotificationRow } from './rows.ts';

/** Outlasts the two sends that an attempt may make. If this process dies, it is then due again. */
const LEASE = 40 * SECOND;

export interface Claim {
  readonly row: NotificationRow;
  readonly content: NotificationContent;
  readonly person: Actor;
  readonly form: Form;
}

export interface Circumstances {
  readonly hasNotice: boolean;
  /** Until when the number sends no templates. */
  readonly templatesWaitUntil: Date | undefined;
}

export function expiryOf({ created_at, expires_at }: NotificationRow): Date {
  const lastTry = after(created_at, KEEP_TRYING);
  return expires_at && expires_at < lastTry ? expires_at : lastTry;
}

async function windowOf(
  { tx, now }: Work,
  row: NotificationRow,
): Promise<Pick<NotificationRow, 'heard_at' | 'shut_out'> & { readonly isOpen: boolean }> {
  const [chat] = await tx.query<{ heard_at: Date; last_written_at: Date }>(
    'SELECT heard_at, last_written_at FROM onceward.conversations WHERE tenant_id = $1 AND actor_id = $2',
    [row.tenant_id, row.actor_id],
  );
  const shut_out = row.shut_out && row.heard_at?.getTime() === chat?.heard_at.getTime();
  const looksOpen = chat !== undefined && now < after(chat.last_written_at, DAY);
  return { heard_at: chat?.heard_at ?? null, shut_out, isOpen: looksOpen && !shut_out };
}

async function prepare(
  work: Work,
  row: NotificationRow,
  content: NotificationContent,
  { hasNotice, templatesWaitUntil }: Circumstances,
): Promise<Partial<NotificationRow>> {
  const { isOpen, ...window } = await windowOf(work, row);
  const attempt = (sent_as: Form): Partial<NotificationRow> => ({
    ...window,
    // A notice is no try of the notification itself, which goes as soon as the person writes.
    state: sent_as === 'notice' ? 'held' : 'queued',
    sent_as,
    attempts: row.attempts + 1,
    attempted_at: work.now,
    due_at: after(work.now, LEASE),
  });
  if (isOpen) return attempt('message');
  const held = { ...window, state: 'held', sent_as: null } as const;
  if (!content.template && !(hasNotice && (await needsNotice(work.tx, row))))
    return { ...held, due_at: expiryOf(row) };
  if (templatesWaitUntil) return { ...held, due_at: templatesWaitUntil };
  return attempt(content.template ? 'template' : 'notice');
}

/** Two actors may each have been given one for the same key before they proved to be one person. */
async function isSecond(work: Work, person: Actor, row: NotificationRow): Promise<boolean> {
  if (person.former_ids.length === 0) return false;
  return (await situationOf(work.tx, work, person, row.key_digest)).holder?.id !== row.id;
}

/** `handled`: one was due, and there is nothing to send for it now. */
export async function claimNext(
  work: Work,
  conversation: Conversation,
  circumstances: Circumstances,
): Promise<Claim | 'handled' | 'none'> {
  const { tx, tenant, now } = work;
  const due = await lockNextDue(tx, conversation, now);
  const person = due && (await findActor(tx, tenant.id, due.actor_id));
  if (!due || !person) return 'none';
  const { content } = due;
  const hindrance = content ? whyNotTo(person, content.category) : 'erased';
  if (hindrance) await suppress(work, due, hindrance);
  else if (due.reason === WITHDRAWN_WHILE_SENDING) await suppress(work, due, 'withdrawn');
  else if (await isSecond(work, person, due)) await suppress(work, due, 'duplicate');
  else if (now >= expiryOf(due)) await giveUp(work, due, 'expired');
  else if (content) {
    const theirs = { ...due, actor_id: person.id };
    const changes = await prepare(work, theirs, content, circumstances);
    const row = await change(tx, due, { ...changes, actor_id: person.id });
    if (row.sent_as) return { row, content, person, form: row.sent_as };
  }
  return 'handled';
}
