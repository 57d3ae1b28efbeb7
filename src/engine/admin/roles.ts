import { actorsWithRoles, findActor, updateActor, type Actor } from '../../access/actors.ts';
import { can, rolesOf, scopesOf, type Caller } from '../../access/caller.ts';
import { attest, type Subject } from '../../evidence/records.ts';
import { targetKeyOf } from '../../protocol/key.ts';
import { phoneVariants } from '../../registry/args/phone.ts';
import { ADMIN } from '../../registry/built-ins.ts';
import { BUILT_IN } from '../../registry/compile.ts';
import { actorByPhone, actorForPhone } from '../directory.ts';
import type { Judged } from '../guard.ts';
import type { View } from '../outcome.ts';
import { subjectOf, type CommandRecord } from '../record.ts';
import { targetChanged } from '../target.ts';
import type { Work } from '../work.ts';
import { argOf, refusal, type AdminAction } from './action.ts';

/** Roles change one at a time, or two admins could each revoke the other. */
export function lockRoles(work: Work): Promise<void> {
  return work.tx.lock(`roles/${work.tenant.id}`);
}

/**
 * A role can change under several names for one person, and by a change of number. Whichever it
 * was, no earlier `grant`, `revoke` or `reinstate` may answer "already done" any more.
 */
export async function rolesChanged(
  work: Work,
  actor: Actor,
  roles: readonly string[],
  by: CommandRecord | null,
): Promise<void> {
  const phones = actor.phone ? [actor.phone, ...phoneVariants(actor.phone)] : [];
  const targets = [
    { person: actor.id },
    ...roles.flatMap((role) => phones.map((phone) => ({ role, phone }))),
  ];
  for (const target of targets) {
    await targetChanged(
      work,
      targetKeyOf({ intent: { entity: BUILT_IN, action: '', target } }),
      by,
    );
  }
}

async function change(
  work: Work,
  actor: Actor,
  type: 'access.granted' | 'access.revoked',
  roles: readonly string[],
  by: CommandRecord | null,
): Promise<Judged> {
  const others = (held: readonly string[]): string[] =>
    held.filter((role) => !roles.includes(role));
  const kept = others(rolesOf(actor, work.registry));
  const changes = {
    enrolled: true,
    roles: type === 'access.granted' ? [...kept, ...roles] : kept,
    held_roles: others(actor.held_roles),
  };
  await updateActor(work.tx, work.tenant.id, actor, changes);
  const subject: Subject = by ? subjectOf(by) : {};
  attest(work, subject, type, { subject_id: actor.id, roles: [...roles] });
  await rolesChanged(work, actor, roles, by);
  return { ok: true, result: { roles } };
}

/** No caller grants a right that they lack, or alters a person who has one. */
export function isBeyond(
  work: Work,
  caller: Caller,
  person: Actor | undefined,
  roles: readonly string[] = [],
): boolean {
  const theirs = person ? [...rolesOf(person, work.registry), ...person.held_roles] : [];
  return !can(caller, ...scopesOf([...roles, ...theirs], work.registry));
}

async function checkRights(work: Work, caller: Caller, view: View): Promise<Judged | undefined> {
  const person = await actorByPhone(work, argOf(view, 'phone'));
  return isBeyond(work, caller, person, [argOf(view, 'role')])
    ? refusal('beyond_rights')
    : undefined;
}

async function checkLastAdmin(work: Work, view: View): Promise<Judged | undefined> {
  if (argOf(view, 'role') !== ADMIN) return undefined;
  const person = await actorByPhone(work, argOf(view, 'phone'));
  const [admin, another] = await actorsWithRoles(work.tx, work.tenant.id, [ADMIN]);
  return admin && admin.id === person?.id && !another ? refusal('last_admin') : undefined;
}

export const grant: AdminAction = {
  check: checkRights,
  async run(work, _, view) {
    await lockRoles(work);
    const person = await actorForPhone(work, argOf(view, 'phone'));
    return change(work, person, 'access.granted', [argOf(view, 'role')], view.record);
  },
};

export const revoke: AdminAction = {
  check: async (work, caller, view) =>
    (await checkRights(work, caller, view)) ?? checkLastAdmin(work, view),
  async run(work, _, view) {
    await lockRoles(work);
    const refused = await checkLastAdmin(work, view);
    if (refused) return refused;
    // A mistyped number must not look like a role taken away, nor enrol a stranger.
    const person = await actorByPhone(work, argOf(view, 'phone'));
    const known = person && (person.enrolled || work.registry.defaultRole !== undefined);
    return known
      ? change(work, person, 'access.revoked', [argOf(view, 'role')], view.record)
      : refusal('no_such_person');
  },
};

export const reinstate: AdminAction = {
  async check(work, caller, view) {
    const person = await findActor(work.tx, work.tenant.id, argOf(view, 'person'));
    if (!person) return refusal('no_such_person');
    return isBeyond(work, caller, person) ? refusal('beyond_rights') : undefined;
  },
  async run(work, _, view) {
    await lockRoles(work);
    const person = await findActor(work.tx, work.tenant.id, argOf(view, 'person'));
    if (!person?.held_roles.length) return refusal('nothing_held');
    return change(work, person, 'access.granted', person.held_roles, view.record);
  },
};

/** Gives a role on the operator's word, outside of any command. */
export async function appoint(work: Work, role: string, phone: string): Promise<void> {
  await lockRoles(work);
  const person = await actorForPhone(work, phone);
  if (!person.roles.includes(role)) await change(work, person, 'access.granted', [role], null);
}

/** The first admin comes from the settings, and only while the tenant has none. */
export async function appointFirstAdmin(work: Work, phone: string): Promise<void> {
  await lockRoles(work);
  if ((await actorsWithRoles(work.tx, work.tenant.id, [ADMIN])).length === 0)
    await appoint(work, ADMIN, phone);
}
