// Moves one column's values from the previous secret to the current one, beside running replicas.
import type { Keyring } from '../../keys/keyring.ts';
import type { ProtectedColumn } from '../../keys/protected-column.ts';
import type { Database } from '../../store/database.ts';
import { rowsOf } from '../../store/rows.ts';

const PAGE = 250;

type Row = Readonly<Record<string, unknown>>;

export interface MovedPage {
  readonly moved: number;
  /** Rows that a replica held or changed at that moment. They are looked at again. */
  readonly busy: number;
  /** The keys of the rows that do not fit the previous secret. They are left as they are. */
  readonly altered: readonly string[];
}

const named = (alias: string, names: readonly string[]): string =>
  `(${names.map((name) => `${alias}.${name}`).join(', ')})`;

function valuesOf(row: Row, names: readonly string[]): Row {
  return Object.fromEntries(names.map((name) => [name, row[name]]));
}

/** Each statement reads one range of the primary key, so none takes longer as the table grows. */
function keysAfter(
  db: Database,
  { table, column, key }: ProtectedColumn,
  prefix: string,
  last: Row | undefined,
): Promise<Row[]> {
  const places = key.map((_, index) => `$${index + 2}`).join(', ');
  return db.planned({
    text: `SELECT ${key.join(', ')}, starts_with(${column}, $1) AS is_left FROM onceward.${table} t
      ${last ? `WHERE ${named('t', key)} > (${places})` : ''} ORDER BY ${key.join(', ')} LIMIT ${PAGE}`,
    values: [prefix, ...(last ? key.map((name) => last[name]) : [])],
  });
}

function rowsWith(
  db: Database,
  { table, column, key }: ProtectedColumn,
  prefix: string,
  keys: readonly Row[],
): Promise<Row[]> {
  return db.query(
    `SELECT found.* FROM ${rowsOf(table)} k, LATERAL (
       SELECT * FROM onceward.${table} t WHERE ${named('t', key)} = ${named('k', key)} OFFSET 0) found
     WHERE starts_with(found.${column}, $2)`,
    [JSON.stringify(keys), prefix],
  );
}

/**
 * Writes only that column, and only where it still has the value that was read, so no other write is
 * lost. A MAC is of the row as it was read: whatever was altered since still does not fit it. One
 * statement that waits for no lock cannot deadlock a replica, nor hold one up if this process stalls.
 */
async function replace(
  db: Database,
  { table, column, key }: ProtectedColumn,
  changes: readonly { readonly was: Row; readonly value: string }[],
): Promise<number> {
  const rows = await db.query(
    `WITH free AS MATERIALIZED (
       SELECT locked.*, change ->> 'value' AS renewed
       FROM jsonb_array_elements($1::jsonb) change,
            jsonb_populate_record(NULL::onceward.${table}, change -> 'was') was, LATERAL (
         SELECT ${key.join(', ')} FROM onceward.${table} t
         WHERE ${named('t', [...key, column])} = ${named('was', [...key, column])}
         FOR NO KEY UPDATE SKIP LOCKED) locked
       -- The planner then takes them for one row, and finds each by the index.
       WHERE length(change ->> 'value') * 0 = 0)
     UPDATE onceward.${table} t SET ${column} = renewed FROM free
     WHERE ${named('t', key)} = ${named('free', key)} RETURNING 1`,
    [JSON.stringify(changes)],
  );
  return rows.length;
}

/** One pass over the table, page by page. `from` is the id of the previous secret. */
export async function* moveColumn(
  db: Database,
  keyring: Keyring,
  from: string,
  column: ProtectedColumn,
): AsyncGenerator<MovedPage> {
  const prefix = `${from}.`;
  let last: Row | undefined;
  do {
    const page = await keysAfter(db, column, prefix, last);
    last = page[PAGE - 1];
    const left = page.filter((row) => row.is_left).map((row) => valuesOf(row, column.key));
    if (left.length === 0) continue;

    const [changes, altered] = [[] as { was: Row; value: string }[], [] as string[]];
    for (const row of await rowsWith(db, column, prefix, left)) {
      const value = column.renew(keyring, row as never);
      if (value) changes.push({ was: valuesOf(row, [...column.key, column.column]), value });
      else altered.push(column.key.map((name) => String(row[name])).join('/'));
    }
    const moved = await replace(db, column, changes);
    yield { moved, busy: changes.length - moved, altered };
  } while (last);
}
