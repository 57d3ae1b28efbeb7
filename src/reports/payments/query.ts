// Reads payments a batch at a time. Each batch is one statement, so no transaction stays open.
import type { EffectState } from '../../effects/effect.ts';
import type { Engine } from '../../engine/command/work.ts';
import { NAME_IN_SQL, nameOf } from '../../protocol/envelope.ts';
import type { Registry } from '../../registry/registry.ts';
import { slices } from '../../scheduling/slices.ts';
import { listQuery, type Page, type PageRequest, type Query } from '../../store/page.ts';
import type { Sql } from '../../store/sql.ts';
import type { Party, Payment, PaymentFilter, PaymentOutcome, Summand } from './payment.ts';
import { PAYMENT_COLUMNS, SUMMAND_COLUMNS, toPayment, type PaymentRow } from './rows.ts';

export type PaymentSource = Pick<Engine, 'db' | 'revisions' | 'handlers'>;

export interface Found {
  readonly payment: Payment;
  readonly row: PaymentRow;
}

export interface Selection extends PaymentFilter {
  /** Only those that the log held when it had this many records. */
  readonly logSize?: number;
}

/** Few enough that writing one into a workbook holds the event loop for some 20 ms. */
const BATCH = 200;
/** Adding up costs far less for each. */
const SUMMED_BATCH = 1000;
/** A page reads at most this many batches of effects that prove to be no payments. */
const MOST_BATCHES = 100;

const OPEN: readonly EffectState[] = ['recorded', 'sent', 'pending', 'unknown'];
const STATES: Readonly<Record<PaymentOutcome, readonly EffectState[]>> = {
  succeeded: ['succeeded'],
  pending: OPEN,
  unknown: OPEN,
  failed: ['failed', 'cancelled'],
  reversed: ['reversed'],
};

const JOINS = `JOIN onceward.effects e ON e.tenant_id = r.tenant_id AND e.command_id = r.command_id
  JOIN onceward.commands c ON c.tenant_id = r.tenant_id AND c.id = r.command_id`;

const where = (table: string, condition: string): string =>
  `EXISTS (SELECT FROM onceward.${table} x WHERE x.tenant_id = evidence.tenant_id AND ${condition})`;

/** An undo is tied to its original from the start, and a refund once its handler has ended the original's key. */
const TAKES_BACK = `command_id = ANY(ARRAY(
  WITH own AS (
    SELECT c.id, coalesce(c.family_id, c.id) AS family_id FROM onceward.commands c
    JOIN onceward.effects e ON e.tenant_id = c.tenant_id AND e.command_id = c.id
    WHERE c.tenant_id = $1 AND c.actor_id = ANY(?))
  SELECT u.id FROM own JOIN onceward.commands u
    ON u.tenant_id = $1 AND u.family_id = own.family_id AND u.undo_of = own.id
  UNION
  SELECT x.command_id FROM own JOIN onceward.evidence x
    ON x.tenant_id = $1 AND x.type = 'cancellation.recorded' AND x.data ->> 'of_command_id' = own.id))`;

/** The evidence is indexed by time and the ledger is not, so a period is found through its records. */
function recordsQuery(tenantId: string, selection: Selection, page: PageRequest): Query {
  const { from, to, outcome, provider, command, askedBy, takenBackFrom, logSize } = selection;
  return listQuery(
    {
      table: 'evidence',
      columns: 'tenant_id, id, at, command_id, data',
      tenantId,
      exact: { type: 'effect.recorded' },
      conditions: {
        "data ->> 'provider' = ?": provider,
        [where('effects', 'x.command_id = evidence.command_id AND x.state = ANY(?)')]:
          outcome && STATES[outcome],
        [where('commands', `x.id = evidence.command_id AND ${NAME_IN_SQL} = ?`)]: command,
        [where('commands', 'x.id = evidence.command_id AND x.actor_id = ANY(?)')]: askedBy,
        [TAKES_BACK]: takenBackFrom,
        [where('log', 'x.record_id = evidence.id AND x.position < ?')]: logSize,
      },
      period: { column: 'at', from, to },
    },
    page,
  );
}

function batchQuery(
  tenantId: string,
  selection: Selection,
  page: PageRequest,
  columns: string,
): Query {
  const { text, values } = recordsQuery(tenantId, selection, page);
  const keys = (selection.from ?? selection.to) ? ['r.at', 'r.seq'] : ['r.seq'];
  const order = keys.map((key) => `${key} ${page.order}`).join(', ');
  return { text: `SELECT ${columns} FROM (${text}) r ${JOINS} ORDER BY ${order}`, values };
}

async function paymentsAmong(
  { revisions, handlers }: Omit<PaymentSource, 'db'>,
  sql: Sql,
  tenantId: string,
  rows: readonly PaymentRow[],
): Promise<Found[]> {
  const registries = new Map<number, Registry>();
  for (const revision of new Set(rows.map(({ envelope }) => envelope.registry_revision)))
    registries.set(revision, await revisions.at(sql, tenantId, revision));
  // What a payment costs to read grows with its request, so a batch has no bound in time.
  const giveWay = slices();
  const found: Found[] = [];
  for (const row of rows) {
    const { envelope } = row;
    const definition = registries.get(envelope.registry_revision)?.commands.get(nameOf(envelope));
    if (!definition) throw new Error(`The definition of ${row.command_id} is missing`);
    const payment = toPayment(row, definition, handlers);
    if (payment) found.push({ payment, row });
    await giveWay();
  }
  return found;
}

