// From payments to the rows of a sheet.
import type { Engine } from '../../../engine/command/work.ts';
import { saltOf } from '../../../evidence/payment-digests.ts';
import type { RowBatches } from '../../../sheets/write.ts';
import { toDecimal } from '../../../values/money.ts';
import { wallClockAt } from '../../../values/time-zone.ts';
import type { Payment, PaymentFilter } from '../payment.ts';
import { paymentBatches, withNames, type Found } from '../query.ts';
import { COLUMNS, SALT, writeCoverage, type ColumnName } from './columns.ts';
import { openingOf } from './opening.ts';

export interface SheetRequest {
  readonly tenantId: string;
  readonly timeZone: string;
  readonly filter: PaymentFilter;
  /** What the reader may see besides the ledger. */
  readonly mayRead: { readonly people: boolean; readonly commands: boolean };
}

const NO_AMOUNT: Partial<Record<Payment['source'], string>> = {
  several: 'Its command has several amounts',
  none: 'Its command names no amount',
  erased: 'Erased along with a person',
};

/** `2026-12-21T14:30:05-03:00` */
export function localTime(timeZone: string, at: Date): string {
  const { date, time, offset } = wallClockAt(timeZone, at.getTime());
  return `${date}T${time}${at.toISOString().slice(16, 19)}${offset}`;
}

function noteOf({ source, undone, attention }: Payment): string {
  return [NO_AMOUNT[source], undone && 'Undone', attention && `Needs attention: ${attention}`]
    .filter(Boolean)
    .join('; ');
}

function proofOf({ payment, row }: Found, { mayRead }: SheetRequest): string | null {
  if (row.erased) return null;
  if (row.recorded.payment_digest) return SALT + saltOf(payment.effect_id, row.request);
  return mayRead.commands ? openingOf(row, payment.source) : null;
}

function cellsOf(found: Found, request: SheetRequest, covers: string): (string | null)[] {
  const { payment } = found;
  const { amount, asked_by, approved_by } = payment;
  const time = localTime(request.timeZone, payment.at);
  const cells: Record<ColumnName, string | null> = {
    ...payment,
    date: time.slice(0, 10),
    time,
    amount: amount && toDecimal(amount),
    currency: amount?.currency ?? null,
    asked_by: asked_by.name,
    approved_by: approved_by?.name ?? null,
    note: noteOf(payment),
    asked_by_id: asked_by.id,
    approved_by_id: approved_by?.id ?? null,
    proof: proofOf(found, request),
    covers,
  };
  return COLUMNS.map(({ name }) => cells[name]);
}

/** The log's size, once it holds every record that was committed when this began. */
async function sealedSize({ db, sealer }: Engine, tenantId: string): Promise<number> {
  const waiting = async (): Promise<{ first: string | null; last: string | null } | undefined> => {
    const text = `SELECT min(seq) AS first, max(seq) AS last FROM onceward.unsealed WHERE tenant_id = $1`;
    return (await db.query<{ first: string | null; last: string | null }>(text, [tenantId]))[0];
  };
  const last = Number((await waiting())?.last ?? 0);
  while (Number((await waiting())?.first ?? Infinity) <= last) await sealer.seal(tenantId);
  return (await sealer.head(tenantId)).size;
}

/**
 * The sheet is tied to a size of the log, and not to a time, since records commit in any order.
 * That is what tells a missing row from a payment that was made during the download.
 */
export async function sheetRows(engine: Engine, request: SheetRequest): Promise<RowBatches> {
  const { tenantId, timeZone, filter, mayRead } = request;
  const coverage = { ...filter, timeZone, logSize: await sealedSize(engine, tenantId) };
  const covers = writeCoverage(coverage);
  async function* batches(): AsyncGenerator<(string | null)[][]> {
    for await (const batch of paymentBatches(engine, tenantId, coverage)) {
      const payments = batch.map(({ payment }) => payment);
      const named = mayRead.people ? await withNames(engine.db, tenantId, payments) : payments;
      yield batch.map(({ row, payment }, index) =>
        cellsOf({ row, payment: named[index] ?? payment }, request, covers),
      );
    }
  }
  return batches();
}
