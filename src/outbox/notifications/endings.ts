// The steps of a notification that leave evidence. Each takes a row whose lock is held.
import { raiseAlert } from '../../engine/command/monitoring/alerts.ts';
import type { Work } from '../../engine/command/work.ts';
import { attest } from '../../evidence/records.ts';
import { WITHDRAWN_WHILE_SENDING } from '../../protocol/chat/notification.ts';
import { change, type NotificationRow } from './rows.ts';

const subjectOf = ({ actor_id, command_id }: NotificationRow) => ({ actor_id, command_id });
const named = ({ id, name }: NotificationRow) => ({ notification_id: id, name });

/** Statuses repeat, skip steps and come in any order, so this only moves forward. Delivered beats failed. */
export async function advance(
  work: Work,
  row: NotificationRow,
  state: 'sent' | 'delivered',
  as: 'message' | 'template',
): Promise<void> {
  if (row.state === 'delivered' || row.state === state) return;
  const [subject, data] = [subjectOf(row), { ...named(row), as }];
  if (row.state !== 'sent') attest(work, subject, 'notification.sent', data);
  if (state === 'delivered') attest(work, subject, 'notification.delivered', data);
  // Meta may yet fail one that it has accepted, and a withdrawal must still hold then.
  const reason = state === 'sent' && row.reason === WITHDRAWN_WHILE_SENDING ? row.reason : null;
  await change(work.tx, row, { state, sent_as: as, reason, error_code: null });
}

export async function suppress(
  work: Work,
  row: NotificationRow,
  reason: 'opted_out' | 'unreachable' | 'erased' | 'duplicate' | 'withdrawn',
): Promise<void> {
  await change(work.tx, row, { state: 'suppressed', reason });
  attest(work, subjectOf(row), 'notification.suppressed', { ...named(row), reason });
}

export async function giveUp(
  work: Work,
  row: NotificationRow,
  reason: 'refused' | 'expired',
): Promise<void> {
  const { actor_id: actorId, command_id: commandId, error_code: code } = row;
  await change(work.tx, row, { state: 'failed', reason });
  attest(work, subjectOf(row), 'notification.failed', { ...named(row), reason, error_code: code });
  await raiseAlert(work, { kind: 'notification_undeliverable', actorId, commandId, code });
}
