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

export interface Slice {
  readonly seq: { gt?: bigint; lt?: bigint };
  readonly orderBy: { seq: 'asc' | 'desc' };
  readonly take: number;
}

/** One page of a table, in the order of its `seq`. */
export async function pageOf<Row extends { seq: bigint }, Item>(
  { limit, order, cursor }: PageRequest,
  find: (slice: Slice) => Promise<Row[]>,
  toItem: (row: Row) => Item,
): Promise<Page<Item>> {
  const seq = cursor === undefined ? {} : { [order === 'asc' ? 'gt' : 'lt']: cursor };
  const rows = await find({ seq, orderBy: { seq: order }, take: limit + 1 });
  const last = rows.length > limit ? rows[limit - 1] : undefined;
  return { items: rows.slice(0, limit).map(toItem), next_cursor: last ? String(last.seq) : null };
}
