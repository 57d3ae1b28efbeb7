// `onceward/kysely`
import {
  Kysely,
  PostgresDialect,
  type KyselyConfig,
  type PostgresPool,
  type TransactionBuilder,
} from 'kysely';
import type { Db } from '../engine/handler-api.ts';
import type { Scope, Statement } from '../engine/handlers/db/scope.ts';
import { Connection } from './connection.ts';
import { perTurn } from './per-turn.ts';

export interface KyselyInTurnOptions extends Omit<KyselyConfig, 'dialect'> {
  /** The type parsers that the app's own pool was given, if any. */
  readonly types?: { getTypeParser(oid: number, format?: never): unknown };
}

function poolOn(scope: Scope, types: Statement['types']): PostgresPool {
  const connect = (): Promise<unknown> => {
    const connection = new Connection(scope);
    return Promise.resolve({
      query: (text: string, values: unknown[]) =>
        scope.watch(() => connection.query({ text, values, types })),
      release: () => connection.release(),
    });
  };
  return { connect, end: () => Promise.resolve() } as PostgresPool;
}

/** So that a callback which uses the outer client joins its transaction, and does not wait for it. */
function enclosed<Tables>(
  builder: TransactionBuilder<Tables>,
  scope: Scope,
): TransactionBuilder<Tables> {
  const [execute, setAccessMode, setIsolationLevel] = [
    builder.execute.bind(builder),
    builder.setAccessMode.bind(builder),
    builder.setIsolationLevel.bind(builder),
  ];
  builder.execute = (work) => scope.watch(() => scope.enclose(() => execute(work)));
  builder.setAccessMode = (mode) => enclosed(setAccessMode(mode), scope);
  builder.setIsolationLevel = (level) => enclosed(setIsolationLevel(level), scope);
  return builder;
}

/** Also for each client that is derived from this one. */
function enclosing<Tables>(kysely: Kysely<Tables>, scope: Scope): Kysely<Tables> {
  const transaction = kysely.transaction.bind(kysely);
  kysely.transaction = () => enclosed(transaction(), scope);
  for (const name of ['withSchema', 'withPlugin', 'withoutPlugins', 'withTables'] as const) {
    const derive = (kysely[name] as (...args: unknown[]) => Kysely<Tables>).bind(kysely);
    Object.assign(kysely, { [name]: (...args: unknown[]) => enclosing(derive(...args), scope) });
  }
  return kysely;
}

/**
 * Gives handlers the app's Kysely instance on their command's transaction.
 *
 *     const orm = kyselyInTurn<Database>();
 *     await orm(db).insertInto('orders').values(order).execute();
 */
export function kyselyInTurn<Tables>(
  options: KyselyInTurnOptions = {},
): (db: Db) => Kysely<Tables> {
  const { types, ...config } = options;
  return perTurn((scope) => {
    const dialect = new PostgresDialect({ pool: poolOn(scope, types as Statement['types']) });
    return enclosing(new Kysely<Tables>({ ...config, dialect }), scope);
  });
}
