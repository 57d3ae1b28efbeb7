// A prompt, or a request for approval: what will happen, who asks and why, and how to answer.
import { takesYes } from '../../../engine/command/history/standing.ts';
import type { Standing, Ticket, View } from '../../../engine/command/outcome.ts';
import { openChallenge } from '../../../engine/command/record.ts';
import type { Topic } from '../../../protocol/chat/question.ts';
import { linksOf } from '../../../protocol/envelope.ts';
import type { Cause } from '../../../protocol/reasons.ts';
import { collapse } from '../../../registry/wording/words.ts';
import { shorten, type Reply } from '../../../whatsapp/reply.ts';
import type { Reader } from '../../languages/reader.ts';
import { cartPrices, photoOf, whereFilesAre } from '../attachments.ts';
import { headline, shownArgs, spellOut, stateWord, withFactsAndNote } from '../show.ts';
import { lines, paragraphs, say, whoIs } from '../text.ts';

/** A lapsed prompt is sent as one message, which must keep its last sentence. */
const LONGEST_LAPSED = 3500;

/** What a message about a command asks of its reader, if the command waits for anything. */
export function topicOf({ record, own, ticket }: Standing): Topic | undefined {
  const challenge = openChallenge(record);
  if (!challenge || !(own || ticket)) return undefined;
  const ofSender =
    record.state === 'awaiting_step_up' ? 'totp' : ticket ? 'confirmation' : 'discard';
  return { kind: own ? ofSender : 'approval', id: challenge.id, until: challenge.expires_at };
}

/** The words and the note of what is undone, since an id alone tells a person nothing. */
function whatIsUndone(reader: Reader, { record, definition }: View): string {
  const { cause, command } = reader.words;
  const { note } = record.envelope;
  return lines(
    say(cause.undo, { id: record.id, what: spellOut(reader, definition, shownArgs(record)) }),
    note !== null && say(command.noteOfUndone, { note }),
  );
}

function causesOf(reader: Reader, standing: Standing, only?: readonly Cause[]): string {
  const { record, undoes, overlaps = [] } = standing;
  const { repeat_of, retry_of } = linksOf(record.envelope);
  const causes = (record.challenge?.causes ?? []).filter(
    (cause) => cause !== 'undo' && cause !== 'overlap' && (only?.includes(cause) ?? true),
  );
  return lines(
    // Not by its causes: the retry of an undo undoes too.
    undoes && whatIsUndone(reader, undoes),
    ...causes.map((cause) =>
      say(reader.words.cause[cause], { id: cause === 'retry' ? retry_of : repeat_of }),
    ),
    ...overlaps.map(({ record: other, state }) =>
      say(reader.words.cause.overlap, {
        id: other.id,
        state: stateWord(reader, other, state).toLowerCase(),
      }),
    ),
  );
}

/** The person, or a token that acts for them, with or without their confirmation. */
function whoAsks(
  { words: { command } }: Reader,
  { record, definition, requester }: Standing,
): string {
  const who = requester && whoIs(requester);
  if (record.envelope.source.channel !== 'api') return say(command.askApproval, { who });
  const { causes = [], sent_by = 'API' } = record.challenge ?? {};
  const wasConfirmed = definition.confirm !== 'none' || causes.length > 0;
  const text = wasConfirmed ? command.askApprovalConfirmed : command.askApprovalUnconfirmed;
  return say(text, { who, system: collapse(sent_by) });
}

export function prompt(reader: Reader, standing: Standing, ticket: Ticket, remark?: string): Reply {
  const { command, button } = reader.words;
  const { record, definition } = standing;
  const time = reader.duration(ticket.expiresAt.getTime() - reader.now.getTime());
  const values = { id: record.id, code: ticket.code ?? '', time };
  const approving = ticket.code === null;
  const confirmHow = takesYes(standing) ? command.confirmSimple : command.confirmStrict;
  const why = approving
    ? lines(
        whoAsks(reader, standing),
        causesOf(reader, standing, ['repeat', 'other_note', 'retry']),
        whereFilesAre(reader, standing),
      )
    : lines(
        record.envelope.source.channel === 'api' && command.fromApi,
        causesOf(reader, standing),
        cartPrices(reader, standing),
      );

  const [summary, full] = [reader.pick(definition.summary), withFactsAndNote(reader, standing)];
  // A command with no phrase is spelled out by its summary.
  const what = lines(summary && !full.startsWith(summary) && summary, full);
  const how = say(approving ? command.approveHow : confirmHow, values);
  return {
    text: paragraphs(lines(headline(reader, standing), what), why, remark, how),
    buttons: [
      { id: ticket.accept, title: approving ? button.approve : button.confirm },
      { id: ticket.decline, title: approving ? button.deny : button.discard },
    ],
    photo: approving ? photoOf(standing) : undefined,
    lapse: {
      at: ticket.expiresAt.toISOString(),
      text: lines(record.id, shorten(what, LONGEST_LAPSED), say(command.lapsed, values)),
    },
    asks: topicOf(standing),
    codes: ticket.code === null ? [] : [ticket.code],
  };
}
