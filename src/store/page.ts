export interface PageRequest {
  readonly limit: number;
  readonly order: 'asc' | 'desc';
  /** The `seq` of the last item of the page before. */
  readonly cursor?: bigint | undefined;
}

export interface Page<Item> {
  readonly items: readonly Item[];
  readonly next_cursor: string | null;
}

export interface Query {
  readonly text: string;
  readonly values: readonly unknown[];
}

/**
 * Rows of one tenant, or with a null `tenantId` of a table that has none. Table and column names
 * go into the SQL as they are, so they must never be user input.
 */
export interface List {
  readonly table: string;
  readonly columns: string;
  readonly tenantId: string | null;
  /** Columns, with the value that each must have. Those with `undefined` are left out. */
  readonly exact?: Readonly<Record<string, unknown>>;
  /** The same for any other condition, with `?` where its value goes. */
  readonly conditions?: Readonly<Record<string, unknown>>;
  /** The column to order and page by. By default `seq`. */
  readonly orderedBy?: string;
  readonly period?: { readonly column: string; readonly from?: Date; readonly to?: Date };
}

/** Asks for one row more than the page holds, which tells whether there is another page. */
export function listQuery(list: List, { limit, order, cursor }: PageRequest): Query {
  const { table, columns, tenantId, exact = {}, conditions = {}, orderedBy = 'seq', period } = list;
  const values: unknown[] = [];
  const value = (of: unknown): string => `$${values.push(of)}`;
  const where = [tenantId === null ? 'true' : `tenant_id = ${value(tenantId)}`];
  for (const [column, wanted] of Object.entries(exact))
    if (wanted !== undefined) where.push(`${column} = ${value(wanted)}`);
  for (const [condition, wanted] of Object.entries(conditions))
    if (wanted !== undefined) where.push(condition.replace('?', () => value(wanted)));
  if (period?.from) where.push(`${period.column} >= ${value(period.from)}`);
  if (period?.to) where.push(`${period.column} < ${value(period.to)}`);

  // A period is read in the order of its own index, so that it costs the same wherever it lies.
  const keys = period && (period.from ?? period.to) ? [period.column, orderedBy] : [orderedBy];
  if (cursor !== undefined) {
    const seq = `${value(cursor)}::bigint`;
    const last = keys.map((key) =>
      key === orderedBy
        ? seq
        : `(SELECT ${key} FROM onceward.${table} WHERE tenant_id = $1 AND ${orderedBy} = ${seq})`,
    );
    where.push(`(${keys.join(', ')}) ${order === 'asc' ? '>' : '<'} (${last.join(', ')})`);
  }
  const text = `SELECT ${orderedBy} AS seq, ${columns} FROM onceward.${table} WHERE ${where.join(' AND ')}
    ORDER BY ${keys.map((key) => `${key} ${order}`).join(', ')} LIMIT ${value(limit + 1)}`;
  return { text, values };
}

/** Makes a page from rows that were queried with `limit + 1`. */
export function pageFrom<Row extends { readonly seq: string | bigint | number }, Item>(
  rows: readonly Row[],
  { limit }: Pick<PageRequest, 'limit'>,
  toItem: (row: Row) => Item,
): Page<Item> {
  const last = rows.length > limit ? rows[limit - 1] : undefined;
  return { items: rows.slice(0, limit).map(toItem), next_cursor: last ? String(last.seq) : null };
}
