// A command, its retries, its repeats and its undo are one story. Chat and the API tell it from here.
import { linksOf } from '../../../protocol/envelope.ts';
import { cameToNothing, tookEffect } from '../../../protocol/lifecycle.ts';
import { valueAt } from '../../../values/json.ts';
import { DAY, after } from '../../../values/time.ts';
import { wasAdmitted } from '../conclude.ts';
import type { Outcome, Story, View } from '../outcome.ts';
import { mayHaveRunOtherwise } from '../overlaps/overlaps.ts';
import { familyOf, hasLapsed, type CommandRecord } from '../record.ts';
import { viewOf, type Work } from '../work.ts';
import { areAttemptsAtOneThing, firstAttemptId, isContradicted, wasTakenBack } from './lineage.ts';
import { predatesRestore } from './lost-time.ts';

/** The engine gives these after the key is looked up, though it has asked nobody anything. */
const AFTER_THE_KEY = [
  'idempotency_conflict',
  'paused',
  'no_approver',
  'approvers_opted_out',
  'opted_out',
  'no_authenticator',
];

/** From when a key is free. The same words after that may well be next month's rent. */
const SAME_REQUEST_FOR = DAY;

/** It was refused before its key was looked up, so nothing is known of any earlier command. */
export function wasRefusedEarly(record: CommandRecord): boolean {
  const { state, challenge, reason } = record;
  const wasRejectedUnasked = state === 'rejected' && !wasAdmitted(record) && challenge === null;
  return wasRejectedUnasked && !AFTER_THE_KEY.includes(reason ?? '');
}

/** The command whose key this one had, with another note. */
export function conflictsWith({ reason, result }: CommandRecord): string | undefined {
  const id = reason === 'idempotency_conflict' && valueAt(result, ['original_command_id']);
  return typeof id === 'string' ? id : undefined;
}

/** A prompt past its time is told as expired, though no worker may have ended it yet. */
export function asOf(record: CommandRecord, now: Date): CommandRecord {
  return hasLapsed(record, now) ? { ...record, state: 'expired', reason: 'expired' } : record;
}

/** Its family, and if it did nothing, the families of the same words sent afresh. Oldest first. */
export async function relatedCommands(
  { commands, now }: Work,
  record: CommandRecord,
): Promise<CommandRecord[]> {
  const originalId = conflictsWith(record);
  const original = originalId === undefined ? undefined : await commands.find(originalId);
  const related = await commands.family(familyOf(original ?? record));
  if (cameToNothing(record.state)) {
    const first = related.find(({ id }) => id === firstAttemptId(record)) ?? record;
    for (const resent of await commands.startedLaterWithKey(first))
      if (!related.some(({ id }) => id === resent.id))
        related.push(...(await commands.family(familyOf(resent))));
  }
  return related.map((other) => (other.id === record.id ? record : asOf(other, now)));
}

/** The commands that ask for the same thing as this one, of which at most one should take effect. */
function attemptsAt(record: CommandRecord, related: readonly CommandRecord[]): CommandRecord[] {
  const firstOf = (one: CommandRecord): CommandRecord =>
    related.find(({ id }) => id === firstAttemptId(one)) ?? one;
  const first = firstOf(record);
  const isConflict = conflictsWith(first) !== undefined;
  const followsSoon = (other: CommandRecord): boolean =>
    related.some(
      (one) =>
        areAttemptsAtOneThing(one, record) &&
        other.created_at < after(one.ttl_expires_at ?? one.created_at, SAME_REQUEST_FOR),
    );
  const asksTheSame = (other: CommandRecord): boolean => {
    if (other.created_at < first.created_at) return false;
    // A conflict is known by its note, however long it waits.
    if (other.fingerprint === first.fingerprint) return isConflict || followsSoon(other);
    // After a conflict, `again` makes a repeat that has the refused command's note.
    const isRepeat = isConflict && 'repeat_of' in linksOf(other.envelope);
    return isRepeat && !first.erased_at && other.envelope.note === first.envelope.note;
  };
  return related.filter(
    (other) =>
      areAttemptsAtOneThing(other, record) ||
      (cameToNothing(record.state) && asksTheSame(firstOf(other))),
  );
}

function decidingAttempt(record: CommandRecord, attempts: readonly CommandRecord[]): CommandRecord {
  if (!cameToNothing(record.state)) return record;
  const live =
    attempts.find(({ state }) => tookEffect(state)) ??
    attempts.find(({ state }) => !cameToNothing(state));
  const tried = attempts.findLast(
    (other) =>
      other.outcome_ref !== null && wasAdmitted(other) && other.created_at > record.created_at,
  );
  return live ?? tried ?? record;
}

/** Two invoices may differ in nothing but their notes. An erased note is like no other. */
function haveOneNote(a: CommandRecord, b: CommandRecord): boolean {
  return a.envelope.note === b.envelope.note && !a.erased_at && !b.erased_at;
}

