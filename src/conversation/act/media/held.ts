// People send the photo first and the words after it. So a file or a pin that nothing had asked for
// is held for the command that comes next. Only Meta's id of a file is held: nothing is fetched yet.
import { after, MINUTE } from '../../../values/time.ts';
import type { Attached, Chat, Recent, Result } from '../../chat.ts';
import { OPEN_FOR } from '../../say/choices.ts';

/** Those that were sent at most `within` before this message. */
export function heldBy({ memory, work }: Chat, within = OPEN_FOR): Attached[] {
  return (memory.recent?.held ?? []).filter(({ written_at }) => {
    const sentAt = new Date(written_at);
    return sentAt <= work.writtenAt && work.writtenAt <= after(sentAt, within);
  });
}

/** The photos of an album come as one message each. */
export function earlierInAlbum(chat: Chat): Attached | undefined {
  return heldBy(chat, MINUTE).find(({ attachment }) => attachment.type === 'file');
}

/** The chat, with what is held at hand. A message that quotes another of their own is about that one. */
export async function withHeld(chat: Chat): Promise<Chat> {
  const { quotes } = chat.incoming;
  const quoted = quotes === undefined ? undefined : await chat.memory.message(quotes);
  const atHand = heldBy(chat).filter(({ message, isOneOfMany }) =>
    quoted ? message === quoted.id : !isOneOfMany,
  );
  return atHand.length > 0 ? { ...chat, atHand } : chat;
}

/** It stays held only while they are looking for the command: after a menu, or words that were not understood. */
export function stillHeld(chat: Chat, result: Result, recent: Recent | null): Recent | null {
  if (result.kind !== 'said' || result.draft) return recent;
  const isLooking = result.isNotUnderstood ?? result.reply?.list ?? result.reply?.buttons;
  const held = isLooking ? heldBy(chat) : [];
  return held.length > 0 ? { ...recent, held } : recent;
}
