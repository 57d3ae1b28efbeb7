// Two machines could answer each other for ever. After a run of messages that lead nowhere, those
// that go on like that get no reply. An exact phrase or a tap is always answered, and ends the run.
import { createHash } from 'node:crypto';
import { takesText } from '../../../registry/args/spec.ts';
import { fold } from '../../../registry/wording/words.ts';
import { HOUR, MINUTE } from '../../../values/time.ts';
import { said, silence, type Chat, type Result, type Streak } from '../../chat.ts';
import { leftToAsk } from '../../draft.ts';
import { openArgs } from '../../understand/courteous-match.ts';
import type { Typed } from '../../understand/read-text.ts';
import { isCancel } from '../../understand/second-thoughts.ts';

/** The reply to the last of these is the notice. */
const MOST_ANSWERED = 15;
const MOST_REMEMBERED = 3;
/** Something to look up, such as `BR 1042`: a digit, in at most three words. */
const REFERENCE = /^(?=.*\d)\S+(?: \S+){0,2}$/;

/** The same for texts that differ only in their numbers. Short, so that it gives no text away. */
function markOf(text: string): string | undefined {
  const letters = fold(text).replace(/\P{L}/gu, '');
  return letters === ''
    ? undefined
    : createHash('sha256').update(letters).digest('hex').slice(0, 4);
}

/** An auto-responder writes only when written to, so whoever writes well after our silence is a person. */
function streakOf({ memory, work }: Chat): Streak | undefined {
  const streak = memory.recent?.streak;
  if (!streak) return undefined;
  const pause = work.writtenAt.getTime() - Date.parse(streak.written_at);
  return pause > (streak.count > MOST_ANSWERED ? MINUTE : HOUR) ? undefined : streak;
}

/** Whether a reply only says that nothing can be done, or asks the open question again. */
function leadsNowhere(
  { memory, origin }: Chat,
  message: Typed | undefined,
  result: Result,
): boolean {
  if (result.kind !== 'said') return origin.caller.stranger;
  const isGreeted = message?.bare === '' && result.reply?.list !== undefined;
  if (isGreeted || (message?.match.kind === 'matched' && !result.isNotUnderstood)) return false;
  const [before, after] = [memory.draft, result.draft];
  return !after || (after.command === before?.command && leftToAsk(after) === leftToAsk(before));
}

/** A message that led somewhere ends the run, unless it is the same as a recent one. */
function extended(
  { work }: Chat,
  streak: Streak | undefined,
  mark: string | undefined,
  isFruitless: boolean,
): Streak {
  const { count = 0, marks = [] } = streak ?? {};
  const isRepeat = marks.includes(mark ?? '');
  return {
    count: isFruitless || isRepeat ? count + 1 : 0,
    marks: mark === undefined ? marks : [...marks, mark].slice(-MOST_REMEMBERED),
    written_at: work.writtenAt.toISOString(),
  };
}

/**
 * `cancel` counts as one. A greeting does not, nor a read with a sentence for its text, since an away
 * message may well be either.
 */
export function isExactPhrase(message: Typed): boolean {
  const { match } = message;
  if (match.kind !== 'matched') return isCancel(message.bare, message.vocabulary);
  const { command } = match;
  if (command.class !== 'I0') return true;
  const texts = openArgs(match).filter(([name]) => takesText(command.args[name]));
  if (command.id === 'onceward.help') return texts.length === 0 && message.bare !== '';
  return texts.every(([, text]) => REFERENCE.test(text));
}

/** Answers a message that is no exact phrase and no tap, unless too many before it led nowhere. */
export async function answerWithinReason(
  chat: Chat,
  message: Typed | undefined,
  answer: () => Result | Promise<Result>,
): Promise<{ result: Result; streak: Streak }> {
  const [before, mark] = [streakOf(chat), markOf(message?.text ?? '')];
  // The last that is answered is not acted on either, so that the notice comes before any silence.
  const isEcho = before && before.count + 1 >= MOST_ANSWERED && before.marks.includes(mark ?? '');
  const result = isEcho ? silence(chat) : await answer();
  const streak = extended(chat, before, mark, leadsNowhere(chat, message, result));
  const { stranger } = chat.origin.caller;
  // What became of a command is always told.
  const isOfCommand = result.kind === 'said' ? result.about !== undefined : !stranger;
  if (streak.count < MOST_ANSWERED || isOfCommand) return { result, streak };
  if (streak.count > MOST_ANSWERED) return { result: silence(chat), streak };
  return {
    result: stranger ? result : said(chat.reader.words.chat.goingQuiet, chat.memory.draft),
    streak,
  };
}
