// What a voice note does. Words that a machine has heard may start a command, and never answer one.
import type { NeedsFetch } from '../../../engine/command/outcome.ts';
import type { VoiceNote } from '../../../whatsapp/inbound.ts';
import type { Reply } from '../../../whatsapp/reply.ts';
import { mayUse, said, type Chat, type Said } from '../../chat.ts';
import type { Reader } from '../../languages/reader.ts';
import { withWaiting } from '../../say/lists.ts';
import { paragraphs, say } from '../../say/text.ts';
import type { Guess } from '../../understand/free/guess.ts';
import type { Typed } from '../../understand/read-text.ts';

const ANSWERS = ['yes', 'no', 'confirm', 'approve', 'deny'];

/** Everyone has `help` and the like, and nobody is transcribed for those alone. */
function mayUseSome(chat: Chat): boolean {
  return [...chat.work.registry.commands.values()].some(
    (command) => (!command.builtIn || command.scopes.length > 0) && mayUse(chat, command),
  );
}

/** For a note that has no words yet. The turn ends to get them, and is taken again. */
export function answerUnheard(chat: Chat, { media, unheard }: VoiceNote): Said | NeedsFetch {
  const { listen, reader, memory } = chat;
  if (unheard || !media || !listen || !mayUseSome(chat))
    return said(reader.words.chat[unheard ?? 'voice'], memory.draft);
  return { kind: 'needs_fetch', fetch: () => listen(media).then(() => undefined) };
}

/** Such as "approve" or "yes, go ahead": an answer that is not whole, and is no other request. */
export function startsAnAnswer({ match }: Typed, guess: Guess | NeedsFetch | undefined): boolean {
  if (guess?.kind === 'sure' || guess?.kind === 'needs_fetch') return false;
  return 'command' in match && match.command.builtIn && ANSWERS.includes(match.command.action);
}

/** The reply to a spoken answer, with all that waits and how to answer it. */
export async function refuseSpoken(chat: Chat): Promise<Said> {
  const { voiceNoAnswer } = chat.reader.words.chat;
  const told = (await withWaiting(chat, voiceNoAnswer)) ?? said(voiceNoAnswer);
  return { ...told, draft: chat.memory.draft };
}

/** A refused answer is not repeated, since it may hold a code. */
export function withHeard({ words }: Reader, reply: Reply, heard: string): Reply {
  if (reply.text.startsWith(words.chat.voiceNoAnswer)) return reply;
  return { ...reply, text: paragraphs(say(words.chat.voiceHeard, { heard }), reply.text) };
}
