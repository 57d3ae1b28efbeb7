// Takes back a notification that has not gone yet, as when the appointment that it recalls is cancelled.
import { attest } from '../../evidence/records.ts';
import {
  UNSENT_STATES,
  WITHDRAWN_WHILE_SENDING,
  type NotificationState,
} from '../../protocol/chat/notification.ts';
import type { Work } from '../command/work.ts';
import { findRecipient, lockRecipient } from './notify.ts';
import type { NamedKey } from './request.ts';

interface Withdrawn {
  readonly id: string;
  readonly name: string;
  readonly state: NotificationState;
  readonly reason: string;
  readonly actor_id: string;
  readonly command_id: string | null;
}

/** One that Meta has accepted stays `sent`. Its reason keeps it from a new try, should Meta then fail it. */
async function withdrawWhere(work: Work, where: string, values: readonly unknown[]): Promise<void> {
  const rows = await work.tx.query<Withdrawn>(
    `UPDATE onceward.notifications SET state = CASE state WHEN 'sent' THEN state ELSE 'suppressed' END,
       reason = CASE WHEN sent_as IN ('message', 'template') AND failed_attempt < attempts
         THEN '${WITHDRAWN_WHILE_SENDING}' ELSE 'withdrawn' END
     WHERE tenant_id = $1 AND state = ANY($2) AND ${where}
     RETURNING id, name, state, reason, actor_id, command_id`,
    [work.tenant.id, [...UNSENT_STATES, 'sent'], ...values],
  );
  for (const { id, name, state, reason, ...subject } of rows)
    if (state === 'suppressed')
      attest(work, subject, 'notification.suppressed', { notification_id: id, name, reason });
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
