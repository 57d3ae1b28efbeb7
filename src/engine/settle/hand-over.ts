// The last stage of an I3 command's own transaction: its effect passes to the workers.
import { loadTenant } from '../../access/tenants.ts';
import type { Effect } from '../../effects/effect.ts';
import { extend } from '../../values/extend.ts';
import type { Outcome, View } from '../command/outcome.ts';
import type { Work } from '../command/work.ts';
import { carryOut, claimNew } from './dispatch.ts';

/** Whether its first step depends on no other command, and so takes no further lock. */
function standsAlone({ record }: View, { shields, target_key }: Effect): boolean {
  return record.family_id === null && target_key === null && !shields.includes('S2');
}

/** Under load `recorded` and `sent` are committed together, which saves the worker a transaction. */
export async function handOver(work: Work, view: View, effect: Effect): Promise<Outcome> {
  const { engine, tx } = work;
  const { tenant_id, command_id, provider } = effect;
  const due = { tenant_id, command_id, provider };
  const claimsNow = standsAlone(view, effect) && engine.calls.keepPlace(due);
  // The tenant is read again: an admin may have paused the command while its handler ran.
  const current = claimsNow && extend(work, { tenant: await loadTenant(tx, tenant_id) });
  const claimed = current ? await claimNew(current, view, effect) : undefined;
  tx.afterCommit(() =>
    claimed ? engine.calls.start(due, () => carryOut(engine, claimed)) : engine.effectsDue(due),
  );
  return { kind: 'started', ...view };
}
