import {
  actorsWhoLeft,
  actorsWithRoles,
  findActor,
  holdActor,
  isOnHold,
  updateActor,
  type Actor,
} from '../access/actors.ts';
import { callerOf, can, rolesOf, type Caller } from '../access/caller.ts';
import { actorByPhone, actorForPhone, aliasesOf } from '../access/directory.ts';
import { holdEnded } from '../access/holds.ts';
import { decidesRole, newestOpenJob, recordWrites, writesAfter } from '../access/later-writes.ts';
import type { RunResult, View } from '../engine/command/outcome.ts';
import { subjectOf, type CommandRecord } from '../engine/command/record.ts';
import {
  callerNow,
  isBeyond,
  isLastAdmin,
  lockRoles,
  rolesChanged,
} from '../engine/command/rights/roles.ts';
import { targetChanged } from '../engine/command/target.ts';
import type { AdminAction, Work } from '../engine/command/work.ts';
import { attest, type Subject } from '../evidence/records.ts';
import { ADMIN } from '../registry/built-ins.ts';
import type { JsonObject } from '../values/json.ts';
import { argOf, refusal } from './action.ts';

/** Whether giving these says who the person is. Anyone has the default role, so that one does not. */
function vouches({ registry }: Work, { held_roles }: Actor, given: readonly string[]): boolean {
  return given.some((role) => role !== registry.defaultRole || held_roles.includes(role));
}

/** An import that is still running leaves these roles of theirs as they are. */
function recordDecision(
  work: Work,
  { id }: Actor,
  roles: readonly string[] | 'all',
): Promise<void> {
  return recordWrites(work.tx, work.tenant.id, [{ subject: id, write: { kind: 'roles', roles } }]);
}

/** An import that was sent since may be about to undo an earlier `grant` or `revoke`, so this one must run. */
async function endKeyIfImporting(work: Work, person: Actor | undefined, view: View): Promise<void> {
  const { tx, tenant } = work;
  const jobSeq = await newestOpenJob(tx, tenant.id);
  if (!person || !jobSeq || !view.record.target_key) return;
  const writes = await writesAfter(tx, tenant.id, jobSeq, [person.id, ...person.former_ids]);
  if (!writes.some(({ write }) => decidesRole(write, argOf(view, 'role'))))
    await targetChanged(work, view.record.target_key, view.record);
}

async function change(
  work: Work,
  actor: Actor,
  type: 'access.granted' | 'access.revoked',
  roles: readonly string[],
  by: CommandRecord | null,
  subject: Subject = by ? subjectOf(by) : {},
): Promise<RunResult> {
  const others = (held: readonly string[]): string[] =>
    held.filter((role) => !roles.includes(role));
  const kept = others(rolesOf(actor, work.registry));
  const held_roles = others(actor.held_roles);
  const isGrant = type === 'access.granted';
  // Only giving ends a hold, once nothing is left to give back. `reinstate` may have nothing to give.
  const endsHold =
    isGrant && held_roles.length === 0 && (roles.length === 0 || vouches(work, actor, roles));
  const changes = {
    enrolled: actor.enrolled || roles.length > 0,
    roles: isGrant ? [...kept, ...roles] : kept,
    held_roles,
    ...(endsHold ? holdEnded(actor) : { on_hold: isOnHold(actor) }),
  };
  await updateActor(work.tx, work.tenant.id, actor, changes);
  attest(work, subject, type, { subject_id: actor.id, roles: [...roles] });
  await rolesChanged(work, actor, roles, by);
  return { ok: true, result: { roles } };
}

async function checkRights(
  work: Work,
  caller: Caller,
  view: View,
  person: Actor | undefined,
  roles: readonly string[] = [],
): Promise<RunResult | undefined> {
  const current = await callerNow(work, caller);
  if (!can(current, ...view.definition.scopes)) return refusal('missing_scope');
  return isBeyond(work, current, person, roles) ? refusal('beyond_rights') : undefined;
}

/** Whom an admin vouches for. Any further change of number, account or hash alters these. */
function identityFacts({ phone, user_id, identity_version }: Actor): JsonObject {
  return {
    number: phone ?? user_id,
    ...(user_id && { account: user_id }),
    _identity_version: identity_version,
  };
}

export const grant: AdminAction = {
  async facts(work, view) {
    const person = await actorByPhone(work, argOf(view, 'phone'));
    return person && isOnHold(person) ? identityFacts(person) : {};
  },
  async check(work, caller, view) {
    await lockRoles(work);
    const person = await actorByPhone(work, argOf(view, 'phone'));
    const refused = await checkRights(work, caller, view, person, [argOf(view, 'role')]);
    if (!refused) await endKeyIfImporting(work, person, view);
    return refused;
  },
  async run(work, _, view) {
    const person = await actorForPhone(work, argOf(view, 'phone'));
    await recordDecision(work, person, [argOf(view, 'role')]);
    return change(work, person, 'access.granted', [argOf(view, 'role')], view.record);
  },
};

