// From one message to its reply.
import { updateActor } from '../access/actors.ts';
import { looksLikeToken } from '../access/tokens.ts';
import { objection, type NeedsFetch } from '../engine/command/outcome.ts';
import { attest } from '../evidence/records.ts';
import type { Language } from '../values/language.ts';
import type { Content, MediaContent } from '../whatsapp/inbound.ts';
import type { Reply } from '../whatsapp/reply.ts';
import { answerWithToken } from './act/answers/command-answers.ts';
import { answerMoreWord, asksForMore } from './act/answers/offered.ts';
import { answerChosen } from './act/answers/tapped-choice.ts';
import { answerWithinReason, isExactPhrase } from './act/limits/auto-responder.ts';
import { answerCart } from './act/media/cart.ts';
import { stillHeld, withHeld } from './act/media/held.ts';
import { answerMedia } from './act/media/media.ts';
import { answerUnheard, withHeard } from './act/media/voice.ts';
import { retract } from './act/retractions.ts';
import { asksToSignIn, offerSignIn } from './act/sign-in.ts';
import { answerStopOrStart } from './act/stop-and-start.ts';
import { answerAsBefore } from './act/text/earlier-reading.ts';
import { answerSmallTalk } from './act/text/small-talk.ts';
import { answerJoined, piecesWith } from './act/text/split-command.ts';
import { answerText } from './act/text/typed-text.ts';
import {
  said,
  silence,
  type Answered,
  type Chat,
  type Draft,
  type Recent,
  type Result,
} from './chat.ts';
import { laterDraft } from './draft.ts';
import { Reader } from './languages/reader.ts';
import { readChoice } from './say/choices.ts';
import { replyTo } from './say/reply.ts';
import { paragraphs } from './say/text.ts';
import { mindingStaff } from './takeover/turn.ts';
import { readText, type Typed } from './understand/read-text.ts';

export interface Response {
  readonly kind: 'response';
  readonly reply: Reply | undefined;
  /** The reply comes once a provider has answered. */
  readonly isToFollow?: boolean;
  /** The command that the reply shows. */
  readonly shown: string | null;
  /** The command that the message made, repeated or answered. */
  readonly concerns: string | null;
  /** The earlier messages that this command was put together from. */
  readonly assembledFrom?: Draft['messages'];
  readonly draft: Draft | null;
  readonly recent: Recent | null;
  /** If the message was not understood, the language that it is answered in. */
  readonly notUnderstoodIn?: Language | undefined;
}

async function answerTyped(chat: Chat, message: Typed): Promise<Result> {
  return (
    (await answerAsBefore(chat, message.literal, message.note)) ??
    answerSmallTalk(chat, message) ??
    (await answerJoined(chat, message)) ??
    answerText(chat, message)
  );
}

/** Until people choose a language, they are answered in the one that they last wrote. */
async function inLanguage(chat: Chat, language: Language): Promise<Chat> {
  const { work, actor } = chat;
  if (language === chat.reader.language) return chat;
  const changed = await updateActor(work.tx, work.tenant.id, actor, { language });
  return { ...chat, reader: Reader.of(work, changed) };
}

async function answerWords(asked: Chat, words: string): Promise<Answered> {
  const message = readText(asked, words);
  const chat = await inLanguage(asked, message.language);
  const { reader } = chat;
  if (asksToSignIn(chat, message)) return { result: offerSignIn(chat), reader, recent: null };
  // Ahead of the check for auto-responders, to which every `more` would be an echo of the last.
  const page = asksForMore(chat, message) && (await answerMoreWord(chat));
  if (page && page.kind !== 'said') return { result: page, reader, recent: null };
  const answer = (): Result | Promise<Result> => page || answerTyped(chat, message);
  if (isExactPhrase(message)) return { result: await answer(), reader, recent: null };
  const { result, streak } = await answerWithinReason(chat, message, answer);
  const pieces = result.kind === 'said' ? piecesWith(chat, message) : undefined;
  return { result, reader, recent: { streak, pieces } };
}

/** For a message whose words are not read. */
async function answerAlike(chat: Chat, answer: Result): Promise<Answered> {
  const { result, streak } = await answerWithinReason(chat, undefined, () => answer);
  return { result, reader: chat.reader, recent: { streak } };
}

