// Typed answers that name no question: `yes`, `no`, a TOTP code, or the value of an argument.
import { objection } from '../../../engine/command/outcome.ts';
import type { Binding, Form } from '../../../protocol/chat/question.ts';
import { readArg } from '../../../registry/args/read.ts';
import { takesText, type Reading } from '../../../registry/args/spec.ts';
import { readEnum } from '../../../registry/args/types/enum.ts';
import type { Arg } from '../../../registry/command.ts';
import { valueWithoutCourtesy } from '../../../registry/wording/courtesy.ts';
import { asciiDigits } from '../../../registry/wording/words.ts';
import { said, type Chat, type Draft, type Result, type Said } from '../../chat.ts';
import { askedFor, openDraft } from '../../draft.ts';
import { askWhichOne, withRemark } from '../../say/ask/argument.ts';
import { noMoreAnswers, readChoice } from '../../say/choices.ts';
import { withWaiting } from '../../say/lists.ts';
import { unquoted } from '../../understand/everyday-words.ts';
import { writerOf, type Typed } from '../../understand/read-text.ts';
import { isCancel } from '../../understand/second-thoughts.ts';
import { askFor, fillIn } from '../invoke.ts';
import { answerDraftAsBefore } from '../text/earlier-reading.ts';
import { answerWithWord, sayExpired, sayUnbound } from './command-answers.ts';
import { bindUnnamed, quotedCommand } from './find-question.ts';
import { answerPickText, numberedIn, openPick } from './pick.ts';
import { answerChosen } from './tapped-choice.ts';

const YES_AND_NO = ['onceward.yes', 'onceward.no'];

function sixDigitsIn(text: string): string | undefined {
  return /^\d{3} ?\d{3}$/.exec(asciiDigits(text))?.[0].replace(' ', '');
}

/** `cancel` or `stop`, unless that is a tenant's own phrase, or one of the choices that were offered. */
function asksToCancel(chat: Chat, message: Typed): boolean {
  if (message.match.kind === 'matched' || !isCancel(message.bare, message.vocabulary)) return false;
  const draft = openDraft(chat);
  const arg = draft && askedFor(chat, draft);
  return arg?.type !== 'enum' || !('value' in readEnum(arg, message.bare));
}

/** The form of answer that a message has, if it is no command. */
export function formOf(chat: Chat, message: Typed): Form | undefined {
  const { text, match } = message;
  if (sixDigitsIn(match.kind === 'matched' ? text : message.bare)) return 'digits';
  if (asksToCancel(chat, message)) return 'no';
  if (match.kind === 'matched') {
    if (match.command.id === 'onceward.yes') return 'yes';
    return match.command.id === 'onceward.no' && !match.args.id ? 'no' : undefined;
  }
  // A question gives way to a new command, but free text may well begin like one. And `no sábado às 9`
  // or `yes it is` only begin like an answer to a prompt.
  const draft = openDraft(chat);
  if (!draft) return undefined;
  const arg = askedFor(chat, draft);
  const opensWithYesOrNo = match.kind === 'leftover' && YES_AND_NO.includes(match.command.id);
  const mayOpenSo = arg?.type === 'datetime' || arg?.type === 'boolean';
  return match.kind === 'unknown' ||
    draft.picking ||
    takesText(arg) ||
    (opensWithYesOrNo && mayOpenSo)
    ? 'value'
    : undefined;
}

async function dropped(chat: Chat): Promise<Said> {
  const { draftDropped } = chat.reader.words.chat;
  return (await withWaiting(chat, draftDropped)) ?? said(draftDropped);
}

export function readAnswer(
  chat: Chat,
  arg: Arg,
  { partial }: Draft,
  { text, bare }: Typed,
): Reading {
  const { language, vocabulary } = chat.reader;
  const read = (typed: string): Reading =>
    readArg(arg, typed, { ...writerOf(chat, language), partial });
  if (takesText(arg))
    return read(unquoted(valueWithoutCourtesy(text, vocabulary?.courtesy), language));
  const reading = read(text);
  return 'value' in reading || bare === '' ? reading : read(bare);
}

