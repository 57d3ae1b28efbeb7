// Tells a reader where a command's story stands, and what they can send next.
import { wasAdmitted } from '../../../engine/command/conclude.ts';
import { areAttemptsAtOneThing } from '../../../engine/command/history/lineage.ts';
import { storyOfOne, wasRefusedEarly, wasReplaced } from '../../../engine/command/history/story.ts';
import type { Standing, Story, View } from '../../../engine/command/outcome.ts';
import type { CommandRecord } from '../../../engine/command/record.ts';
import { cameToNothing, isAwaiting, statusOf, tookEffect } from '../../../protocol/lifecycle.ts';
import { REASONS } from '../../../protocol/reasons.ts';
import { timeOfUuid } from '../../../values/ids.ts';
import type { Extras, Reply } from '../../../whatsapp/reply.ts';
import type { Reader } from '../../languages/reader.ts';
import { choiceId, choosing } from '../choices.ts';
import { headline, noteOf, shownArgs, stateWord, withFactsAndNote, type Page } from '../show.ts';
import { lines, paragraphs, say } from '../text.ts';
import { extrasOf } from './extras.ts';
import { payerText } from './payer.ts';
import { prompt, topicOf } from './prompt.ts';
import { summaryOf } from './summary.ts';

function storyIn(standing: Standing): Story {
  return standing.story ?? storyOfOne(standing);
}

/** The business's own refusal, such as "paid already". It knows of money that we do not. */
function isHandlersRefusal({ record, definition }: View): boolean {
  const reason = record.reason ?? '';
  return (
    record.state === 'rejected' &&
    (Object.hasOwn(definition.refusals, reason) || !Object.hasOwn(REASONS, reason))
  );
}

/** "No money moved" is said only when it holds for the whole story. */
function nothingHappened(
  { words: { command } }: Reader,
  { current, cameToNothing, mayBeForgotten }: Story,
): string {
  if (wasRefusedEarly(current.record)) return command.nothingByMessage;
  if (mayBeForgotten) return command.mayBeForgotten;
  if (current.record.reason === 'overruled') return command.mayStillGoThrough;
  const isSure = cameToNothing && !isHandlersRefusal(current);
  if (current.definition.class !== 'I3')
    return cameToNothing ? command.nothingChanged : command.nothingChangedByAttempt;
  return isSure ? command.nothingMoved : command.nothingMovedByAttempt;
}

/** The attempt that `retry` would take up, if it would. */
function retryable({ current: { record }, state }: Story): CommandRecord | undefined {
  const mayRetry = cameToNothing(state) && wasAdmitted(record) && record.outcome_ref !== null;
  return mayRetry && record.reason !== 'original_took_effect' && !record.erased_at
    ? record
    : undefined;
}

function nextStep(reader: Reader, standing: Standing): string | undefined {
  const { command } = reader.words;
  const story = storyIn(standing);
  const { current, state } = story;
  const isItself = current.record.id === standing.record.id;
  const isTheirs = standing.own && current.record.actor_id === standing.record.actor_id;
  // The question of a later attempt is asked by that attempt's own messages.
  if (!isItself && isTheirs && (state === 'awaiting_confirmation' || state === 'awaiting_step_up'))
    return say(command.seeStatus, { id: current.record.id });
  switch (state) {
    case 'awaiting_confirmation':
      return command.confirmElsewhere;
    case 'awaiting_step_up':
      return isTheirs ? command.askTotp : command.confirmElsewhere;
    case 'awaiting_approval':
      return command.awaitsApproval;
    case 'executing':
      return command.executing;
    case 'outcome_unknown':
      return command.unknown;
    case 'executed':
    case 'compensated':
      return undefined;
    default: {
      // Money that has come back did move, and its reason says so.
      if (current.record.reason === 'reversed')
        return retryable(story) && say(command.retryHint, { id: current.record.id });
      const nothing = nothingHappened(reader, story);
      if (state === 'expired' && standing.own && story.cameToNothing && !story.mayBeForgotten)
        return `${nothing} ${command.sendAgain}`;
      const hint = isHandlersRefusal(current) ? command.retryIfChanged : command.retryHint;
      return retryable(story) ? `${nothing} ${say(hint, { id: current.record.id })}` : nothing;
    }
  }
}

/** The sentence that names the attempt which speaks for a command in its place. */
function wordsForAttempt(
  { words: { command } }: Reader,
  record: CommandRecord,
  attempt: CommandRecord,
): string {
  if (attempt.created_at < record.created_at) return command.earlierAttempt;
  const isReplacement = wasReplaced(record) && attempt.idempotency_key === record.idempotency_key;
  return isReplacement ? command.replaced : command.retried;
}

function wordsForSequel(
  { words: { command } }: Reader,
  attempt: CommandRecord,
  sequel: CommandRecord,
): string {
  if (areAttemptsAtOneThing(sequel, attempt)) return command.retried;
  if (sequel.undo_of !== null) return command.undone;
  if (attempt.undo_of !== null) return command.redone;
  const { note } = sequel.envelope;
  return note === null || note === attempt.envelope.note ? command.repeated : command.withOtherNote;
}

