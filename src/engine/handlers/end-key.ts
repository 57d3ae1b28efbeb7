// A handler's `endKey`: after "order, cancel", the same order is a new command.
import { endedBy } from '../../evidence/query.ts';
import { attest } from '../../evidence/records.ts';
import { cameToNothing } from '../../protocol/lifecycle.ts';
import { timeOfUuid } from '../../values/ids.ts';
import { after, earliest, SECOND } from '../../values/time.ts';
import { tellTakenBack } from '../command/conclude.ts';
import {
  areAttemptsAtOneThing,
  otherLiveAttempt,
  wasTakenBack,
} from '../command/history/lineage.ts';
import type { RunResult } from '../command/outcome.ts';
import { familyOf, subjectOf, type CommandRecord } from '../command/record.ts';
import { lockView, update, viewOf, type Work } from '../command/work.ts';
import type { EndsKeys } from '../handler-api.ts';

const MOST_KEYS = 100;

/** What may become of the earlier command. Of two that one handler says, the later in this list counts. */
const FATES = ['changed_later', 'cancelled_in_part', 'cancelled'] as const;
type Fate = (typeof FATES)[number];

const graver = (a: Fate, b: string | null | undefined): Fate =>
  FATES.findLast((fate) => fate === a || fate === b) ?? a;

/** Ends the windows of all the attempts at one thing, since a failure that was retried holds the key. */
async function endWindows(
  work: Work,
  record: CommandRecord,
  reason: 'cancelled' | 'changed' | 'redone',
  by: CommandRecord,
  writtenAt: Date,
): Promise<void> {
  // Resends are judged by when they were written, so the window ends when its cause was written.
  const endsAt = earliest(work.now, after(writtenAt, SECOND));
  for (const attempt of await work.commands.family(familyOf(record))) {
    const view = areAttemptsAtOneThing(attempt, record) && (await lockView(work, attempt.id));
    if (!view || !view.record.ttl_expires_at) continue;
    attest(work, subjectOf(attempt, by.actor_id), 'window.ended', { reason, by_command_id: by.id });
    // The row goes on holding its key, which is how a resend finds the repeats that are still live.
    update(work, view, { ttl_expires_at: earliest(view.record.ttl_expires_at, endsAt) });
  }
}

async function end(work: Work, id: string, by: CommandRecord, fate: Fate): Promise<void> {
  const target = await work.commands.lock(id);
  if (target?.state !== 'executed' || target.reason === 'cancelled') return;
  if (fate === 'changed_later')
    attest(work, subjectOf(by), 'change.recorded', { of_command_id: id });
  else {
    const data = { of_command_id: id, in_part: fate === 'cancelled_in_part' };
    attest(work, subjectOf(by), 'cancellation.recorded', data);
  }
  await endWindows(
    work,
    target,
    fate === 'changed_later' ? 'changed' : 'cancelled',
    by,
    work.writtenAt,
  );
  const ended = await lockView(work, id);
  if (!ended) return;
  const { definition, record } = update(work, ended, { reason: graver(fate, target.reason) });
  // The news is of this command's doing, whatever earlier ones did.
  await tellTakenBack(work, { definition, record: { ...record, reason: fate } }, by);
}

/** The first command with the words of a cancelled one that has run since the cancel, and stands or may. */
async function rerunOf(
  work: Work,
  cancelled: CommandRecord,
  by: CommandRecord,
): Promise<CommandRecord | undefined> {
  const endedAt = ({ outcome_ref }: CommandRecord): Date =>
    outcome_ref === null ? work.now : timeOfUuid(outcome_ref);
  const isRerun = (other: CommandRecord): boolean =>
    other.undo_of === null &&
    !cameToNothing(other.state) &&
    !wasTakenBack(other) &&
    !areAttemptsAtOneThing(other, cancelled) &&
    other.changed_at !== null &&
    other.changed_at >= (by.changed_at ?? by.created_at) &&
    endedAt(other) >= endedAt(by);
  const family = await work.commands.family(familyOf(cancelled));
  let rerun = family.find(isRerun);
  for (const resent of await work.commands.startedLaterWithKey(family[0] ?? cancelled))
    rerun ??= (await work.commands.family(familyOf(resent))).find(isRerun);
  return rerun;
}

/**
 * After "charge, void, charge", a second void is a new command: a cancel's key ends once what it
 * cancelled has run again, and so does a change's. This is asked when the key is hit, so that a first
 * command pays nothing for it. Resolves to whether the holder's window has ended.
 */
export async function endIfRedone(work: Work, holder: CommandRecord): Promise<boolean> {
  if (!holder.ttl_expires_at || !(await viewOf(work, holder)).definition.handler) return false;
  const by = cameToNothing(holder.state) ? await otherLiveAttempt(work, holder) : holder;
  if (by?.state !== 'executed') return false;
  for (const { id } of await endedBy(work.tx, work.tenant.id, by.id)) {
    const cancelled = await work.commands.find(id);
    const rerun = cancelled && (await rerunOf(work, cancelled, by));
    // A resend that was written before the rerun is still the first cancel's duplicate.
    if (!rerun?.changed_at || work.writtenAt < rerun.changed_at) continue;
    await endWindows(work, by, 'redone', rerun, rerun.changed_at);
    return true;
  }
  return false;
}

/** Runs a handler with `endKey`, and ends the keys that it named if it succeeds. */
export async function endingKeys(
  work: Work,
  by: CommandRecord,
  run: (endKey: EndsKeys['endKey']) => Promise<RunResult>,
): Promise<RunResult> {
  const fates = new Map<string, Fate>();
  const runResult = await run((id, options) => {
    if (typeof id !== 'string' || !/^C-[0-9A-Z]{12}$/.test(id))
      throw new TypeError('endKey takes the commandId of an earlier call');
    const { inPart, changed } = options ?? {};
    const fate =
      inPart === true ? 'cancelled_in_part' : changed === true ? 'changed_later' : 'cancelled';
    fates.set(id, graver(fate, fates.get(id)));
    if (fates.size > MOST_KEYS) throw new RangeError(`A command ends at most ${MOST_KEYS} keys`);
  });
  for (const id of runResult.ok ? [...fates.keys()].sort() : [])
    await end(work, id, by, fates.get(id) ?? 'cancelled');
  return runResult;
}
