import { randomBytes } from 'node:crypto';
import type { Clock } from '../server.ts';

type Base = {
  readonly id: string;
  readonly object: string;
  readonly created: number;
  readonly amount: number;
  readonly currency: string;
  readonly metadata: Readonly<Record<string, string>>;
};

export type PaymentIntent = Base & {
  readonly customer: string | null;
  readonly description: string | null;
  status:
    | 'requires_payment_method'
    | 'requires_confirmation'
    | 'requires_action'
    | 'processing'
    | 'succeeded'
    | 'canceled';
  amount_received: number;
  payment_method: string | null;
  latest_charge: string | null;
  last_payment_error: object | null;
  cancellation_reason: string | null;
  next_action: { type: 'redirect_to_url'; redirect_to_url: { url: string } } | null;
};

export type Charge = Base & {
  readonly customer: string | null;
  readonly payment_intent: string;
  readonly payment_method: string;
  status: 'pending' | 'succeeded' | 'failed';
  amount_refunded: number;
  refunded: boolean;
  disputed: boolean;
};

export type Refund = Base & {
  readonly charge: string;
  readonly payment_intent: string;
  readonly reason: string | null;
  status: 'pending' | 'requires_action' | 'succeeded' | 'failed' | 'canceled';
  failure_reason?: string;
};

export type Dispute = Base & {
  readonly charge: string;
  readonly payment_intent: string;
  status: 'warning_needs_response' | 'warning_closed' | 'needs_response' | 'won' | 'lost';
};

export type Session = Omit<Base, 'amount'> & {
  readonly mode: 'payment';
  readonly amount_total: number;
  readonly client_reference_id: string | null;
  readonly customer: string | null;
  readonly success_url: string;
  readonly expires_at: number;
  status: 'open' | 'complete' | 'expired';
  payment_status: 'unpaid' | 'paid';
  /** Made when the payer first tries to pay. */
  payment_intent: string | null;
  url: string | null;
};

/** A session, with what the API does not show of it. */
export type Checkout = {
  readonly session: Session;
  readonly items: readonly string[];
  readonly intentData: Pick<PaymentIntent, 'description' | 'metadata'>;
  /** The only ways to pay that its page offers. */
  readonly methods?: readonly string[];
};

/** Everything that one Stripe account holds, oldest first. */
export type Account = {
  readonly now: Clock;
  /** Makes a webhook event of the object as it is now. */
  readonly emit: (type: string, object: object) => void;
  /** The address of the page where a payer acts on a session or a PaymentIntent. */
  readonly pageOf: (id: string) => string;
  readonly intents: Map<string, PaymentIntent>;
  /** Every attempt to pay; `paid` has those that took money. */
  readonly charges: Map<string, Charge>;
  readonly paid: Charge[];
  readonly refunds: Refund[];
  readonly disputes: Dispute[];
  readonly checkouts: Map<string, Checkout>;
};

const PREFIXES = {
  payment_intent: 'pi',
  charge: 'ch',
  refund: 're',
  dispute: 'du',
  'checkout.session': 'cs_test',
  event: 'evt',
};

export function secondsOf(now: Clock): number {
  return Math.floor(now().getTime() / 1000);
}

export function newObjectFields(
  { now }: Pick<Account, 'now'>,
  object: keyof typeof PREFIXES,
): Pick<Base, 'id' | 'object' | 'created'> {
  const id = `${PREFIXES[object]}_${randomBytes(12).toString('hex')}`;
  return { id, object, created: secondsOf(now) };
}

export function checkoutOf(account: Account, intent: PaymentIntent): Checkout | undefined {
  return [...account.checkouts.values()].find(
    ({ session }) => session.payment_intent === intent.id,
  );
}

export function byId<T extends { readonly id: string }>(objects: readonly T[]): Map<string, T> {
  return new Map(objects.map((object) => [object.id, object]));
}
