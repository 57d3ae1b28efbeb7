// Finds all that a person ever went by, and which of it is someone else's by now.
import { actorsByAlias, currentAliases, leftAliases, union, type Actor } from '../access/actors.ts';
import type { Work } from '../engine/command/work.ts';
import { phoneVariants } from '../values/phone-variants.ts';
import type { Address } from '../whatsapp/inbound.ts';

/** A phone or a user id that has passed to another actor. */
export interface Recycled {
  /** In every form. */
  readonly aliases: readonly string[];
  /** When that actor was made. Nothing older can be about them. */
  readonly until: string;
}

/** All by which a person can be found in what is stored. */
export interface Traces {
  readonly actorIds: readonly string[];
  /** Their phones in every form, and their user ids, except the recycled ones. */
  readonly aliases: readonly string[];
  readonly recycled: readonly Recycled[];
  /** Commands about them that those ids and aliases do not find. */
  readonly commandIds: readonly string[];
}

/** A shorter user id is none of Meta's, and would be found in what has nothing to do with them. */
const SHORTEST_ALIAS = 8;

const ROLE_CHANGE = `e.tenant_id = $1 AND e.type IN ('access.granted', 'access.revoked')`;

const formsOf = (alias: string): string[] => [alias, ...phoneVariants(alias)];

/** The evidence says whom each `grant` and `revoke` reached, whoever has that number now. */
function roleChangesOf(
  { tx, tenant }: Work,
  actorIds: readonly string[],
): Promise<{ id: string; phone: string | null }[]> {
  return tx.query(
    `SELECT c.id, c.envelope -> 'args' ->> 'phone' AS phone
     FROM onceward.evidence e JOIN onceward.commands c ON c.tenant_id = $1 AND c.id = e.command_id
     WHERE ${ROLE_CHANGE} AND e.data ->> 'subject_id' = ANY($2) AND c.erased_at IS NULL`,
    [tenant.id, actorIds],
  );
}

async function writtenFrom({ tx, tenant }: Work, actorIds: readonly string[]): Promise<string[]> {
  const rows = await tx.query<{ sender: Address }>(
    `SELECT DISTINCT message -> 'sender' AS sender FROM onceward.inbox
     WHERE tenant_id = $1 AND actor_id = ANY($2)`,
    [tenant.id, actorIds],
  );
  return rows.flatMap(({ sender }) => currentAliases(sender));
}

async function firstMade({ tx, tenant }: Work, actors: readonly Actor[]): Promise<string> {
  const [row] = await tx.query<{ at: Date }>(
    'SELECT min(created_at) AS at FROM onceward.actors WHERE tenant_id = $1 AND id = ANY($2)',
    [tenant.id, actors.flatMap(({ id, former_ids }) => [id, ...former_ids])],
  );
  return (row?.at ?? new Date(0)).toISOString();
}

/** A `grant` is older than the actor that it makes, so one that reached someone else is left out. */
async function commandsNaming(
  { tx, tenant }: Work,
  actorIds: readonly string[],
  { aliases, until }: Recycled,
): Promise<string[]> {
  const rows = await tx.query<{ id: string }>(
    `SELECT id FROM onceward.commands c
     WHERE tenant_id = $1 AND erased_at IS NULL AND created_at < $3 AND envelope -> 'args' @? $4::jsonpath
       AND NOT EXISTS (SELECT FROM onceward.evidence e
         WHERE ${ROLE_CHANGE} AND e.command_id = c.id AND e.data ->> 'subject_id' <> ALL($2))`,
    [
      tenant.id,
      actorIds,
      until,
      `$.* ? (${aliases.map((alias) => `@ == ${JSON.stringify(alias)}`).join(' || ')})`,
    ],
  );
  return rows.map(({ id }) => id);
}

export async function tracesOf(work: Work, person: Actor): Promise<Traces> {
  const actorIds = [person.id, ...person.former_ids];
  const roleChanges = await roleChangesOf(work, actorIds);
  // An actor that an older version stored lists only its last change, so the rest is looked up.
  const all = union(
    currentAliases(person),
    leftAliases(person),
    person.past_aliases,
    roleChanges.flatMap(({ phone }) => phone ?? []),
    await writtenFrom(work, actorIds),
  ).filter((alias) => alias.startsWith('+') || alias.length >= SHORTEST_ALIAS);

  const holders = await actorsByAlias(work.tx, work.tenant.id, all.flatMap(formsOf));
  const [aliases, recycled]: [string[], Recycled[]] = [[], []];
  for (const alias of all) {
    const forms = formsOf(alias);
    const others = holders.filter(
      (holder) =>
        holder.id !== person.id && currentAliases(holder).some((each) => forms.includes(each)),
    );
    if (others.length === 0 || currentAliases(person).includes(alias)) aliases.push(...forms);
    else recycled.push({ aliases: forms, until: await firstMade(work, others) });
  }

  const commandIds = roleChanges.map(({ id }) => id);
  for (const each of recycled) commandIds.push(...(await commandsNaming(work, actorIds, each)));
  return { actorIds, aliases: union(aliases), recycled, commandIds: union(commandIds) };
}