async function answerAttached(asked: Chat, content: MediaContent): Promise<Answered> {
  const { attachment, text } = content;
  if (attachment?.type === 'cart')
    return answerAlike(asked, await answerCart(asked, attachment, text));
  const caption = text === undefined ? undefined : readText(asked, text);
  const chat = caption ? await inLanguage(asked, caption.language) : asked;
  const { result: answer, held } = await answerMedia(chat, content, caption);
  const { result, reader, recent } = await answerAlike(chat, answer);
  const isBegun =
    caption && result.kind === 'said' && result.draft?.messages?.includes(chat.incoming.id);
  const pieces = isBegun ? piecesWith(chat, caption) : undefined;
  return { result, reader, recent: { ...recent, pieces, held: held?.length ? held : undefined } };
}

/** For a message that follows a file or a pin which nothing has taken yet. */
async function answerHolding(chat: Chat, content: Content): Promise<Answered> {
  const answered = await answerContent(await withHeld(chat), content);
  if (!['text', 'voice', 'choice'].includes(content.kind)) return answered;
  return { ...answered, recent: stillHeld(chat, answered.result, answered.recent) };
}

/** STOP and START come first, whether staff have the conversation or not. */
async function answerMessage(
  chat: Chat,
  content: Content,
): Promise<Answered & { readonly postscript?: string }> {
  const wish = await answerStopOrStart(chat, content);
  if (typeof wish === 'object')
    return { result: wish, reader: chat.reader, recent: chat.memory.recent };
  const answered = await mindingStaff(chat, content, () =>
    (chat.memory.recent?.held ? answerHolding : answerContent)(chat, content),
  );
  return wish ? { ...answered, postscript: answered.reader.words.chat.howToStop } : answered;
}

function withPostscript(
  reply: Reply | undefined,
  postscript: string | undefined,
): Reply | undefined {
  return reply && postscript ? { ...reply, text: paragraphs(reply.text, postscript) } : reply;
}

async function answerContent(chat: Chat, content: Content): Promise<Answered> {
  const { work, origin, reader, memory } = chat;
  if (content.kind === 'silent' || content.kind === 'new_address')
    return { result: silence(chat), reader, recent: memory.recent };
  if (origin.caller.stranger) {
    attest(work, { actor_id: origin.caller.id }, 'access.denied', {
      command: null,
      reason: 'unknown_sender',
    });
    return answerAlike(chat, objection('unknown_sender'));
  }
  switch (content.kind) {
    case 'text':
      return answerWords(chat, content.text);
    case 'voice': {
      if (content.text !== undefined)
        return answerWords(
          { ...chat, incoming: { ...chat.incoming, isSpoken: true } },
          content.text,
        );
      const result = answerUnheard(chat, content);
      return result.kind === 'said' ? answerAlike(chat, result) : { result, reader, recent: null };
    }
    case 'choice': {
      if (looksLikeToken(content.id))
        return { result: await answerWithToken(chat, content.id), reader, recent: null };
      const chosen = readChoice(content.id);
      return chosen
        ? { result: await answerChosen(chat, chosen), reader, recent: null }
        : answerWords({ ...chat, incoming: { ...chat.incoming, isForeign: true } }, content.id);
    }
    case 'media':
      return answerAttached(chat, content);
    case 'edit':
    case 'revoke':
      return {
        result: await retract(chat, content.kind, content.original_id),
        reader,
        recent: null,
      };
    default:
      return answerAlike(chat, said(reader.words.chat[content.kind], memory.draft));
  }
}

export async function respond(chat: Chat, content: Content): Promise<Response | NeedsFetch> {
  const { result: answer, reader, recent, postscript } = await answerMessage(chat, content);
  if (answer.kind === 'needs_fetch') return answer;
  // A message that comes late does not close a newer question, unless it brings one of its own.
  const later = laterDraft(chat);
  const heard = content.kind === 'voice' ? content.text : undefined;
  const echoing = (reply: Reply | undefined): Reply | undefined =>
    reply && heard !== undefined ? withHeard(reader, reply, heard) : reply;
  if (answer.kind === 'said') {
    return {
      kind: 'response',
      reply: withPostscript(echoing(answer.reply), postscript),
      shown: answer.about ?? null,
      concerns: null,
      draft: answer.draft ?? later,
      recent,
      notUnderstoodIn: answer.isNotUnderstood ? reader.language : undefined,
    };
  }
  const shown = 'record' in answer ? answer.record.id : null;
  const concerns = answer.kind === 'status' ? null : shown;
  const reply = echoing(await replyTo(chat.work, chat.actor, reader, answer, answer.bookmark));
  const { assembledFrom } = answer;
  return {
    kind: 'response',
    reply: withPostscript(reply, postscript),
    isToFollow: answer.kind === 'started',
    shown,
    concerns,
    assembledFrom,
    draft: (reply?.buttons ?? reply?.list) ? null : later,
    recent,
  };
}
