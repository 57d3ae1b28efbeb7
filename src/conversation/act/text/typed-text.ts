// What a typed message means: a command, the answer to a question, or neither.
import { LONGEST_NOTE } from '../../../protocol/envelope.ts';
import type { Command } from '../../../registry/command.ts';
import { shorten } from '../../../whatsapp/reply.ts';
import { asNotUnderstood, mayUse, said, type Chat, type Result, type Said } from '../../chat.ts';
import { missingFrom, unsaid } from '../../draft.ts';
import { choosing } from '../../say/choices.ts';
import { commandsNamed, suggest } from '../../say/help.ts';
import { withWaiting } from '../../say/lists.ts';
import { spellOut, usageOf } from '../../say/show.ts';
import { lines, say } from '../../say/text.ts';
import type { Guess } from '../../understand/free/guess.ts';
import type { Match } from '../../understand/match.ts';
import type { Typed } from '../../understand/read-text.ts';
import { answerBare } from '../answers/bare-answers.ts';
import { quotedCommand } from '../answers/find-question.ts';
import { askFor, invoke } from '../invoke.ts';
import { refuseSpoken, startsAnAnswer } from '../media/voice.ts';
import { askModel } from './ask-model.ts';
import { answerLateResend } from './earlier-reading.ts';
import { guessAt, startProposal, wordingOf } from './free-wording.ts';
import { answerWithTrailingDate } from './trailing-date.ts';

async function notUnderstood(
  chat: Chat,
  complaint = chat.reader.words.chat.unknown,
): Promise<Said> {
  return asNotUnderstood((await withWaiting(chat, complaint)) ?? said(complaint));
}

/** The reply shows what they may have meant, which a `yes` would seem to agree to. */
function asChoice({ reader }: Chat, told: Said): Said {
  return { ...told, reply: told.reply && { ...told.reply, asks: choosing(reader) } };
}

export async function answerMatch(
  chat: Chat,
  match: Match<Command>,
  note: string | null,
): Promise<Result> {
  const { reader, incoming } = chat;
  if (match.kind === 'unknown') return notUnderstood(chat);
  if (match.kind === 'ambiguous') {
    const readings = match.readings.filter(({ command }) => mayUse(chat, command));
    const [first] = match.readings;
    if (first && readings.length === 0)
      return askFor(chat, { definition: first.command, args: first.args, note }, []);
    const shown = readings.map(({ command, args }) => `• ${spellOut(reader, command, args)}`);
    return asChoice(chat, said(lines(reader.words.chat.ambiguous, ...shown)));
  }

  const { command: definition, args } = match;
  if (match.kind === 'matched')
    return invoke(chat, {
      definition,
      args,
      note,
      assembled: match.isDoubtful ?? incoming.isForeign,
    });
  const required = missingFrom(definition, args);
  if (match.kind === 'incomplete' && required.length > 0)
    return askFor(chat, { definition, args, note }, required);
  if (match.kind === 'bad_argument') {
    const replay = await answerLateResend(chat, match, note);
    if (replay) return replay;
    // A second argument may have been misread too, and its default must not stand in for it.
    const unread = unsaid(definition, args);
    return askFor(chat, { definition, args, note }, [...new Set([match.name, ...unread])], match);
  }
  if (!mayUse(chat, definition)) return askFor(chat, { definition, args, note }, []);
  if (match.kind === 'incomplete') return suggest(chat, [definition]);
  // A greeting is a phrase of `help`, and "hi there" is not mended by writing it another way.
  if (definition.id === 'onceward.help') return notUnderstood(chat);
  const complaint = say(reader.words.chat.leftover, { leftover: shorten(match.leftover, 60) });
  const usages = commandsNamed(chat, definition).map((command) => usageOf(reader, command));
  return asChoice(chat, await notUnderstood(chat, lines(complaint, ...usages)));
}

async function answerGuess(chat: Chat, guess: Guess, note: string | null): Promise<Result> {
  if (guess.kind === 'sure') return startProposal(chat, guess.proposal, note);
  if (guess.kind === 'refusal') {
    const { notStarted } = chat.reader.words.chat;
    return (await withWaiting(chat, notStarted)) ?? said(notStarted);
  }
  return guess.offers.length > 0
    ? asNotUnderstood(suggest(chat, guess.offers, 'classifier'))
    : notUnderstood(chat);
}

function answerRequest(chat: Chat, message: Typed): Result | Promise<Result> {
  const guess = guessAt(chat, message);
  if (chat.incoming.isSpoken && startsAnAnswer(message, guess)) return refuseSpoken(chat);
  if (!guess)
    return answerWithTrailingDate(chat, message) ?? answerMatch(chat, message.match, message.note);
  const asking = guess.kind === 'unsure' && askModel(chat, wordingOf(chat, message));
  if (asking) return asking;
  return guess.kind === 'needs_fetch' ? guess : answerGuess(chat, guess, message.note);
}

/** `again`, `undo`, `status` and the like, with no id, are about the message that they quote. */
async function answerQuoting(chat: Chat, { match, note }: Typed): Promise<Result | undefined> {
  const { quotes } = chat.incoming;
  if (quotes === undefined || (match.kind !== 'matched' && match.kind !== 'incomplete'))
    return undefined;
  const { command: definition, args } = match;
  if (!definition.builtIn || !('id' in definition.args) || 'id' in args) return undefined;
  const id = await quotedCommand(chat, quotes);
  const { quoteUnknown } = chat.reader.words.chat;
  if (id === null) return (await withWaiting(chat, quoteUnknown)) ?? said(quoteUnknown);
  return invoke(chat, { definition, args: { ...args, id }, note, assembled: false });
}

export async function answerText(chat: Chat, message: Typed): Promise<Result> {
  const { note } = message;
  if (note !== null && note.length > LONGEST_NOTE)
    return said(say(chat.reader.words.chat.noteTooLong, { limit: LONGEST_NOTE }));
  return (
    (await answerBare(chat, message)) ??
    (await answerQuoting(chat, message)) ??
    answerRequest(chat, message)
  );
}
