// What every change of roles needs, whether an admin, a sync or WhatsApp brings it about.
import { actorsWithRoles, findActor, type Actor } from '../../../access/actors.ts';
import { callerOf, can, rolesOf, scopesOf, type Caller } from '../../../access/caller.ts';
import { targetKeyOf } from '../../../protocol/key.ts';
import { ADMIN } from '../../../registry/built-ins.ts';
import { BUILT_IN } from '../../../registry/compile/command.ts';
import { phoneVariants } from '../../../values/phone-variants.ts';
import type { CommandRecord } from '../record.ts';
import { targetChanged } from '../target.ts';
import type { Work } from '../work.ts';
import { endLapsedSessions } from './sessions.ts';

/** Roles change one at a time, or two admins could each revoke the other. */
export function lockRoles(work: Work): Promise<void> {
  return work.tx.lock(`roles/${work.tenant.id}`);
}

/**
 * A person's roles may have changed since their request came in, so call this once `lockRoles` has
 * returned. A token's never change.
 */
export async function callerNow(work: Work, caller: Caller): Promise<Caller> {
  const actor = await findActor(work.tx, work.tenant.id, caller.id);
  return actor ? { ...caller, ...callerOf(actor, work.registry) } : caller;
}

export function roleTargets(actor: Actor, roles: readonly string[]): string[] {
  const phones = actor.phone ? [actor.phone, ...phoneVariants(actor.phone)] : [];
  return [
    ...[actor.id, ...actor.former_ids].map((person) => ({ person })),
    ...roles.flatMap((role) => phones.map((phone) => ({ role, phone }))),
  ].map((target) => targetKeyOf({ intent: { entity: BUILT_IN, action: '', target } }));
}

/**
 * A role can change under several names for one person, and by a change of number. Whichever it
 * was, no earlier `grant`, `revoke` or `reinstate` may answer "already done" any more. Nor may a console
 * session outlast the roles that it rested on.
 */
export async function rolesChanged(
  work: Work,
  actor: Actor,
  roles: readonly string[],
  by: CommandRecord | null,
): Promise<void> {
  for (const target of roleTargets(actor, roles)) await targetChanged(work, target, by);
  await endLapsedSessions(work);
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

export async function isLastAdmin(work: Work, person: Actor): Promise<boolean> {
  const [admin, another] = await actorsWithRoles(work.tx, work.tenant.id, [ADMIN]);
  return admin?.id === person.id && !another;
}