/** What has happened since the command's own outcome. Empty if nothing has. */
export function sinceThen(
  reader: Reader,
  record: CommandRecord,
  { attempt, sequels }: Story,
): string {
  const { command, reason } = reader.words;
  const told = (text: string, other: CommandRecord): string =>
    say(text, { id: other.id, state: stateWord(reader, other).toLowerCase() });
  return lines(
    attempt.id !== record.id && told(wordsForAttempt(reader, record, attempt), attempt),
    attempt.reason === 'cancelled' && command.cancelled,
    attempt.reason === 'cancelled_in_part' && reason.cancelled_in_part,
    attempt.reason === 'changed_later' && reason.changed_later,
    ...sequels.map(
      (sequel) => sequel.id !== record.id && told(wordsForSequel(reader, attempt, sequel), sequel),
    ),
  );
}

/** A ticket or an invoice goes only with a command that stands whole. */
function receiptExtras(reader: Reader, { current, state }: Story): Extras | undefined {
  const { record, definition } = current;
  const stands = state === 'executed' && record.reason === null && !record.erased_at;
  if (!stands || !definition.replyWith) return undefined;
  const values = { ...shownArgs(record), result: record.result, command_id: record.id };
  return extrasOf(reader, definition.replyWith, values);
}

/** `remark` is one more line, such as "this was already done". */
export function tellStanding(
  reader: Reader,
  standing: Standing,
  remark?: string,
  page?: Page,
): Reply {
  if (standing.ticket) return prompt(reader, standing, standing.ticket, remark);
  const { record, seesCurrent } = standing;
  const story = storyIn(standing);
  const what = isAwaiting(record.state)
    ? withFactsAndNote(reader, standing)
    : lines(summaryOf(reader, standing, page), noteOf(reader, record));
  const hasMovedOn =
    story.current.record.id !== record.id && statusOf(story.state) !== 'in_progress';
  const hasOtherNote = story.current.record.envelope.note !== record.envelope.note;
  const since = lines(
    sinceThen(reader, record, story),
    hasMovedOn && seesCurrent && summaryOf(reader, story.current),
    hasMovedOn && seesCurrent && hasOtherNote && noteOf(reader, story.current.record),
  );
  const mayPay = story.current.record.id === record.id || seesCurrent;
  const toPay = mayPay ? payerText(reader, story.current) : undefined;
  return {
    text: paragraphs(
      lines(headline(reader, standing), what),
      lines(since, nextStep(reader, standing), remark),
      toPay?.text,
    ),
    alone: toPay?.alone,
    extras: toPay?.extras ?? (mayPay ? receiptExtras(reader, story) : undefined),
    asks: topicOf(standing),
  };
}

/** No repeat is offered to an approver who taps twice, nor of a state that is set already. */
function alreadyEnded(reader: Reader, standing: Standing): string {
  const { command } = reader.words;
  const { current, state } = storyIn(standing);
  const { record, definition } = current;
  if (!tookEffect(state)) {
    const at = record.outcome_ref === null ? record.updated_at : timeOfUuid(record.outcome_ref);
    return say(command.endedAt, { time: reader.time(at) });
  }
  if (record.undo_of || record.reason === 'cancelled_in_part') return command.alreadyEnded;
  if (record.reason === 'cancelled' || record.reason === 'changed_later')
    return lines(command.alreadyEnded, standing.own && command.sendAgain);
  const [what, hint] =
    state === 'executed'
      ? [command.alreadyDone, command.againHint]
      : [command.alreadyEnded, command.againAfterUndo];
  const isTheirs = standing.own || definition.principal === 'tenant';
  return isTheirs && !definition.untilTargetChanges
    ? `${what} ${say(hint, { id: record.id })}`
    : what;
}

/** IDS IX: the first outcome again, or "processing" and how to ask, and a line that says so. */
export function tellDuplicate(
  reader: Reader,
  standing: Standing & { readonly isByWording?: true },
  last: boolean,
  page?: Page,
): Reply {
  const { command, button } = reader.words;
  const story = storyIn(standing);
  const remark =
    statusOf(story.state) === 'in_progress'
      ? !wasReplaced(standing.record) &&
        say(command.alreadyStarted, { id: story.current.record.id })
      : lines(alreadyEnded(reader, standing), standing.isByWording && command.otherChoiceHint);
  const reply = tellStanding(reader, standing, lines(remark, last && command.lastDuplicate), page);
  // The stock or the balance may have changed since.
  const failed = standing.mayRetry && retryable(story);
  if (!failed) return reply;
  const tryAgain = { id: choiceId({ kind: 'retry', command: failed.id }), title: button.tryAgain };
  return { ...reply, buttons: [tryAgain], asks: choosing(reader, tryAgain) };
}
