// Sums of payments. Two are added only if nothing that is known of them says that they differ in kind.
// PostgreSQL cannot add them: an amount is in no column, but found by the rules of `payment-terms.ts`.
import { slices } from '../../scheduling/slices.ts';
import { toDecimal, type Direction } from '../../values/money.ts';
import { wallClockAt } from '../../values/time-zone.ts';
import { OUTCOMES, type PaymentOutcome, type Summand } from './payment.ts';

interface Kind {
  readonly currency: string;
  readonly direction: Direction | null;
  /** Set where the direction is not known: one command moves money one way, and two may not. */
  readonly command: string | null;
  readonly undo: boolean;
  readonly outcome: PaymentOutcome;
}

export interface Total extends Kind {
  readonly count: number;
  /** A plain decimal, since a sum may be too large for a number. */
  readonly amount: string;
}

export interface Totals {
  readonly totals: readonly Total[];
  readonly days: readonly (Total & { readonly day: string })[];
  /** How many payments are in no total. */
  readonly without_amount: number;
}

class Sums<Key extends Kind> {
  readonly #sums = new Map<string, { key: Key; count: number; minor: bigint }>();

  add(key: Key, minor: number): void {
    const name = Object.values({ ...key, outcome: OUTCOMES.indexOf(key.outcome) }).join(' ');
    const sum = this.#sums.get(name) ?? { key, count: 0, minor: 0n };
    this.#sums.set(name, { key, count: sum.count + 1, minor: sum.minor + BigInt(minor) });
  }

  sorted(): (Key & Total)[] {
    return [...this.#sums]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([, { key, count, minor }]) => ({
        ...key,
        count,
        amount: toDecimal({ currency: key.currency, minor }),
      }));
  }
}

export async function totalsOf(
  batches: AsyncIterable<readonly { readonly payment: Summand }[]>,
  timeZone: string,
): Promise<Totals> {
  const [totals, days] = [new Sums<Kind>(), new Sums<Kind & { day: string }>()];
  const giveWay = slices();
  let without_amount = 0;
  for await (const batch of batches)
    for (const { payment } of batch) {
      await giveWay();
      const { amount, direction, outcome } = payment;
      if (!amount) {
        without_amount++;
        continue;
      }
      const command = direction ? null : payment.command;
      const undo = payment.undo_of !== null;
      const kind = { currency: amount.currency, direction, command, undo, outcome };
      totals.add(kind, amount.minor);
      days.add({ day: wallClockAt(timeZone, payment.at.getTime()).date, ...kind }, amount.minor);
    }
  return { totals: totals.sorted(), days: days.sorted(), without_amount };
}
