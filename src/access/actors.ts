import type { Consent } from '../protocol/chat/consent.ts';
import type { Takeover } from '../protocol/chat/takeover.ts';
import type { Database } from '../store/database.ts';
import type { Page, PageRequest } from '../store/page.ts';
import { upsertInto } from '../store/rows.ts';
import type { Sql } from '../store/sql.ts';
import type { Transaction } from '../store/transaction.ts';
import { newId } from '../values/ids.ts';
import type { Language } from '../values/language.ts';
import type { Address } from '../whatsapp/inbound.ts';

/** One person. Their phone and their user id are two aliases, and either may be unknown. */
export interface Actor extends Address {
  readonly id: string;
  readonly name: string | null;
  /** The name came from the directory, so their WhatsApp profile does not replace it. */
  readonly name_given: boolean;
  /** The one they chose, or else the one they last wrote in. */
  readonly language: Language | null;
  readonly language_chosen: boolean;
  /** False until someone gives or takes a role: till then they have the registry's default. */
  readonly enrolled: boolean;
  readonly roles: readonly string[];
  /** Roles that wait for an admin during a hold. */
  readonly held_roles: readonly string[];
  /** Actors that proved to be this same person. Their commands and keys count as this one's. */
  readonly former_ids: readonly string[];
  readonly merged_into: string | null;
  /** Given up at the last change. They name this person in messages written up to its time. */
  readonly former_aliases: readonly string[];
  readonly aliases_changed_at: string | null;
  /** Outlasts `held_roles`: until an admin acts, any role that a sync gives waits too. */
  readonly on_hold: boolean;
  /** Every phone and user id that they gave up before or during a hold. No sync moves them back. */
  readonly left_aliases: readonly string[];
  /** Those that a sync replaced. */
  readonly past_aliases: readonly string[];
  /** Those that someone else may have been using during a hold, and that no admin has vouched for. */
  readonly unverified_aliases: readonly string[];
  /** WhatsApp's `identity_key_hash`, then the few before it. */
  readonly identity_hashes: readonly string[];
  readonly identity_hash_at: string | null;
  /** Counts the changes of number, account and hash. */
  readonly identity_version: number;
  /** The `identity_version` at which a change of number or user id last began a hold. */
  readonly hold_version: number;
  /** Their latest. Only `saveTakeover` writes it. */
  readonly takeover?: Takeover | null;
  /** False shuts them out, and keeps their roles and history. */
  readonly active: boolean;
  readonly erased_at: string | null;
  /** Only `consent.ts` writes it, since a webhook may change it during their turn. */
  readonly consent: Consent | null;
}

/** An older replica holds roles without setting the flag. */
export const isOnHold = (actor: Actor): boolean => actor.on_hold || actor.held_roles.length > 0;

export const union = (...lists: (readonly string[])[]): string[] => [...new Set(lists.flat())];

/** An older replica records only the last change. */
export const leftAliases = (actor: Actor): string[] =>
  union(actor.left_aliases, actor.former_aliases);

/** The phone and the user id as they are stored, without the phone's other forms. */
export const currentAliases = ({ phone, user_id }: Address): string[] =>
  [phone, user_id].filter((alias) => alias !== null);

/** A subquery for the actor `$2` of the tenant `$1`, as one JSON value. */
export const ACTOR =
  '(SELECT to_json(a) FROM onceward.actors a WHERE a.tenant_id = $1 AND a.id = $2)';

const SELECT = 'SELECT to_json(a) AS actor FROM onceward.actors a WHERE tenant_id = $1 AND';
const BY_ALIAS = '(phone = ANY($2) OR user_id = ANY($2))';

async function select(sql: Sql, where: string, values: readonly unknown[]): Promise<Actor[]> {
  const text = `${SELECT} ${where}`;
  return (await sql.query<{ actor: Actor }>(text, values)).map(({ actor }) => actor);
}

/** The actor with this id, or the one that it was merged into. */
export async function findActor(
  sql: Sql,
  tenantId: string,
  id: string,
): Promise<Actor | undefined> {
  const actor = (await sql.read<{ actor: Actor }>(`${SELECT} id = $2`, [tenantId, id]))[0]?.actor;
  return actor?.merged_into ? findActor(sql, tenantId, actor.merged_into) : actor;
}

/** The same, kept from being erased or synced until the transaction ends. */
export async function holdActor(sql: Sql, tenantId: string, id: string): Promise<Actor> {
  const [actor] = await select(sql, 'id = $2 FOR KEY SHARE', [tenantId, id]);
  if (!actor) throw new Error(`The actor ${id} is gone`);
  return actor.merged_into ? holdActor(sql, tenantId, actor.merged_into) : actor;
}

/** Looked up one by one: a table that is being filled has no statistics to plan a join by. */
export async function lockActors(
  sql: Sql,
  tenantId: string,
  ids: readonly string[],
  aliases: readonly string[],
): Promise<Actor[]> {
  const by = (column: string, list: string): string =>
    `SELECT actor FROM unnest(${list}::text[]) AS wanted (name), LATERAL (${SELECT} ${column} = wanted.name FOR UPDATE) a`;
  const text = [by('id', '$2'), by('phone', '$3'), by('user_id', '$3')].join(' UNION ALL ');
  const rows = await sql.query<{ actor: Actor }>(text, [tenantId, ids, aliases]);
  return [...new Map(rows.map(({ actor }) => [actor.id, actor])).values()];
}

/** Everyone who goes by one of these phones or user ids. */
export function actorsByAlias(
  sql: Sql,
  tenantId: string,
  aliases: readonly string[],
): Promise<Actor[]> {
  return select(sql, BY_ALIAS, [tenantId, aliases]);
}

