// How the commands of one family stand to each other.
import { cameToNothing, tookEffect } from '../protocol/lifecycle.ts';
import { wasAdmitted } from './conclude.ts';
import { familyOf, type CommandRecord } from './record.ts';
import type { Work } from './work.ts';

/** The first command of a line of retries. */
export function lineOf(record: CommandRecord): string {
  return record.retry_origin ?? record.id;
}

/** Whether two commands are attempts at one thing, so that only one of them may take effect. */
export function areRivals(a: CommandRecord, b: CommandRecord): boolean {
  return lineOf(a) === lineOf(b) || (a.undo_of !== null && a.undo_of === b.undo_of);
}

/** Whether a later member of the family repeats, retries or undoes this one, and not another. */
export function isSequel(later: CommandRecord, record: CommandRecord): boolean {
  if (!wasAdmitted(later)) return false;
  if (later.undo_of !== record.undo_of) return later.undo_of === record.id;
  return cameToNothing(record.state) && wasAdmitted(record) ? areRivals(later, record) : true;
}

/** Another attempt at the same thing that took effect, or still may. */
export async function liveRivalOf(
  work: Work,
  record: CommandRecord,
): Promise<CommandRecord | undefined> {
  const family = await work.commands.family(familyOf(record));
  return family.findLast(
    (other) => other.id !== record.id && areRivals(other, record) && !cameToNothing(other.state),
  );
}

/** Whether any of these took effect, or is with its provider after all. */
export async function anyActed(work: Work, attempts: readonly CommandRecord[]): Promise<boolean> {
  for (const { id, state } of attempts) {
    if (tookEffect(state)) return true;
    if (state === 'failed' && (await work.ledger.ofCommand(id))?.attention === 'contradicted')
      return true;
  }
  return false;
}

/**
 * Whether a retry or undo has lost its reason, because a provider acted late on an attempt that we
 * had given up. It is asked before execution, and again before anything is sent.
 */
export async function isMoot(work: Work, record: CommandRecord): Promise<boolean> {
  if (record.retry_origin === null && record.undo_of === null) return false;
  const family = await work.commands.family(familyOf(record));
  return anyActed(
    work,
    family.filter((other) => areRivals(other, record)),
  );
}
