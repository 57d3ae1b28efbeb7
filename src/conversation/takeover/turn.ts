// What a takeover does to a turn: the requests for a person and for the bot, and the bot's silence.
import { updateActor, type Actor } from '../../access/actors.ts';
import { lockTakeover, saveTakeover } from '../../access/takeovers.ts';
import { looksLikeToken } from '../../access/tokens.ts';
import { begun, isLive } from '../../protocol/chat/takeover.ts';
import { readEnum } from '../../registry/args/types/enum.ts';
import type { TakeoverText } from '../../registry/compile/takeover.ts';
import { plainText } from '../../values/template.ts';
import type { Content } from '../../whatsapp/inbound.ts';
import { formOf } from '../act/answers/bare-answers.ts';
import { bindUnnamed } from '../act/answers/find-question.ts';
import { isExactPhrase } from '../act/limits/auto-responder.ts';
import { asksToSignIn } from '../act/sign-in.ts';
import { isWithStaff, said, silence, type Answered, type Chat, type Result } from '../chat.ts';
import { askedFor, openDraft } from '../draft.ts';
import { Reader } from '../languages/reader.ts';
import { readChoice } from '../say/choices.ts';
import { withWaiting } from '../say/lists.ts';
import { paragraphs } from '../say/text.ts';
import { readText, type Typed } from '../understand/read-text.ts';
import { callStaff, endTakeover } from './lifecycle.ts';
import { requestIn, type Request } from './requests.ts';
import { takeoverText } from './texts.ts';

/** What the bot would answer if there were no staff. */
type AsUsual = () => Promise<Answered>;

/** Without an id or a code, these built-in words are what anyone says to a human. */
const EVERYDAY_WORDS = ['help', 'yes', 'no', 'why', 'again', 'confirm'];

function answered({ reader }: Chat, result: Result): Answered {
  return { result, reader, recent: null };
}

/** A tenant's own phrase wins, and so does one of the choices of an open question. */
function requestOf(chat: Chat, message: Typed): Request | undefined {
  const { match } = message;
  if (match.kind === 'matched' || match.kind === 'ambiguous') return undefined;
  if (match.kind === 'incomplete' && !match.command.builtIn) return undefined;
  const request = requestIn(message.bare, message.language, message.vocabulary);
  const draft = request && openDraft(chat);
  const arg = draft && askedFor(chat, draft);
  return arg?.type === 'enum' && 'value' in readEnum(arg, message.bare) ? undefined : request;
}

/** The request may be all that they have written, so it decides the language of what follows. */
async function answerRequest(
  { work, actor, reader }: Chat,
  { languages: [first, ...others] }: Request,
  decide: (person: Actor) => Promise<TakeoverText>,
): Promise<Answered> {
  let person = (await lockTakeover(work, actor.id)) ?? actor;
  const isKnown = person.language_chosen || [first, ...others].includes(reader.language);
  if (!isKnown) person = await updateActor(work.tx, work.tenant.id, person, { language: first });
  const theirs = Reader.of(work, person);
  return {
    result: said(takeoverText(work, theirs, await decide(person))),
    reader: theirs,
    recent: null,
  };
}

function askForPerson(chat: Chat, request: Request): Promise<Answered> {
  const { work } = chat;
  return answerRequest(chat, request, (person) =>
    isLive(person.takeover)
      ? Promise.resolve('joined')
      : callStaff(work, person, begun(person.takeover, 'person', work.writtenAt)),
  );
}

function askForBot(chat: Chat, request: Request): Promise<Answered> {
  const { work } = chat;
  return answerRequest(chat, request, async (person) => {
    if (isLive(person.takeover))
      await endTakeover(work, person, person.takeover, {
        via: 'person',
        by: person.id,
        at: work.writtenAt,
      });
    return 'back';
  });
}

/** An exact phrase, an answer that quotes one of our questions, or the TOTP code that we asked for. */
async function isForBot(chat: Chat, message: Typed): Promise<boolean> {
  if (chat.origin.caller.stranger) return false;
  if (asksToSignIn(chat, message)) return true;
  const form = formOf(chat, message);
  if (form) return (await bindUnnamed(chat, form)).kind === 'bound';
  const { match } = message;
  if (match.kind !== 'matched' || match.isDoubtful || !isExactPhrase(message)) return false;
  const { command, args } = match;
  const namesOne = 'id' in args || plainText(args.code).length > 3;
  return !command.builtIn || !EVERYDAY_WORDS.includes(command.action) || namesOne;
}

