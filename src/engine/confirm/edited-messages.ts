// An edit or a deletion undoes nothing that ran, and stops what has not.
import type { Caller } from '../../access/caller.ts';
import { attest } from '../../evidence/records.ts';
import { after, isOlder, MINUTE } from '../../values/time.ts';
import { replacementOf } from '../command/history/story.ts';
import type { Stage } from '../command/next.ts';
import { hasLapsed, openChallenge, subjectOf, type CommandRecord } from '../command/record.ts';
import { lockView, update, type Retraction, type Work } from '../command/work.ts';

/** WhatsApp lets a message be edited for this long. */
const EDITABLE_FOR = 15 * MINUTE;
const MOST_UNDER_WAY = 1000;

/** Whether a retraction that names no message, written at this time, may be of the command's. */
function mayBeOf({ envelope: { source }, state }: CommandRecord, writtenAt: Date): boolean {
  if (source.channel !== 'whatsapp' || isOlder(writtenAt, source.written_at)) return false;
  // An approver or a provider may take a day, and that must not start over with each unrelated edit.
  const isSlow = state === 'awaiting_approval' || state === 'executing';
  return !isSlow || writtenAt <= after(source.written_at, EDITABLE_FOR);
}

/** A retraction that has reached us and may concern this command, though its own turn is yet to come. */
export async function retractionAgainst(
  work: Work,
  owner: Caller,
  record: CommandRecord,
): Promise<Retraction | undefined> {
  const retractions = (await work.retractionsOf?.(owner.ids)) ?? [];
  for (const retraction of retractions) {
    const named =
      retraction.commandId === null ? undefined : await work.commands.find(retraction.commandId);
    if (named && (await replacementOf(work, named)).id === record.id) return retraction;
  }
  return retractions.find(({ isNamed, writtenAt }) => !isNamed && mayBeOf(record, writtenAt));
}

/**
 * For a retraction that names no message. Open prompts then need their button or code. Commands
 * that wait for a step-up must be confirmed again, and are returned with that stage.
 */
export async function restrictWaiting(work: Work, owner: Caller): Promise<Stage[]> {
  const toAskAgain: Stage[] = [];
  for (const { id } of await work.commands.awaiting(owner.ids)) {
    const view = await lockView(work, id);
    const challenge = view && !hasLapsed(view.record, work.now) && openChallenge(view.record);
    if (!challenge || !mayBeOf(view.record, work.writtenAt)) continue;
    if (view.record.state !== 'awaiting_confirmation')
      toAskAgain.push({ stage: 'ask_again', owner, view, change: 'edited' });
    else if (!challenge.causes.includes('edited')) {
      attest(work, subjectOf(view.record), 'confirmation.restricted', { reason: 'edited' });
      update(work, view, { challenge: { ...challenge, causes: [...challenge.causes, 'edited'] } });
    }
  }
  return toAskAgain;
}

/** For a retraction that names no message: the commands under way that it may be of. */
export async function possiblyRetracted(work: Work, owner: Caller): Promise<CommandRecord[]> {
  const underWay = await work.commands.underWay(owner.ids, MOST_UNDER_WAY);
  return underWay.filter((record) => mayBeOf(record, work.writtenAt));
}
