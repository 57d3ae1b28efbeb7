// How the commands of one family stand to each other.
import { cameToNothing, tookEffect } from '../../../protocol/lifecycle.ts';
import type { Reason } from '../../../protocol/reasons.ts';
import { familyOf, type CommandRecord } from '../record.ts';
import type { Work } from '../work.ts';

/** The first command of a line of retries. */
export function firstAttemptId(record: CommandRecord): string {
  return record.retry_origin ?? record.id;
}

/** Whether two commands are attempts at one thing, so that only one of them may take effect. */
export function areAttemptsAtOneThing(a: CommandRecord, b: CommandRecord): boolean {
  return firstAttemptId(a) === firstAttemptId(b) || (a.undo_of !== null && a.undo_of === b.undo_of);
}

/** It took effect, and an undo or a handler has since taken all of it back. */
export function wasTakenBack({ state, reason }: CommandRecord): boolean {
  return state === 'compensated' || reason === 'cancelled';
}

/** Another attempt at the same thing that took effect, or still may. */
export async function otherLiveAttempt(
  work: Work,
  record: CommandRecord,
): Promise<CommandRecord | undefined> {
  const family = await work.commands.family(familyOf(record));
  return family.findLast(
    (other) =>
      other.id !== record.id && areAttemptsAtOneThing(other, record) && !cameToNothing(other.state),
  );
}

/** It was recorded as failed, and the provider has since said that it is working on it. */
export async function isContradicted(work: Work, { id, state }: CommandRecord): Promise<boolean> {
  return state === 'failed' && (await work.ledger.ofCommand(id))?.attention === 'contradicted';
}

/** Whether any of these took effect, or is with its provider after all. */
export async function anyActed(work: Work, attempts: readonly CommandRecord[]): Promise<boolean> {
  for (const attempt of attempts)
    if (tookEffect(attempt.state) || (await isContradicted(work, attempt))) return true;
  return false;
}

/** An undo of this command that took effect, or still may. */
export async function liveUndo(
  work: Work,
  record: CommandRecord,
): Promise<CommandRecord | undefined> {
  const family = await work.commands.family(familyOf(record));
  return family.findLast(({ undo_of, state }) => undo_of === record.id && !cameToNothing(state));
}

/**
 * Why a retry or undo has lost its reason, if it has: an outcome that it went by has been corrected.
 * It is asked before execution, and again before anything is sent.
 */
export async function whyNoLongerNeeded(
  work: Work,
  record: CommandRecord,
): Promise<Reason | undefined> {
  if (record.retry_origin === null && record.undo_of === null) return undefined;
  const family = await work.commands.family(familyOf(record));
  if (family.some(({ id, state }) => id === record.undo_of && !tookEffect(state)))
    return 'original_reversed';
  const attempts = family.filter((other) => areAttemptsAtOneThing(other, record));
  return (await anyActed(work, attempts)) ? 'original_took_effect' : undefined;
}
