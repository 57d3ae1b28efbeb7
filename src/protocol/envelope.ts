import type { JsonObject } from '../values/json.ts';

export const CLASSES = ['I0', 'I1', 'I2', 'I3'] as const;
export type IdempotencyClass = (typeof CLASSES)[number];

export interface Intent {
  readonly entity: string;
  readonly action: string;
  readonly target: JsonObject;
}

export const LONGEST_NOTE = 500;

/** Which door a command came through. It holds nothing personal. */
export interface Source {
  readonly channel: 'whatsapp' | 'api';
  readonly written_at: string;
  readonly forwarded: boolean;
}

/** What was asked, by whom, in canonical form. It never changes once built. */
export interface Envelope {
  readonly command_id: string;
  readonly tenant_id: string;
  readonly actor_id: string;
  /** The actor that the key is bound to: the sender, or `tenant:<id>`. */
  readonly effective_actor_id: string;
  readonly intent: Intent;
  readonly args: JsonObject;
  readonly command_kind: IdempotencyClass;
  readonly note: string | null;
  readonly correlation_id: string;
  readonly source: Source;
  readonly registry_revision: number;
  readonly created_at: string;
}

/** Arguments that the engine adds, to tie a command to an earlier one. */
export const LINKS = ['repeat_of', 'retry_of', 'undo_of'] as const;
export type Links = { readonly [link in (typeof LINKS)[number]]?: string };

export function linksOf({ args }: Pick<Envelope, 'args'>): Links {
  return Object.fromEntries(LINKS.filter((link) => link in args).map((link) => [link, args[link]]));
}

/** The command's id in the registry: `entity.action`. */
export function nameOf({ intent }: Pick<Envelope, 'intent'>): string {
  return `${intent.entity}.${intent.action}`;
}

export function frozen<T>(value: T): T {
  if (typeof value === 'object' && value !== null) Object.values(value).forEach(frozen);
  return Object.freeze(value);
}

/** `nameOf` in SQL, for a row of `commands`. */
export const NAME_IN_SQL = `concat(envelope #>> '{intent,entity}', '.', envelope #>> '{intent,action}')`;
