// IDS X: what a person's answer to an open question does. It is spent in the transaction that takes it.
import type { Caller } from '../access/caller.ts';
import type { Answer } from '../access/tokens.ts';
import { attest } from '../evidence/records.ts';
import { isAwaiting, type State } from '../protocol/lifecycle.ts';
import { abandoned, expire } from './conclude.ts';
import { objection, type Outcome, type View } from './outcome.ts';
import { audienceOf, hasLapsed, subjectOf } from './record.ts';
import { replay } from './replay.ts';
import { ownerOf, resume } from './resume.ts';
import { isOwner, mayApprove } from './standing.ts';
import { tellAll, type Work } from './work.ts';

type Via = 'button' | 'code' | 'yes';

const ANSWERS_TO: Readonly<Record<Answer, (state: State) => boolean>> = {
  confirm: (state) => state === 'awaiting_confirmation',
  discard: isAwaiting,
  approve: (state) => state === 'awaiting_approval',
  deny: (state) => state === 'awaiting_approval',
};

/** Those who sent the same command were told "in progress", and are told how it ended. */
export async function shared(work: Work, outcome: Outcome): Promise<Outcome> {
  if (outcome.kind === 'news' && !isAwaiting(outcome.record.state)) {
    await tellAll(work, outcome.record.watchers, { ...outcome, own: false });
  }
  return outcome;
}

export async function lapse(work: Work, view: View, actorIds: readonly string[]): Promise<View> {
  const expired = expire(work, view);
  for (const id of actorIds)
    await work.engine.tell(work, id, {
      kind: 'news',
      own: id === view.record.actor_id,
      ...expired,
    });
  return expired;
}

async function decide(
  work: Work,
  approver: Caller,
  view: View,
  answer: 'approve' | 'deny',
): Promise<Outcome> {
  const { record } = view;
  const subject = subjectOf(record, approver.id);
  if (!mayApprove(approver, view)) {
    const reason = isOwner(approver, record) ? 'own_command' : 'missing_scope';
    attest(work, subject, 'step_up.refused', { method: 'approval', reason });
    return objection(reason, record.id);
  }
  if (answer === 'deny') {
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
  const outcome = await shared(work, await resume(work, await ownerOf(work, view), view));
  await work.engine.tell(work, record.actor_id, outcome);
  return { kind: 'approved', ...view };
}

/** Applies an answer to a locked command. One that comes a second time gets the replay. */
export async function answerTo(
  work: Work,
  caller: Caller,
  view: View,
  answer: Answer,
  via: Via,
): Promise<Outcome> {
  const { record } = view;
  if (!ANSWERS_TO[answer](record.state)) return replay(work, caller, view, 'answer');
  if (hasLapsed(record, work.now)) {
    const others = audienceOf(record).filter((id) => !caller.ids.includes(id));
    return { kind: 'news', own: isOwner(caller, record), ...(await lapse(work, view, others)) };
  }
  switch (answer) {
    case 'confirm':
      attest(work, subjectOf(record, caller.id), 'confirmation.accepted', { via });
      return shared(work, await resume(work, caller, view));
    case 'discard':
      attest(work, subjectOf(record, caller.id), 'confirmation.discarded', {});
      return shared(work, {
        kind: 'news',
        own: true,
        ...abandoned(work, view, 'discarded', 'discarded'),
      });
    default:
      return decide(work, caller, view, answer);
  }
}
