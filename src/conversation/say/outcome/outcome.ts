import { storyOfOne } from '../../../engine/command/history/story.ts';
import type { Alert, Outcome, View } from '../../../engine/command/outcome.ts';
import type { CommandRecord } from '../../../engine/command/record.ts';
import { tookEffect } from '../../../protocol/lifecycle.ts';
import { labelled } from '../../../registry/args/mentions.ts';
import type { Reply } from '../../../whatsapp/reply.ts';
import type { Reader } from '../../languages/reader.ts';
import { headline, shownArgs, spellOut, stateWord, withFactsAndNote, type Page } from '../show.ts';
import { lines, paragraphs, say, whoIs } from '../text.ts';
import { extrasOf } from './extras.ts';
import { tellDuplicate, tellStanding } from './standing.ts';
import { reasonText, successText } from './summary.ts';

/** Names a command and what it asks for, and then says something of it. */
function about(reader: Reader, view: View, ...said: readonly string[]): string {
  return paragraphs(lines(headline(reader, view), withFactsAndNote(reader, view)), ...said);
}

function tellAlert(reader: Reader, alert: Alert): string | undefined {
  const { alert: words } = reader.words;
  switch (alert.kind) {
    case 'whatsapp_refuses':
    case 'template_refused':
    case 'reply_undeliverable':
    case 'handler_unfinished':
    case 'notification_undeliverable':
    case 'template_changed':
      return undefined;
    case 'log_tampered':
      return words.log_tampered;
    case 'row_tampered':
      return say(words.row_tampered, { id: alert.commandId });
    case 'message_parked':
    case 'roles_held':
      return say(words[alert.kind], {
        who: whoIs(alert.actor),
        id: alert.actor.id,
        roles: alert.actor.held_roles.join(', '),
      });
    default: {
      const { view, effectId: effect } = alert;
      const values = { id: view.record.id, effect, provider: view.definition.outside?.provider };
      const { kind, sequel, reason } = alert;
      const twice = kind === 'effect_reversed' ? words.undone : words.retried;
      const cause = Object.entries(reader.words.alertCause).find(([code]) => code === reason)?.[1];
      return about(
        reader,
        view,
        lines(sequel && say(twice, { id: sequel }), cause && say(cause, values)),
        say(words[alert.kind], values),
      );
    }
  }
}

function takenBack(reader: Reader, { state, reason }: CommandRecord, by: View): string {
  const { undoneByOther, cancelledByOther, cancelledInPartByOther } = reader.words.command;
  const { id } = by.record;
  if (state === 'compensated') return say(undoneByOther, { id });
  const what = spellOut(reader, by.definition, shownArgs(by.record));
  if (reason === 'changed_later') return say(reader.words.command.changedByOther, { id, what });
  return say(reason === 'cancelled' ? cancelledByOther : cancelledInPartByOther, { id, what });
}

/** An outcome as a reply, or `undefined` where saying nothing is right. */
export function tellOutcome(reader: Reader, outcome: Outcome, page?: Page): Reply | undefined {
  const { words } = reader;
  switch (outcome.kind) {
    case 'started':
    case 'unanswered_duplicate':
      return undefined;
    case 'news':
    case 'status':
      return tellStanding(reader, outcome, undefined, page);
    case 'duplicate':
      return tellDuplicate(reader, outcome, outcome.last, page);
    case 'corrected': {
      const { corrected, overturned } = words.command;
      const remark = tookEffect(outcome.record.state) ? corrected : overturned;
      return tellStanding(reader, { ...outcome, own: true }, remark, page);
    }
    case 'slow':
    case 'accepted':
      return { text: about(reader, outcome, words.command[outcome.kind]) };
    case 'taken_back':
      return { text: about(reader, outcome, takenBack(reader, outcome.record, outcome.by)) };
    case 'stands_again':
      return { text: about(reader, outcome, say(words.command.standsAgain, { id: outcome.by })) };
    case 'approved':
      return { text: say(words.command.approved, { id: outcome.record.id }) };
    case 'conflict': {
      const { current, state } = outcome.original.story ?? storyOfOne(outcome.original);
      const why = say(words.command.conflict, {
        id: outcome.record.id,
        original: current.record.id,
        state: stateWord(reader, current.record, state).toLowerCase(),
      });
      return { text: about(reader, outcome, why) };
    }
    case 'answer': {
      const { definition, result } = outcome;
      const args = labelled(outcome.args, outcome.labels);
      return {
        text: successText(reader, definition, args, { result }, page).trim() || '—',
        extras: extrasOf(reader, definition.replyWith, { ...args, result }),
      };
    }
    case 'no_answer': {
      const { definition, reason, result } = outcome;
      const args = labelled(outcome.args, outcome.labels);
      const isPassing = reason === 'provider_unreachable' || reason === 'handler_error';
      return {
        text: isPassing
          ? words.command.noAnswer
          : reasonText(reader, definition, reason, { ...args, result }),
      };
    }
    case 'objection':
      return { text: say(words.objection[outcome.objection], { id: outcome.about }) };
    case 'alert': {
      const text = tellAlert(reader, outcome.alert);
      return text === undefined ? undefined : { text };
    }
  }
}
