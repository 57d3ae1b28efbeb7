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
import { after } from './after.ts';
import { Connection } from './connection.ts';
import { perTurn } from './per-turn.ts';

export interface KyselyInTurnOptions extends Omit<KyselyConfig, 'dialect'> {
  /** The type parsers that the app's own pool was given, if any. */
  readonly types?: { getTypeParser(oid: number, format?: never): unknown };
}

const DERIVING = ['withSchema', 'withPlugin', 'withoutPlugins', 'withTables'];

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
function enclose<Tables>(builder: TransactionBuilder<Tables>, scope: Scope): void {
  const execute = builder.execute.bind(builder);
  builder.execute = (work) => scope.watch(() => scope.enclose(() => execute(work)));
  after(builder, ['setAccessMode', 'setIsolationLevel'], (next: typeof builder) =>
    enclose(next, scope),
  );
}

/** Also for each client that is derived from this one. */
function encloseTransactions<Tables>(kysely: Kysely<Tables>, scope: Scope): void {
  after(kysely, ['transaction'], (builder: TransactionBuilder<Tables>) => enclose(builder, scope));
  after(kysely, DERIVING, (derived: typeof kysely) => encloseTransactions(derived, scope));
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
    const kysely = new Kysely<Tables>({ ...config, dialect });
    encloseTransactions(kysely, scope);
    return kysely;
  });
}
