// Holds the effect ledger against the bank's payments.
import { groupBy } from './group.ts';
import type { Observations, Payment } from './observations.ts';
import { fitsLedger, type PendingPayment } from './pending.ts';
import type { EffectRow } from './tables.ts';

type Fits = (pending: PendingPayment, state: string, reason: string | null) => boolean;

export function* checkLedger(
  ledger: readonly EffectRow[],
  { payments, changes: changesById }: Observations,
  fits: Fits = fitsLedger,
): Generator<string> {
  const madeFor = groupBy(payments, ({ reference }) => reference);
  for (const { id, state, reason, attention } of ledger) {
    const made = madeFor(id);
    const [payment] = made;
    const changes = payment && changesById.get(payment.id);
    if (changes && !fits({ payment, changes }, state, reason))
      yield `untrue: the effect ${id} is ${state} (${String(reason)}) after ${JSON.stringify(changes)}`;
    const expected = made.length !== 1 ? 'failed' : changes ? state : 'succeeded';
    const isTrue = state === 'unknown' ? attention !== null : state === expected;
    if (!isTrue)
      yield `untrue: the effect ${id} is ${state}, and the bank made it ${made.length} times`;
  }
}

export function notOnLedger(ledger: readonly EffectRow[], payments: readonly Payment[]): Payment[] {
  const ids = new Set(ledger.map(({ id }) => id));
  return payments.filter(({ reference }) => !ids.has(reference));
}
