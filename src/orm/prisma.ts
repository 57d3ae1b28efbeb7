// `onceward/prisma`. A PrismaClient is slow to make, so one serves every turn, and each handler gets
// a view of it that is bound to its own transaction. Prisma has no public way to do that: its
// extensions cannot keep callers' queries out of one batch. So this file uses the members that
// `Internals` lists, and refuses a client that lacks one.
import type { PrismaPg } from '@prisma/adapter-pg';
import type { Db } from '../engine/handler-api.ts';
import { currentScope, followHandlers, SCOPE, type Scope } from '../engine/handlers/db/scope.ts';
import { applyModes } from './connection.ts';
import { perTurn } from './per-turn.ts';
import { requireScope, TurnAdapter, type AdapterOptions } from './prisma-adapter.ts';

export type PrismaInTurnOptions = AdapterOptions;

interface Operation {
  readonly action: string;
  readonly model?: string;
  /** Two entries for each relation that the fluent API followed. */
  readonly dataPath?: readonly string[];
}

type Batch = readonly (PromiseLike<unknown> & { readonly spec?: Operation })[];
type Interactive = (client: Internals) => PromiseLike<unknown>;

const RAW = [
  '$executeRaw',
  '$executeRawUnsafe',
  '$queryRaw',
  '$queryRawUnsafe',
  '$queryRawTyped',
] as const;

type RawMethods = Record<(typeof RAW)[number], (this: Internals, ...args: unknown[]) => unknown>;

interface Internals extends RawMethods {
  [SCOPE]?: Scope;
  _originalClient: Internals;
  _requestHandler?: { dataloader?: { options?: { batchBy?: () => undefined } } };
  _engineConfig?: { adapter?: unknown; transactionOptions?: { isolationLevel?: string } };
  _request: (this: Internals, operation: Operation) => Promise<unknown>;
  _createPrismaPromise: (this: Internals, start: unknown, operation?: Operation) => unknown;
  $extends: (this: Internals, extension: object) => Internals;
  $transaction: (
    this: Internals,
    work: Batch | Interactive,
    options?: { isolationLevel?: string },
  ) => Promise<unknown>;
}

const WRITES = /^(create|update|upsert|delete)/;

/** An extension's closure holds the shared client, which serves whichever handler is calling. */
function scopeFor(client: Internals): Scope | undefined {
  return client[SCOPE] ?? currentScope();
}

/** Raw SQL has no model, and any of it may write. */
function countLazy(client: Internals, operation: Operation | undefined, change: number): void {
  if (operation?.model && !WRITES.test(operation.action)) return;
  const name = operation?.model ? `${operation.model}.${operation.action}` : 'raw query';
  scopeFor(client)?.countLazy(`Prisma's ${name}`, change);
}

/** `$extends` derives from `_originalClient`, so the binding outlasts further extensions. */
function bind(client: Internals, scope: Scope): Internals {
  const original = Object.create(client._originalClient) as Internals;
  original._originalClient = original;
  original[SCOPE] = scope;
  const parent = Object.create(client, { _originalClient: { value: original } }) as Internals;
  return original.$extends.call(parent, {});
}

async function inOrder(client: Internals, batch: Batch): Promise<unknown[]> {
  const results = [];
  try {
    for (const query of batch) results.push(await query);
    return results;
  } finally {
    // Those behind one that failed are never started, and were not forgotten.
    for (const { spec } of batch.slice(results.length + 1)) countLazy(client, spec, -1);
  }
}

/** A write that is built and never awaited is never sent, so the two are counted. */
function countWrites(original: Internals): void {
  const { _createPrismaPromise: createPromise } = original;
  original._createPrismaPromise = function (start, operation) {
    if (operation) countLazy(this, operation, 1);
    return createPromise.call(this, start, operation);
  };
  for (const name of RAW) {
    const execute = original[name];
    original[name] = function (...args) {
      countLazy(this, undefined, 1);
      return execute.apply(this, args);
    };
  }
}

function routeToTurns(original: Internals, adapter: PrismaPg): void {
  const { _request: request, _engineConfig: config } = original;
  const loading = original._requestHandler?.dataloader?.options;
  if (!loading?.batchBy || !config || typeof request !== 'function')
    throw new Error('onceward/prisma does not support this version of Prisma');
  if (config.adapter !== adapter)
    throw new TypeError('Make a new PrismaClient with the adapter that prismaInTurn passes');

  // A batch of one tick's `findUnique` calls would run on the transaction of the first caller.
  loading.batchBy = () => undefined;
  countWrites(original);
  original._request = function (operation) {
    const scope = requireScope(scopeFor(this));
    countLazy(this, operation, -1 - (operation.dataPath?.length ?? 0) / 2);
    return scope.watch(() => scope.enter(() => request.call(this, operation)));
  };
  original.$transaction = function (work, options) {
    const level = options?.isolationLevel ?? config.transactionOptions?.isolationLevel ?? '';
    return requireScope(scopeFor(this)).transaction(async (nested) => {
      await applyModes(nested, level);
      return typeof work === 'function' ? work(bind(this, nested)) : inOrder(this, work);
    });
  };
}

/**
 * Gives handlers the app's Prisma client on their command's transaction. `create` is called once.
 *
 *     const prisma = prismaInTurn((adapter) => new PrismaClient({ adapter }));
 *     await prisma(db).order.create({ data });
 */
export function prismaInTurn<Client extends { $extends: unknown }>(
  create: (adapter: PrismaPg) => Client,
  options?: PrismaInTurnOptions,
): (db: Db) => Client {
  followHandlers();
  const adapter = new TurnAdapter(options);
  const client = create(adapter) as unknown as Internals;
  routeToTurns(client._originalClient, adapter);
  return perTurn((scope) => bind(client, scope) as unknown as Client);
}
