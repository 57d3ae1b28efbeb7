// Which actor an address names.
import { actorsByAlias, actorsByFormerAlias, addActors, type Actor } from '../access/actors.ts';
import { phoneVariants } from '../registry/args/phone.ts';
import type { Sql } from '../store/sql.ts';
import type { Address } from '../whatsapp/inbound.ts';
import type { Work } from './work.ts';

export interface Sighting {
  readonly address: Address;
  readonly writtenAt: Date;
}

/** The surest first: the user id, the phone as given, then its other forms. */
export function aliasesOf({ user_id, phone }: Address): string[] {
  return [user_id, phone, ...(phone ? phoneVariants(phone) : [])].filter((alias) => alias !== null);
}

function named(actors: readonly Actor[]): (address: Address) => Actor | undefined {
  const byAlias = new Map(
    actors.flatMap((actor) => [actor.phone, actor.user_id].map((alias) => [alias, actor] as const)),
  );
  return (address) =>
    aliasesOf(address)
      .map((alias) => byAlias.get(alias))
      .find((actor) => actor !== undefined);
}

/** Whether a message under an earlier alias was written while that was still this person's. */
function usedFormerAlias(actor: Actor, { address, writtenAt }: Sighting): boolean {
  const before =
    actor.aliases_changed_at !== null && writtenAt < new Date(actor.aliases_changed_at);
  return before && aliasesOf(address).some((alias) => actor.former_aliases.includes(alias));
}

/** The actor of each sighting, in order. Those seen for the first time are made. */
export async function identify<S extends Sighting>(
  sql: Sql,
  tenantId: string,
  sightings: readonly S[],
  now: Date,
): Promise<{ sighting: S; actor: Actor }[]> {
  const aliases = (of: readonly Sighting[]): string[] => [
    ...new Set(of.flatMap(({ address }) => aliasesOf(address))),
  ];
  let former: Actor[] = [];
  for (;;) {
    const current = named(await actorsByAlias(sql, tenantId, aliases(sightings)));
    const find = (sighting: Sighting): Actor | undefined =>
      current(sighting.address) ?? former.find((actor) => usedFormerAlias(actor, sighting));
    const unknown = sightings.filter((sighting) => !find(sighting));
    if (unknown.length > 0) former = await actorsByFormerAlias(sql, tenantId, aliases(unknown));

    const pairs = sightings.map((sighting) => ({ sighting, actor: find(sighting) }));
    if (pairs.every((pair): pair is { sighting: S; actor: Actor } => pair.actor !== undefined))
      return pairs;
    const newcomers = pairs.filter(({ actor }) => !actor).map(({ sighting }) => sighting.address);
    await addActors(sql, tenantId, newcomers, now);
  }
}

export async function actorByPhone(work: Work, phone: string): Promise<Actor | undefined> {
  const address = { phone, user_id: null };
  return named(await actorsByAlias(work.tx, work.tenant.id, aliasesOf(address)))(address);
}

/** The same, making the actor if that person has never written. */
export async function actorForPhone(work: Work, phone: string): Promise<Actor> {
  const found = await actorByPhone(work, phone);
  if (found) return found;
  await addActors(work.tx, work.tenant.id, [{ phone, user_id: null }], work.now);
  return actorForPhone(work, phone);
}
