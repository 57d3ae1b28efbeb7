// Records, as an auditor would say them.
import { WITHDRAWN_WHILE_SENDING } from '../protocol/chat/notification.ts';
import type { TypedRecord } from './catalogue.ts';

const REPEATED = {
  redelivery: 'Meta delivered the message again',
  resend: 'sent it again',
  answer: 'answered again',
};
const ANSWERS = {
  succeeded: 'done',
  refused: 'refused',
  pending: 'still working on it',
  not_found: 'no trace of it',
  unsent: 'never reached',
  unknown: 'no clear answer',
};
const PROPOSED = {
  phrase: [],
  classifier: ['proposed by the classifier'],
  model: ['proposed by the language model'],
  voice: ['heard in a voice note'],
  button: ['started by the button of an earlier reply'],
};

function accepted({ data }: Extract<TypedRecord, { type: 'command.accepted' }>): string {
  const needs = [
    data.confirmation !== 'none' && `${data.confirmation} confirmation`,
    data.step_up,
  ].filter(Boolean);
  const links = Object.entries({
    repeats: data.repeat_of,
    retries: data.retry_of,
    undoes: data.undo_of,
  });
  return [
    `Accepted as new: ${data.command}, class ${data.class}`,
    ...links.flatMap(([verb, id]) => (id ? [`${verb} ${id}`] : [])),
    ...PROPOSED[data.proposed_by ?? 'phrase'],
    `needs ${needs.join(' and ') || 'no confirmation'}`,
  ].join('; ');
}

