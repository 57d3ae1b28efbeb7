import type { Caller } from '../../access/caller.ts';
import type { Proposer } from '../../protocol/chat/proposer.ts';
import { frozen, type Envelope, type Links, type Source } from '../../protocol/envelope.ts';
import { fingerprintOf, keyOf, targetKeyOf } from '../../protocol/key.ts';
import type { Cause } from '../../protocol/reasons.ts';
import { fallbackOn } from '../../registry/args/day-defaults.ts';
import type { Label } from '../../registry/args/mentions.ts';
import { checkArg } from '../../registry/args/read.ts';
import type { Command } from '../../registry/command.ts';
import { newId, timedUuid } from '../../values/ids.ts';
import type { Json, JsonObject } from '../../values/json.ts';
import { dateIn } from '../../values/time.ts';
import { commandIdFor } from './derived-ids.ts';
import { audienceOf, familyOf, type CommandRecord } from './record.ts';
import type { Work } from './work.ts';

/** Who asks, and through which channel. */
export interface Origin extends Omit<Source, 'written_at'> {
  readonly caller: Caller;
  /** The token that asks in the caller's name. */
  readonly sentBy?: string | undefined;
}

/** A mutation that someone asks for. */
export interface Request extends Origin {
  readonly definition: Command;
  /** Canonical and complete. */
  readonly args: JsonObject;
  /** For its choices, files and places. By default, those of the command that it follows. */
  readonly labels?: readonly Label[] | undefined;
  readonly note: string | null;
  readonly expectedRevision?: CommandRecord['expected_revision'];
  /** Reasons to ask first that the engine cannot see for itself. */
  readonly causes?: readonly Cause[];
  /** For a command from chat: what picked it. Only the evidence has it, and no key. */
  readonly proposedBy?: Proposer;
  /** An admin's token settles an effect with no prompt. Nothing else goes without. */
  readonly unprompted?: true;
  /** Set when it repeats, retries, undoes or replaces an earlier command. */
  readonly follows?: {
    readonly record: CommandRecord;
    readonly links: Links;
    readonly retryOrigin: string | null;
    readonly replaces?: boolean;
  };
}

/**
 * Earlier arguments as a definition takes them now, or `undefined` if they no longer fit it. `today`
 * is for a date that defaults to it.
 */
export function conform(
  { tenant, writtenAt }: Work,
  definition: Command,
  args: JsonObject,
  today = dateIn(tenant.time_zone, writtenAt),
): JsonObject | undefined {
  const entries = Object.entries(definition.args).map(([name, arg]): [string, Json | undefined] => {
    const value = args[name] ?? null;
    if (value === null) return [name, fallbackOn(today, arg)];
    const reading = checkArg(arg, value);
    return [name, 'value' in reading ? reading.value : undefined];
  });
  return entries.every(([, value]) => value !== undefined)
    ? (Object.fromEntries(entries) as JsonObject)
    : undefined;
}

export function envelopeOf(work: Work, request: Request, command_id = newId('C-')): Envelope {
  const { caller, definition, args, note, channel, forwarded, follows } = request;
  const { entity, action, principal } = definition;
  const target = Object.fromEntries(definition.target.map((name) => [name, args[name] ?? null]));
  return frozen({
    command_id,
    tenant_id: work.tenant.id,
    actor_id: caller.id,
    effective_actor_id: principal === 'tenant' ? `tenant:${work.tenant.id}` : caller.id,
    intent: { entity, action, target },
    args: { ...args, ...follows?.links },
    command_kind: definition.class,
    note,
    correlation_id: follows?.record.envelope.correlation_id ?? timedUuid(work.now),
    source: { channel, forwarded, written_at: work.writtenAt.toISOString() },
    registry_revision: work.tenant.registry_revision,
    created_at: work.now.toISOString(),
  });
}

/** The record that a request will have if its key turns out to be free. */
export async function draftOf(work: Work, request: Request): Promise<CommandRecord> {
  const envelope = envelopeOf(work, request, await commandIdFor(work, request.definition));
  const { follows, definition } = request;
  const retry_origin = follows?.retryOrigin ?? null;
  const undo_of = follows?.links.undo_of ?? null;
  return {
    tenant_id: envelope.tenant_id,
    id: envelope.command_id,
    idempotency_key: keyOf(envelope),
    fingerprint: fingerprintOf(envelope),
    holds_key: true,
    actor_id: envelope.actor_id,
    envelope,
    state: 'executing',
    reason: null,
    result: null,
    outcome_ref: null,
    challenge: null,
    family_id: follows ? familyOf(follows.record) : null,
    retry_origin,
    undo_of,
    holds_recovery: retry_origin !== null || undo_of !== null,
    target_key: work.registry.watchedEntities.has(definition.entity) ? targetKeyOf(envelope) : null,
    changed_at: null,
    // Whoever waited for the earlier command, or was told that it failed, hears of this one.
    watchers:
      follows && (retry_origin ?? follows.replaces)
        ? audienceOf(follows.record).filter((id) => !request.caller.ids.includes(id))
        : [],
    duplicates: null,
    remind_at: null,
    created_at: work.now,
    updated_at: work.now,
    ttl_expires_at: null,
    expected_revision: request.expectedRevision ?? null,
    erased_at: null,
    labels: request.labels ?? follows?.record.labels ?? undefined,
    trace: work.span.trace,
  };
}
