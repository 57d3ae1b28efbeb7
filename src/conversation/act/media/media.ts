// What a photo, a document or a pin means. It may start a command or give an argument, and nothing else:
// whatever its caption says, it confirms nothing.
import { LONGEST_NOTE } from '../../../protocol/envelope.ts';
import { isAttached } from '../../../registry/args/spec.ts';
import { placeAt } from '../../../registry/args/types/location.ts';
import type { Command } from '../../../registry/command.ts';
import type { MediaContent } from '../../../whatsapp/inbound.ts';
import {
  mayUse,
  said,
  silence,
  type Attached,
  type Chat,
  type Draft,
  type Result,
} from '../../chat.ts';
import { askedFor, laterDraft, openDraft } from '../../draft.ts';
import { suggest } from '../../say/help.ts';
import { withWaiting } from '../../say/lists.ts';
import { usageOf } from '../../say/show.ts';
import { say } from '../../say/text.ts';
import type { Typed } from '../../understand/read-text.ts';
import { askOnceMore } from '../answers/bare-answers.ts';
import { bindUnnamed } from '../answers/find-question.ts';
import { askFor } from '../invoke.ts';
import { guessAt, startProposal } from '../text/free-wording.ts';
import { answerMatch } from '../text/typed-text.ts';
import { openFor } from './attach.ts';
import { earlierInAlbum, heldBy } from './held.ts';

const MOST_OFFERED = 10;

export interface MediaAnswer {
  readonly result: Result;
  readonly held?: readonly Attached[];
}

function takes(command: Command, { attachment }: Attached): boolean {
  return openFor(command, {}, attachment.type) !== undefined;
}

function atHand(chat: Chat, own: Attached): Chat {
  const others = (chat.atHand ?? []).filter((one) => one.attachment.type !== own.attachment.type);
  return { ...chat, atHand: [own, ...others] };
}

/** The question stays open, and is put again if it is for a file or a pin. */
async function unused(chat: Chat, text: string): Promise<Result> {
  const { draft } = chat.memory;
  const open = openDraft(chat);
  const again =
    open &&
    isAttached(askedFor(chat, open)) &&
    (await askOnceMore(chat, open, chat.reader.words.attachment.notWhatWasAsked));
  return again || said(text, draft);
}

/** `undefined` unless the caption is a phrase of one of the tenant's commands. */
function answerPhrase(
  chat: Chat,
  own: Attached,
  caption: Typed,
): Result | Promise<Result> | undefined {
  const { match, note } = caption;
  if (match.kind === 'unknown' || match.kind === 'leftover') return undefined;
  if (match.kind === 'ambiguous') return answerMatch(chat, match, note);
  // `receipt` under the receipt that we asked for must not start its command over.
  const draft = openDraft(chat);
  const namesDraft =
    draft?.command === match.command.id &&
    openFor(match.command, draft.args, own.attachment.type) !== undefined;
  if (namesDraft && match.kind !== 'bad_argument' && Object.keys(match.args).length === 0)
    return undefined;
  if (takes(match.command, own)) return answerMatch(atHand(chat, own), match, note);
  if (match.kind !== 'matched' || match.command.builtIn || !mayUse(chat, match.command))
    return undefined;
  const { reader, memory } = chat;
  const usage = usageOf(reader, match.command);
  return said(say(reader.words.attachment.takesNone, { usage }), memory.draft);
}

/** `undefined` if the open question's command has no use for it. */
async function answerDraft(
  chat: Chat,
  own: Attached,
  draft: Draft,
  note: string | null,
): Promise<Result | undefined> {
  const definition = chat.work.registry.commands.get(draft.command);
  if (!definition || draft.picking) return undefined;
  if (openFor(definition, draft.args, own.attachment.type) === undefined) return undefined;
  // One that was sent right behind its words may be ahead of the question, like any piece of a command.
  const { kind, question } = await bindUnnamed(chat, 'value');
  if (question?.id !== draft.id || (kind !== 'bound' && kind !== 'too_early'))
    return askOnceMore(chat, draft);
  const asked = { ...draft, definition, note: note ?? draft.note };
  return askFor({ ...chat, atHand: [own] }, asked, draft.missing);
}

function answerFreely(
  chat: Chat,
  own: Attached,
  caption: Typed,
): Result | Promise<Result> | undefined {
  const guess = guessAt(chat, caption);
  if (guess?.kind === 'needs_fetch') return guess;
  return guess?.kind === 'sure' && takes(guess.proposal.command, own)
    ? startProposal(atHand(chat, own), guess.proposal, caption.note)
    : undefined;
}

/** Holds it for the words that may follow, and says what it can be used for. */
async function answerUnasked(chat: Chat, own: Attached, takers: Command[]): Promise<MediaAnswer> {
  const { type } = own.attachment;
  const words = chat.reader.words.attachment;
  const earlier = type === 'file' ? earlierInAlbum(chat) : undefined;
  const others = heldBy(chat).filter(({ attachment }) => attachment.type !== type);
  const held = [...others, earlier ? { ...own, isOneOfMany: true } : own];
  if (earlier?.isOneOfMany) return { result: silence(chat), held };
  // Offers would take the place of a prompt as what a bare `yes` answers.
  const waiting = await withWaiting(chat, words.notPartOfWaiting);
  if (waiting) return { result: earlier ? silence(chat) : waiting, held };
  const lead = earlier ? words.oneAtATime : type === 'file' ? words.fileFor : words.locationFor;
  return { result: suggest(chat, takers.slice(0, MOST_OFFERED), undefined, lead), held };
}

export async function answerMedia(
  chat: Chat,
  { attachment }: MediaContent,
  caption: Typed | undefined,
): Promise<MediaAnswer> {
  const { work, reader, incoming, memory } = chat;
  const note = caption?.note ?? null;
  if (note !== null && note.length > LONGEST_NOTE)
    return { result: said(say(reader.words.chat.noteTooLong, { limit: LONGEST_NOTE })) };
  const alone = { ...chat, atHand: undefined };
  const usable = [...work.registry.commands.values()].filter((command) => mayUse(chat, command));
  const takesAny = usable.some(({ args }) => Object.values(args).some(isAttached));
  const cannotUse = takesAny ? reader.words.attachment.cannotUse : reader.words.chat.media;
  if (
    !attachment ||
    attachment.type === 'cart' ||
    (attachment.type === 'location' && !placeAt(attachment))
  )
    return { result: await unused(alone, cannotUse), held: heldBy(chat) };

  const own = { message: incoming.id, written_at: work.writtenAt.toISOString(), attachment };
  const takers = usable.filter((command) => takes(command, own));
  const draft = openDraft(chat);
  const isKnown = [...work.registry.commands.values()].some((command) => takes(command, own));
  const result =
    (caption && isKnown ? await answerPhrase(chat, own, caption) : undefined) ??
    (draft && (await answerDraft(alone, own, draft, note))) ??
    (caption && takers.length > 0 ? await answerFreely(chat, own, caption) : undefined);
  if (result) return { result };
  if (takers.length === 0) return { result: await unused(alone, cannotUse) };
  if (!draft && !laterDraft(chat)) return answerUnasked(chat, own, takers);
  const { notWhatWasAsked } = reader.words.attachment;
  const again = draft && (await askOnceMore(alone, draft, notWhatWasAsked));
  return { result: again ?? said(notWhatWasAsked, memory.draft) };
}
