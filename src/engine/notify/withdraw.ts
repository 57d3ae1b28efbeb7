// Takes back a notification that has not gone yet, as when the appointment that it recalls is cancelled.
import { attest } from '../../evidence/records.ts';
import { UNSENT_STATES } from '../../protocol/chat/notification.ts';
import type { Work } from '../command/work.ts';
import { findRecipient, lockRecipient } from './notify.ts';
import type { NamedKey } from './request.ts';

async function withdrawWhere(work: Work, where: string, values: readonly unknown[]): Promise<void> {
  const rows = await work.tx.query<{
    id: string;
    name: string;
    actor_id: string;
    command_id: string | null;
  }>(
    `UPDATE onceward.notifications SET state = 'suppressed', reason = 'withdrawn'
     WHERE tenant_id = $1 AND state = ANY($2) AND ${where} RETURNING id, name, actor_id, command_id`,
    [work.tenant.id, UNSENT_STATES, ...values],
  );
  for (const { id, name, ...subject } of rows) {
    const data = { notification_id: id, name, reason: 'withdrawn' };
    attest(work, subject, 'notification.suppressed', data);
  }
}

export function withdrawById(work: Work, id: string): Promise<void> {
  return withdrawWhere(work, 'id = $3', [id]);
}

export async function withdrawByKey(work: Work, { to, keyDigest }: NamedKey): Promise<void> {
  // By their id, since locking an unknown phone would make an actor of it.
  const known = await findRecipient(work.tx, work.tenant.id, to);
  const person = known && (await lockRecipient(work, { id: known.id }));
  if (!person) return;
  const ids = [person.id, ...person.former_ids];
  await withdrawWhere(work, 'actor_id = ANY($3) AND key_digest = $4', [ids, keyDigest]);
}