async function answerDraft(
  chat: Chat,
  draft: Draft,
  form: Form,
  message: Typed,
): Promise<Result | undefined> {
  const { text, note } = message;
  const definition = chat.work.registry.commands.get(draft.command);
  const arg = askedFor(chat, draft);
  if (!definition || !arg) return said(chat.reader.words.chat.questionOver);
  // To a question of yes or no, those words are the value. `discard` and `confirm` are not.
  const isValue = arg.type === 'boolean' && 'value' in readAnswer(chat, arg, draft, message);
  if (form === 'no' && !isValue) return dropped(chat);
  if (form === 'yes' && arg.type !== 'boolean') {
    // "Do you mean this?" is a question that a yes does answer.
    const [only, another] = draft.choices;
    if (only !== undefined && another === undefined)
      return fillIn(chat, definition, draft, only, note);
    return said(chat.reader.words.chat.answerQuestion, draft);
  }
  if (draft.picking) {
    const pick = openPick(chat, draft);
    return pick ? answerPickText(chat, pick, message) : said(chat.reader.words.chat.questionOver);
  }
  // Only the readings of a list are shown with numbers.
  const option = arg.type === 'list' ? draft.choices[numberedIn(message.bare)] : undefined;
  if (option !== undefined) return fillIn(chat, definition, draft, option, note);
  const reading = readAnswer(chat, arg, draft, message);
  if ('value' in reading) {
    const read = { [draft.missing[0] ?? '']: reading.value };
    return (
      (await answerDraftAsBefore(chat, draft, message, read)) ??
      fillIn(chat, definition, draft, reading.value, note)
    );
  }
  const misreading = { typed: text, problem: reading, wasAnswer: true } as const;
  return askFor(chat, { definition, ...draft }, draft.missing, misreading);
}

/** Something else was asked in between, or the answer came first, so the question is put again. */
export async function askOnceMore(
  chat: Chat,
  draft: Draft,
  remark = chat.reader.words.chat.notAnAnswer,
): Promise<Result | undefined> {
  const definition = chat.work.registry.commands.get(draft.command);
  const pick = openPick(chat, draft);
  const asked = pick
    ? askWhichOne(chat, pick.definition, draft, pick.picking)
    : definition && (await askFor(chat, { definition, ...draft }, draft.missing));
  return asked?.kind === 'said' ? withRemark(remark, asked) : asked;
}

/** Nothing stores a choice but its message, so it is the reply that closes it. */
async function turnDown(chat: Chat): Promise<Said> {
  const told = await dropped(chat);
  return {
    ...told,
    reply: told.reply && { ...told.reply, asks: told.reply.asks ?? noMoreAnswers(chat.reader) },
  };
}

function answerChoice(chat: Chat, binding: Binding, form: Form): Result | Promise<Result> {
  const chosen = readChoice(binding.question?.id ?? '');
  if (binding.kind === 'bound' && chosen)
    return form === 'yes' ? answerChosen(chat, chosen) : turnDown(chat);
  return sayUnbound(chat, binding);
}

/** A `no` that also ends a question for an argument that came too late for it, and denies nobody's request. */
async function answerCancel(
  chat: Chat,
  binding: Binding,
  { match }: Typed,
): Promise<Result | undefined> {
  const { kind, question } = binding;
  const isOfOwnCommand = ['confirmation', 'totp', 'discard'].includes(question?.kind ?? '');
  if (kind === 'bound' && isOfOwnCommand) return answerWithWord(chat, binding, 'no');
  // "Nothing was done" must not seem to be said of a command that the message quotes.
  const { quotes } = chat.incoming;
  const quotesCommand = quotes !== undefined && (await quotedCommand(chat, quotes)) !== null;
  if (openDraft(chat) && !quotesCommand) return dropped(chat);
  // With nothing to end, it begins a phrase such as `cancel {order}`.
  if ('command' in match && !match.command.builtIn) return undefined;
  if (question?.kind === 'choice') return answerChoice(chat, binding, 'no');
  return question?.kind === 'approval'
    ? sayUnbound(chat, binding)
    : answerWithWord(chat, binding, 'no');
}

/** `undefined` if the message is no such answer, and is to be read as a command. */
export async function answerBare(chat: Chat, message: Typed): Promise<Result | undefined> {
  const form = formOf(chat, message);
  if (!form) return undefined;
  const isWord = form === 'yes' || form === 'no';
  if (isWord && chat.origin.forwarded) return objection('answer_forwarded');

  const binding = await bindUnnamed(chat, form);
  if (asksToCancel(chat, message)) return answerCancel(chat, binding, message);
  const { kind, question } = binding;
  const draft = openDraft(chat);
  if (draft && kind === 'bound' && question.kind === 'argument')
    return answerDraft(chat, draft, form, message);
  const isTotp = form === 'digits' && question?.kind === 'totp' && kind !== 'closed';
  if (!isWord && !isTotp) return draft ? askOnceMore(chat, draft) : sayExpired(chat, binding);

  if (chat.origin.forwarded) return objection('answer_forwarded');
  if (isWord && message.note !== null) return said(chat.reader.words.chat.noteIgnored);
  if (question?.kind === 'choice') return answerChoice(chat, binding, form);
  return answerWithWord(chat, binding, (isWord ? undefined : sixDigitsIn(message.bare)) ?? form);
}
