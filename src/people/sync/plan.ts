// Decides what each item does, in order, to the people that it concerns. It touches no database.
import { currentAliases, newActor, type Actor } from '../../access/actors.ts';
import { can, rolesOf, scopesOf, type Caller, type Roles } from '../../access/caller.ts';
import { aliasesOf } from '../../access/directory.ts';
import { aliasesInDoubt } from '../../access/holds.ts';
import type { Source } from '../../access/sources.ts';
import { ADMIN } from '../../registry/built-ins.ts';
import type { Address } from '../../whatsapp/inbound.ts';
import { addressOf, applied, isSameAddress, withoutLeft, withProfile } from './apply.ts';
import { quarantined, type Item, type Result } from './item.ts';
import { leftAfterSyncs, rolesAfterAdmins, type LaterWrites } from './order.ts';

/** An accepted item. */
export interface Change {
  readonly item: Item;
  readonly before: Actor | undefined;
  readonly after: Actor;
}

/** All that is stored of the people whom some items name. */
export interface Known {
  readonly actors: readonly Actor[];
  /** Those of the items, and those of the actors. */
  readonly sources: readonly Source[];
  /** Whoever has left a phone or a user id of the items. */
  readonly formerHolders: readonly Actor[];
  readonly later: LaterWrites;
  /** How many active admins the tenant has, or 0 if no item can change that. */
  readonly admins: number;
}

const DETAILS = {
  left: 'They have left that number or user id, so they keep the one that they moved to',
  inDoubt:
    'Someone else was put on hold with that number or user id, so this person is on hold too',
  rolesKept: 'An admin changed their roles after this import was sent, and that change stays',
  synced: 'They were synced again after this import was sent',
  erased: 'They were erased after this import was sent',
  addressErased: 'That phone or user_id belonged to someone else when this import was sent',
};

const isAdmin = (actor: Actor | undefined): number =>
  Number(Boolean(actor?.active && actor.roles.includes(ADMIN)));

export class SyncPlan {
  readonly changes: Change[] = [];
  readonly actorsToSave = new Map<string, Actor>();
  readonly sourcesToSave = new Map<string, Source>();
  readonly #caller: Caller;
  readonly #registry: Roles;
  readonly #later: LaterWrites;
  /** By id, and by each alias with `@` before it. */
  readonly #actors = new Map<string, Actor>();
  readonly #sources = new Map<string, Source>();
  readonly #idsWithSource = new Set<string>();
  readonly #inDoubt: Set<string>;
  #admins: number;

  constructor(caller: Caller, registry: Roles, known: Known) {
    this.#caller = caller;
    this.#registry = registry;
    this.#later = known.later;
    this.#admins = known.admins;
    this.#inDoubt = new Set(known.formerHolders.flatMap(aliasesInDoubt));
    for (const actor of known.actors) this.#indexActor(actor);
    for (const source of known.sources) this.#indexSource(source);
  }

  /** Takes the next item, or the result of one that could not be read. */
  add(read: Item | Result): Result {
    const erased = this.#ifErased(read);
    if (erased) return erased;
    if ('status' in read) return read;

    const { source_id, source_version: version = null } = read;
    if (read.roles.some((role) => !this.#registry.roles.has(role))) {
      const detail = `roles: use only ${[...this.#registry.roles.keys()].join(', ')}`;
      return quarantined(source_id, 'unknown_role', detail);
    }
    const source = this.#sourceOf(read);
    const stored = source?.source_version ?? null;
    if (source && version !== null && stored !== null && version <= stored)
      return { source_id, status: 'REPLAY', actor_id: source.actor_id };

    const known = source && this.#actors.get(source.actor_id);
    const item = this.#withKeptPhone(read, known);
    const person = source_id === null ? this.#holdersOf(addressOf(item))[0] : known;
    return (person && this.#ifSyncedSince(item, person)) ?? this.#apply(item, known);
  }

  #sourceOf({ source_id }: Item): Source | undefined {
    return source_id === null ? undefined : this.#sources.get(source_id);
  }

  #holdersOf(address: Address): Actor[] {
    return aliasesOf(address).flatMap((alias) => this.#actors.get(`@${alias}`) ?? []);
  }

  /** A guess from a time zone must not move someone's roles to a stranger's number. */
  #withKeptPhone(item: Item, known: Actor | undefined): Item {
    return item.foreign && known?.phone === item.foreign ? { ...item, phone: item.foreign } : item;
  }

