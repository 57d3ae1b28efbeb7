// Every kind of record. Records outlive releases: add kinds and optional fields, and change none.
import { z } from 'zod';
import { CONSENT_SCOPES } from '../protocol/chat/consent.ts';
import { PROPOSERS } from '../protocol/chat/proposer.ts';
import { STARTERS } from '../protocol/chat/takeover.ts';
import { CLASSES } from '../protocol/envelope.ts';
import { CAUSES, CODE } from '../protocol/reasons.ts';
import { SHIELDS } from '../protocol/shields.ts';
import { DIRECTIONS } from '../values/money.ts';

const digest = z.string().regex(/^[0-9a-f]{64}$/);
const commandId = z.string().regex(/^C-[0-9A-Z]{12}$/);
const time = z.iso.datetime();
const code = z.string().regex(CODE);
const count = z.int().min(0);
const method = z.enum(['totp', 'approval']);
const data = z.strictObject;

/** What a command's first record says of its envelope. */
const envelope = {
  command: z.string(),
  class: z.enum(CLASSES),
  fingerprint: digest,
  envelope_digest: digest,
};

/** Until when a resend counts as a duplicate. Null if the key was freed at once, or never reserved. */
const windowEnd = { window_ends_at: time.nullable() };
/** A digest of the facts that the prompt showed, if any, salted with the id of its challenge. */
const facts = { facts_digest: digest.optional() };
/** What picked the command for a chat message. Absent for the API, a recovery, and older records. */
const proposer = { proposed_by: z.enum(PROPOSERS).optional() };
const effect = { effect_id: z.uuid(), attempt: count };
const shortDigest = z.string().regex(/^[0-9a-f]{32}$/);
/** Of the provider's reference, or null while there is none. Absent in older records. */
const referenced = { ...effect, reference_digest: shortDigest.nullable().optional() };
const notification = { notification_id: z.uuid(), name: code };
const sentAs = { as: z.enum(['message', 'template']) };
const consent = { scope: z.enum(CONSENT_SCOPES), via: z.enum(['chat', 'preference', 'refusal']) };
const keyId = z.string().regex(/^[0-9a-f]{8}$/);
const secretIds = { key_id: keyId, previous_key_id: keyId };

const ALERTS = [
  'effect_unknown',
  'effect_contradicted',
  'effect_unbooked',
  'effect_reversed',
  'effect_disputed',
  'row_tampered',
  'log_tampered',
  'message_parked',
  'roles_held',
  'handler_unfinished',
  'whatsapp_refuses',
  'template_refused',
  'reply_undeliverable',
  'notification_undeliverable',
  'template_changed',
] as const;

const SESSION_ENDINGS = [
  'signed_out',
  'ended',
  'roles_revoked',
  'roles_held',
  'identity_changed',
  'shut_out',
  'erased',
] as const;

