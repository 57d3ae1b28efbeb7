// Simulated payers. They end the payments that the bank leaves pending, and the bank then calls back.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Bank, Payment, Timing } from '../../harness/stand-ins.ts';
import type { Change } from '../check/observations.ts';
import { randomStream } from '../random.ts';

// Both lists are taken in turn, so that a short run meets every entry. Their lengths have no common
// factor, so that a longer run meets every pair.
const FATES: readonly (readonly Change['status'][])[] = [
  ['paid', 'reversed'],
  ['paid'],
  ['failed'],
  ['paid', 'reversed'],
  [],
];
const TIMINGS: readonly Timing[] = [
  'prompt',
  'doubled',
  'late',
  'lost',
  'doubled',
  'late',
  'prompt',
];
const EARLY_EVERY = 6;
const RELEASE_EVERY_MS = 5000;

export class SimulatedPayers {
  /** What became of each payment that began as pending, by the bank's id, in order. */
  readonly changes = new Map<string, Change[]>();
  readonly #bank: Bank;
  readonly #seed: string;
  #active = 0;
  #callbacks = 0;
  #made = 0;
  #seen = 0;

  constructor(bank: Bank, seed: string) {
    this.#bank = bank;
    this.#seed = seed;
    bank.callbacks.timing = () => (++this.#made % EARLY_EVERY === 0 ? 'early' : 'prompt');
    setInterval(() => this.#takeNewPayments(), 100).unref();
    setInterval(() => void bank.callbacks.release(), RELEASE_EVERY_MS).unref();
  }

  /** Whether a payer has more to do, or a callback has yet to be accepted. */
  get isBusy(): boolean {
    this.#takeNewPayments();
    return this.#active + this.#bank.callbacks.waiting > 0;
  }

  /** Each change and each callback, by the name that the report prints. */
  events(): string[] {
    return [...this.changes.values()].flatMap((changes) =>
      changes.length === 0
        ? ['never paid']
        : changes.flatMap(({ status, callback }) => [status, `callback ${callback}`]),
    );
  }

  #takeNewPayments(): void {
    for (const payment of this.#bank.payments.slice(this.#seen))
      if (payment.status) void this.#play(payment);
    this.#seen = this.#bank.payments.length;
  }

  async #play({ id, to, status: first }: Payment): Promise<void> {
    const { callbacks } = this.#bank;
    const random = randomStream(this.#seed, `payer ${to}`);
    const fate = FATES[this.changes.size % FATES.length] ?? [];
    const isEarly = first === 'paid';
    const changes: Change[] = isEarly ? [{ status: 'paid', callback: 'early', at: 0 }] : [];
    this.changes.set(id, changes);
    this.#active++;
    for (const status of isEarly ? fate.slice(1) : fate) {
      await sleep(random.between(0, 6000));
      const callback = TIMINGS[this.#callbacks++ % TIMINGS.length] ?? 'prompt';
      changes.push({ status, callback, at: performance.now() });
      // The bank reads the timing before either call returns.
      const forNewPayments = callbacks.timing;
      callbacks.timing = callback;
      void (status === 'reversed' ? this.#bank.reverse(id) : this.#bank.finish(id, status));
      callbacks.timing = forNewPayments;
    }
    this.#active--;
  }
}
