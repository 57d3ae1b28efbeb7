// `until_target_changes`: in "price 4, price 5, price 4", the third command must run, though its key is the first's.
import { attest } from '../../evidence/records.ts';
import { nameOf } from '../../protocol/envelope.ts';
import { targetKeyOf } from '../../protocol/key.ts';
import { isAwaiting } from '../../protocol/lifecycle.ts';
import { after, isOlder } from '../../values/time.ts';
import type { View } from './outcome.ts';
import { subjectOf, type CommandRecord } from './record.ts';
import { update, viewOf, type Work } from './work.ts';

/** Commands on one target take effect one at a time, so that "the last change" means something. */
export async function lockTarget(work: Work, targetKey: string | null): Promise<void> {
  if (targetKey) await work.tx.lock(`target/${work.tenant.id}/${targetKey}`);
}

/** Whether the target has changed since this message was written. */
export async function hasTargetChanged(work: Work, { record, definition }: View): Promise<boolean> {
  if (!record.target_key || !definition.untilTargetChanges) return false;
  await lockTarget(work, record.target_key);
  const changed = await work.commands.lastChange(record.target_key);
  return changed !== null && isOlder(work.writtenAt, changed);
}

/** Frees the key of a command whose lock is held, since its target has changed. */
export function endWindow(work: Work, view: View, by: CommandRecord | null): void {
  const data = { reason: 'target_changed', by_command_id: by?.id ?? null } as const;
  attest(work, subjectOf(view.record, by?.actor_id), 'window.ended', data);
  update(work, view, { holds_key: false });
}

/** Ends the windows that last only until this target changes. */
export async function targetChanged(
  work: Work,
  targetKey: string,
  by: CommandRecord | null,
): Promise<void> {
  for (const record of await work.commands.lockHoldersOn(targetKey)) {
    const view = await viewOf(work, record);
    if (record.id !== by?.id && view.definition.untilTargetChanges) endWindow(work, view, by);
  }
}

/** Whether every revision since the command's own is known to have `until_target_changes` for it. */
async function wasAlwaysWatched(work: Work, { envelope }: CommandRecord): Promise<boolean> {
  const { engine, tx, tenant } = work;
  const since = await engine.revisions.between(
    tx,
    tenant.id,
    envelope.registry_revision,
    tenant.registry_revision,
  );
  return (
    since?.every(({ commands }) => commands.get(nameOf(envelope))?.untilTargetChanges) ?? false
  );
}

/**
 * A key from before its command had `until_target_changes` was not ended as its target changed. So
 * this is asked when such a key is hit. Resolves to whether the holder's window has ended.
 */
export async function endIfTargetChanged(work: Work, holder: CommandRecord): Promise<boolean> {
  const live = work.registry.commands.get(nameOf(holder.envelope));
  if (!live?.untilTargetChanges || live.builtIn || isAwaiting(holder.state)) return false;
  if (await wasAlwaysWatched(work, holder)) return false;
  await lockTarget(work, targetKeyOf(holder.envelope));
  // A command may have been sent before the holder, and answered after it.
  const { confirmTtlMs, approvalTtlMs } = work.engine;
  const sentSince = after(holder.created_at, -2 * confirmTtlMs - approvalTtlMs);
  const by = await work.commands.changeAfter(holder, sentSince);
  // A resend that was written before the change is still the holder's duplicate.
  if (!by?.changed_at || isOlder(work.writtenAt, by.changed_at)) return false;
  endWindow(work, await viewOf(work, holder), by);
  return true;
}