function startedAfter(record: CommandRecord, related: readonly CommandRecord[]): CommandRecord[] {
  return related
    .slice(related.indexOf(record) + 1)
    .filter((other) => other.state !== 'expired' && wasAdmitted(other));
}

function repeatsOf(record: CommandRecord, related: readonly CommandRecord[]): CommandRecord[] {
  return startedAfter(record, related).filter(
    (other) =>
      other.undo_of === null &&
      familyOf(other) === familyOf(record) &&
      !areAttemptsAtOneThing(other, record),
  );
}

/** The repeat that does anew what was taken back, and that stands or still may. */
function redoOf(
  record: CommandRecord | undefined,
  related: readonly CommandRecord[],
): CommandRecord | undefined {
  if (!record || !wasTakenBack(record)) return undefined;
  return repeatsOf(record, related).find(
    (other) => haveOneNote(other, record) && !cameToNothing(other.state) && !wasTakenBack(other),
  );
}

/** The repeat of an undo's original, which an undo has in place of repeats of its own. */
function redoAfter(undo: CommandRecord, related: readonly CommandRecord[]): CommandRecord[] {
  const redo = redoOf(
    related.find(({ id }) => id === undo.undo_of),
    related,
  );
  return redo && startedAfter(undo, related).includes(redo) ? [redo] : [];
}

function sequelsOf(
  record: CommandRecord,
  related: readonly CommandRecord[],
): (CommandRecord | undefined)[] {
  if (!tookEffect(record.state)) return [];
  const later = startedAfter(record, related);
  const repeats = record.undo_of ? redoAfter(record, related) : repeatsOf(record, related);
  return [
    // A second attempt means that the provider acted late, and may have acted twice.
    later.findLast((other) => areAttemptsAtOneThing(other, record) && !cameToNothing(other.state)),
    later.findLast(({ undo_of }) => undo_of === record.id),
    repeats.findLast((other) => haveOneNote(other, record)),
    repeats.findLast((other) => !haveOneNote(other, record)),
  ];
}

/** The story of a command that is told by itself, with nothing said of any other. */
export function storyOfOne(view: View): Story {
  const { record } = view;
  return { attempt: record, current: view, state: record.state, sequels: [], cameToNothing: false };
}

function movedNothing({ state, reason }: CommandRecord): boolean {
  return cameToNothing(state) && reason !== 'reversed' && reason !== 'overruled';
}

export async function storyOf(work: Work, view: View): Promise<Story> {
  const record = asOf(view.record, work.now);
  if (wasRefusedEarly(record)) return storyOfOne(view);
  const related = await relatedCommands(work, record);
  const attempts = attemptsAt(record, related);
  const attempt = decidingAttempt(record, attempts);
  const redo = redoOf(attempt, related);
  const current = redo ?? attempt;
  const told = [...sequelsOf(attempt, related), redo, ...(redo ? sequelsOf(redo, related) : [])];
  let isInDoubt = false;
  for (const each of cameToNothing(attempt.state) ? attempts : [])
    isInDoubt ||= await isContradicted(work, each);
  return {
    attempt,
    current: await viewOf(work, current),
    state: isInDoubt ? 'outcome_unknown' : current.state,
    sequels: related.filter((other) => told.includes(other)),
    cameToNothing:
      !isInDoubt &&
      [record, ...related].every(movedNothing) &&
      !(await mayHaveRunOtherwise(work, view, related)),
    mayBeForgotten: await predatesRestore(work, attempt),
  };
}

/** The newest command that followed the one at which the story stands. */
export function followerOf({ attempt, current, sequels }: Story): CommandRecord | undefined {
  const newest = sequels.at(-1);
  const hasMovedOn = current.record.id !== attempt.id;
  const isEarlier =
    hasMovedOn && (newest?.id === current.record.id || newest?.undo_of === attempt.id);
  return isEarlier ? undefined : newest;
}

/** Adds the story to news that would mislead without it. A fresh prompt or success needs none. */
export async function withStory(work: Work, outcome: Outcome): Promise<Outcome> {
  if (outcome.kind === 'conflict') {
    const { original } = outcome;
    return { ...outcome, original: { ...original, story: await storyOf(work, original) } };
  }
  const needsIt =
    outcome.kind === 'corrected' ||
    (outcome.kind === 'news' && cameToNothing(outcome.record.state));
  return needsIt ? { ...outcome, story: await storyOf(work, outcome) } : outcome;
}

/** It ended because its sender had to be asked again, under a new id. */
export function wasReplaced({ reason }: CommandRecord): boolean {
  return ['definition_changed', 'facts_changed', 'edited', 'overlap'].includes(reason ?? '');
}

/** The command that took this one's place when it had to be asked again, or else this one. */
export async function replacementOf(work: Work, record: CommandRecord): Promise<CommandRecord> {
  const family = wasReplaced(record) ? await work.commands.family(familyOf(record)) : [];
  const next = family
    .slice(family.findIndex(({ id }) => id === record.id) + 1)
    .find(({ idempotency_key }) => idempotency_key === record.idempotency_key);
  return next ? replacementOf(work, next) : record;
}
