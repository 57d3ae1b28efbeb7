// Keeps one actor for one person as their phone and user id appear and change.
import {
  actorsByAlias,
  currentAliases,
  findActor,
  isOnHold,
  leftAliases,
  turnLock,
  union,
  updateActor,
  type Actor,
} from '../access/actors.ts';
import { rolesOf } from '../access/caller.ts';
import { mergeConsent } from '../access/consent.ts';
import { aliasesOf, hadAlias } from '../access/directory.ts';
import { holdStarted } from '../access/holds.ts';
import { moveSources } from '../access/sources.ts';
import { moveTakeover } from '../access/takeovers.ts';
import { raiseAlert } from '../engine/command/monitoring/alerts.ts';
import { lockRoles, rolesChanged } from '../engine/command/rights/roles.ts';
import { endLapsedSessions } from '../engine/command/rights/sessions.ts';
import type { Work } from '../engine/command/work.ts';
import { attest } from '../evidence/records.ts';
import { phoneVariants } from '../values/phone-variants.ts';
import { isOlder } from '../values/time.ts';
import type { Address } from '../whatsapp/inbound.ts';

/** The aliases of an actor that an address contradicts. Another form of one number does not. */
function outdated(actor: Address, { phone, user_id }: Address): string[] {
  const samePhone =
    !phone || !actor.phone || [phone, ...phoneVariants(phone)].includes(actor.phone);
  const sameId = !user_id || user_id === actor.user_id;
  return [samePhone ? null : actor.phone, sameId ? null : actor.user_id].filter(
    (alias) => alias !== null,
  );
}

const HASHES_KEPT = 4;

/** An actor that no longer names anybody, and has no rights. */
export const EMPTIED = {
  phone: null,
  user_id: null,
  name: null,
  roles: [],
  held_roles: [],
  former_aliases: [],
  left_aliases: [],
  past_aliases: [],
  unverified_aliases: [],
  identity_hashes: [],
  on_hold: false,
} satisfies Partial<Actor>;

/** Takes in an actor that proved to be the same person. Its keys count on, under its old id. */
async function absorb(work: Work, actor: Actor, other: Actor): Promise<Actor> {
  const consent = await mergeConsent(work, actor.id, other.id);
  await updateActor(work.tx, work.tenant.id, other, { ...EMPTIED, merged_into: actor.id });
  await moveSources(work.tx, work.tenant.id, other.id, actor.id);
  const takeover = await moveTakeover(work, other.id, actor.id);
  attest(work, { actor_id: actor.id }, 'access.actors_merged', { merged_id: other.id });
  const chosen = other.language_chosen && !actor.language_chosen ? other : actor;
  const changedAt = (one: Actor): number => new Date(one.aliases_changed_at ?? 0).getTime();
  const moved = changedAt(other) > changedAt(actor) ? other : actor;
  // A hold on either covers the roles of both, or a merge would be a way round it.
  const on_hold = isOnHold(actor) || isOnHold(other);
  const roles = union(actor.roles, other.roles);
  const held = roles.filter((role) => on_hold && role !== work.registry.defaultRole);
  const hashedAt = (one: Actor): number => new Date(one.identity_hash_at ?? 0).getTime();
  const hashed =
    actor.identity_hashes.length === 0 || hashedAt(other) > hashedAt(actor) ? other : actor;
  const merged = {
    ...actor,
    consent,
    phone: actor.phone ?? other.phone,
    user_id: actor.user_id ?? other.user_id,
    language: chosen.language,
    language_chosen: chosen.language_chosen,
    ...(other.name_given && { name: other.name, name_given: true }),
    active: actor.active && other.active,
    enrolled: actor.enrolled || other.enrolled,
    roles: roles.filter((role) => !held.includes(role)),
    held_roles: union(actor.held_roles, other.held_roles, held),
    on_hold,
    left_aliases: union(leftAliases(actor), leftAliases(other)),
    past_aliases: union(actor.past_aliases, other.past_aliases),
    unverified_aliases: union(actor.unverified_aliases, other.unverified_aliases),
    identity_hashes: hashed.identity_hashes,
    identity_hash_at: hashed.identity_hash_at,
    identity_version: actor.identity_version + other.identity_version + 1,
    former_ids: union(actor.former_ids, [other.id], other.former_ids),
    former_aliases: moved.former_aliases,
    aliases_changed_at: moved.aliases_changed_at,
    takeover,
  };
  if (on_hold) await rolesChanged(work, merged, held, null);
  if (held.length > 0) await raiseAlert(work, { kind: 'roles_held', actor: merged });
  return merged;
}

/** Whoever now has the number may be someone else, so what is beyond the default role waits. */
async function holdRoles(
  work: Work,
  actor: Actor,
  unverified: readonly string[],
  changes: Partial<Actor>,
): Promise<Actor> {
  const held = rolesOf(actor, work.registry).filter((role) => role !== work.registry.defaultRole);
  attest(work, { actor_id: actor.id }, 'access.identity_changed', { held_roles: held });
  const changed = await updateActor(work.tx, work.tenant.id, actor, {
    roles: actor.roles.filter((role) => !held.includes(role)),
    held_roles: union(actor.held_roles, held),
    ...changes,
    ...holdStarted({ ...actor, ...changes }, unverified),
  });
  await rolesChanged(work, changed, held, null);
  if (held.length > 0) await raiseAlert(work, { kind: 'roles_held', actor: changed });
  return changed;
}