export const CATALOGUE = {
  'command.accepted': data({
    decision: z.literal('first_seen'),
    ...envelope,
    registry_revision: count,
    window_ms: count,
    confirmation: z.enum(['none', 'simple', 'strict']),
    causes: z.array(z.enum(CAUSES)),
    ...proposer,
    /** With the cause `overlap`: the commands that had started, and ask for the same. */
    overlaps: z.array(commandId).optional(),
    step_up: method.nullable(),
    repeat_of: commandId.optional(),
    retry_of: commandId.optional(),
    undo_of: commandId.optional(),
  }),
  'observation.emitted': data({
    decision: z.literal('duplicate_replayed'),
    outcome_ref: z.uuid().nullable(),
    via: z.enum(['redelivery', 'resend', 'answer']),
    /** How many duplicates the record stands for. */
    count,
    answered: z.boolean(),
  }),
  'execution.executed': data({ ...windowEnd, corrects: z.uuid().optional() }),
  'execution.failed': data({ reason: code, ...windowEnd, corrects: z.uuid().optional() }),
  'execution.rejected': z.union([
    data({ reason: code, ...windowEnd }),
    data({ reason: code, ...envelope }),
    data({
      decision: z.literal('conflict_rejected'),
      reason: z.literal('idempotency_conflict'),
      ...envelope,
      original_command_id: commandId,
      fingerprints: data({ original: digest, received: digest }),
    }),
  ]),
  'execution.compensated': data({ reason: z.literal('undone'), by_command_id: commandId }),
  /** The command that undid it does not stand after all. */
  'execution.reinstated': data({ by_command_id: commandId }),
  'window.ended': data({
    reason: z.enum(['target_changed', 'cancelled', 'changed', 'redone']),
    by_command_id: commandId.nullable(),
  }),
  /** The command's handler has cancelled an earlier command. */
  'cancellation.recorded': data({ of_command_id: commandId, in_part: z.boolean() }),
  /** The command that cancelled this one does not stand after all. */
  'cancellation.withdrawn': data({ by_command_id: commandId }),
  /** The command's handler has changed what an earlier command made. */
  'change.recorded': data({ of_command_id: commandId }),

  'confirmation.requested': data({ expires_at: time, ...facts }),
  /** A bare `yes` no longer confirms it. */
  'confirmation.restricted': data({ reason: z.literal('edited') }),
  'confirmation.accepted': data({ via: z.enum(['button', 'code', 'yes']) }),
  'confirmation.refused': data({ reason: z.enum(['invalid_token', 'wrong_code']) }),
  'confirmation.discarded': data({}),
  'confirmation.expired': data({}),
  'step_up.requested': data({ method, expires_at: time, ...facts }),
  'step_up.passed': data({ method }),
  'step_up.refused': data({ method, reason: code }),
  'step_up.denied': data({ method }),
  'step_up.expired': data({ method }),

  'effect.recorded': data({
    ...effect,
    provider: z.string(),
    shields: z.array(z.enum(SHIELDS)),
    request_digest: digest,
    /** Of its amount, payee and target, salted. Null if it is no payment, and absent in older records. */
    payment_digest: shortDigest.nullable().optional(),
    direction: z.enum(DIRECTIONS).optional(),
  }),
  'effect.sent': data({ ...effect, deadline: time }),
  'effect.answered': data({
    ...effect,
    answer: z.enum(['succeeded', 'refused', 'pending', 'unsent', 'unknown']),
    reason: code.nullable(),
    late: z.boolean(),
  }),
  'effect.looked_up': data({
    ...effect,
    answer: z.enum(['succeeded', 'refused', 'pending', 'not_found', 'unknown']),
  }),
  /** The content of a signed callback was believed, since the effect has no lookup. */
  'effect.called_back': data({ ...effect, answer: z.enum(['succeeded', 'refused', 'pending']) }),
  'effect.resolved': data({
    ...effect,
    outcome: z.enum(['done', 'failed']),
    by_command_id: commandId,
  }),
  /** The resolution rests on a statement, by the word of whoever resolved. No line: it was not on it. */
  'effect.reconciled': data({
    ...effect,
    by_command_id: commandId,
    statement_sha256: digest,
    line: count.nullable(),
  }),
  'effect.unknown': data({ ...referenced, reason: code.nullable() }),
  'effect.pending': data({ ...referenced, reason: code.optional() }),
  'effect.succeeded': data(referenced),
  'effect.failed': data({ ...referenced, reason: code.nullable() }),
  'effect.reversed': data({ ...referenced, reason: code.nullable() }),
  'effect.cancelled': data({ ...referenced, reason: code.nullable() }),
  /** The provider gave a new reference, and the outcome stayed as it was. */
  'effect.referenced': data(referenced),
  /** Commits before `until` may be lost. Nothing is sent to a provider until `restore.released`. */
  'restore.held': data({ until: time, effects: count }),
  'restore.released': data({}),

  /** From here on all is written under `key_id`, whose log key signs the checkpoints. */
  'secret.rotation_started': data(secretIds),
  /** The previous secret is no longer accepted. `abandoned` counts altered rows, of all tenants. */
  'secret.rotation_finished': data({ ...secretIds, abandoned: count }),

  /** The digest is of the reply's id and text, so it gives nothing away once the reply is gone. */
  'reply.queued': data({ digest }),

  /** The actor is its recipient, and `by_id` the token, or the sender of the command, that asked. */
  'notification.queued': data({ ...notification, by_id: z.string() }),
  /** It has no id if it was never queued. */
  'notification.suppressed': data({
    notification_id: z.uuid().nullable(),
    name: code,
    reason: code,
  }),
  'notification.sent': data({ ...notification, ...sentAs }),
  'notification.delivered': data({ ...notification, ...sentAs }),
  'notification.failed': data({ ...notification, reason: code, error_code: z.int().nullable() }),

  /** The person wants no messages that they did not ask for, or no marketing. */
  'consent.withdrawn': data(consent),
  'consent.restored': data(consent),

  /** `subject_id` is the person whose message or reply it is. */
  'message.redriven': data({ subject_id: z.string() }),
  'reply.redriven': data({ subject_id: z.string() }),

  /** The message was edited or deleted before its turn, and was not read. */
  'message.withdrawn': data({}),

  /** Staff were told that a person wants them. In these four, `subject_id` is that person. */
  'conversation.handed_over': data({ subject_id: z.string(), via: z.enum(STARTERS) }),
  /** The actor is the token or the member of staff, or null for the WhatsApp Business app. */
  'conversation.taken_over': data({ subject_id: z.string(), via: z.enum(['console', 'app']) }),
  /** The digest is of the message's id and text. */
  'conversation.answered': data({
    subject_id: z.string(),
    via: z.enum(['console', 'app']),
    digest,
  }),
  'conversation.handed_back': data({
    subject_id: z.string(),
    via: z.enum(['console', 'person', 'time']),
    answered: z.boolean(),
  }),

  'query.answered': data({ command: z.string(), ...proposer }),
  'query.failed': data({ command: z.string(), reason: code, ...proposer }),

  'access.denied': data({ command: z.string().nullable(), reason: code }),
  'access.granted': data({ subject_id: z.string(), roles: z.array(z.string()) }),
  'access.revoked': data({ subject_id: z.string(), roles: z.array(z.string()) }),
  'access.rate_limited': data({ limit: count }),
  'access.identity_changed': data({ held_roles: z.array(z.string()) }),
  'access.actors_merged': data({ merged_id: z.string() }),
  'access.totp_enrolled': data({ subject_id: z.string() }),
  'access.erased': data({
    subject_id: z.string(),
    commands: count,
    /** Those of the commands that are of class I3, if any. Absent in older records. */
    with_effects: z.array(commandId).optional(),
  }),
  'access.token_created': data({
    token_id: z.uuid(),
    subject_id: z.string(),
    roles: z.array(z.string()),
  }),
  'access.token_revoked': data({ token_id: z.uuid(), subject_id: z.string() }),
  /** The person asked in chat for a link to the console. Its session, if it is used, has the same id. */
  'access.link_issued': data({ session_id: z.uuid(), expires_at: time }),
  'access.session_started': data({ session_id: z.uuid(), expires_at: time }),
  /** A session that expires leaves no record. The actor is null unless somebody ended it. */
  'access.session_ended': data({
    session_id: z.uuid(),
    subject_id: z.string(),
    reason: z.enum(SESSION_ENDINGS),
  }),
  'access.synced': data({
    subject_id: z.string(),
    roles: z.array(z.string()),
    active: z.boolean(),
  }),
  'access.import_started': data({ job_id: z.uuid(), count }),
  'access.import_stopped': data({
    job_id: z.uuid(),
    count,
    reason: z.enum(['requested', 'token_revoked']),
  }),

  /** The actor is the token, and `subject_id` the person for whom it sent the command. */
  'api.submitted': data({ subject_id: z.string(), command: z.string() }),

  'tenant.created': data({}),
  'tenant.changed': data({ fields: z.array(z.string()) }),

  'subscription.created': data({ subscription_id: z.uuid() }),
  'subscription.deleted': data({ subscription_id: z.uuid() }),
  'subscription.redriven': data({ subscription_id: z.uuid(), count }),

  'registry.published': data({ revision: count, digest }),
  'registry.paused': data({ command: z.string() }),
  'registry.resumed': data({ command: z.string() }),

  'alert.raised': data({ alert: z.enum(ALERTS) }),
} as const;

export type RecordType = keyof typeof CATALOGUE;
export type DataOf<Type extends RecordType> = z.infer<(typeof CATALOGUE)[Type]>;

/** What every record has around its `data`. */
export const RECORD = z.strictObject({
  id: z.uuid(),
  type: z.enum(Object.keys(CATALOGUE), 'name a type such as execution.executed'),
  at: time,
  tenant_id: z.string(),
  actor_id: z.string().nullable(),
  command_id: commandId.nullable(),
  idempotency_key: digest.nullable(),
  correlation_id: z.string().nullable(),
  data: z.looseObject({}),
});

/** A record whose `data` follows from its `type`. A later release may add types. */
export type TypedRecord = {
  [Type in RecordType]: Omit<z.infer<typeof RECORD>, 'type' | 'data'> & {
    readonly type: Type;
    readonly data: DataOf<Type>;
  };
}[RecordType];