export const revoke: AdminAction = {
  async check(work, caller, view) {
    await lockRoles(work);
    const role = argOf(view, 'role');
    const person = await actorByPhone(work, argOf(view, 'phone'));
    const refused = await checkRights(work, caller, view, person, [role]);
    if (refused) return refused;
    // A mistyped number must not look like a role taken away, nor enrol a stranger.
    if (!person || (person.active && callerOf(person, work.registry).stranger))
      return refusal('no_such_person');
    if (role === ADMIN && (await isLastAdmin(work, person))) return refusal('last_admin');
    await endKeyIfImporting(work, person, view);
    return undefined;
  },
  async run(work, _, view) {
    const person = await actorByPhone(work, argOf(view, 'phone'));
    if (!person) return refusal('no_such_person');
    await recordDecision(work, person, [argOf(view, 'role')]);
    return change(work, person, 'access.revoked', [argOf(view, 'role')], view.record);
  },
};

export const reinstate: AdminAction = {
  async facts(work, view) {
    const person = await findActor(work.tx, work.tenant.id, argOf(view, 'person'));
    return person ? { ...identityFacts(person), roles: person.held_roles.join(', ') } : {};
  },
  async check(work, caller, view) {
    await lockRoles(work);
    const person = await findActor(work.tx, work.tenant.id, argOf(view, 'person'));
    return person ? checkRights(work, caller, view, person) : refusal('no_such_person');
  },
  async run(work, _, view) {
    const person = await findActor(work.tx, work.tenant.id, argOf(view, 'person'));
    // Not in `check`, which a duplicate has to pass. Putting roles on hold frees this key.
    if (!person || !isOnHold(person)) return refusal('nothing_held');
    return change(work, person, 'access.granted', person.held_roles, view.record);
  },
};

/** What the caller last saw of a person. What is left out is not compared. */
export interface Expected {
  readonly expected_roles?: readonly string[];
  readonly expected_phone?: string | null;
  readonly expected_user_id?: string | null;
  readonly expected_identity_version?: number;
}

/**
 * Without a version, a caller can only mean the change of number or user id that began the hold.
 * After any other change, nothing shows that they have seen whom they would vouch for.
 */
function isIdentitySeen(person: Actor, expected: Expected, isVouching: boolean): boolean {
  const { expected_phone = person.phone, expected_user_id = person.user_id } = expected;
  const assumed = isVouching && isOnHold(person) ? person.hold_version : person.identity_version;
  return (
    expected_phone === person.phone &&
    expected_user_id === person.user_id &&
    (expected.expected_identity_version ?? assumed) === person.identity_version
  );
}

/** Replaces a person's roles on the word of a token or a session. Returns why not, if it does not. */
export async function setRoles(
  work: Work,
  caller: Caller,
  id: string,
  roles: readonly string[],
  expected: Expected,
): Promise<
  'beyond_rights' | 'roles_changed' | 'identity_changed' | 'last_admin' | 'erased' | undefined
> {
  await lockRoles(work);
  const current = (): Promise<Actor> => holdActor(work.tx, work.tenant.id, id);
  const person = await current();
  const had = rolesOf(person, work.registry);
  if (person.erased_at) return 'erased';
  if (isBeyond(work, await callerNow(work, caller), person, roles)) return 'beyond_rights';
  const given = roles.filter((role) => !had.includes(role));
  if (!isIdentitySeen(person, expected, vouches(work, person, given))) return 'identity_changed';
  const { expected_roles = had } = expected;
  if (expected_roles.toSorted().join() !== had.toSorted().join()) return 'roles_changed';
  if (!roles.includes(ADMIN) && (await isLastAdmin(work, person))) return 'last_admin';

  await recordDecision(work, person, 'all');
  const changes = [
    ['access.revoked', had.filter((role) => !roles.includes(role))],
    ['access.granted', given],
  ] as const;
  for (const [type, moved] of changes)
    if (moved.length > 0)
      await change(work, await current(), type, moved, null, { actor_id: caller.id });
  return undefined;
}

/** Gives a role on the operator's word, outside of any command. */
export async function appoint(work: Work, role: string, phone: string): Promise<void> {
  await lockRoles(work);
  const person = await actorForPhone(work, phone);
  await recordDecision(work, person, [role]);
  if (!person.roles.includes(role)) await change(work, person, 'access.granted', [role], null);
}

/** Whether someone other than the person whom the operator meant may have this number by now. */
async function mayHavePassedOn(work: Work, phone: string): Promise<boolean> {
  const aliases = aliasesOf({ phone, user_id: null });
  const person = await actorByPhone(work, phone);
  if (person?.unverified_aliases.some((alias) => aliases.includes(alias))) return true;
  return (await actorsWhoLeft(work.tx, work.tenant.id, aliases)).length > 0;
}

/**
 * The first admin comes from the settings, and only while the tenant has none. A restart is nobody's
 * decision, so the setting ends a hold only if it names the new number that the person moved to.
 */
export async function appointFirstAdmin(work: Work, phone: string): Promise<void> {
  await lockRoles(work);
  if ((await actorsWithRoles(work.tx, work.tenant.id, [ADMIN])).length > 0) return;
  if (!(await mayHavePassedOn(work, phone))) return appoint(work, ADMIN, phone);
  work.engine.log.error(
    { tenant_id: work.tenant.id },
    'There is no admin, and ONCEWARD_ADMIN_PHONE was not made one, since that number may have passed to someone else. Check who has it, then give the role in the console.',
  );
}
