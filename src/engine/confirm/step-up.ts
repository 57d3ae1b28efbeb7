import { actorsWithRoles } from '../../access/actors.ts';
import { callerOf, rolesWithScope, type Caller } from '../../access/caller.ts';
import { Authenticators } from '../../access/totp.ts';
import { attest } from '../../evidence/records.ts';
import { hasStopped } from '../../protocol/chat/consent.ts';
import { abandoned } from '../command/conclude.ts';
import { standingFor, stepUpOf } from '../command/history/standing.ts';
import { news, type Admitted, type Next } from '../command/next.ts';
import type { Outcome, View } from '../command/outcome.ts';
import { subjectOf } from '../command/record.ts';
import { mayApprove } from '../command/rights/permissions.ts';
import { update, type Work } from '../command/work.ts';
import { evidenceOf, newChallenge, toShow, type Shown } from './challenge.ts';

function openStepUp(work: Work, view: View, shown: Shown, method: 'totp' | 'approval'): View {
  const { confirmTtlMs, approvalTtlMs } = work.engine;
  const challenge = newChallenge(
    work,
    view,
    shown,
    method === 'totp' ? confirmTtlMs : approvalTtlMs,
  );
  attest(work, subjectOf(view.record), 'step_up.requested', { method, ...evidenceOf(challenge) });
  const state = method === 'totp' ? 'awaiting_step_up' : 'awaiting_approval';
  return update(work, view, { state, challenge });
}

async function askTotp(work: Work, owner: Caller, view: View, shown: Shown): Promise<View> {
  if (work.mayNotAsk) return abandoned(work, view, 'rejected', 'opted_out');
  const authenticators = new Authenticators(work.tx, work.engine.keyring, work.tenant.id);
  return (await authenticators.isEnrolled(owner.ids))
    ? openStepUp(work, view, shown, 'totp')
    : abandoned(work, view, 'rejected', 'no_authenticator');
}

async function askApprovers(work: Work, view: View, shown: Shown, scope: string): Promise<View> {
  const { tx, tenant, registry } = work;
  const holders = await actorsWithRoles(
    tx,
    tenant.id,
    rolesWithScope(scope, registry),
    registry.defaultRole,
  );
  const entitled = holders.filter((actor) => mayApprove(callerOf(actor, registry), view));
  if (entitled.length === 0) return abandoned(work, view, 'rejected', 'no_approver');
  const approvers = entitled.filter((actor) => !hasStopped(actor));
  if (approvers.length === 0) return abandoned(work, view, 'rejected', 'approvers_opted_out');
  const asked = openStepUp(work, view, shown, 'approval');
  for (const approver of approvers) {
    const standing = await standingFor(work, callerOf(approver, registry), asked);
    await work.engine.tell(work, approver.id, { kind: 'news', ...standing });
  }
  return asked;
}

/** Asks for a TOTP code or an approval, if the command needs one. */
export async function stepUp(work: Work, admitted: Admitted): Promise<Next> {
  const { owner, view, sentBy } = admitted;
  const needed = stepUpOf(view);
  if (!needed) return { stage: 'execute', owner, view, sentBy };
  const shown: Shown | Outcome =
    view.record.challenge ?? (await toShow(work, admitted, { causes: [] }));
  if ('kind' in shown) return shown;
  return news(
    await (needed.method === 'totp'
      ? askTotp(work, owner, view, shown)
      : askApprovers(work, view, shown, needed.scope)),
  );
}
