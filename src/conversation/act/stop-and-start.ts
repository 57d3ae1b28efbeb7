// STOP and START, which anyone may send, in any language.
import { recordWish } from '../../access/consent.ts';
import { looksLikeToken } from '../../access/tokens.ts';
import { dropUnasked } from '../../outbox/replies.ts';
import { hasStopped } from '../../protocol/chat/consent.ts';
import { fold } from '../../registry/wording/words.ts';
import type { Content } from '../../whatsapp/inbound.ts';
import { isWithStaff, opensWith, said, type Chat, type Said } from '../chat.ts';
import { openDraft } from '../draft.ts';
import { Reader } from '../languages/reader.ts';
import { readChoice } from '../say/choices.ts';
import { readText, type Typed } from '../understand/read-text.ts';
import { isCancel } from '../understand/second-thoughts.ts';
import { fileStopWordIn, stopWordIn, type StopWord } from '../understand/stop-words.ts';
import { formOf } from './answers/bare-answers.ts';
import { bindUnnamed } from './answers/find-question.ts';

/** Longer than any of the words, with courtesy around it. */
const LONGEST = 120;
/** How many messages beyond the rate limit START is still heard, so that a flood of both ends in silence. */
const STARTS_BEYOND_LIMIT = 100;

interface Heard extends StopWord {
  /** Undefined for a template's quick reply, which answers no question. */
  readonly typed: Typed | undefined;
}

function textsOf(content: Content): string[] {
  if (content.kind === 'text' || content.kind === 'voice')
    return content.text ? [content.text] : [];
  if (content.kind !== 'choice' || looksLikeToken(content.id) || readChoice(content.id)) return [];
  return content.label === undefined ? [content.id] : [content.id, content.label];
}

function heardIn(chat: Chat, content: Content): Heard | undefined {
  const { forwarded, caller } = chat.origin;
  for (const text of forwarded ? [] : textsOf(content)) {
    if (text.length > LONGEST) continue;
    const typed = readText(chat, text);
    // A tenant's own phrase wins, for those who can use any.
    const isPhrase = typed.match.kind === 'matched' || typed.match.kind === 'ambiguous';
    if (isPhrase && !caller.stranger) return undefined;
    const word =
      stopWordIn(typed.text) ??
      stopWordIn(typed.bare) ??
      fileStopWordIn(chat.work.registry, typed.bare, typed.language);
    if (word) return { ...word, typed: content.kind === 'choice' ? undefined : typed };
  }
  return undefined;
}

/** Such as `stop` where there is a `stop {service}`. */
function opensOwnPhrase({ match, bare }: Typed): boolean {
  return 'command' in match && !match.command.builtIn && opensWith(match.command, fold(bare));
}

/** A menu or a next step only offers something, and so is no question here. */
async function endsQuestion(chat: Chat, typed: Typed): Promise<boolean> {
  if (!isCancel(typed.bare, typed.vocabulary) || formOf(chat, typed) !== 'no') return false;
  if (openDraft(chat)) return true;
  const { kind, question } = await bindUnnamed(chat, 'no');
  // One that is held for their window has not been put to them yet.
  if ((kind !== 'bound' && kind !== 'too_early') || question.sentAt === null) return false;
  if (question.kind === 'choice') return readChoice(question.id ?? '')?.kind === 'command';
  return question.kind !== 'approval';
}

async function grant(chat: Chat, { kind, languages }: Heard): Promise<Said> {
  const { work, actor, origin, memory } = chat;
  const wish = { stopped: kind !== 'start', at: work.writtenAt.toISOString() };
  const isStopped = await recordWish(work, actor.id, 'chat', wish);
  // Their writing has opened the window, so all that was held for them would go now.
  if (isStopped) await dropUnasked(work.tx, work.tenant.id, origin.caller.ids);

  // The English words are used everywhere, and show nothing of a person's language.
  const isTheirs = languages.some((each) => each === 'en' || each === chat.reader.language);
  const language = isTheirs || actor.language_chosen ? actor.language : (languages[0] ?? null);
  const { stopped, started } = Reader.of(work, { language }).words.chat;
  return said(isStopped ? stopped : started, memory.draft);
}

/**
 * `undefined` if the message is neither. `elsewhere` if it is a `stop` that means something else
 * just now, so that its reply must say how to stop messages.
 */
export async function answerStopOrStart(
  chat: Chat,
  content: Content,
): Promise<Said | 'elsewhere' | undefined> {
  const heard = heardIn(chat, content);
  if (!heard) return undefined;
  const { kind, typed } = heard;
  if (!typed || chat.origin.caller.stranger) return grant(chat, heard);

  const isStopped = hasStopped(chat.actor);
  // While staff have the chat, no bare word answers a question of the bot's.
  if (isWithStaff(chat)) return kind === 'start' && !isStopped ? undefined : grant(chat, heard);
  if (opensOwnPhrase(typed) || (kind === 'stop' && (await endsQuestion(chat, typed))))
    return kind === 'stop' && !isStopped ? 'elsewhere' : undefined;
  const mayBeValue = kind === 'stop' || (kind === 'start' && !isStopped);
  return mayBeValue && openDraft(chat) ? undefined : grant(chat, heard);
}

/** Whether a message, so far `beyond` the rate limit, is a STOP or a START that must be heard. */
export function changesConsent(chat: Chat, content: Content, beyond: number): boolean {
  const heard = heardIn(chat, content);
  if (!heard || (heard.kind !== 'start') === hasStopped(chat.actor)) return false;
  const isSureStop = heard.kind === 'unsubscribe' || (heard.kind === 'stop' && !openDraft(chat));
  return isSureStop || beyond <= STARTS_BEYOND_LIMIT;
}
