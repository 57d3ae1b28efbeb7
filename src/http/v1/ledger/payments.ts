import { z } from 'zod';
import { findActor } from '../../../access/actors.ts';
import { can } from '../../../access/caller.ts';
import { loadTenant } from '../../../access/tenants.ts';
import { ATTENTIONS } from '../../../effects/effect.ts';
import type { Engine } from '../../../engine/command/work.ts';
import { SCOPES } from '../../../registry/built-ins.ts';
import {
  NO_AMOUNT,
  OUTCOMES,
  type Payment,
  type PaymentFilter,
} from '../../../reports/payments/payment.ts';
import {
  findPayments,
  hasMoreThan,
  summandBatches,
  withNames,
} from '../../../reports/payments/query.ts';
import { COLUMNS } from '../../../reports/payments/sheet/columns.ts';
import { localTime, sheetRows, type SheetRequest } from '../../../reports/payments/sheet/write.ts';
import { totalsOf } from '../../../reports/payments/totals.ts';
import { writeCsv } from '../../../sheets/write-csv.ts';
import { MOST_WORKBOOK_ROWS, writeXlsx } from '../../../sheets/write-xlsx.ts';
import { ExplainedError } from '../../../store/explained-error.ts';
import { DIRECTIONS, toDecimal } from '../../../values/money.ts';
import { listed, ok, type Download } from '../../answer.ts';
import { ID, MOMENT } from '../../input.ts';
import { listOf, PAGE, splitPage } from '../../lists.ts';
import { PERIOD, withPeriod } from '../../period.ts';
import { notFound, Problem } from '../../problem.ts';
import { route, type Route } from '../../route.ts';

const MOST_SUMMED = 500_000;

const DECIMAL = z.string().describe('An exact decimal, such as `25.50`');
const DIRECTION = z.enum(DIRECTIONS).nullable().describe('Null if nothing says which');
const PARTY = z.strictObject({
  id: z.string(),
  name: z.string().nullable().describe(`Needs the scope \`${SCOPES.readActors}\``),
});

const PAYMENT = z
  .strictObject({
    effect_id: z.uuid(),
    command_id: z.string(),
    command: z.string(),
    at: MOMENT,
    time: z.string().describe("The same, on the tenant's clocks"),
    provider: z.string(),
    direction: DIRECTION,
    amount: DECIMAL.nullable(),
    currency: z.string().nullable(),
    source: z
      .enum(['args', 'facts', 'request', ...NO_AMOUNT])
      .describe('Where the amount was read, or why there is none'),
    payee: z.string().nullable(),
    target: z.string().nullable(),
    reference: z.string().nullable().describe("The provider's own id for it"),
    outcome: z.enum(OUTCOMES),
    attention: z.enum(ATTENTIONS).nullable(),
    asked_by: PARTY,
    approved_by: PARTY.nullable(),
    retry_of: z.string().nullable(),
    undo_of: z.string().nullable(),
    undone: z.boolean(),
    evidence: z.uuid(),
    outcome_evidence: z.uuid(),
  })
  .meta({ id: 'Payment' });

const TOTAL = z.strictObject({
  currency: z.string(),
  direction: DIRECTION,
  command: z.string().nullable().describe('Set where the direction is null'),
  undo: z.boolean(),
  outcome: z.enum(OUTCOMES),
  count: z.int(),
  amount: DECIMAL,
});

const NAME = z.string().regex(/^[\w.-]{1,200}$/, 'write a name as the registry has it');
const FILTER = {
  ...PERIOD,
  outcome: z.enum(OUTCOMES).optional(),
  provider: NAME.optional(),
  command: NAME.optional().describe('Its id in the registry, such as `payout.send`'),
  person_id: ID.optional().describe(
    'The actor who asked, along with those who were merged into them',
  ),
  taken_back_from: ID.optional().describe(
    "Only the undos and refunds that are tied to this person's payments",
  ),
};

type FilterQuery = z.output<z.ZodObject<typeof FILTER>>;

/** A mistyped id is refused, since it would read as someone who has paid nothing. */
async function idsOf(
  { db }: Engine,
  tenantId: string,
  id: string | undefined,
): Promise<string[] | undefined> {
  if (id === undefined) return undefined;
  const person = await findActor(db, tenantId, id);
  if (!person) throw notFound('actor');
  return [person.id, ...person.former_ids];
}

