// Asking for a confirmation, a TOTP code or an approval.
import { randomBytes } from 'node:crypto';
import { actorsWithRoles } from '../access/actors.ts';
import { callerOf, rolesWithScope, type Caller } from '../access/caller.ts';
import { Authenticators } from '../access/totp.ts';
import { attest } from '../evidence/records.ts';
import { isMoney } from '../protocol/money.ts';
import type { Cause } from '../protocol/reasons.ts';
import { after } from '../protocol/time.ts';
import type { StepUp } from '../registry/command.ts';
import { abandoned } from './conclude.ts';
import { execute } from './execute.ts';
import type { Outcome, View } from './outcome.ts';
import { subjectOf, type Challenge } from './record.ts';
import { mayApprove, standingFor } from './standing.ts';
import { update, type Work } from './work.ts';

function newChallenge(work: Work, ttlMs: number, causes: readonly Cause[]): Challenge {
  const expires_at = after(work.now, ttlMs).toISOString();
  return { id: randomBytes(8).toString('base64url'), expires_at, causes, wrong_codes: 0 };
}

/** The step-up that this command needs, given its amount. An amount left out is taken as large. */
export function stepUpOf({ record, definition: { stepUp } }: View): StepUp | undefined {
  if (!stepUp?.when) return stepUp;
  const value = record.envelope.args[stepUp.when.arg];
  const size = isMoney(value) ? value.minor : value;
  return typeof size === 'number' && size <= stepUp.when.over ? undefined : stepUp;
}

export async function askConfirmation(
  work: Work,
  owner: Caller,
  view: View,
  causes: readonly Cause[],
): Promise<Outcome> {
  const challenge = newChallenge(work, work.engine.confirmTtlMs, causes);
  attest(work, subjectOf(view.record), 'confirmation.requested', {
    expires_at: challenge.expires_at,
  });
  const asked = update(work, view, { state: 'awaiting_confirmation', challenge });
  return { kind: 'news', ...(await standingFor(work, owner, asked)) };
}

function openStepUp(work: Work, view: View, method: StepUp['method']): View {
  const { confirmTtlMs, approvalTtlMs } = work.engine;
  const [state, ttlMs] =
    method === 'totp'
      ? (['awaiting_step_up', confirmTtlMs] as const)
      : (['awaiting_approval', approvalTtlMs] as const);
  const challenge = newChallenge(work, ttlMs, view.record.challenge?.causes ?? []);
  attest(work, subjectOf(view.record), 'step_up.requested', {
    method,
    expires_at: challenge.expires_at,
  });
  return update(work, view, { state, challenge });
}

async function askTotp(work: Work, owner: Caller, view: View): Promise<View> {
  const enrolled = await new Authenticators(
    work.tx,
    work.engine.keyring,
    work.tenant.id,
  ).isEnrolled(owner.ids);
  return enrolled
    ? openStepUp(work, view, 'totp')
    : abandoned(work, view, 'rejected', 'no_authenticator');
}

async function askApprovers(work: Work, view: View, scope: string): Promise<View> {
  const { registry } = work;
  const holders = await actorsWithRoles(
    work.tx,
    work.tenant.id,
    rolesWithScope(scope, registry),
    registry.defaultRole,
  );
  const approvers = holders
    .map((actor) => callerOf(actor, registry))
    .filter((caller) => mayApprove(caller, view));
  if (approvers.length === 0) return abandoned(work, view, 'rejected', 'no_approver');

  const asked = openStepUp(work, view, 'approval');
  for (const approver of approvers) {
    await work.engine.tell(work, approver.id, {
      kind: 'news',
      ...(await standingFor(work, approver, asked)),
    });
  }
  return asked;
}

/** What follows confirmation: the step-up if there is one, or else execution. */
export async function stepUpOrExecute(work: Work, owner: Caller, view: View): Promise<Outcome> {
  const stepUp = stepUpOf(view);
  if (!stepUp) return execute(work, owner, view);
  const asked =
    stepUp.method === 'totp' ? askTotp(work, owner, view) : askApprovers(work, view, stepUp.scope);
  return { kind: 'news', own: true, ...(await asked) };
}