/** The same, and everyone who gave one of them up at their last change. */
export async function actorsEverByAlias(
  sql: Sql,
  tenantId: string,
  aliases: readonly string[],
): Promise<Actor[]> {
  const text = `${SELECT} ${BY_ALIAS}
    UNION ALL ${SELECT} aliases_changed_at IS NOT NULL AND former_aliases && $2`;
  return (await sql.query<{ actor: Actor }>(text, [tenantId, aliases])).map(({ actor }) => actor);
}

/** Everyone who has left one of these phones or user ids. */
export async function actorsWhoLeft(
  sql: Sql,
  tenantId: string,
  aliases: readonly string[],
): Promise<Actor[]> {
  // The tenant is compared afterwards, or a table with no statistics is read by its primary key.
  const rows = await sql.query<{ actor: Actor }>(
    `SELECT to_json(a) AS actor FROM (
       SELECT * FROM onceward.actors WHERE left_aliases <> '{}' AND left_aliases && $2 OFFSET 0) a
     WHERE tenant_id = $1`,
    [tenantId, aliases],
  );
  return rows.map(({ actor }) => actor);
}

/** Everyone who has one of these roles, counting the default role of those not enrolled. */
export async function actorsWithRoles(
  sql: Sql,
  tenantId: string,
  roles: readonly string[],
  defaultRole?: string,
): Promise<Actor[]> {
  const enrolled = await select(sql, 'enrolled AND active AND roles && $2', [tenantId, roles]);
  if (defaultRole === undefined || !roles.includes(defaultRole)) return enrolled;
  return [...enrolled, ...(await select(sql, 'NOT enrolled AND merged_into IS NULL', [tenantId]))];
}

export function listActors(
  db: Database,
  tenantId: string,
  { role, source_id }: { readonly role?: string; readonly source_id?: string },
  page: PageRequest,
): Promise<Page<Actor>> {
  const conditions = {
    'enrolled AND roles @> ARRAY[?]': role,
    'id = (SELECT actor_id FROM onceward.directory WHERE tenant_id = $1 AND source_id = ?)':
      source_id,
  };
  const list = { table: 'actors', columns: 'to_jsonb(actors) AS actor', tenantId, conditions };
  return db.page(list, page, ({ actor }: { actor: Actor }) => actor);
}

/** Makes an actor for each address, unless someone has one of its aliases already. */
export async function addActors(
  sql: Sql,
  tenantId: string,
  addresses: readonly Address[],
  now: Date,
): Promise<void> {
  const rows = addresses.map(({ phone, user_id }) => ({ id: newId('A-'), phone, user_id }));
  await sql.query(
    `INSERT INTO onceward.actors (tenant_id, id, phone, user_id, created_at)
     SELECT $1, id, phone, user_id, $3
     FROM jsonb_to_recordset($2) AS new (id text, phone text, user_id text)
     ORDER BY phone, user_id
     ON CONFLICT DO NOTHING`,
    [tenantId, JSON.stringify(rows), now],
  );
}

const CHANGING = `phone, user_id, name, name_given, language, language_chosen, enrolled, roles, held_roles,
  former_ids, merged_into, former_aliases, aliases_changed_at, active, erased_at, on_hold,
  left_aliases, past_aliases, identity_hashes, identity_hash_at, identity_version,
  unverified_aliases, hold_version`;

/** Sets the given fields, and leaves the others as the row has them at that moment. */
export async function updateActor(
  sql: Sql,
  tenantId: string,
  actor: Actor,
  changes: Partial<Omit<Actor, 'id'>>,
): Promise<Actor> {
  await sql.query(
    `UPDATE onceward.actors a SET (${CHANGING}) = (SELECT ${CHANGING} FROM jsonb_populate_record(a, $3))
     WHERE tenant_id = $1 AND id = $2`,
    [tenantId, actor.id, JSON.stringify(changes)],
  );
  return { ...actor, ...changes };
}

/** Someone who is not stored yet. */
export function newActor(): Actor {
  return {
    id: newId('A-'),
    phone: null,
    user_id: null,
    name: null,
    name_given: false,
    language: null,
    language_chosen: false,
    enrolled: false,
    roles: [],
    held_roles: [],
    former_ids: [],
    merged_into: null,
    former_aliases: [],
    aliases_changed_at: null,
    on_hold: false,
    left_aliases: [],
    past_aliases: [],
    identity_hashes: [],
    identity_hash_at: null,
    identity_version: 0,
    unverified_aliases: [],
    hold_version: 0,
    active: true,
    erased_at: null,
    consent: null,
  };
}

const SAVE = upsertInto<Record<string, unknown>>(
  'actors',
  ['tenant_id', 'id'],
  ['created_at'],
  CHANGING.split(/,\s+/),
);

/** Saves actors that are new or locked. Those `moving` first give up their aliases, which others may take. */
export async function saveActors(
  tx: Transaction,
  tenant_id: string,
  actors: readonly Actor[],
  moving: readonly string[],
  now: Date,
): Promise<void> {
  if (moving.length > 0) {
    const text =
      'UPDATE onceward.actors SET phone = NULL, user_id = NULL WHERE tenant_id = $1 AND id = ANY($2)';
    await tx.query(text, [tenant_id, moving]);
  }
  for (const actor of actors) tx.stage(SAVE, { ...actor, tenant_id, created_at: now });
}

/** The lock that a person's turn holds, so that no two of them run at once. */
export function turnLock(tenantId: string, actorId: string): string {
  return `turn/${tenantId}/${actorId}`;
}