async function filterOf(
  engine: Engine,
  tenantId: string,
  { person_id, taken_back_from, ...query }: FilterQuery,
): Promise<PaymentFilter> {
  return {
    ...(await withPeriod(engine.db, tenantId, query)),
    askedBy: await idsOf(engine, tenantId, person_id),
    takenBackFrom: await idsOf(engine, tenantId, taken_back_from),
  };
}

function show(payment: Payment, timeZone: string): object {
  const { at, amount } = payment;
  const money = { amount: amount && toDecimal(amount), currency: amount?.currency ?? null };
  return { ...payment, ...money, time: localTime(timeZone, at) };
}

async function refuseOver(
  most: number,
  engine: Engine,
  tenantId: string,
  filter: PaymentFilter,
): Promise<void> {
  if (await hasMoreThan(engine.db, tenantId, filter, most))
    throw new Problem(
      422,
      'too_many_payments',
      `That is more than ${most.toLocaleString('en')} effects. Choose a shorter period, or export them as CSV.`,
    );
}

async function download(engine: Engine, request: SheetRequest, format: string): Promise<Download> {
  if (request.filter.takenBackFrom)
    throw new Problem(
      422,
      'not_verifiable',
      'A sheet cannot be filtered by taken_back_from, since it could not be verified. Export the whole period instead.',
    );
  const filename = `payments.${format}`;
  if (format === 'csv')
    return { filename, chunks: writeCsv(COLUMNS, await sheetRows(engine, request)) };
  await refuseOver(MOST_WORKBOOK_ROWS, engine, request.tenantId, request.filter);
  try {
    return {
      filename,
      chunks: await writeXlsx('Payments', COLUMNS, await sheetRows(engine, request)),
    };
  } catch (error) {
    throw error instanceof ExplainedError ? new Problem(422, 'no_xlsx', error.message) : error;
  }
}

const list = route(
  {
    route: 'GET /v1/payments',
    summary: 'List the effects that move money, or export them as a sheet',
    needs: SCOPES.readEffects,
    query: PAGE.extend({
      ...FILTER,
      format: z
        .enum(['json', 'csv', 'xlsx'])
        .default('json')
        .describe('`csv` and `xlsx` give every page at once, oldest first'),
    }),
    answers: { 200: listOf(PAYMENT) },
    refusals: {
      404: ['not_found'],
      409: ['log_tampered'],
      422: ['too_many_payments', 'no_xlsx', 'not_verifiable'],
    },
  },
  async (engine, { tenantId, caller, query }) => {
    const [{ format, ...asked }, page] = splitPage(query);
    const filter = await filterOf(engine, tenantId, asked);
    const { time_zone: timeZone } = await loadTenant(engine.db, tenantId);
    const mayRead = {
      people: can(caller, SCOPES.readActors),
      commands: can(caller, SCOPES.readCommands),
    };
    if (format !== 'json') return download(engine, { tenantId, timeZone, filter, mayRead }, format);
    const found = await findPayments(engine, tenantId, filter, page);
    const items = mayRead.people ? await withNames(engine.db, tenantId, found.items) : found.items;
    return listed({ ...found, items }, (payment) => show(payment, timeZone));
  },
);

const totals = route(
  {
    route: 'GET /v1/payments/totals',
    summary: 'Add up payments by day, currency, direction and outcome',
    needs: SCOPES.readEffects,
    query: z.strictObject(FILTER),
    answers: {
      200: z.strictObject({
        time_zone: z.string(),
        totals: z.array(TOTAL),
        days: z.array(TOTAL.extend({ day: z.iso.date() })),
        without_amount: z.int().describe('How many payments are in no total'),
      }),
    },
    refusals: { 404: ['not_found'], 422: ['too_many_payments'] },
  },
  async (engine, { tenantId, query }) => {
    const filter = await filterOf(engine, tenantId, query);
    const { time_zone } = await loadTenant(engine.db, tenantId);
    await refuseOver(MOST_SUMMED, engine, tenantId, filter);
    const batches = summandBatches(engine, tenantId, filter);
    return ok({ time_zone, ...(await totalsOf(batches, time_zone)) });
  },
);

export const PAYMENT_ROUTES: readonly Route[] = [list, totals];
