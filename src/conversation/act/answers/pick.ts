// Answers to "which one?": a row, its number, more words, or a request for the next page.
import {
  labelledAs,
  matchIn,
  narrowed,
  type Found,
  type Option,
} from '../../../engine/choose/candidates.ts';
import { seek } from '../../../engine/choose/source.ts';
import { barred } from '../../../engine/command/rights/permissions.ts';
import type { Mention } from '../../../registry/args/mentions.ts';
import { readArg } from '../../../registry/args/read.ts';
import { LONGEST_WORDS } from '../../../registry/args/types/choice.ts';
import { isLines } from '../../../registry/args/types/list/canonical.ts';
import { readText } from '../../../registry/args/types/text.ts';
import type { Command } from '../../../registry/command.ts';
import { valueWithoutCourtesy } from '../../../registry/wording/courtesy.ts';
import { fold, trimPunctuation } from '../../../registry/wording/words.ts';
import { shorten } from '../../../whatsapp/reply.ts';
import { said, type Chat, type Draft, type Picking, type Result, type Said } from '../../chat.ts';
import { askWhichOne } from '../../say/ask/argument.ts';
import { choiceQuestion, mayLeaveOut, pageEnd } from '../../say/ask/choice.ts';
import type { Chosen } from '../../say/choices.ts';
import { paragraphs, say } from '../../say/text.ts';
import { unquoted } from '../../understand/everyday-words.ts';
import { isFunctionWord } from '../../understand/free/function-words.ts';
import { writerOf, type Typed } from '../../understand/read-text.ts';
import { invoke } from '../invoke.ts';
import { guessAt } from '../text/free-wording.ts';

/** A draft whose open question is which candidate was meant. */
interface OpenPick {
  readonly definition: Command;
  readonly draft: Draft;
  readonly picking: Picking;
}

