// What a typed message means: a command, the answer to a question, or neither.
import { objection } from '../engine/outcome.ts';
import { answerWithTotp, awaitingTotp } from '../engine/step-up.ts';
import { LONGEST_NOTE } from '../protocol/envelope.ts';
import type { Language } from '../protocol/language.ts';
import { readArg } from '../registry/args/read.ts';
import { dateIn } from '../protocol/time.ts';
import type { Writer } from '../registry/args/spec.ts';
import type { Arg, Command } from '../registry/command.ts';
import { asciiDigits } from '../registry/words.ts';
import { shorten } from '../whatsapp/reply.ts';
import { said, type Answer, type Chat, type Draft } from './chat.ts';
import { mayUse, namesakes, suggest } from './help.ts';
import { interpret, type Interpretation } from './interpret.ts';
import { askFor, fillIn, invoke, missingFrom, unsaid } from './invoke.ts';
import type { Match } from './match.ts';
import { openDraft } from './question.ts';
import { lines, paragraphs, say } from './reader.ts';
import { stillWaiting } from './reports.ts';
import { spellOut, usageOf } from './show.ts';
import { tidy } from './tidy.ts';

const LONGEST_MESSAGE = 4096;

export interface Typed extends Interpretation {
  readonly text: string;
  readonly note: string | null;
}

function writerOf({ work, actor }: Chat, language: Language): Writer {
  return { language, phone: actor.phone, today: dateIn(work.tenant.time_zone, work.writtenAt) };
}

function askedFor({ work }: Chat, { command, missing: [name = ''] }: Draft): Arg | undefined {
  return work.registry.commands.get(command)?.args[name];
}

export function readText(chat: Chat, message: string): Typed {
  // WhatsApp sends nothing longer, and a part of a message must never run.
  const { text, note } = tidy(message.length > 2 * LONGEST_MESSAGE ? '' : message);
  const writer = writerOf(chat, chat.reader.language);
  const usable = (command: Command): boolean => mayUse(chat, command);
  const { match, language } = interpret(
    chat.work.registry,
    text,
    writer,
    chat.actor.language_chosen,
    usable,
  );
  // An answer that only begins like a command shows nothing of its writer's language.
  const draft = openDraft(chat);
  const isAnswer =
    draft &&
    (match.kind === 'unknown' ||
      (match.kind !== 'matched' && askedFor(chat, draft)?.type === 'text'));
  return { text, note, match, language: isAnswer ? writer.language : language };
}

export function totpCodeIn(text: string): string | undefined {
  return /^\d{3} ?\d{3}$/.exec(asciiDigits(text))?.[0].replace(' ', '');
}

function answerDraft(
  chat: Chat,
  draft: Draft,
  { text, note, match }: Typed,
): Answer | Promise<Answer> | undefined {
  const definition = chat.work.registry.commands.get(draft.command);
  const arg = askedFor(chat, draft);
  if (!definition || !arg) return undefined;
  if (match.kind === 'matched') {
    // "Do you mean this?" is a question that a yes does answer.
    const [only, another] = draft.choices;
    const agrees = match.command.id === 'onceward.yes' && !chat.origin.forwarded;
    return agrees && only !== undefined && another === undefined
      ? fillIn(chat, definition, draft, only, note)
      : undefined;
  }
  // A question gives way to a new command, but free text may well begin like one.
  if (match.kind !== 'unknown' && arg.type !== 'text') return undefined;

  const reading = readArg(arg, text, writerOf(chat, chat.reader.language));
  if ('value' in reading) return fillIn(chat, definition, draft, reading.value, note);
  return askFor(chat, { definition, ...draft }, draft.missing, {
    typed: text,
    problem: reading,
    wasAnswer: true,
  });
}

async function notUnderstood(
  chat: Chat,
  complaint = chat.reader.words.chat.unknown,
): Promise<Answer> {
  return said(paragraphs(complaint, await stillWaiting(chat)));
}

function answerMatch(
  chat: Chat,
  match: Match<Command>,
  note: string | null,
  typed: boolean,
): Answer | Promise<Answer> {
  const { reader } = chat;
  if (match.kind === 'unknown')
    return match.near.length > 0 ? suggest(chat, match.near) : notUnderstood(chat);
  if (match.kind === 'ambiguous') {
    const readings = match.readings.filter(({ command }) => mayUse(chat, command));
    const [first] = match.readings;
    if (first && readings.length === 0)
      return askFor(chat, { definition: first.command, args: first.args, note }, []);
    return said(
      lines(
        reader.words.chat.ambiguous,
        ...readings.map(({ command, args }) => `• ${spellOut(reader, command, args)}`),
      ),
    );
  }

  const { command: definition, args } = match;
  if (match.kind === 'matched') return invoke(chat, { definition, args, note, assembled: !typed });
  const required = missingFrom(definition, args);
  if (match.kind === 'incomplete' && required.length > 0)
    return askFor(chat, { definition, args, note }, required);
  if (match.kind === 'bad_argument') {
    // A second argument may have been misread too, and its default must not stand in for it.
    const unread = unsaid(definition, args);
    return askFor(chat, { definition, args, note }, [...new Set([match.name, ...unread])], match);
  }
  if (!mayUse(chat, definition)) return askFor(chat, { definition, args, note }, []);
  if (match.kind === 'incomplete') return suggest(chat, [definition]);
  // A greeting is a phrase of `help`, and "hi there" is not mended by writing it another way.
  if (definition.id === 'onceward.help') return notUnderstood(chat);
  const complaint = say(reader.words.chat.leftover, { leftover: shorten(match.leftover, 60) });
  const usages = namesakes(chat, definition).map((command) => usageOf(reader, command));
  return notUnderstood(chat, lines(complaint, ...usages));
}

/** `typed` is false for the words of a template's button. */
export async function answerText(chat: Chat, message: Typed, typed: boolean): Promise<Answer> {
  const { work, origin, reader } = chat;
  const { text, note, match } = message;
  if (note !== null && note.length > LONGEST_NOTE)
    return said(say(reader.words.chat.noteTooLong, { limit: LONGEST_NOTE }));

  const draft = openDraft(chat);
  const code = !draft && totpCodeIn(text);
  const waiting = code && (await awaitingTotp(work, origin.caller, await chat.memory.lastShown()));
  if (waiting)
    return origin.forwarded
      ? objection('answer_forwarded')
      : answerWithTotp(work, origin.caller, waiting.id, code);
  return (
    (draft && (await answerDraft(chat, draft, message))) ?? answerMatch(chat, match, note, typed)
  );
}
