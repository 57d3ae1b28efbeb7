// IDS X: what a person's answer to an open question does. It is spent in the transaction that takes it.
import { findActor } from '../../access/actors.ts';
import { callerOf, type Caller } from '../../access/caller.ts';
import type { Answer } from '../../access/tokens.ts';
import { Authenticators } from '../../access/totp.ts';
import { attest } from '../../evidence/records.ts';
import { isAwaiting, type State } from '../../protocol/lifecycle.ts';
import { abandoned, discarded, lapse, wasAdmitted } from '../command/conclude.ts';
import { takesYes } from '../command/history/standing.ts';
import { news, type Next } from '../command/next.ts';
import { objection, type Outcome, type View } from '../command/outcome.ts';
import { audienceOf, hasLapsed, subjectOf } from '../command/record.ts';
import { isOwner, mayApprove, maySee } from '../command/rights/permissions.ts';
import { lockView, tellAll, type Work } from '../command/work.ts';

export type Given = {
  /** The challenge that it answers. An answer to an earlier one gets the replay. */
  readonly challengeId?: string | null | undefined;
} & (
  | { readonly verb: Answer; readonly via: 'button' | 'code' | 'yes' }
  | { readonly verb: 'totp'; readonly code: string }
);

const ANSWERS_TO: Readonly<Record<Given['verb'], (state: State) => boolean>> = {
  confirm: (state) => state === 'awaiting_confirmation',
  discard: isAwaiting,
  totp: (state) => state === 'awaiting_step_up',
  approve: (state) => state === 'awaiting_approval',
  deny: (state) => state === 'awaiting_approval',
};

/** Those who sent the same command were told "in progress", and are told how it ended. */
export async function tellWatchers(work: Work, outcome: Outcome): Promise<Outcome> {
  if (outcome.kind === 'news' && !isAwaiting(outcome.record.state))
    await tellAll(work, outcome.record.watchers, { ...outcome, own: false });
  return outcome;
}

/** Passes on what an answer to `view` has led to, and returns what its giver is told. */
export async function shareOutcome(
  work: Work,
  giver: Caller,
  view: View,
  outcome: Outcome,
): Promise<Outcome> {
  await tellWatchers(work, outcome);
  if (isOwner(giver, view.record)) return outcome;
  await work.engine.tell(work, view.record.actor_id, outcome);
  const after = (await lockView(work, view.record.id)) ?? view;
  return wasAdmitted(after.record)
    ? { kind: 'approved', ...after }
    : { kind: 'news', own: false, ...after };
}

async function decide(
  work: Work,
  approver: Caller,
  view: View,
  verb: 'approve' | 'deny',
): Promise<Next> {
  const { record } = view;
  const subject = subjectOf(record, approver.id);
  if (!mayApprove(approver, view)) {
    const reason = isOwner(approver, record) ? 'own_command' : 'missing_scope';
    attest(work, subject, 'step_up.refused', { method: 'approval', reason });
    return objection(reason, record.id);
  }
  if (verb === 'deny') {
    attest(work, subject, 'step_up.denied', { method: 'approval' });
    const denied = {
      kind: 'news',
      own: false,
      ...abandoned(work, view, 'rejected', 'denied'),
    } as const;
    await tellAll(work, audienceOf(record), denied);
    return denied;
  }
  attest(work, subject, 'step_up.passed', { method: 'approval' });
  const sender = await findActor(work.tx, work.tenant.id, record.actor_id);
  if (!sender) throw new Error(`The actor of ${record.id} is gone`);
  return { stage: 'recheck', owner: callerOf(sender, work.registry), view };
}

async function checkTotp(work: Work, owner: Caller, view: View, code: string): Promise<Next> {
  const subject = subjectOf(view.record, owner.id);
  const authenticators = new Authenticators(work.tx, work.engine.keyring, work.tenant.id);
  const guess = await authenticators.guess(owner.ids, code, work.now);
  if (guess === 'right') {
    attest(work, subject, 'step_up.passed', { method: 'totp' });
    return { stage: 'recheck', owner, view };
  }
  attest(work, subject, 'step_up.refused', { method: 'totp', reason: guess });
  if (guess !== 'locked') return objection(`${guess}_totp`, view.record.id);
  return tellWatchers(work, news(abandoned(work, view, 'rejected', 'totp_locked')));
}

function mayAnswer(caller: Caller, view: View, given: Given): boolean {
  if (given.verb !== 'approve' && given.verb !== 'deny') return isOwner(caller, view.record);
  // A token or a quote shows that they were asked, whatever rights they have by now.
  return given.via !== 'code' || mayApprove(caller, view) || maySee(caller, view);
}

/** Applies an answer to a locked command. One that comes a second time gets the replay. */
export async function takeAnswer(
  work: Work,
  caller: Caller,
  view: View,
  given: Given,
): Promise<Next> {
  const { record } = view;
  if (!mayAnswer(caller, view, given)) return objection('no_such_command', record.id);
  // Discard stays good for as long as the command waits for anything.
  const { verb, challengeId = record.challenge?.id } = given;
  const isSpent = verb !== 'discard' && challengeId !== record.challenge?.id;
  if (isSpent || !ANSWERS_TO[verb](record.state))
    return { stage: 'replay', caller, view, via: 'answer' };
  if (hasLapsed(record, work.now)) {
    const others = audienceOf(record).filter((id) => !caller.ids.includes(id));
    return { kind: 'news', own: isOwner(caller, record), ...(await lapse(work, view, others)) };
  }
  switch (given.verb) {
    case 'confirm':
      if (given.via === 'yes' && !takesYes(view)) return objection('needs_code', record.id);
      attest(work, subjectOf(record, caller.id), 'confirmation.accepted', { via: given.via });
      return { stage: 'recheck', owner: caller, view };
    case 'discard':
      return tellWatchers(work, news(discarded(work, view, caller.id)));
    case 'totp':
      return checkTotp(work, caller, view, given.code);
    default:
      return decide(work, caller, view, given.verb);
  }
}
