// Who may be signed in to the console, and what ends a session when that changes.
import { findActor, isOnHold, type Actor } from '../../../access/actors.ts';
import { callerOf, can, scopesOf, type Roles } from '../../../access/caller.ts';
import { heldSessions, removeSession, type Session } from '../../../access/sessions.ts';
import type { DataOf } from '../../../evidence/catalogue.ts';
import { attest } from '../../../evidence/records.ts';
import { SCOPES } from '../../../registry/built-ins.ts';
import type { Work } from '../work.ts';

type Ending = DataOf<'access.session_ended'>['reason'];

/** Whoever writes to the number has the default role, so that one makes nobody staff. */
export function isStaff(actor: Actor, registry: Roles): boolean {
  const given = callerOf(actor, registry).roles.filter((role) => role !== registry.defaultRole);
  const scopes = scopesOf(given, registry);
  return Object.values(SCOPES).some((scope) => can({ scopes }, scope));
}

/** Why this link or session is no longer good for its person, if it is not. */
function whyLapsed(
  { identity_version }: Pick<Session, 'identity_version'>,
  actor: Actor,
  registry: Roles,
): Ending | undefined {
  if (actor.erased_at) return 'erased';
  if (!actor.active) return 'shut_out';
  if (isOnHold(actor)) return 'roles_held';
  if (actor.merged_into || actor.identity_version !== identity_version) return 'identity_changed';
  return isStaff(actor, registry) ? undefined : 'roles_revoked';
}

export async function endSession(
  work: Work,
  id: string,
  reason: Ending,
  byId?: string,
): Promise<void> {
  const session = await removeSession(work.tx, { tenant_id: work.tenant.id, id });
  if (!session?.started_at) return;
  const data = { session_id: id, subject_id: session.actor_id, reason };
  attest(work, { actor_id: byId }, 'access.session_ended', data);
}

/** The person whom this link or session stands for now. If it has lapsed, it is ended. */
export async function holderOf(work: Work, session: Session): Promise<Actor | undefined> {
  const actor = await findActor(work.tx, work.tenant.id, session.actor_id);
  // Another id means that they were merged into that actor.
  const reason =
    actor?.id === session.actor_id ? whyLapsed(session, actor, work.registry) : 'identity_changed';
  if (!reason) return actor;
  await endSession(work, session.id, reason);
  return undefined;
}

/**
 * To be called once roles have been taken away. Each request checks its session anyway, but one that
 * made no request meanwhile would come back to life with its person's roles.
 */
export async function endLapsedSessions(
  work: Work,
  registry: Roles = work.registry,
): Promise<void> {
  for (const held of await heldSessions(work.tx, work.tenant.id, work.now)) {
    const reason = whyLapsed(held, held.actor, registry);
    if (reason) await endSession(work, held.id, reason);
  }
}
