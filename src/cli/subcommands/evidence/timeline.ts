import type { TypedRecord } from '../../../evidence/catalogue.ts';
import { sentenceOf } from '../../../evidence/sentences.ts';
import type { Shown } from '../../../http/v1/commands/schemas.ts';
import type { ReplyReport } from '../../../reports/replies.ts';
import { digest } from '../../../values/digest.ts';
import { allOf, configuredApi, ApiError, request } from '../../shared/api-client.ts';
import { terminalSafe, table } from '../../shared/output.ts';

/** The digest is computed here, so that an altered text is not shown as the reply that was sent. */
function replyLines(
  record: Extract<TypedRecord, { type: 'reply.queued' }>,
  replies: readonly ReplyReport[],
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
  return [`${command_id}  ${command}  ${state}`, terminalSafe(summary), '', table(facts), ''].join(
    '\n',
  );
}

export async function show(typed: string, { json }: { readonly json?: true }): Promise<void> {
  const [api, id] = [configuredApi(), typed.toUpperCase()];
  const records = await allOf<TypedRecord>(api, '/v1/evidence', { command_id: id });
  // The records must still be shown when the command's row is gone, altered, or beyond this token's
  // scopes.
  const command = await request<Shown>(api, `/v1/commands/${encodeURIComponent(id)}`).catch(
    (error: unknown) => {
      if (!(error instanceof ApiError) || records.length === 0) throw error;
      console.error(error.message);
      return null;
    },
  );
  const replies = command
    ? await allOf<ReplyReport>(api, `/v1/commands/${command.command_id}/replies`)
    : [];
  if (json) {
    console.log(JSON.stringify({ command, records, replies }));
    return;
  }
  const rows = records.flatMap((record) =>
    (record.type === 'reply.queued' ? replyLines(record, replies) : [sentenceOf(record)]).map(
      (line, index) => [index === 0 ? record.at : '', line],
    ),
  );
  if (command) console.log(heading(command));
  console.log(table(rows));
}
