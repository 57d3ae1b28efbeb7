// A command that comes in several quick messages: `pay 25`, then `to acme`.
import { isDeepStrictEqual } from 'node:util';
import { LONGEST_NOTE } from '../../../protocol/envelope.ts';
import { numberRole } from '../../../registry/args/everyday/number-words.ts';
import { readArg } from '../../../registry/args/read.ts';
import { isAttached } from '../../../registry/args/spec.ts';
import { takesAnyWord } from '../../../registry/matching/alignment.ts';
import { fold } from '../../../registry/wording/words.ts';
import { after, MINUTE } from '../../../values/time.ts';
import type { Chat, Draft, Pieces, Result } from '../../chat.ts';
import { askedFor, openDraft } from '../../draft.ts';
import { openArgs, type Matched } from '../../understand/courteous-match.ts';
import { isOfSummary } from '../../understand/free/arguments/surroundings.ts';
import { readJoined, writerOf, type Typed } from '../../understand/read-text.ts';
import { isCancel } from '../../understand/second-thoughts.ts';
import { invoke } from '../invoke.ts';
import { attachedIn } from '../media/attach.ts';
import { answerDraftAsBefore } from './earlier-reading.ts';

const QUICK = MINUTE;
/** Besides the message that completes them. */
const MOST_PIECES = 5;
/** Each piece is read again with every later one, so their length bounds the work of a turn. */
const LONGEST_PIECE = 300;

function isPiece(message: Typed): boolean {
  if (message.match.kind === 'matched' || message.text.length > LONGEST_PIECE) return false;
  return message.bare !== '' && !isCancel(message.bare, message.vocabulary);
}

/** The ids of the messages that this one may continue. An open question waits longer than a minute. */
function earlierPieces(chat: Chat): readonly string[] {
  const { work, memory, incoming } = chat;
  const pieces = memory.recent?.pieces;
  if (!pieces || incoming.quotes !== undefined || incoming.isForeign) return [];
  const last = new Date(pieces.written_at);
  const isAsked = openDraft(chat)?.messages?.includes(pieces.messages.at(-1) ?? '');
  return work.writtenAt >= last && (isAsked || work.writtenAt <= after(last, QUICK))
    ? pieces.messages
    : [];
}

/** What the next message may continue, if this one leads to no command. */
export function piecesWith(chat: Chat, message: Typed): Pieces | undefined {
  if (!isPiece(message)) return undefined;
  const messages = [...earlierPieces(chat), chat.incoming.id].slice(-MOST_PIECES);
  return { messages, written_at: chat.work.writtenAt.toISOString() };
}

/** A good answer to the open question is only that, unless it plainly goes on with the phrase. */
function isOnlyAnAnswer(
  chat: Chat,
  draft: Draft,
  { bare }: Typed,
  { command, args }: Matched,
): boolean {
  const arg = askedFor(chat, draft);
  const { language } = chat.reader;
  const reading = arg && readArg(arg, bare, writerOf(chat, language));
  const [first = ''] = fold(bare).split(' ');
  const isGood = reading !== undefined && 'value' in reading;
  if (command.id !== draft.command) return isGood;
  const changesGiven = Object.entries(draft.args).some(
    ([name, value]) => !isAttached(command.args[name]) && !isDeepStrictEqual(args[name], value),
  );
  if (changesGiven) return numberRole(first, language) !== 'scale';
  if (!isGood) return false;

  const [asked = '', ...others] = draft.missing;
  if (isDeepStrictEqual(args[asked], reading.value)) return false;
  const opensWithPlainWord = Object.values(command.phrases)
    .flat()
    .some(({ parts }) => parts.some((part) => 'word' in part && part.word === first));
  const givesAnother = others.some(
    (name) => name in args && command.args[name] && !takesAnyWord(command.args[name]),
  );
  return !opensWithPlainWord && !givesAnother;
}

/** Starts the command that this message completes, if any. Being assembled, a mutation asks first. */
export async function answerJoined(chat: Chat, message: Typed): Promise<Result | undefined> {
  const ids = isPiece(message) ? earlierPieces(chat) : [];
  if (ids.length === 0) return undefined;
  const draft = openDraft(chat);
  // The command is whole already, and the message says which candidate it means.
  if (draft?.picking) return undefined;
  // If something else has been asked since, such as an approval, the message may be meant for that.
  if (draft && (await chat.memory.asked())[0]?.topic?.id !== draft.id) return undefined;
  const earlier = await chat.memory.texts(ids);
  for (let from = 0; from < earlier.length; from += 1) {
    const pieces = earlier.slice(from);
    const { match, note } = readJoined(
      chat,
      pieces.map(({ text }) => text),
      message,
    );
    // A built-in word answers or names something, and must come whole.
    if (match.kind !== 'matched' || match.command.builtIn) continue;
    if (openArgs(match).some(([, value]) => isOfSummary(match.command, value))) continue;
    if ((note?.length ?? 0) > LONGEST_NOTE) continue;
    if (draft && isOnlyAnAnswer(chat, draft, message, match)) continue;
    const replay = draft && (await answerDraftAsBefore(chat, draft, message, match.args));
    if (replay) return replay;
    const messages = pieces.map(({ id }) => id);
    const { args, labels } = attachedIn(draft, match.command);
    return invoke(chat, {
      definition: match.command,
      args: { ...args, ...match.args },
      labels,
      note,
      assembled: true,
      messages,
      begunOn: draft?.command === match.command.id ? draft.begunOn : undefined,
    });
  }
  return undefined;
}
