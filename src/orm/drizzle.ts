// `onceward/drizzle`
import {
  createTableRelationsHelpers,
  DefaultLogger,
  extractTablesRelationalConfig,
  type DrizzleConfig,
  type ExtractTablesWithRelations,
  type RelationalSchemaConfig,
} from 'drizzle-orm';
import {
  NodePgDatabase,
  NodePgSession,
  NodePgTransaction,
  type NodePgClient,
} from 'drizzle-orm/node-postgres';
import { PgDialect, type PgTransactionConfig } from 'drizzle-orm/pg-core';
import type { Db } from '../engine/handler-api.ts';
import type { Scope, Statement } from '../engine/handlers/db/scope.ts';
import { applyModes } from './connection.ts';
import { countWrites } from './drizzle-writes.ts';
import { perTurn } from './per-turn.ts';

type AnySchema = Record<string, unknown>;

/** There is no `cache`: it would keep rows that may yet be rolled back. */
export type DrizzleInTurnOptions<Schema extends AnySchema> = Pick<
  DrizzleConfig<Schema>,
  'schema' | 'casing' | 'logger'
>;

function relationsOf<Schema extends AnySchema>(
  fullSchema: Schema,
): RelationalSchemaConfig<ExtractTablesWithRelations<Schema>> {
  const { tables, tableNamesMap } = extractTablesRelationalConfig<
    ExtractTablesWithRelations<Schema>
  >(fullSchema, createTableRelationsHelpers);
  return { fullSchema, schema: tables, tableNamesMap };
}

function clientOn(scope: Scope): NodePgClient {
  const query = (statement: Statement, values: unknown[]): Promise<unknown> =>
    scope.watch(() => scope.send({ ...statement, values }));
  return { query } as unknown as NodePgClient;
}

/**
 * Gives handlers the app's Drizzle database on their command's transaction.
 *
 *     const orm = drizzleInTurn({ schema });
 *     await orm(db).insert(schema.orders).values(order);
 */
export function drizzleInTurn<Schema extends AnySchema = Record<string, never>>(
  options: DrizzleInTurnOptions<Schema> = {},
): (db: Db) => NodePgDatabase<Schema> {
  type Tables = ExtractTablesWithRelations<Schema>;
  type Transaction = NodePgTransaction<Schema, Tables>;
  // The costly parts are made once.
  const dialect = new PgDialect({ casing: options.casing });
  const relations = options.schema && relationsOf(options.schema);
  const logger = options.logger === true ? new DefaultLogger() : options.logger || undefined;

  function open<Orm extends NodePgDatabase<Schema>>(
    scope: Scope,
    create: (session: NodePgSession<Schema, Tables>) => Orm,
  ): Orm {
    const orm = create(new NodePgSession(clientOn(scope), dialect, relations, { logger }));
    // Drizzle's own would give two transactions that run at once the same savepoint.
    orm.transaction = <T>(work: (tx: Transaction) => Promise<T>, config?: PgTransactionConfig) =>
      scope.transaction(async (nested) => {
        await applyModes(nested, `${config?.isolationLevel ?? ''} ${config?.accessMode ?? ''}`);
        return work(open(nested, (session) => new NodePgTransaction(dialect, session, relations)));
      });
    countWrites(orm, scope);
    return orm;
  }

  return perTurn((scope) =>
    open(scope, (session) => new NodePgDatabase<Schema>(dialect, session, relations)),
  );
}
