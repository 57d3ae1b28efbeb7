// `again`, `retry` and `undo`: each is a new command that is tied to an earlier one.
import { can } from '../../access/caller.ts';
import { linksOf, type Links } from '../../protocol/envelope.ts';
import { cameToNothing, isUnderWay, statusOf, tookEffect } from '../../protocol/lifecycle.ts';
import type { Cause } from '../../protocol/reasons.ts';
import { lapse, wasAdmitted } from '../command/conclude.ts';
import {
  anyActed,
  areAttemptsAtOneThing,
  firstAttemptId,
  wasTakenBack,
} from '../command/history/lineage.ts';
import { conflictsWith, storyOf } from '../command/history/story.ts';
import type { Next } from '../command/next.ts';
import { objection, type View } from '../command/outcome.ts';
import { familyOf, hasLapsed, type CommandRecord } from '../command/record.ts';
import { conform, type Origin } from '../command/request.ts';
import { denied, mayRecover, maySee } from '../command/rights/permissions.ts';
import { lockView, viewOf, type Work } from '../command/work.ts';

interface Sequel {
  readonly command: string;
  readonly cause: Cause;
  readonly links: Links;
  readonly retryOrigin?: string;
  readonly note: string | null;
}

export interface Recovery {
  readonly word: 'again' | 'retry' | 'undo';
  readonly id: string;
  readonly note: string | null;
}

type Plan = (
  work: Work,
  origin: Origin,
  view: View,
  family: readonly CommandRecord[],
  note: string | null,
) => Promise<Next>;

async function follow(
  work: Work,
  origin: Origin,
  record: CommandRecord,
  sequel: Sequel,
): Promise<Next> {
  const { command, cause, links, retryOrigin = null, note } = sequel;
  // Locked, so that an erasure either comes first or finds this copy of the arguments.
  if ((await work.commands.lock(record.id))?.erased_at) return objection('erased', record.id);
  const definition = work.registry.commands.get(command);
  const args =
    definition && definition.class !== 'I0' && conform(work, definition, record.envelope.args);
  if (!args) return objection('definition_changed', record.id);
  const follows = { record, links, retryOrigin };
  return {
    stage: 'admit',
    request: { ...origin, definition, args, note, causes: [cause], follows },
  };
}

/** Someone has asked for this already. It is a resend of theirs, so this person hears its outcome too. */
async function sameAs(work: Work, { caller }: Origin, { id }: CommandRecord): Promise<Next> {
  const view = await lockView(work, id);
  const entitled = view && (maySee(caller, view) || can(caller, ...view.definition.scopes));
  return entitled ? { stage: 'replay', caller, view, via: 'resend' } : objection('superseded', id);
}

/** The same command, typed afresh once the window of `first` had ended, unless that did nothing too. */
async function sentAfresh(work: Work, first: CommandRecord): Promise<CommandRecord | undefined> {
  for (const resent of await work.commands.laterWithKey(first)) {
    const family = await work.commands.family(familyOf(resent));
    const live = family.find(
      (other) => areAttemptsAtOneThing(other, resent) && !cameToNothing(other.state),
    );
    if (live) return live;
  }
  return undefined;
}

/** `named` may be a conflict, which asks for a second one in the family of its original. */
const repeat: Plan = async (work, origin, { record: named, definition }, family, typed) => {
  if (named.undo_of) return objection('is_undo', named.id);
  // A retry that was withdrawn must not hide the attempt that went through in its place.
  const newest = family.findLast(
    (record) => wasAdmitted(record) && !record.undo_of && record.reason !== 'original_took_effect',
  );
  if (!newest) return objection('never_started', named.id);
  const isConflict = conflictsWith(named) !== undefined;
  const note = typed ?? (isConflict || wasTakenBack(named) ? named.envelope.note : null);
  const isAnother = note !== newest.envelope.note;
  if (statusOf(newest.state) === 'in_progress') {
    const mustWait = isAnother && (note !== null || isConflict);
    return mustWait ? objection('still_going', newest.id) : sameAs(work, origin, newest);
  }
  // What failed is for `retry`, which keeps its attempts to one effect. Another note is another thing.
  const hasFailed = cameToNothing(newest.state);
  if (hasFailed && !isAnother) return objection('nothing_to_repeat', newest.id);
  const isOfFailure = cameToNothing(named.state) && !isConflict;
  if (isOfFailure && (typed ?? named.envelope.note) === named.envelope.note) {
    if (wasAdmitted(named)) return objection('nothing_to_repeat', named.id);
    if (hasFailed) return objection('nothing_to_repeat', newest.id);
  }
  return follow(work, origin, newest, {
    command: definition.id,
    cause: hasFailed ? 'other_note' : 'repeat',
    links: { repeat_of: newest.id },
    note,
  });
};