const MORE = /^(?:more|next|mais|proxim[ao]s?|mas|siguientes?)$/;
const ROW_NUMBER = /^(?:(?:number|numero|option|opcao|opcion|no\.?|#) ?)?(\d{1,2})\)?$/;

/** Which of the numbered rows or options some words name, counted from 0. `NaN` if none. */
export function numberedIn(words: string): number {
  return Number(ROW_NUMBER.exec(fold(words))?.[1]) - 1;
}

export function openPick({ work }: Chat, draft: Draft): OpenPick | undefined {
  const { picking } = draft;
  const definition = work.registry.commands.get(draft.command);
  return picking && definition?.digest === picking.digest
    ? { definition, draft, picking }
    : undefined;
}

function mentionsWith({ draft, picking }: OpenPick, changes: Partial<Mention> | null): Mention[] {
  const mentions = (draft.mentions ?? []).flatMap((mention, at) =>
    at !== picking.at ? [mention] : changes ? [{ ...mention, ...changes }] : [],
  );
  const isReworded = changes === null || changes.given !== undefined;
  return isReworded ? mentions.map((mention) => ({ ...mention, isReworded })) : mentions;
}

/** `null` leaves the line out. */
function goOn(chat: Chat, open: OpenPick, changes: Partial<Mention> | null): Promise<Result> {
  const { definition, draft } = open;
  const mentions = mentionsWith(open, changes);
  return invoke(chat, { ...draft, definition, mentions, assembled: true });
}

function take(
  chat: Chat,
  open: OpenPick,
  { id, label }: Option,
  changes: Partial<Mention> = {},
): Promise<Result> {
  return goOn(chat, open, { ...changes, match: { id, label, isLoose: true } });
}

/** Only the draft says what a row stands for, so no id in a tap can name what was not offered. */
function pickRow(chat: Chat, open: OpenPick, index: number): Promise<Result> | undefined {
  const option = index < open.picking.shown ? open.picking.found.options[index] : undefined;
  return option && take(chat, open, option);
}

/** It stays the same question, so the rows of its earlier pages still answer it. */
function showPage(
  { reader }: Chat,
  { draft, picking }: OpenPick,
  from: number,
  remark?: string,
): Said {
  const shown = Math.max(picking.shown, pageEnd(picking, from));
  const reply = choiceQuestion(reader, draft, picking, from);
  const text = paragraphs(remark, reply.text);
  return said({ ...reply, text }, { ...draft, picking: { ...picking, shown } });
}

function hasPageAt({ shown, found }: Picking, from: number): boolean {
  return Number.isInteger(from) && from > 0 && from <= shown && from < found.options.length;
}

/** `undefined` if the tap stands for nothing that this question offered. */
export function answerPickTap(
  chat: Chat,
  open: OpenPick,
  chosen: Extract<Chosen, { draft: string }>,
): Result | Promise<Result> | undefined {
  if (chosen.kind === 'value') return pickRow(chat, open, chosen.index);
  if (chosen.kind === 'omit') return mayLeaveOut(open.draft) ? goOn(chat, open, null) : undefined;
  return hasPageAt(open.picking, chosen.from) ? showPage(chat, open, chosen.from) : undefined;
}

function takeOrAsk(
  chat: Chat,
  open: OpenPick,
  found: Found,
  words: string,
  changes: Partial<Mention> = {},
): Result | Promise<Result> {
  const match = matchIn(found, words);
  if (match) return take(chat, open, match, changes);
  const draft = { ...open.draft, mentions: mentionsWith(open, changes) };
  return askWhichOne(chat, open.definition, draft, { at: open.picking.at, found, words });
}

function joined(first: string, more: string): string {
  const said = fold(more).split(' ');
  const kept = first.split(' ').filter((word) => !said.includes(fold(word)));
  return [...kept, more]
    .join(' ')
    .slice(-LONGEST_WORDS)
    .replace(/^[\uDC00-\uDFFF]/, '');
}

/** At the source: with the words so far, and then as a new search. `among` are those listed that fit. */
async function searchFurther(
  chat: Chat,
  open: OpenPick,
  words: string,
  among: Found,
): Promise<Result> {
  const { work, origin, reader, memory } = chat;
  const { definition, draft, picking } = open;
  const refusal = barred(work, origin.caller, definition);
  if (refusal) return refusal;
  const seeker = { caller: origin.caller, definition, language: reader.language };
  const both = joined(picking.words, words);
  // A bare number narrows or picks. Alone it would find any product of that strength.
  for (const given of new Set(/\p{L}/u.test(words) ? [both, words] : [both])) {
    const found = await seek(work, seeker, { arg: draft.missing[0] ?? '', by: 'words', given });
    if (!found) return said(reader.words.choice.failed, memory.draft);
    if (found.options.length > 0)
      return takeOrAsk(chat, open, found, given, given === both ? {} : { given });
    if (among.options.length > 0) return takeOrAsk(chat, open, among, both);
  }
  const remark = say(reader.words.choice.noneOfThese, { typed: shorten(words, 60) });
  return showPage(chat, open, 0, remark);
}

/** In place of a list's line, `3 syrup` gives its count too. */
function countedLine(
  chat: Chat,
  { definition, draft }: OpenPick,
  { bare }: Typed,
): Pick<Mention, 'given' | 'quantity'> | undefined {
  const spec = definition.args[draft.missing[0] ?? ''];
  if (spec?.type !== 'list' || !/^\d/.test(bare)) return undefined;
  const reading = readArg(spec, bare, writerOf(chat, chat.reader.language));
  const [line, another] = 'value' in reading && isLines(reading.value) ? reading.value : [];
  return line && !another ? { given: line.item, quantity: line.quantity } : undefined;
}

/** `the small one` is about what is small. */
function withoutFiller(words: string): string {
  const isFiller = (word: string): boolean => isFunctionWord(word) || word === 'one';
  return words
    .split(' ')
    .filter((word) => !isFiller(fold(word)))
    .join(' ');
}

/** `undefined` if the message is a sentence that asks for something of its own. */
export function answerPickText(
  chat: Chat,
  asked: OpenPick,
  message: Typed,
): Result | Promise<Result> | undefined {
  const { reader } = chat;
  const open = { ...asked, draft: { ...asked.draft, note: message.note ?? asked.draft.note } };
  const { picking } = open;
  const typed = unquoted(
    valueWithoutCourtesy(message.text, reader.vocabulary?.courtesy),
    reader.language,
  );
  const reading = readText({ maxLength: LONGEST_WORDS }, trimPunctuation(typed));
  if ('problem' in reading) return showPage(chat, open, 0, reader.words.chat.notAnAnswer);
  const words = reading.value as string;

  const hasOptions = picking.found.options.length > 0;
  if (hasOptions && (MORE.test(fold(words)) || reader.vocabulary?.has('more', words)))
    return showPage(chat, open, hasPageAt(picking, picking.shown) ? picking.shown : 0);
  const picked = pickRow(chat, open, numberedIn(words));
  if (picked) return picked;
  const named = labelledAs(picking.found, words);
  if (named) return take(chat, open, named);

  const plain = withoutFiller(words);
  const telling = narrowed(picking.found, words).options.length > 0 ? words : plain || words;
  const among = narrowed(picking.found, telling);
  // Where the source has more, the only one here need not be the only one.
  if (among.options.length > 0 && !among.hasMore)
    return takeOrAsk(chat, open, among, joined(picking.words, telling));

  const isSentence = plain !== words && words.split(' ').length > 2 && among.options.length === 0;
  const guess = isSentence ? guessAt(chat, message) : undefined;
  if (guess?.kind === 'needs_fetch') return guess;
  if (guess?.kind === 'sure') return undefined;
  return hasOptions
    ? searchFurther(chat, open, telling, among)
    : goOn(chat, open, { by: 'words', ...(countedLine(chat, open, message) ?? { given: words }) });
}
