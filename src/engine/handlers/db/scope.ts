// What the ORMs' entry points see of a handler's transaction. A handlers' module may be loaded with
// its own copy of this package, so what the copies share is found by `Symbol.for`.
import { AsyncLocalStorage } from 'node:async_hooks';
import type pg from 'pg';

export interface Statement {
  readonly text: string;
  readonly values?: readonly unknown[] | undefined;
  readonly rowMode?: 'array' | undefined;
  readonly types?: pg.CustomTypesConfig | undefined;
  /** Its driver reads and writes times rightly only in a session that is in UTC. */
  readonly needsUtc?: boolean;
}

export type Answer = pg.QueryResult<Record<string, unknown>>;

/** A handler's transaction, or one nested in it. */
export interface Scope {
  /** False once the handler has ended. */
  readonly isLive: boolean;
  /** Waits while a nested transaction is open, unless it is called from within that one. */
  send(statement: Statement): Promise<Answer>;
  /** Sets a savepoint. Two transactions that are asked for at once run one after the other. */
  begin(): Promise<NestedScope>;
  /** Runs `work` in a nested transaction, and rolls that back if it throws. */
  transaction<T>(work: (nested: Scope) => PromiseLike<T> | T): Promise<T>;
  /** For an ORM that calls `begin` by itself: what `work` does after that is within that transaction. */
  enclose<T>(work: () => T): T;
  /** Runs `work` so that `currentScope` finds this scope, or the nested one that the caller is in. */
  enter<T>(work: () => T): T;
  /** Wraps what a handler is meant to await, so that it is noticed if it does not. */
  watch<T>(work: () => Promise<T>): Promise<T>;
  /** Counts the writes that a lazy ORM has built (1) and started (-1). None may be left at the end. */
  countLazy(write: string, change: number): void;
}

export interface NestedScope extends Scope {
  commit(): Promise<void>;
  rollBack(): Promise<void>;
}

/** Where the running code is, followed through its promises and timers. */
export interface Place {
  scope: Scope;
  awaitsBegin: boolean;
}

export const SCOPE: unique symbol = Symbol.for('onceward.scope');
const PLACES: unique symbol = Symbol.for('onceward.places');

const shared = globalThis as { [PLACES]?: AsyncLocalStorage<Place> };

/** Following code slows every promise of the process a little, so it starts when an ORM needs it. */
export function followHandlers(): AsyncLocalStorage<Place> {
  return (shared[PLACES] ??= new AsyncLocalStorage());
}

export function placesIfFollowed(): AsyncLocalStorage<Place> | undefined {
  return shared[PLACES];
}

export function currentScope(): Scope | undefined {
  return shared[PLACES]?.getStore()?.scope;
}

export function scopeOf(db: unknown): Scope {
  const scope = (db as { [SCOPE]?: Scope } | undefined)?.[SCOPE];
  if (!scope) throw new TypeError('Pass the db that Onceward gave to the handler');
  return scope;
}
