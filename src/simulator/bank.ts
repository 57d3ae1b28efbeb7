import { z } from 'zod';
import { BankCallbacks, type Timing } from './bank/callbacks.ts';
import type { Answer, ReceivedRequest } from './faults.ts';
import { persistedState } from './persisted-state.ts';
import { DAY_MS, serve, systemClock, type Clock, type Server } from './server.ts';

export type Payment = {
  readonly id: string;
  readonly path: string;
  readonly reference: string;
  readonly to: string;
  readonly cents: number;
  /** Only a payment that was asked for with `pending: true`, or was reversed, has one. */
  status?: 'pending' | 'paid' | 'failed' | 'reversed';
};

export type Bank = Server & {
  /** Every POST that the bank acted on, in order, recalls and limits included. */
  readonly payments: readonly Payment[];
  /** The payouts and transfers whose money one payee has now. */
  paidTo(to: string): Payment[];
  readonly callbacks: BankCallbacks;
  /** Ends a pending payment, and resolves once its callback, if one goes out now, is answered. */
  finish(id: string, status: 'paid' | 'failed'): Promise<void>;
  /** Takes back a payment that was paid, and resolves likewise. */
  reverse(id: string): Promise<void>;
  /** The most POSTs that were in flight together. */
  readonly mostAtOnce: number;
};

const OPENING_CENTS = 100_000_00;

/** Which way each operation moves the balance. */
const DIRECTION = new Map([
  ['/payouts', -1],
  ['/transfers', -1],
  ['/recalls', 1],
  ['/limits', 0],
]);

const PaymentRequest = z.object({
  reference: z.string().min(1),
  to: z.string().min(1),
  cents: z.int().nonnegative(),
  pending: z.boolean().default(false),
});

const NOT_FOUND: Answer = { status: 404, body: { error: 'not found' } };
const refuse = (error: string): Answer => ({ status: 422, body: { error } });
const receipt = ({ path, ...body }: Payment): Answer => ({ status: 200, body });

const isPaid = ({ status = 'paid' }: Payment): boolean => status === 'paid';

/** Only `/transfers` honours `Idempotency-Key`; every other POST acts each time it is called. */
export async function startBank({
  now = systemClock,
  file,
  openingCents = OPENING_CENTS,
}: { now?: Clock; file?: string; openingCents?: number } = {}): Promise<Bank> {
  const { state, save } = persistedState(file, {
    payments: [] as Payment[],
    keys: new Map<string, { payment: Payment; expires: number }>(),
    balance: openingCents,
  });
  const { payments, keys } = state;
  const callbacks = new BankCallbacks(now);
  let inFlight = 0;

  const byId = new Map<string, Payment>();
  /** The first payment that was made at each path under each reference. */
  const byAddress = new Map<string, Payment>();
  function index(payment: Payment): void {
    const address = `${payment.path}/${payment.reference}`;
    byId.set(payment.id, payment);
    if (!byAddress.has(address)) byAddress.set(address, payment);
  }
  payments.forEach(index);

  function change(payment: Payment, status: Payment['status'], timing?: Timing): Promise<void> {
    payment.status = status;
    if (status !== 'paid') state.balance -= (DIRECTION.get(payment.path) ?? 0) * payment.cents;
    save();
    return callbacks.send(`payment.${String(status)}`, receipt(payment).body, timing);
  }

  function paymentThatIs(status: Payment['status'], id: string): Payment {
    const payment = byId.get(id);
    if (!payment || (payment.status ?? 'paid') !== status)
      throw new Error(`The bank has no ${String(status)} payment ${id}`);
    return payment;
  }

  /** `early` is given the callbacks that must arrive before the answer does. */
  function post({ path, headers, body }: ReceivedRequest, early: Promise<void>[]): Answer {
    const direction = DIRECTION.get(path);
    if (direction === undefined) return NOT_FOUND;
    const { data: wanted, error } = PaymentRequest.safeParse(body);
    if (!wanted) return refuse(z.prettifyError(error));

    const key = path === '/transfers' ? headers['idempotency-key'] : undefined;
    const first = key ? keys.get(key) : undefined;
    if (first && now().getTime() < first.expires) {
      const { reference, to, cents } = first.payment;
      const isSame = reference === wanted.reference && to === wanted.to && cents === wanted.cents;
      return isSame ? receipt(first.payment) : refuse('the key was used for another transfer');
    }

    if (direction !== 0 && wanted.cents === 0) return refuse('the amount must be above zero');
    if (direction < 0 && wanted.cents > state.balance) return refuse('insufficient funds');
    state.balance += direction * wanted.cents;
    const { pending, ...order } = wanted;
    const payment: Payment = { id: `BANK-${payments.length + 1}`, path, ...order };
    if (pending) payment.status = 'pending';
    payments.push(payment);
    index(payment);
    // A replay gives the first answer, not the present state.
    if (key) keys.set(key, { payment: { ...payment }, expires: now().getTime() + DAY_MS });
    save();
    const answer = receipt(payment);
    if (pending && callbacks.nextTiming() === 'early') early.push(change(payment, 'paid', 'early'));
    return answer;
  }

  function get({ path }: ReceivedRequest): Answer {
    if (path === '/balance') {
      return { status: 200, body: { balance: { currency: 'USD', minor: state.balance } } };
    }
    const [, kind = '', encoded = ''] = /^(\/payouts|\/transfers)\/([^/]+)$/.exec(path) ?? [];
    const found = byAddress.get(`${kind}/${decodeURIComponent(encoded)}`);
    return found ? receipt(found) : NOT_FOUND;
  }

  const server = await serve(async (request, faults) => {
    if (request.method !== 'POST') {
      return faults.run(request, () => (request.method === 'GET' ? get(request) : NOT_FOUND));
    }
    bank.mostAtOnce = Math.max(bank.mostAtOnce, ++inFlight);
    const early: Promise<void>[] = [];
    const answer = await faults.run(request, () => post(request, early)).finally(() => inFlight--);
    await Promise.all(early);
    return answer;
  });

  const bank = {
    ...server,
    payments,
    mostAtOnce: 0,
    paidTo: (to: string) =>
      payments.filter((p) => p.to === to && DIRECTION.get(p.path) === -1 && isPaid(p)),
    callbacks,
    finish: (id: string, status: 'paid' | 'failed') => change(paymentThatIs('pending', id), status),
    reverse: (id: string) => change(paymentThatIs('paid', id), 'reversed'),
    close: () => (callbacks.stop(), server.close()),
  };
  return bank;
}
