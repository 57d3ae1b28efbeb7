import type { Write } from './transaction.ts';

/** The rows of a write, typed as the table's own. */
export function rowsOf(table: string, parameter = 1): string {
  return `jsonb_populate_recordset(NULL::onceward.${table}, $${parameter}::jsonb)`;
}

/** The same, to be joined by index: the planner takes them for one row, and not for a hundred. */
export function fewRowsOf(table: string, parameter = 1): string {
  return `(SELECT * FROM ${rowsOf(table, parameter)} WHERE length(tenant_id) * 0 = 0)`;
}

/**
 * A condition that is checked on a row once its key has found it. A queue's partial index looks
 * empty in the statistics, so the planner would rather read all of that for each row.
 */
export function unindexed(condition: string): string {
  return `coalesce(${condition}, false)`;
}

/**
 * A subquery for the messages that wait in the inbox of the tenant `t`. The planner takes a comparison
 * of two columns to hold for a third of the table, and would read all of it. A limit that it cannot see,
 * which is none, makes it use the index that has this order.
 */
export const WAITING_MESSAGES = `(SELECT * FROM onceward.inbox WHERE tenant_id = t.id AND handled < deliveries
  ORDER BY actor_id, written_at, seq LIMIT (SELECT NULL::bigint))`;

/** Rows as JSON, sorted, so that two statements that change the same ones do not deadlock. */
export function inLockOrder<Row>(rows: Iterable<Row>, nameOf: (row: Row) => string): string {
  return JSON.stringify([...rows].sort((a, b) => (nameOf(a) < nameOf(b) ? -1 : 1)));
}

export function insertInto(table: string, columns: readonly string[]): string {
  const list = columns.join(', ');
  return `INSERT INTO onceward.${table} (${list}) SELECT ${list} FROM ${rowsOf(table)}`;
}

export function appendTo<Row>(table: string, columns: readonly string[]): Write<Row> {
  return { table, sql: insertInto(table, columns) };
}

/** Inserts each row, or sets the `changing` columns of the one that has its `key`. */
export function upsertInto<Row>(
  table: string,
  key: readonly (keyof Row & string)[],
  fixed: readonly (keyof Row & string)[],
  changing: readonly (keyof Row & string)[],
): Write<Row> {
  return {
    table,
    sql: `${insertInto(table, [...key, ...fixed, ...changing])}
      ON CONFLICT (${key.join(', ')})
      DO UPDATE SET ${changing.map((column) => `${column} = excluded.${column}`).join(', ')}`,
    identity: (row) => key.map((column) => row[column]).join('/'),
  };
}
