// What every list takes and gives.
import { z } from 'zod';
import type { PageRequest } from '../store/page.ts';

const MOST_ITEMS = 1000;

export const LIMIT = z.coerce
  .number()
  .int()
  .min(1)
  .max(MOST_ITEMS, `a page has at most ${MOST_ITEMS} items`)
  .default(100);

export const CURSOR = z.string().regex(/^\d{1,15}$/, 'pass a next_cursor as it was given');

export const PAGE = z.strictObject({
  limit: LIMIT,
  order: z.enum(['asc', 'desc']).default('asc'),
  cursor: CURSOR.transform(BigInt).optional(),
});

export const FORMAT = z
  .enum(['json', 'csv'])
  .default('json')
  .describe('`csv` gives every page at once, for a spreadsheet');

export function listOf(item: z.ZodType): z.ZodType {
  return z.strictObject({ items: z.array(item), next_cursor: z.string().nullable() });
}

/** Splits a query into its filters and its paging parameters. */
export function splitPage<Query extends PageRequest>({
  limit,
  order,
  cursor,
  ...rest
}: Query): [Omit<Query, keyof PageRequest>, PageRequest] {
  return [rest, { limit, order, cursor }];
}

/** The page of a download that follows `cursor`. */
export function downloadPage(first: PageRequest, cursor: bigint | undefined): PageRequest {
  return { limit: MOST_ITEMS, order: first.order, cursor: cursor ?? first.cursor };
}