const retry: Plan = async (work, origin, { record, definition }, family, note) => {
  if (isUnderWay(record.state)) return objection('not_known', record.id);
  if (!cameToNothing(record.state)) return objection('not_failed', record.id);
  if (conflictsWith(record) !== undefined) return objection('was_conflict', record.id);
  if (!wasAdmitted(record)) return objection('never_started', record.id);
  const retryOrigin = firstAttemptId(record);
  const attempts = family.filter((other) => areAttemptsAtOneThing(other, record));
  const holder = attempts.find((other) => other.holds_recovery);
  if (holder) return sameAs(work, origin, holder);
  if (await anyActed(work, attempts)) return objection('superseded', record.id);
  const resent = await sentAfresh(work, attempts.find(({ id }) => id === retryOrigin) ?? record);
  if (resent) return sameAs(work, origin, resent);

  // One more look while the person reads the prompt, in case the provider has acted late.
  const effect = await work.ledger.ofCommand(record.id);
  if (effect?.next_step === 'look_up') await work.ledger.hurry(effect, work.now);

  const { undo_of } = linksOf(record.envelope);
  const links = { retry_of: record.id, ...(undo_of && { undo_of }) };
  return follow(work, origin, record, {
    command: definition.id,
    cause: 'retry',
    links,
    retryOrigin,
    note: note ?? record.envelope.note,
  });
};

const undo: Plan = async (work, origin, { record, definition }, family, note) => {
  const attempts = family.filter((other) => other.undo_of === record.id);
  const holder = attempts.find((other) => other.holds_recovery || tookEffect(other.state));
  if (holder) return sameAs(work, origin, holder);
  if (await anyActed(work, attempts)) return objection('superseded', record.id);
  if (record.undo_of) return objection('is_undo', record.id);
  const command = definition.undo ?? work.registry.commands.get(definition.id)?.undo;
  if (!command) return objection('no_undo', record.id);
  if (record.state !== 'executed') {
    const { attempt, state } = await storyOf(work, { record, definition });
    return isUnderWay(state)
      ? objection('not_known', attempt.id)
      : objection('not_executed', record.id);
  }
  if (record.reason === 'cancelled') return objection('cancelled', record.id);
  return follow(work, origin, record, {
    command,
    cause: 'undo',
    links: { undo_of: record.id },
    note,
  });
};

const RECOVERIES = { again: repeat, retry, undo } as const;

/** The family as it is once nobody else can add to it, with no prompt open past its time. */
async function lockFamily(work: Work, record: CommandRecord): Promise<CommandRecord[]> {
  await work.tx.lock(`family/${work.tenant.id}/${familyOf(record)}`);
  const family = await work.commands.family(familyOf(record));
  const lapsed = family.filter((member) => hasLapsed(member, work.now));
  for (const { id } of lapsed) {
    const view = await lockView(work, id);
    if (view && hasLapsed(view.record, work.now)) await lapse(work, view, view.record.watchers);
  }
  return lapsed.length > 0 ? work.commands.family(familyOf(record)) : family;
}

export async function planRecovery(
  work: Work,
  origin: Origin,
  { word, id, note }: Recovery,
): Promise<Next> {
  const named = await work.commands.find(id);
  if (!named) return objection('no_such_command', id);
  const view = await viewOf(work, named);
  if (!mayRecover(origin.caller, view)) return denied(work, origin.caller, view, word);

  // After a conflict, `again` means "yes, a second one", with the note that caused it.
  const originalId = word === 'again' ? conflictsWith(named) : undefined;
  const meant = (originalId !== undefined && (await work.commands.find(originalId))) || named;
  const family = await lockFamily(work, meant);
  const locked = await viewOf(work, family.find((record) => record.id === named.id) ?? named);
  const { attempt, state } = await storyOf(work, locked);

  // Another command has done what this one asked for, so `retry` or `again` would do it twice.
  if (attempt.id !== named.id && (originalId !== undefined || !cameToNothing(attempt.state))) {
    const isDone = word !== 'retry' && originalId === undefined && tookEffect(attempt.state);
    if (isDone) return planRecovery(work, origin, { word, id: attempt.id, note });
    if (word !== 'undo') return sameAs(work, origin, attempt);
  }
  // A conflict is never tried, but the second command that was made of it may have failed.
  if (word === 'retry' && attempt.id !== named.id && conflictsWith(named) !== undefined)
    return planRecovery(work, origin, { word, id: attempt.id, note });
  // The provider has an attempt that was recorded as failed.
  if (word === 'again' && cameToNothing(attempt.state) && isUnderWay(state))
    return objection('not_known', attempt.id);
  return RECOVERIES[word](work, origin, locked, family, note);
}
