// Compares a provider's statement with the ledger. It changes nothing, and keeps nothing of the statement.
import type { PaymentSource } from '../reports/payments/query.ts';
import { loadPayments } from './ledger.ts';
import { onThread, type Inspection } from './report.ts';
import type { Unclear } from './statement/read.ts';

/** The bytes of a `Report`'s JSON, or what a person must answer first. */
export async function reconcile(
  source: PaymentSource,
  tenantId: string,
  bytes: Uint8Array,
  asked: Inspection,
): Promise<Uint8Array | Unclear> {
  const inspected = await onThread.inspect(tenantId, bytes, asked);
  if ('questions' in inspected) return inspected;
  const { ids, ...read } = inspected;
  const { provider, period, timeZone } = read;
  const payments = period
    ? await loadPayments(source, { tenantId, provider, timeZone, period, ids })
    : [];
  return onThread.write(tenantId, read, payments);
}
