// Tells a reader how a command stands, and what they can send next.
import { wasAdmitted } from '../engine/conclude.ts';
import { areRivals } from '../engine/lineage.ts';
import type { Standing, Ticket, View } from '../engine/outcome.ts';
import { linksOf } from '../protocol/envelope.ts';
import { cameToNothing, statusOf, tookEffect } from '../protocol/lifecycle.ts';
import type { Reply } from '../whatsapp/reply.ts';
import { lines, paragraphs, say, whoIs, type Reader } from './reader.ts';
import { headline, inFull } from './show.ts';
import { summaryOf } from './summary.ts';

function causesOf({ words }: Reader, { record }: View, only?: readonly string[]): string {
  const { repeat_of, retry_of, undo_of } = linksOf(record.envelope);
  const linked: Readonly<Record<string, string | undefined>> = {
    repeat: repeat_of,
    retry: retry_of,
    undo: undo_of,
  };
  const causes = (record.challenge?.causes ?? []).filter((cause) => only?.includes(cause) ?? true);
  return lines(...causes.map((cause) => say(words.cause[cause], { id: linked[cause] })));
}

function prompt(reader: Reader, standing: Standing, ticket: Ticket, remark?: string): Reply {
  const { command, button } = reader.words;
  const { record, definition, requester } = standing;
  const time = reader.duration(ticket.expiresAt.getTime() - reader.now.getTime());
  const values = {
    id: record.id,
    code: ticket.code ?? '',
    time,
    who: requester && whoIs(requester),
  };
  const fromApi = record.envelope.source.channel === 'api';
  const approving = ticket.code === null;
  const how = approving
    ? command.approveHow
    : definition.confirm === 'strict' || fromApi
      ? command.confirmStrict
      : command.confirmSimple;
  const why = approving
    ? lines(
        say(command.askApproval, values),
        causesOf(reader, standing, ['repeat', 'retry', 'undo']),
      )
    : lines(fromApi && command.fromApi, causesOf(reader, standing));
  const [summary, full] = [reader.pick(definition.summary), inFull(reader, standing)];
  // A command with no phrase is spelled out by its summary.
  const what = lines(summary && !full.startsWith(summary) && summary, full);
  return {
    text: paragraphs(lines(headline(reader, standing), what), why, remark, say(how, values)),
    buttons: [
      { id: ticket.accept, title: approving ? button.approve : button.confirm },
      { id: ticket.decline, title: approving ? button.deny : button.discard },
    ],
    lapse: {
      at: ticket.expiresAt.toISOString(),
      text: lines(record.id, what, say(command.lapsed, values)),
    },
  };
}

function nextStep(
  { words: { command } }: Reader,
  { record, definition, own, sequel }: Standing,
): string | undefined {
  switch (record.state) {
    case 'awaiting_confirmation':
      return command.confirmElsewhere;
    case 'awaiting_step_up':
      return own ? command.askTotp : command.confirmElsewhere;
    case 'awaiting_approval':
      return command.awaitsApproval;
    case 'executing':
      return command.executing;
    case 'outcome_unknown':
      return command.unknown;
    default: {
      if (!cameToNothing(record.state) || record.reason === 'original_took_effect')
        return undefined;
      const nothing = definition.class === 'I3' ? command.nothingMoved : command.nothingChanged;
      if (record.state === 'expired' && own) return `${nothing} ${command.sendAgain}`;
      if (!wasAdmitted(record) || sequel) return nothing;
      // The business's own refusal, such as "paid already", would only be given again.
      const stands =
        record.state === 'rejected' && Object.hasOwn(definition.refusals, record.reason ?? '');
      const hint = stands ? command.retryIfChanged : command.retryHint;
      return `${nothing} ${say(hint, { id: record.id })}`;
    }
  }
}

function sequelOf({ words }: Reader, { record, sequel }: Standing): string | undefined {
  if (!sequel) return undefined;
  const { repeated, retried, undone } = words.command;
  const text =
    sequel.undo_of === record.id ? undone : areRivals(sequel, record) ? retried : repeated;
  return say(text, { id: sequel.id, state: words.state[sequel.state].toLowerCase() });
}

/** `remark` is one more line, such as "this was already done". */
export function tellStanding(reader: Reader, standing: Standing, remark?: string): Reply {
  if (standing.ticket) return prompt(reader, standing, standing.ticket, remark);
  const what = lines(headline(reader, standing), summaryOf(reader, standing));
  return {
    text: paragraphs(what, lines(nextStep(reader, standing), sequelOf(reader, standing), remark)),
  };
}

/** No repeat is offered to an approver who taps twice, nor of a state that is set already. */
function alreadyEnded(
  { words: { command } }: Reader,
  { record, definition, own }: Standing,
): string {
  if (!tookEffect(record.state) || record.undo_of) return command.alreadyEnded;
  const [what, hint] =
    record.state === 'executed'
      ? [command.alreadyDone, command.againHint]
      : [command.alreadyEnded, command.againAfterUndo];
  const isTheirs = own || definition.principal === 'tenant';
  return isTheirs && !definition.untilTargetChanges ? `${what} ${hint}` : what;
}

/** IDS IX: the first outcome again, or "processing" and how to ask, and a line that says so. */
export function tellDuplicate(reader: Reader, standing: Standing, last: boolean): Reply {
  const { command } = reader.words;
  const { id, state } = standing.record;
  const ended = alreadyEnded(reader, standing);
  const remark = say(statusOf(state) === 'in_progress' ? command.alreadyStarted : ended, { id });
  return tellStanding(reader, standing, lines(remark, last && command.lastDuplicate));
}
