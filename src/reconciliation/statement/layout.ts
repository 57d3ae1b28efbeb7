// How one provider's statements are read. It is stored, so its fields only widen.
import { z } from 'zod';
import { isTimeZone } from '../../values/time.ts';
import { DECIMAL_MARKS } from './amounts.ts';
import { DATE_ORDERS } from './dates.ts';
import { LINE_STATUSES } from './vocabulary.ts';

export const LONGEST_HEADING = 200;
export const MOST_LISTED_COLUMNS = 10;
export const MOST_STATUSES = 50;
const MOST_SETTLEMENT_DAYS = 45;

export interface Layout {
  readonly date: string | null;
  readonly amount: string | null;
  readonly debit: string | null;
  readonly credit: string | null;
  readonly direction: string | null;
  readonly fee: string | null;
  readonly currency: string | null;
  readonly status: string | null;
  readonly type: string | null;
  readonly references: readonly string[];
  readonly descriptions: readonly string[];
  readonly decimal_mark: (typeof DECIMAL_MARKS)[number] | null;
  readonly date_order: (typeof DATE_ORDERS)[number] | null;
  readonly units: 'major' | 'minor' | null;
  readonly default_currency: string | null;
  readonly statuses: Readonly<Record<string, (typeof LINE_STATUSES)[number]>>;
  readonly time_zone: string | null;
  readonly settlement_days: number;
}

export const SINGLE_COLUMNS = [
  'date',
  'amount',
  'debit',
  'credit',
  'direction',
  'fee',
  'currency',
  'status',
  'type',
] as const;
export type SingleColumn = (typeof SINGLE_COLUMNS)[number];

export const EMPTY_LAYOUT: Layout = {
  date: null,
  amount: null,
  debit: null,
  credit: null,
  direction: null,
  fee: null,
  currency: null,
  status: null,
  type: null,
  references: [],
  descriptions: [],
  decimal_mark: null,
  date_order: null,
  units: null,
  default_currency: null,
  statuses: {},
  time_zone: null,
  settlement_days: 3,
};

const HEADING = z.string().min(1).max(LONGEST_HEADING);
const column = (about: string): z.ZodType<string | null> => HEADING.nullable().describe(about);
const columns = (about: string): z.ZodType<string[]> =>
  z.array(HEADING).max(MOST_LISTED_COLUMNS).describe(about);

/** Any of the fields. */
export const LAYOUT: z.ZodType<Partial<Layout>> = z
  .strictObject({
    date: column('The heading of the booking date'),
    amount: column('The heading of the amount, unless there are `debit` and `credit`'),
    debit: column('The heading of money out'),
    credit: column('The heading of money in'),
    direction: column('The heading of a column that says D or C'),
    fee: column('The heading of a fee that the amount already takes into account'),
    currency: column('The heading of the currency'),
    status: column('The heading of a column that says whether a row was paid'),
    type: column('The heading of a column that says whether a row is a refund or a fee'),
    references: columns('The headings of ids'),
    descriptions: columns('The headings of text, which is searched for ids'),
    decimal_mark: z.enum(DECIMAL_MARKS).nullable(),
    date_order: z.enum(DATE_ORDERS).nullable(),
    units: z.enum(['major', 'minor']).nullable().describe('With `minor`, 2550 is 25.50'),
    default_currency: z
      .string()
      .regex(/^[A-Z]{3}$/, 'write a code such as USD')
      .nullable()
      .describe('For rows that name none'),
    statuses: z
      .record(HEADING, z.enum(LINE_STATUSES))
      .refine((all) => Object.keys(all).length <= MOST_STATUSES, `give at most ${MOST_STATUSES}`)
      .describe("What the statement's own words for a status mean"),
    time_zone: z
      .string()
      .max(100)
      .refine(isTimeZone, 'write a time zone such as Europe/Berlin')
      .nullable()
      .describe("That of the statement's dates, if it is not the tenant's"),
    settlement_days: z
      .int()
      .min(0)
      .max(MOST_SETTLEMENT_DAYS)
      .describe('How many days a payment may take to be booked'),
  })
  .partial()
  .meta({ id: 'StatementLayout' });

export function headingsIn(layout: Partial<Layout>): string[] {
  return [
    ...SINGLE_COLUMNS.flatMap((name) => layout[name] ?? []),
    ...(layout.references ?? []),
    ...(layout.descriptions ?? []),
  ];
}

export function withChanges(layout: Layout, changes: Partial<Layout>): Layout {
  const movesAmount = Boolean(changes.amount ?? changes.debit ?? changes.credit);
  const isOtherAmount = changes.amount && changes.amount !== layout.amount;
  return {
    ...layout,
    ...(movesAmount && (changes.amount ? { debit: null, credit: null } : { amount: null })),
    // These were true of the column that is no longer read.
    ...(isOtherAmount && { fee: null, units: null }),
    ...changes,
    statuses: { ...layout.statuses, ...changes.statuses },
  };
}