/** A `yes` right after a prompt, with no word from staff in between, must not seem to have confirmed it. */
async function explainYes(chat: Chat, message: Typed): Promise<Result | undefined> {
  if (formOf(chat, message) !== 'yes' || chat.incoming.quotes !== undefined) return undefined;
  const [last] = await chat.memory.asked();
  const isLatest = last && last.queuedAt > new Date(chat.actor.takeover?.answered_at ?? 0);
  if (!isLatest || last.topic?.kind !== 'confirmation') return undefined;
  return withWaiting(chat, chat.reader.words.takeover.plainYes);
}

async function leaveToStaff(chat: Chat, result: Result = silence(chat)): Promise<Answered> {
  const { work, actor, incoming } = chat;
  const takeover = (await lockTakeover(work, actor.id))?.takeover;
  if (isLive(takeover))
    await saveTakeover(work, actor.id, {
      ...takeover,
      heard_at: incoming.receivedAt.toISOString(),
    });
  return answered(chat, result);
}

/** A question for an argument says how it can be answered, since a bare value goes to staff. */
function withHowToAnswer(usual: Answered): Answered {
  const { result, reader } = usual;
  if (result.kind !== 'said' || result.reply?.asks?.kind !== 'argument') return usual;
  const text = paragraphs(result.reply.text, reader.words.takeover.quoteToAnswer);
  return { ...usual, result: { ...result, reply: { ...result.reply, text } } };
}

async function answerTextWithStaff(chat: Chat, text: string, asUsual: AsUsual): Promise<Answered> {
  const message = readText(chat, text);
  const request = requestOf(chat, message);
  if (request?.wants === 'bot') return askForBot(chat, request);
  if (request && !isLive(chat.actor.takeover)) return askForPerson(chat, request);
  if (!request && (await isForBot(chat, message))) return withHowToAnswer(await asUsual());
  return leaveToStaff(chat, await explainYes(chat, message));
}

async function answerWithStaff(chat: Chat, content: Content, asUsual: AsUsual): Promise<Answered> {
  switch (content.kind) {
    case 'silent':
    case 'new_address':
      return asUsual();
    case 'text':
      return answerTextWithStaff(chat, content.text, asUsual);
    case 'choice':
      return looksLikeToken(content.id) || readChoice(content.id)
        ? withHowToAnswer(await asUsual())
        : leaveToStaff(chat);
    case 'media': {
      const mayAnswer = content.attachment && chat.incoming.quotes !== undefined;
      return mayAnswer && (await bindUnnamed(chat, 'value')).kind === 'bound'
        ? withHowToAnswer(await asUsual())
        : leaveToStaff(chat);
    }
    case 'edit':
    case 'revoke': {
      // It takes back what it would have. They hear of it only if that touched a command.
      const usual = await asUsual();
      const { result } = usual;
      const isRemark = result.kind === 'said' && !result.about && !result.reply?.codes;
      return isRemark ? { ...usual, result: { ...result, reply: undefined } } : usual;
    }
    default:
      return leaveToStaff(chat);
  }
}

/** With no staff on offer, only a request that nothing else makes sense of is told so. */
async function answerUnoffered(chat: Chat, asUsual: AsUsual): Promise<Answered> {
  const usual = await asUsual();
  const { result, reader } = usual;
  if (result.kind !== 'said' || !result.isNotUnderstood || !result.reply) return usual;
  if (result.reply.asks ?? result.reply.codes) return usual;
  const text = takeoverText(chat.work, reader, 'unavailable');
  return { ...usual, result: { ...result, reply: { text } } };
}

export function mindingStaff(chat: Chat, content: Content, asUsual: AsUsual): Promise<Answered> {
  const { work, origin } = chat;
  if (isWithStaff(chat)) return answerWithStaff(chat, content, asUsual);
  const text = content.kind === 'text' || content.kind === 'voice' ? content.text : undefined;
  if (text === undefined || origin.caller.stranger) return asUsual();
  const request = requestOf(chat, readText(chat, text));
  // They were told to send this, and may not have seen that the bot is back.
  if (request?.wants === 'bot' && chat.actor.takeover && !openDraft(chat))
    return askForBot(chat, request);
  if (request?.wants !== 'person') return asUsual();
  return work.registry.takeover.isOffered
    ? askForPerson(chat, request)
    : answerUnoffered(chat, asUsual);
}