  /** The result does not repeat the source id, which was erased with them. */
  #ifErased(read: Item | Result): Result | undefined {
    const { source_id } = read;
    const bySource = source_id === null ? undefined : this.#later.erasureOf('source', source_id);
    const isNew = !('status' in read) && !this.#sourceOf(read);
    const [byAlias] = (isNew ? aliasesOf(addressOf(read)) : []).flatMap(
      (alias) => this.#later.erasureOf('alias', alias) ?? [],
    );
    if (!bySource && byAlias?.hadSource)
      return quarantined(source_id, 'address_taken', DETAILS.addressErased);
    const actor_id = (bySource ?? byAlias)?.actorId;
    if (actor_id === undefined) return undefined;
    return { source_id: null, status: 'REPLAY', actor_id, detail: DETAILS.erased };
  }

  #ifSyncedSince(item: Item, actor: Actor): Result | undefined {
    const rest = leftAfterSyncs(item, this.#later.to(actor));
    if (!rest) return undefined;
    // Its version still counts, or a resend of this item would undo the later one.
    if (this.#isWithinRights(item, actor)) this.#save(item, withProfile(actor, rest), actor);
    const { source_id } = item;
    return { source_id, status: 'REPLAY', actor_id: actor.id, detail: DETAILS.synced };
  }

  /** `known` is whom the item's source id stands for, if it has been seen before. */
  #apply(item: Item, known: Actor | undefined): Result {
    const { source_id } = item;
    const sent = addressOf(item);
    const holders = this.#holdersOf(known ? withoutLeft(known, sent) : sent);
    const before = known ?? holders[0];
    const other = holders.find(
      ({ id }) =>
        id !== before?.id || (!known && source_id !== null && this.#idsWithSource.has(id)),
    );
    if (other)
      return quarantined(
        source_id,
        'address_taken',
        `That phone or user_id belongs to ${other.id}, who is someone else`,
      );
    if (!this.#isWithinRights(item, before))
      return quarantined(
        source_id,
        'beyond_rights',
        'A role, or the person, has a right that this token lacks',
      );

    const address = before ? withoutLeft(before, sent) : sent;
    const inDoubt = this.#newlyInDoubt(address, known);
    const wanted = source_id === null ? this.#withWhatTheyHave(item, before) : item;
    const roles = before
      ? rolesAfterAdmins(wanted.roles, this.#allRoles(before), this.#later.to(before))
      : wanted.roles;
    const taken = { ...wanted, ...address, roles };
    const after = applied(before ?? newActor(), taken, this.#registry, inDoubt);
    const admins = this.#admins - isAdmin(before) + isAdmin(after);
    if (admins === 0 && this.#admins > 0)
      return quarantined(source_id, 'last_admin', 'It would leave no admin');

    this.#admins = admins;
    this.#save(item, after, before);
    this.changes.push({ item, before, after });
    const detail = [
      !isSameAddress(address, sent) && DETAILS.left,
      inDoubt.length > 0 && DETAILS.inDoubt,
      roles.join() !== wanted.roles.join() && DETAILS.rolesKept,
      item.remark,
    ]
      .filter(Boolean)
      .join('. ');
    return { source_id, status: 'ACCEPTED', actor_id: after.id, ...(detail && { detail }) };
  }

  /** A contact takes no role away, and lets nobody back in. */
  #withWhatTheyHave(contact: Item, actor = newActor()): Item {
    const roles = [...new Set([...this.#allRoles(actor), ...contact.roles])];
    return { ...contact, roles, active: actor.active };
  }

  /** Not one that this source id has already, or each night's sync would start the hold again. */
  #newlyInDoubt(address: Address, known: Actor | undefined): string[] {
    const had = known ? aliasesOf(known) : [];
    return aliasesOf(address).filter((alias) => this.#inDoubt.has(alias) && !had.includes(alias));
  }

  #allRoles(actor: Actor): string[] {
    return [...rolesOf(actor, this.#registry), ...actor.held_roles];
  }

  #isWithinRights({ roles }: Item, actor: Actor | undefined): boolean {
    const theirs = actor ? this.#allRoles(actor) : [];
    return can(this.#caller, ...scopesOf([...roles, ...theirs], this.#registry));
  }

  #save(item: Item, actor: Actor, before: Actor | undefined): void {
    for (const alias of before ? currentAliases(before) : []) this.#actors.delete(`@${alias}`);
    for (const alias of aliasesInDoubt(actor)) this.#inDoubt.add(alias);
    this.#indexActor(actor);
    this.actorsToSave.set(actor.id, actor);
    const { source_id } = item;
    if (source_id === null) return;
    const version = item.source_version ?? this.#sourceOf(item)?.source_version ?? null;
    const source = { source_id, source_version: version, actor_id: actor.id };
    this.#indexSource(source);
    this.sourcesToSave.set(source_id, source);
  }

  #indexActor(actor: Actor): void {
    this.#actors.set(actor.id, actor);
    for (const alias of currentAliases(actor)) this.#actors.set(`@${alias}`, actor);
  }

  #indexSource(source: Source): void {
    this.#sources.set(source.source_id, source);
    this.#idsWithSource.add(source.actor_id);
  }
}