/**
 * Brings an actor in line with the address that WhatsApp gives for them. With `left`, WhatsApp
 * says that they have moved from there, so what it leaves out of the address no longer holds either.
 */
export async function follow(
  work: Work,
  known: Actor,
  address: Address,
  left?: Address,
): Promise<Actor> {
  const { tx, tenant } = work;
  const isCurrent = (['phone', 'user_id'] as const).every(
    (alias) => !address[alias] || address[alias] === known[alias],
  );
  // Messages come out of order, and one from before the last change must not undo it.
  const isStale =
    (known.aliases_changed_at !== null && isOlder(work.writtenAt, known.aliases_changed_at)) ||
    (!left && aliasesOf(address).some((alias) => hadAlias(known, alias, work.writtenAt)));
  if (isCurrent || isStale) return known;

  const others = async (): Promise<Actor[]> =>
    (await actorsByAlias(tx, tenant.id, aliasesOf(address))).filter(({ id }) => id !== known.id);
  for (const { id } of await others()) await tx.lock(turnLock(tenant.id, id));
  await lockRoles(work);

  const before = (await findActor(tx, tenant.id, known.id)) ?? known;
  const absorbed = await others();
  let actor = before;
  for (const other of absorbed) actor = await absorb(work, actor, other);

  const former = [before, ...absorbed, left ?? address].flatMap((one) => outdated(one, address));
  const kept = left && former.length > 0 ? (absorbed[0] ?? { phone: null, user_id: null }) : actor;
  const aliases = { phone: address.phone ?? kept.phone, user_id: address.user_id ?? kept.user_id };
  const dropped = [before, ...absorbed, { phone: left?.phone ?? null, user_id: null }]
    .flatMap(currentAliases)
    .filter((alias) => !aliasesOf(aliases).includes(alias));
  const { id, ...fields } = actor;
  const past_aliases = union(actor.past_aliases, former.length === 0 ? dropped : []);
  actor = await updateActor(tx, tenant.id, actor, { ...fields, ...aliases, past_aliases });
  if (former.length === 0) {
    // Two actors of one person with different hashes: the hash changed between their messages.
    const hashes = union(...[before, ...absorbed].map((one) => one.identity_hashes.slice(0, 1)));
    if (hashes.length > 1) return holdRoles(work, actor, currentAliases(actor), {});
    if (absorbed.length > 0) await endLapsedSessions(work);
    return actor;
  }
  const gone = union(former, dropped);
  // A new account on the same number is how a number looks when it has passed to someone else.
  const keptPhone = gone.some((alias) => alias.startsWith('+')) ? null : actor.phone;
  return holdRoles(work, actor, keptPhone ? [keptPhone] : [], {
    // Not those of an earlier change: under this later time they would claim a stranger's messages.
    former_aliases: gone,
    aliases_changed_at: work.writtenAt.toISOString(),
    left_aliases: union(leftAliases(actor), gone),
    identity_hash_at: null,
    ...(!isOnHold(actor) && { hold_version: actor.identity_version + 1 }),
  });
}

/** Stores the first identity hash of a person, and holds their roles when it changes. */
export async function followHash(
  work: Work,
  known: Actor,
  sender: Address,
  hash: string,
): Promise<Actor> {
  const { tx, tenant, writtenAt } = work;
  const [current, ...earlier] = known.identity_hashes;
  const since = known.identity_hash_at ?? known.aliases_changed_at;
  // Times are whole seconds, so within the second of a change only the hash tells what is older.
  const isStale =
    since !== null &&
    (isOlder(writtenAt, since) || (!isOlder(since, writtenAt) && earlier.includes(hash)));
  if (isStale || outdated(known, sender).length > 0) return known;
  if (hash === current && known.identity_hash_at !== null) return known;

  const changes = {
    identity_hashes: union([hash], known.identity_hashes).slice(0, HASHES_KEPT),
    identity_hash_at: writtenAt.toISOString(),
  };
  if (current === undefined || hash === current) return updateActor(tx, tenant.id, known, changes);
  await lockRoles(work);
  const actor = (await findActor(tx, tenant.id, known.id)) ?? known;
  const isPartOfMove = actor.identity_hash_at === null && isOnHold(actor);
  if (!isPartOfMove) return holdRoles(work, actor, currentAliases(actor), changes);
  // The first hash after a change of address is part of that change, while its hold lasts.
  const identity_version = actor.identity_version + 1;
  return updateActor(tx, tenant.id, actor, {
    ...changes,
    identity_version,
    ...(actor.hold_version === actor.identity_version && { hold_version: identity_version }),
  });
}
