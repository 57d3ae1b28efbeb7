// Brings people in line with a batch of items: one read, the plan's decisions, one write.
import {
  actorsWhoLeft,
  actorsWithRoles,
  isOnHold,
  lockActors,
  saveActors,
} from '../../access/actors.ts';
import { rolesOf, type Caller } from '../../access/caller.ts';
import { aliasesOf } from '../../access/directory.ts';
import { recordWrites } from '../../access/later-writes.ts';
import { saveSource, sourcesOf } from '../../access/sources.ts';
import { raiseAlert } from '../../engine/command/monitoring/alerts.ts';
import { callerNow, lockRoles, roleTargets } from '../../engine/command/rights/roles.ts';
import { endLapsedSessions } from '../../engine/command/rights/sessions.ts';
import { targetChanged } from '../../engine/command/target.ts';
import type { Work } from '../../engine/command/work.ts';
import { attest } from '../../evidence/records.ts';
import { ADMIN } from '../../registry/built-ins.ts';
import { slices } from '../../scheduling/slices.ts';
import { addressOf, isSameAddress } from './apply.ts';
import { readItem, type Item, type Result } from './item.ts';
import { laterWritesOf, NO_LATER_WRITES, syncWrite } from './order.ts';
import { homeOf } from './phone.ts';
import { SyncPlan, type Change, type Known } from './plan.ts';

async function knownOf(
  work: Work,
  read: readonly (Item | Result)[],
  jobSeq: string | undefined,
): Promise<Known> {
  const { tx, tenant } = work;
  const items = read.filter((item): item is Item => !('status' in item));
  const named = await sourcesOf(
    tx,
    tenant.id,
    'source_id',
    items.flatMap(({ source_id }) => source_id ?? []),
  );
  const aliases = items.flatMap((item) => aliasesOf(addressOf(item)));
  const actors = await lockActors(
    tx,
    tenant.id,
    named.map(({ actor_id }) => actor_id),
    aliases,
  );
  const sources = await sourcesOf(
    tx,
    tenant.id,
    'actor_id',
    actors.map(({ id }) => id),
  );
  // Without statistics the count reads the whole tenant, which each part of an import cannot afford.
  const concernsAdmins = [...actors, ...items].some(({ roles }) => roles.includes(ADMIN));
  return {
    actors,
    sources,
    formerHolders: await actorsWhoLeft(tx, tenant.id, aliases),
    later: jobSeq ? await laterWritesOf(work, jobSeq, read, actors) : NO_LATER_WRITES,
    admins: concernsAdmins ? (await actorsWithRoles(tx, tenant.id, [ADMIN])).length : 0,
  };
}

/** The targets of every `grant`, `revoke` and `reinstate` that a change makes untrue. */
function targetsOf({ registry }: Work, { before, after }: Change): string[] {
  if (!before) return [];
  const had = rolesOf(before, registry);
  const moved = [...registry.roles.keys()].filter(
    (role) =>
      before.phone !== after.phone ||
      isOnHold(before) !== isOnHold(after) ||
      had.includes(role) !== after.roles.includes(role) ||
      before.held_roles.includes(role) !== after.held_roles.includes(role),
  );
  return moved.length > 0 ? [before, after].flatMap((actor) => roleTargets(actor, moved)) : [];
}

export interface Batch {
  readonly caller: Caller;
  readonly items: readonly unknown[];
  /** Of the phones that have no `+`. */
  readonly country?: string | undefined;
}

/** `jobSeq` is given when the items are a job's, and so were sent some time ago. */
export async function syncPeople(
  work: Work,
  { caller, items, country }: Batch,
  jobSeq?: string,
): Promise<Result[]> {
  const { tx, tenant, now } = work;
  const [home, pause] = [homeOf(tenant.time_zone, country), slices()];
  const read: (Item | Result)[] = [];
  for (const item of items) {
    read.push(readItem(item, home));
    await pause();
  }
  await lockRoles(work);
  const known = await knownOf(work, read, jobSeq);
  const plan = new SyncPlan(await callerNow(work, caller), work.registry, known);
  const results = read.map((item) => plan.add(item));

  if (!jobSeq)
    await recordWrites(
      tx,
      tenant.id,
      // A contact replaces nothing, so it must not cancel a dismissal that a job has yet to reach.
      plan.changes
        .filter(({ item }) => item.source_id !== null)
        .map(({ item, after }) => ({ subject: after.id, write: syncWrite(item) })),
    );
  const moving = plan.changes.flatMap(({ before, after }) =>
    before && !isSameAddress(before, after) ? [after.id] : [],
  );
  await saveActors(tx, tenant.id, [...plan.actorsToSave.values()], moving, now);
  for (const source of plan.sourcesToSave.values()) saveSource(tx, tenant.id, source);
  for (const { id, roles, active } of plan.changes.map(({ after }) => after)) {
    attest(work, { actor_id: caller.id }, 'access.synced', {
      subject_id: id,
      roles: [...roles],
      active,
    });
  }
  await endLapsedSessions(work);
  const targets = plan.changes.flatMap((change) => targetsOf(work, change));
  for (const target of await work.commands.heldTargets(targets))
    await targetChanged(work, target, null);
  for (const { before, after } of plan.changes) {
    const told = before?.active ? before.held_roles : [];
    if (after.active && after.held_roles.some((role) => !told.includes(role)))
      await raiseAlert(work, { kind: 'roles_held', actor: after });
  }
  return results;
}