export function sentenceOf(record: TypedRecord): string {
  const who = record.actor_id ?? 'Onceward';
  switch (record.type) {
    case 'command.accepted':
      return accepted(record);
    case 'observation.emitted': {
      const { via, outcome_ref, count: times } = record.data;
      const how = via === 'redelivery' ? REPEATED[via] : `${who} ${REPEATED[via]}`;
      const when = outcome_ref ? '' : ' while it was in progress';
      return `Replayed, nothing ran: ${how}${times > 1 ? ` (${times} times)` : ''}${when}`;
    }
    case 'api.submitted':
      return `Sent through the API by ${who}, for ${record.data.subject_id}`;
    case 'confirmation.requested':
      return 'Asked for confirmation';
    case 'confirmation.accepted':
      return `Confirmed by ${who}, with ${{ button: 'the button', code: 'the code', yes: '"yes"' }[record.data.via]}`;
    case 'confirmation.restricted':
      return `${who} edited or deleted some message, so a bare "yes" no longer confirms it`;
    case 'confirmation.discarded':
      return `Discarded by ${who}`;
    case 'step_up.requested':
      return `Asked for ${record.data.method === 'totp' ? 'a TOTP code' : 'approval'}`;
    case 'step_up.passed':
      return record.data.method === 'totp'
        ? `${who} gave the right TOTP code`
        : `Approved by ${who}`;
    case 'step_up.denied':
      return `Denied by ${who}`;
    case 'effect.recorded':
      return `Put on the ledger for ${record.data.provider} as ${record.data.effect_id} (${record.data.shields.join(', ')})`;
    case 'effect.sent':
      return `Attempt ${record.data.attempt} sent to the provider`;
    case 'effect.answered': {
      const { attempt, answer, reason, late } = record.data;
      return `Attempt ${attempt}${late ? ', late' : ''}: ${ANSWERS[answer]}${reason ? ` (${reason})` : ''}`;
    }
    case 'effect.looked_up':
      return `Looked up at the provider: ${ANSWERS[record.data.answer]}`;
    case 'effect.called_back':
      return `The provider's signed callback says: ${ANSWERS[record.data.answer]}`;
    case 'effect.reversed':
      return 'The effect is reversed: it happened, and the money has come back';
    case 'effect.cancelled':
      return 'The effect was stopped before it left';
    case 'effect.unknown':
      return 'The outcome is not known yet';
    case 'effect.succeeded':
      return 'The effect is settled: it happened';
    case 'effect.failed':
      return 'The effect is settled: it did not happen';
    case 'effect.referenced':
      return 'The provider gave its reference';
    case 'effect.resolved':
      return `Resolved as ${record.data.outcome} by ${who}, in ${record.data.by_command_id}`;
    case 'effect.reconciled': {
      const { by_command_id, statement_sha256, line } = record.data;
      return `${by_command_id} cites ${line ? `line ${line}` : 'no line'} of the statement with SHA-256 ${statement_sha256}`;
    }
    case 'execution.executed':
      return record.data.corrects ? 'Executed after all: this corrects the failure' : 'Executed';
    case 'execution.failed':
      return `Failed${record.data.corrects ? ' after all' : ''}: ${record.data.reason}`;
    case 'execution.reinstated':
      return `Stands again: its undo ${record.data.by_command_id} failed after all`;
    case 'execution.rejected':
      return 'original_command_id' in record.data
        ? `Rejected: it has the key of ${record.data.original_command_id}, and another note`
        : `Rejected: ${record.data.reason}`;
    case 'execution.compensated':
      return `Undone by ${record.data.by_command_id}`;
    case 'window.ended': {
      const by = record.data.by_command_id ?? who;
      const why = {
        target_changed: 'Its target changed',
        changed: 'It was changed',
        cancelled: `Taken back by ${by}`,
        redone: `What it cancelled or changed was done anew by ${by}`,
      }[record.data.reason];
      return `${why}, so the same words are a new command from here on`;
    }
    case 'notification.queued':
      return `Notification ${record.data.name} queued for ${who}`;
    case 'notification.sent':
      return `Notification ${record.data.name} sent to ${who}, as a ${record.data.as}`;
    case 'notification.delivered':
      return `Notification ${record.data.name} delivered to ${who}`;
    case 'notification.suppressed':
    case 'notification.failed':
      return record.data.reason === WITHDRAWN_WHILE_SENDING
        ? `Notification ${record.data.name} was withdrawn while it was being sent to ${who}`
        : `Notification ${record.data.name} did not go to ${who}: ${record.data.reason}`;
    case 'consent.withdrawn':
    case 'consent.restored': {
      const what = record.data.scope === 'all' ? 'messages that they did not ask for' : 'marketing';
      return `${who} ${record.type === 'consent.withdrawn' ? 'stopped' : 'allowed again'} ${what}`;
    }
    case 'conversation.handed_over':
      return `Staff were told that ${record.data.subject_id} waits for a person`;
    case 'conversation.taken_over':
      return `${record.actor_id ?? 'The Business app'} took over the conversation with ${record.data.subject_id}`;
    case 'conversation.answered':
      return `${record.actor_id ?? 'The Business app'} wrote to ${record.data.subject_id}`;
    case 'conversation.handed_back':
      return `${who} gave the conversation with ${record.data.subject_id} back to the bot${record.data.answered ? '' : ', unanswered'}`;
    case 'access.link_issued':
      return `${who} asked in chat for a link to the console`;
    case 'access.session_started':
      return `${who} signed in to the console`;
    case 'access.session_ended':
      return `${who} ended a console session of ${record.data.subject_id}: ${record.data.reason}`;
    case 'secret.rotation_started':
      return `The secret ${record.data.key_id} began to replace ${record.data.previous_key_id}`;
    case 'secret.rotation_finished':
      return `The secret ${record.data.previous_key_id} is no longer accepted`;
    case 'change.recorded':
      return `Changed ${record.data.of_command_id}`;
    case 'cancellation.recorded':
      return `Cancelled ${record.data.in_part ? 'part of ' : ''}${record.data.of_command_id}`;
    default: {
      const { effect_id, attempt, reference_digest, ...rest } = record.data as Record<
        string,
        unknown
      >;
      const words = record.type.replace(/[._]/g, ' ').replace(/^./, (first) => first.toUpperCase());
      const details = Object.values(rest).flat().filter(Boolean).map(String).join(', ');
      return details ? `${words}: ${details}` : words;
    }
  }
}