async function readBatch(
  source: PaymentSource,
  tenantId: string,
  selection: Selection,
  page: PageRequest,
  columns = PAYMENT_COLUMNS,
): Promise<Page<Found>> {
  const rows = await source.db.planned<PaymentRow>(batchQuery(tenantId, selection, page, columns));
  const found = await paymentsAmong(source, source.db, tenantId, rows.slice(0, page.limit));
  const { outcome } = selection;
  return {
    items: found.filter(({ payment }) => !outcome || payment.outcome === outcome),
    next_cursor: rows.length > page.limit ? (rows[page.limit - 1]?.seq ?? null) : null,
  };
}

/** Counts effects, whether or not they pay, which is far quicker than reading them. */
export async function hasMoreThan(
  db: PaymentSource['db'],
  tenantId: string,
  filter: PaymentFilter,
  most: number,
): Promise<boolean> {
  // The whole ledger is quicker to count than one period of the evidence.
  const beyond = 'SELECT FROM onceward.effects WHERE tenant_id = $1 OFFSET $2 LIMIT 1';
  if ((await db.planned({ text: beyond, values: [tenantId, most] })).length === 0) return false;
  const { text, values } = recordsQuery(tenantId, filter, { limit: most, order: 'asc' });
  const counting = { text: `SELECT count(*)::int AS count FROM (${text}) r`, values };
  const [row] = await db.planned<{ count: number }>(counting);
  return (row?.count ?? 0) > most;
}

async function* batchesOf(
  source: PaymentSource,
  tenantId: string,
  selection: Selection,
  { limit, columns }: { readonly limit: number; readonly columns: string },
): AsyncGenerator<readonly Found[]> {
  for (let cursor: bigint | undefined; ;) {
    const page = { limit, order: 'asc', cursor } as const;
    const { items, next_cursor } = await readBatch(source, tenantId, selection, page, columns);
    yield items;
    if (next_cursor === null) return;
    cursor = BigInt(next_cursor);
  }
}

/** Every payment of a selection, oldest first, in batches that may be empty. */
export function paymentBatches(
  source: PaymentSource,
  tenantId: string,
  selection: Selection,
): AsyncIterable<readonly Found[]> {
  return batchesOf(source, tenantId, selection, { limit: BATCH, columns: PAYMENT_COLUMNS });
}

/** The same, with no more of each than a total needs. */
export function summandBatches(
  source: PaymentSource,
  tenantId: string,
  filter: PaymentFilter,
): AsyncIterable<readonly { readonly payment: Summand }[]> {
  return batchesOf(source, tenantId, filter, { limit: SUMMED_BATCH, columns: SUMMAND_COLUMNS });
}

/** A page may be short and still have a next one. */
export async function findPayments(
  source: PaymentSource,
  tenantId: string,
  filter: PaymentFilter,
  { limit, order, cursor }: PageRequest,
): Promise<Page<Payment>> {
  const found: Found[] = [];
  let next = cursor?.toString() ?? null;
  for (let batches = 0; batches < MOST_BATCHES && found.length < limit; batches++) {
    const size = batches === 0 ? Math.min(limit, BATCH) : BATCH;
    const page = { limit: size, order, cursor: next === null ? undefined : BigInt(next) };
    const batch = await readBatch(source, tenantId, filter, page);
    found.push(...batch.items);
    next = batch.next_cursor;
    if (next === null) break;
  }
  return {
    items: found.slice(0, limit).map(({ payment }) => payment),
    next_cursor: found.length > limit ? (found[limit - 1]?.row.seq ?? null) : next,
  };
}

/** The payments of these commands, by command id. A command that pays nothing has no entry. */
export async function paymentsOf(
  source: Omit<PaymentSource, 'db'>,
  sql: Sql,
  tenantId: string,
  commandIds: readonly string[],
): Promise<Map<string, Payment>> {
  // `|| ''` keeps the planner on the command's index, here and in the columns.
  const rows = await sql.query<PaymentRow>(
    `SELECT ${PAYMENT_COLUMNS} FROM onceward.evidence r ${JOINS}
     WHERE r.tenant_id = $1 AND r.command_id = ANY($2) AND r.type || '' = 'effect.recorded'`,
    [tenantId, commandIds],
  );
  const found = await paymentsAmong(source, sql, tenantId, rows);
  return new Map(found.map(({ payment }) => [payment.command_id, payment]));
}

/** With the present names of who asked and who approved. */
export async function withNames(
  sql: Sql,
  tenantId: string,
  payments: readonly Payment[],
): Promise<Payment[]> {
  const ids = payments.flatMap(({ asked_by, approved_by }) => [asked_by.id, approved_by?.id]);
  const rows = await sql.query<Party>(
    `SELECT a.id, coalesce(m.name, a.name) AS name FROM onceward.actors a
     LEFT JOIN onceward.actors m ON m.tenant_id = a.tenant_id AND m.id = a.merged_into
     WHERE a.tenant_id = $1 AND a.id = ANY($2)`,
    [tenantId, [...new Set(ids)].filter(Boolean)],
  );
  const parties = new Map(rows.map((party) => [party.id, party]));
  return payments.map((payment) => ({
    ...payment,
    asked_by: parties.get(payment.asked_by.id) ?? payment.asked_by,
    approved_by: parties.get(payment.approved_by?.id ?? '') ?? payment.approved_by,
  }));
}
