// Which actor an address names.
import type { RecordContext } from '../evidence/records.ts';
import type { Sql } from '../store/sql.ts';
import { phoneVariants } from '../values/phone-variants.ts';
import { isOlder } from '../values/time.ts';
import type { Address } from '../whatsapp/inbound.ts';
import { actorsByAlias, actorsEverByAlias, addActors, type Actor } from './actors.ts';

export interface AddressedMessage {
  readonly address: Address;
  readonly writtenAt: Date;
}

/** The surest first: the user id, the phone as given, then its other forms. */
export function aliasesOf({ user_id, phone }: Address): string[] {
  return [user_id, phone, ...(phone ? phoneVariants(phone) : [])].filter((alias) => alias !== null);
}

function byAlias(actors: readonly Actor[]): Map<string | null, Actor> {
  return new Map(
    actors.flatMap((actor) => [actor.phone, actor.user_id].map((alias) => [alias, actor] as const)),
  );
}

/** No number passes to someone else within a second, so the second of the change still counts. */
export function hadAlias(actor: Actor, alias: string, at: Date): boolean {
  return (
    actor.aliases_changed_at !== null &&
    !isOlder(actor.aliases_changed_at, at) &&
    actor.former_aliases.includes(alias)
  );
}

/** An alias names whoever had it when the message was written, even if another has it by now. */
function named(actors: readonly Actor[]): (message: AddressedMessage) => Actor | undefined {
  const current = byAlias(actors);
  const changedAt = (actor: Actor): number => Date.parse(actor.aliases_changed_at ?? '');
  const moved = actors
    .filter((actor) => actor.aliases_changed_at !== null)
    .sort((a, b) => changedAt(a) - changedAt(b));
  return ({ address, writtenAt }) =>
    aliasesOf(address)
      .map(
        (alias) => moved.find((actor) => hadAlias(actor, alias, writtenAt)) ?? current.get(alias),
      )
      .find((actor) => actor !== undefined);
}

/** The actor who wrote each message, in order. One is made for an address that is new. */
export async function identify<S extends AddressedMessage>(
  sql: Sql,
  tenantId: string,
  messages: readonly S[],
  now: Date,
): Promise<{ message: S; actor: Actor }[]> {
  const aliases = [...new Set(messages.flatMap(({ address }) => aliasesOf(address)))];
  for (;;) {
    const find = named(await actorsEverByAlias(sql, tenantId, aliases));
    const pairs = messages.map((message) => ({ message, actor: find(message) }));
    if (pairs.every((pair): pair is { message: S; actor: Actor } => pair.actor !== undefined))
      return pairs;
    const newAddresses = pairs.filter(({ actor }) => !actor).map(({ message }) => message.address);
    await addActors(sql, tenantId, newAddresses, now);
  }
}

export async function actorByPhone(work: RecordContext, phone: string): Promise<Actor | undefined> {
  const aliases = aliasesOf({ phone, user_id: null });
  const current = byAlias(await actorsByAlias(work.tx, work.tenant.id, aliases));
  return aliases.map((alias) => current.get(alias)).find((actor) => actor !== undefined);
}

/** The same, making the actor if that person has never written. */
export async function actorForPhone(work: RecordContext, phone: string): Promise<Actor> {
  const found = await actorByPhone(work, phone);
  if (found) return found;
  await addActors(work.tx, work.tenant.id, [{ phone, user_id: null }], work.now);
  return actorForPhone(work, phone);
}
