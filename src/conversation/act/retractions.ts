// The turn of an edit or a deletion.
import { replacementOf, withStory } from '../../engine/command/history/story.ts';
import { lockView } from '../../engine/command/work.ts';
import { tellWatchers } from '../../engine/confirm/answer.ts';
import { possiblyRetracted, restrictWaiting } from '../../engine/confirm/edited-messages.ts';
import { withdrawUnsent } from '../../engine/settle/effect-outcome.ts';
import { answer, proceed } from '../../engine/stages.ts';
import { cameToNothing, isAwaiting } from '../../protocol/lifecycle.ts';
import { statusFor } from '../../reports/commands.ts';
import { said, silence, type Chat, type Result } from '../chat.ts';
import { laterDraft } from '../draft.ts';
import { withWaiting } from '../say/lists.ts';
import { tellStanding } from '../say/outcome/standing.ts';

type Kind = 'edit' | 'revoke';

/** WhatsApp did not say which message it was, so it may be that of anything that still waits. */
async function retractUnnamed(chat: Chat, kind: Kind): Promise<Result> {
  const { work, origin, reader } = chat;
  for (const stage of await restrictWaiting(work, origin.caller))
    await work.engine.tell(
      work,
      origin.caller.id,
      await tellWatchers(work, await proceed(work, stage)),
    );
  for (const { id } of await possiblyRetracted(work, origin.caller)) {
    const view = await lockView(work, id);
    if (view) await withdrawUnsent(work, view);
  }
  const text = kind === 'edit' ? reader.words.chat.editedUnknown : reader.words.chat.unreadable;
  return (await withWaiting(chat, text)) ?? said(text);
}

async function retractCommand(chat: Chat, kind: Kind, id: string): Promise<Result | undefined> {
  const { work, origin, reader } = chat;
  const first = await work.commands.find(id);
  const status =
    first && (await statusFor(work, origin.caller, (await replacementOf(work, first)).id));
  if (status?.kind !== 'status') return undefined;
  const { edited, editedCommand, deletedCommand } = reader.words.chat;
  if (status.own && isAwaiting(status.record.state)) {
    const discarded = await answer(work, origin.caller, status, { verb: 'discard', via: 'code' });
    const outcome = await withStory(work, discarded);
    if (kind === 'revoke' || outcome.kind !== 'news') return discarded;
    return { ...said(tellStanding(reader, outcome, edited)), about: outcome.record.id };
  }
  // They are told of the failure that this makes.
  if (status.own && (await withdrawUnsent(work, status)))
    return kind === 'edit' ? said(edited) : silence(chat);
  const didNothing = cameToNothing(status.story?.state ?? status.record.state);
  if (didNothing && kind === 'revoke') return silence(chat);
  const remark = kind === 'revoke' ? deletedCommand : didNothing ? edited : editedCommand;
  return { ...said(tellStanding(reader, status, remark)), about: status.record.id };
}

export async function retract(chat: Chat, kind: Kind, originalId: string): Promise<Result> {
  const { memory, reader } = chat;
  if (originalId === '') return retractUnnamed(chat, kind);
  const original = await memory.message(originalId);
  const result = original?.commandId && (await retractCommand(chat, kind, original.commandId));
  if (result) return result;
  if (original && memory.draft?.messages?.includes(original.id) && !laterDraft(chat))
    return said(kind === 'edit' ? reader.words.chat.edited : reader.words.chat.draftDropped);
  return kind === 'edit' ? said(reader.words.chat.edited, memory.draft) : silence(chat);
}
