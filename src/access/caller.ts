import type { Actor } from './actors.ts';

/** The part of a registry that gives rights. */
export interface Roles {
  readonly roles: ReadonlyMap<string, readonly string[]>;
  readonly defaultRole: string | undefined;
}

/** Whoever asks something of the engine: a person in chat or in the console, or an API token. */
export interface Caller {
  readonly id: string;
  /** Their id, then those that they had before. */
  readonly ids: readonly string[];
  readonly roles: readonly string[];
  readonly scopes: readonly string[];
  /** Shut out, or unknown to a business that has no default role. They may do nothing. */
  readonly stranger: boolean;
  /** A person in a console session, who has shown no more than that they have their phone. */
  readonly isSignedIn?: boolean;
  /** Only a person has these. */
  readonly name?: string | null;
  readonly phone?: string | null;
}

const EVERY_SCOPE = '*';

export function rolesOf(actor: Actor, { defaultRole }: Roles): readonly string[] {
  if (actor.enrolled) return actor.roles;
  return defaultRole === undefined ? [] : [defaultRole];
}

export function scopesOf(held: readonly string[], { roles }: Roles): string[] {
  return held.flatMap((role) => roles.get(role) ?? []);
}

export function callerWith(id: string, roles: readonly string[], registry: Roles): Caller {
  return { id, ids: [id], roles, scopes: scopesOf(roles, registry), stranger: false };
}

export function callerOf(actor: Actor, registry: Roles): Caller {
  return {
    ...callerWith(actor.id, actor.active ? rolesOf(actor, registry) : [], registry),
    ids: [actor.id, ...actor.former_ids],
    name: actor.name,
    phone: actor.phone,
    stranger: !actor.active || (!actor.enrolled && registry.defaultRole === undefined),
  };
}

export function can({ scopes }: Pick<Caller, 'scopes'>, ...needed: readonly string[]): boolean {
  return scopes.includes(EVERY_SCOPE) || needed.every((scope) => scopes.includes(scope));
}

/** The scopes that are in both lists. */
export function capped(scopes: readonly string[], ceiling: readonly string[]): readonly string[] {
  if (scopes.includes(EVERY_SCOPE)) return ceiling;
  return scopes.filter((scope) => can({ scopes: ceiling }, scope));
}

export function rolesWithScope(scope: string, { roles }: Roles): string[] {
  return [...roles].filter(([, scopes]) => can({ scopes }, scope)).map(([role]) => role);
}
