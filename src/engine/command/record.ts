import type { Subject } from '../../evidence/records.ts';
import type { Tally } from '../../protocol/chat/tally.ts';
import type { Envelope } from '../../protocol/envelope.ts';
import { isAwaiting, type State } from '../../protocol/lifecycle.ts';
import type { Cause } from '../../protocol/reasons.ts';
import type { Label } from '../../registry/args/mentions.ts';
import { digest } from '../../values/digest.ts';
import type { Trace } from '../../values/ids.ts';
import type { Json } from '../../values/json.ts';
import { after, earliest, MINUTE } from '../../values/time.ts';

/** Names and values, in the order in which they are shown. */
export type Facts = readonly (readonly [name: string, value: Json])[];

/** The secrets that were in use at a command's first challenge, and at its newest. */
export type ChallengeKeys = readonly [first: string, newest: string];

/** The newest thing that a person was asked for. It is open while the command's state awaits it. */
export interface Challenge {
  /** The single-use id in its tokens. */
  readonly id: string;
  readonly expires_at: string;
  readonly causes: readonly Cause[];
  readonly wrong_codes: number;
  // The rest are missing from a challenge that the first release stored.
  readonly asked_at?: string;
  readonly facts?: Facts;
  /** The token that sent the command in its sender's name. */
  readonly sent_by?: string;
  /** The commands that had started and ask for the same under other keys, newest first. */
  readonly overlaps?: readonly string[];
  /** See `challenge-keys.ts`. Missing until the secret is first rotated. */
  readonly key_ids?: ChallengeKeys;
}

/** One mutation, from envelope to outcome. While it holds its key it is the dedup record too. */
export interface CommandRecord {
  readonly tenant_id: string;
  readonly id: string;
  readonly idempotency_key: string;
  readonly fingerprint: string;
  readonly holds_key: boolean;
  readonly actor_id: string;
  readonly envelope: Envelope;

  readonly state: State;
  readonly reason: string | null;
  readonly result: Json;
  /** The evidence record of the outcome. */
  readonly outcome_ref: string | null;
  readonly challenge: Challenge | null;

  /** The first command of those that repeat, retry and undo one another. Null for that one. */
  readonly family_id: string | null;
  /** The first of a line of retries. */
  readonly retry_origin: string | null;
  readonly undo_of: string | null;
  /** This is the one live or successful retry, or undo. */
  readonly holds_recovery: boolean;

  /** Set for the commands of an entity that uses `until_target_changes`. */
  readonly target_key: string | null;
  /** When the message that made it take effect was written. */
  readonly changed_at: Date | null;

  /** Others who sent the same command, and are told its outcome too. */
  readonly watchers: readonly string[];
  readonly duplicates: Tally | null;
  /** When to say "still working on it", if there is no outcome by then. */
  readonly remind_at: Date | null;
  readonly created_at: Date;
  readonly updated_at: Date;
  readonly ttl_expires_at: Date | null;
  /** The revision of the target that an API caller last saw. It is no part of the key. */
  readonly expected_revision: number | string | null;
  /** When its arguments, note and result were erased, along with a person. */
  readonly erased_at: Date | null;
  /** What people are shown for its choices, files and places. No part of the key or the fingerprint. */
  readonly labels?: readonly Label[] | null | undefined;
  /** The span that made it. It decides nothing, so the MAC leaves it out. */
  readonly trace?: Trace;
}

export const ANSWERED_DUPLICATES = 10;

export function subjectOf(record: CommandRecord, actorId: string = record.actor_id): Subject {
  const { id, idempotency_key, envelope } = record;
  return {
    actor_id: actorId,
    command_id: id,
    idempotency_key,
    correlation_id: envelope.correlation_id,
  };
}

export function openChallenge({ state, challenge }: CommandRecord): Challenge | null {
  return isAwaiting(state) ? challenge : null;
}

/** Salted with the challenge's id, which no record holds, since facts may be personal. */
export function factsDigest({ id, facts = [] }: Challenge): string | undefined {
  return facts.length > 0 ? digest({ id, facts }) : undefined;
}

export function hasLapsed(record: CommandRecord, now: Date): boolean {
  const challenge = openChallenge(record);
  return challenge !== null && new Date(challenge.expires_at) <= now;
}

/** How many of this minute's duplicates got no answer, and are not in evidence yet. */
export function unanswered({ duplicates }: CommandRecord): number {
  return Math.max((duplicates?.count ?? 0) - ANSWERED_DUPLICATES, 0);
}

/** When the command next needs something done that no message will bring about. */
export function dueAt(record: CommandRecord): Date | null {
  const challenge = openChallenge(record);
  const tallyEnds =
    record.duplicates && unanswered(record) > 0 ? after(record.duplicates.since, MINUTE) : null;
  return earliest(challenge && new Date(challenge.expires_at), record.remind_at, tallyEnds);
}

export function familyOf(record: CommandRecord): string {
  return record.family_id ?? record.id;
}

export function audienceOf(record: CommandRecord): string[] {
  return [record.actor_id, ...record.watchers];
}
