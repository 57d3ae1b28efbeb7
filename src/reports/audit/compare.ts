// What a command's row and its effect's must say, given its records. A MAC shows that a row was
// once ours; only the records show that it is the newest, and they hold even against the secret.
import { FINAL_STATES, isFinal, type Effect } from '../../effects/effect.ts';
import { factsDigest, type CommandRecord } from '../../engine/command/record.ts';
import type { TypedRecord } from '../../evidence/catalogue.ts';
import { linksOf } from '../../protocol/envelope.ts';
import { envelopeDigest, fingerprintOf, keyOf } from '../../protocol/key.ts';
import { statusOf, type State } from '../../protocol/lifecycle.ts';
import { digest } from '../../values/digest.ts';

type Records = readonly TypedRecord[];

function stateAfter(record: TypedRecord): State | undefined {
  switch (record.type) {
    case 'confirmation.requested':
      return 'awaiting_confirmation';
    case 'step_up.requested':
      return record.data.method === 'totp' ? 'awaiting_step_up' : 'awaiting_approval';
    case 'effect.recorded':
    case 'effect.pending':
      return 'executing';
    case 'effect.unknown':
      return 'outcome_unknown';
    default:
      return undefined;
  }
}

function hasItsEnvelope(row: CommandRecord, first: TypedRecord | undefined): boolean {
  if (!first || !('envelope_digest' in first.data)) return false;
  const { envelope, fingerprint, idempotency_key, erased_at } = row;
  const { args, note, intent } = envelope;
  const typedFits = erased_at
    ? digest([args, note, intent.target]) === digest([linksOf(envelope), null, {}])
    : fingerprintOf(envelope) === fingerprint && keyOf(envelope) === idempotency_key;
  return (
    typedFits &&
    row.actor_id === first.actor_id &&
    idempotency_key === first.idempotency_key &&
    envelopeDigest(envelope, fingerprint) === first.data.envelope_digest
  );
}

function hasItsFacts({ challenge, erased_at }: CommandRecord, records: Records): boolean {
  const asked = records.findLast(
    (record) => record.type === 'confirmation.requested' || record.type === 'step_up.requested',
  );
  return (
    erased_at !== null ||
    asked?.data.facts_digest === (challenge ? factsDigest(challenge) : undefined)
  );
}

function hasItsState(row: CommandRecord, records: Records): boolean {
  const outcome = records.findLast(({ type }) => type.startsWith('execution.'));
  const type = outcome?.type === 'execution.reinstated' ? 'execution.executed' : outcome?.type;
  return outcome
    ? row.outcome_ref === outcome.id && `execution.${statusOf(row.state)}` === type
    : row.state === records.map(stateAfter).findLast(Boolean);
}

/** Once its window is over, a row may hold its key or not. */
function hasItsWindow(row: CommandRecord, records: Records, now: Date): boolean {
  const ends = records.filter((record) => record.type === 'window.ended');
  if (
    records[0]?.type !== 'command.accepted' ||
    ends.some(({ data }) => data.reason === 'target_changed')
  )
    return !row.holds_key;
  // A correction states the window anew.
  const last = records.findLast(
    ({ type, data }) => type === 'window.ended' || 'window_ends_at' in data,
  );
  if (last?.type === 'window.ended')
    return row.ttl_expires_at !== null && row.ttl_expires_at <= new Date(last.at);
  const end = last && 'window_ends_at' in last.data ? last.data.window_ends_at : undefined;
  if (end === undefined) return row.holds_key && row.ttl_expires_at === null;
  if (end === null) return !row.holds_key;
  return row.ttl_expires_at?.toISOString() === end && (row.holds_key || new Date(end) <= now);
}

/** How a command's row differs from its records, if it does. */
export function compareCommand(
  row: CommandRecord,
  records: Records,
  now: Date,
): string | undefined {
  if (!hasItsEnvelope(row, records[0])) return 'Its envelope is not the one that was recorded';
  if (!hasItsFacts(row, records)) return 'Its facts are not the ones that were shown';
  if (!hasItsState(row, records)) return `It is ${row.state}, and its records say otherwise`;
  return hasItsWindow(row, records, now) ? undefined : "Its key's window is not the recorded one";
}

export function compareEffect(
  row: Effect,
  records: Records,
  isErased: boolean,
): string | undefined {
  const recorded = records.find((record) => record.type === 'effect.recorded')?.data;
  const requestFits = isErased
    ? row.request === null
    : digest(row.request) === recorded?.request_digest;
  if (!requestFits || row.id !== recorded?.effect_id || row.provider !== recorded.provider)
    return 'Its request is not the one that was recorded';
  const attempts = records.findLast((record) => record.type === 'effect.sent')?.data.attempt ?? 0;
  if (row.attempt !== attempts)
    return `It has ${row.attempt} attempts, and its records ${attempts}`;
  const end = records.findLast(({ type }) =>
    FINAL_STATES.some((state) => type === `effect.${state}`),
  );
  const agrees = end ? end.type === `effect.${row.state}` : !isFinal(row);
  return agrees ? undefined : `It is ${row.state}, and its records say otherwise`;
}
