// A discard stops what the person means by it, for as long as nothing has left for a provider.
import { storyFor } from '../../../engine/command/history/standing.ts';
import { replacementOf, storyOf } from '../../../engine/command/history/story.ts';
import type { View } from '../../../engine/command/outcome.ts';
import { subjectOf } from '../../../engine/command/record.ts';
import { isOwner } from '../../../engine/command/rights/permissions.ts';
import { lockView } from '../../../engine/command/work.ts';
import type { Given } from '../../../engine/confirm/answer.ts';
import { withdrawUnsent } from '../../../engine/settle/effect-outcome.ts';
import { answer } from '../../../engine/stages.ts';
import { attest } from '../../../evidence/records.ts';
import { isUnderWay, statusOf } from '../../../protocol/lifecycle.ts';
import { said, silence, type Chat, type Result } from '../../chat.ts';
import { tellStanding } from '../../say/outcome/standing.ts';
import { quotedCommand } from './find-question.ts';

/** The old Discard button also stands for the prompt that replaced its own. */
async function meantBy({ work }: Chat, view: View, isTyped: boolean): Promise<View> {
  const { record } = view;
  if (statusOf(record.state) === 'in_progress') return view;
  // "Failed → In progress" is shown under the first id, so that is the one that people type or quote.
  const current = isTyped ? (await storyOf(work, view)).current.record : record;
  const meant = isUnderWay(current.state) ? current : await replacementOf(work, record);
  return (meant.id !== record.id && (await lockView(work, meant.id))) || view;
}

/** The command's lock is held. */
export async function discard(chat: Chat, named: View, given: Given): Promise<Result> {
  const { work, origin, reader } = chat;
  const { caller } = origin;
  const isTyped = 'via' in given && given.via !== 'button';
  const meant = isOwner(caller, named.record) ? await meantBy(chat, named, isTyped) : named;
  const view = isOwner(caller, meant.record) ? meant : named;
  const { record } = view;
  if (!isOwner(caller, record) || !isUnderWay(record.state))
    return answer(work, caller, view, given);

  if (await withdrawUnsent(work, view)) {
    attest(work, subjectOf(record, caller.id), 'confirmation.discarded', {});
    // They are told of the failure that this makes.
    return silence(chat);
  }
  const standing = await storyFor(work, caller, view);
  const reply = tellStanding(reader, standing, reader.words.command.cannotStop);
  return { ...said(reply, chat.memory.draft), about: record.id };
}

/** A `no` that quotes a message which asked nothing, such as "this is taking longer than usual". */
export async function discardQuoted(chat: Chat): Promise<Result | undefined> {
  const { work, origin, incoming } = chat;
  if (incoming.quotes === undefined || incoming.isForeign) return undefined;
  const id = await quotedCommand(chat, incoming.quotes);
  const view = id === null ? undefined : await lockView(work, id);
  if (!view || !isOwner(origin.caller, view.record)) return undefined;
  const { record } = await meantBy(chat, view, true);
  return isUnderWay(record.state)
    ? discard(chat, view, { verb: 'discard', via: 'yes' })
    : undefined;
}
