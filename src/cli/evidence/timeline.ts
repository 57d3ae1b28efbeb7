// One command's records, as sentences.
import type { Told } from '../../delivery/replies.ts';
import type { TypedRecord } from '../../evidence/catalogue.ts';
import type { Shown } from '../../http/v1/commands.ts';
import { digest } from '../../protocol/digest.ts';
import { allOf, configuredApi, Refused, request } from '../api.ts';
import { count, harmless, table } from '../output.ts';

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
    `needs ${needs.join(' and ') || 'no confirmation'}`,
  ].join('; ');
}

function sentenceOf(record: TypedRecord): string {
  const who = record.actor_id ?? 'Onceward';
  switch (record.type) {
    case 'command.accepted':
      return accepted(record);
    case 'observation.emitted': {
      const { via, outcome_ref, count: times } = record.data;
      const how = via === 'redelivery' ? REPEATED[via] : `${who} ${REPEATED[via]}`;
      const when = outcome_ref ? '' : ' while it was in progress';
      return `Replayed, nothing ran: ${how}${times > 1 ? ` (${count(times, 'time')})` : ''}${when}`;
    }
    case 'api.submitted':
      return `Sent through the API by ${who}, for ${record.data.subject_id}`;
    case 'confirmation.requested':
      return `Asked for confirmation, until ${record.data.expires_at}`;
    case 'confirmation.accepted':
      return `Confirmed by ${who}, with ${{ button: 'the button', code: 'the code', yes: '"yes"' }[record.data.via]}`;
    case 'confirmation.discarded':
      return `Discarded by ${who}`;
    case 'step_up.requested':
      return `Asked for ${record.data.method === 'totp' ? 'a TOTP code' : 'approval'}, until ${record.data.expires_at}`;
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
    case 'effect.resolved':
      return `Resolved as ${record.data.outcome} by ${who}, in ${record.data.by_command_id}`;
    case 'execution.executed':
      return record.data.corrects ? 'Executed after all: this corrects the failure' : 'Executed';
    case 'execution.failed':
      return `Failed: ${record.data.reason}`;
    case 'execution.rejected':
      return 'original_command_id' in record.data
        ? `Rejected: it has the key of ${record.data.original_command_id}, and another note`
        : `Rejected: ${record.data.reason}`;
    case 'execution.compensated':
      return `Undone by ${record.data.by_command_id}`;
    case 'window.ended':
      return 'Its target changed, so the same words are a new command from here on';
    default: {
      const { effect_id, attempt, ...rest } = record.data as Record<string, unknown>;
      const words = record.type.replace(/[._]/g, ' ').replace(/^./, (first) => first.toUpperCase());
      const details = Object.values(rest).flat().filter(Boolean).map(String).join(', ');
      return details ? `${words}: ${details}` : words;
    }
  }
}

/** Matched by a digest that is worked out here, so a text that was altered is not shown as told. */
function toldLines(
  record: Extract<TypedRecord, { type: 'reply.queued' }>,
  replies: readonly Told[],
): string[] {
  const reply = replies.find(({ id, text }) => digest({ id, text }) === record.data.digest);
  if (!reply) return [`Told ${record.actor_id ?? ''}; the text is no longer kept`];
  const quoted = (reply.sent_instead ?? reply.text).split('\n').map((line) => `│ ${line}`);
  return [`Told ${record.actor_id ?? ''} (${reply.state}):`, ...quoted];
}

function heading({
  command_id,
  command,
  state,
  summary,
  envelope,
  idempotency_key,
  erased_at,
}: Shown): string {
  const facts = [
    ['Sent by', `${envelope.actor_id}, through ${envelope.source.channel}`],
    ...(envelope.note === null ? [] : [['Note', envelope.note]]),
    ...(erased_at === null ? [] : [['Erased', erased_at]]),
    ['Key', idempotency_key],
    ['Correlation', envelope.correlation_id],
  ];
  return [`${command_id}  ${command}  ${state}`, harmless(summary), '', table(facts), ''].join(
    '\n',
  );
}

export async function show(typed: string, { json }: { readonly json?: true }): Promise<void> {
  const [api, id] = [configuredApi(), typed.toUpperCase()];
  const records = await allOf<TypedRecord>(api, '/v1/evidence', { command_id: id });
  // The records must still be shown when the row beside them is gone, altered or not ours to read.
  const command = await request<Shown>(api, `/v1/commands/${encodeURIComponent(id)}`).catch(
    (error: unknown) => {
      if (!(error instanceof Refused) || records.length === 0) throw error;
      console.error(error.message);
      return null;
    },
  );
  const replies = command
    ? await allOf<Told>(api, `/v1/commands/${command.command_id}/replies`)
    : [];
  if (json) {
    console.log(JSON.stringify({ command, records, replies }));
    return;
  }
  const rows = records.flatMap((record) =>
    (record.type === 'reply.queued' ? toldLines(record, replies) : [sentenceOf(record)]).map(
      (line, index) => [index === 0 ? record.at : '', line],
    ),
  );
  if (command) console.log(heading(command));
  console.log(table(rows));
}
