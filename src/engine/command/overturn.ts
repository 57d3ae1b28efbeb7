// A command that was told as done, and does not stand after all. Its records stay, and gain one.
import { endedBy, endersOf } from '../../evidence/query.ts';
import { attest } from '../../evidence/records.ts';
import type { Json } from '../../values/json.ts';
import type { View } from './outcome.ts';
import { audienceOf, subjectOf, type CommandRecord } from './record.ts';
import { lockView, tellAll, update, type Work } from './work.ts';

/** Whoever heard that it was taken back hears that it stands, unless they hear of `by` anyway. */
async function tellItStands(work: Work, view: View, by: CommandRecord): Promise<void> {
  const others = audienceOf(view.record).filter((id) => !audienceOf(by).includes(id));
  await tellAll(work, others, { kind: 'stands_again', by: by.id, ...view });
}

/** The undo has come back, so what it undid stands again. */
async function reinstate(work: Work, undo: CommandRecord): Promise<void> {
  const original = undo.undo_of === null ? undefined : await lockView(work, undo.undo_of);
  if (original?.record.state !== 'compensated') return;
  const subject = subjectOf(original.record);
  const outcome_ref = attest(work, subject, 'execution.reinstated', { by_command_id: undo.id });
  const reason = await reasonLeft(work, original.record.id);
  await tellItStands(
    work,
    update(work, original, { state: 'executed', reason, outcome_ref }),
    undo,
  );
}

/** A command's reason, by those that cancelled or changed it and still stand. */
async function reasonLeft({ tx, tenant, commands }: Work, id: string): Promise<string | null> {
  for (const how of ['cancelled', 'changed'] as const)
    for (const byId of await endersOf(tx, tenant.id, id, how))
      if ((await commands.find(byId))?.state === 'executed')
        return how === 'changed' ? 'changed_later' : 'cancelled_in_part';
  return null;
}

/** A refund has come back, so the payment that its handler cancelled is no longer wholly so. */
async function withdrawCancellations(work: Work, by: CommandRecord): Promise<void> {
  for (const { id, isChange } of await endedBy(work.tx, work.tenant.id, by.id)) {
    // A change may well stand though its fee has come back.
    const view = isChange ? undefined : await lockView(work, id);
    if (view?.record.state !== 'executed') continue;
    attest(work, subjectOf(view.record), 'cancellation.withdrawn', { by_command_id: by.id });
    const reason = await reasonLeft(work, id);
    await tellItStands(work, update(work, view, { reason }), by);
  }
}

/** Its window stays as it was, so a resend hears of this and pays nothing unasked. */
export async function overturned(
  work: Work,
  view: View,
  reason: string,
  result: Json,
): Promise<View> {
  const { record } = view;
  const window_ends_at = (record.holds_key && record.ttl_expires_at?.toISOString()) || null;
  const data = { reason, window_ends_at, corrects: record.outcome_ref ?? undefined };
  const outcome_ref = attest(work, subjectOf(record), 'execution.failed', data);
  const changes = { state: 'failed', reason, result, outcome_ref, holds_recovery: false } as const;
  const failed = update(work, view, changes);
  await reinstate(work, record);
  await withdrawCancellations(work, record);
  return failed;
}
