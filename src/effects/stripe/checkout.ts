import type Stripe from 'stripe';
import type { Money } from '../../values/money.ts';
import { MINUTE, SECOND } from '../../values/time.ts';
import type {
  Attempt,
  CallAnswer,
  Finding,
  Inquiry,
  LookupAnswer,
  OperationWithLookup,
  ProviderCall,
} from '../provider.ts';
import { NO_SUCH_AMOUNT, stripeAmount } from './amount.ts';
import { askStripe, NO_ANSWER, tryStripe } from './client.ts';
import { unlessChargedBack } from './disputes.ts';
import { isPastKeyLife, knownId, ownOf, sinceAsked } from './search.ts';

export type StripeCheckout = {
  readonly amount: Money;
  /** What the payer is told that they pay for. */
  readonly description: string;
  /** Where the payer's browser goes once they have paid. */
  readonly successUrl: string;
  /** How long the link lasts from when it is made: 30 to 1440, which is the default. */
  readonly expiresInMinutes?: number;
  /** Or an ISO 8601 time. Stripe refuses one that is not 30 minutes to 24 hours after the call arrives. */
  readonly expiresAt?: string;
  /** Offers only these, such as `['card']`. A bank debit can keep a payment undecided for days. */
  readonly paymentMethods?: readonly string[];
  readonly customer?: string;
};

type Session = Stripe.Checkout.Session;

const FAILED_INTENTS = ['requires_payment_method', 'canceled'];
const LIFE_MINUTES = { least: 30, most: 1440 };
/** Stripe counts from when the request arrives, by its own clock. */
const SPARE_MINUTES = 2;

/** Undefined unless the session was read with its payment expanded. */
function intentOf({ payment_intent: intent }: Session): Stripe.PaymentIntent | undefined {
  return typeof intent === 'object' && intent ? intent : undefined;
}

function findingOf(session: Session): Finding {
  const { id, status, payment_status, url } = session;
  const intent = intentOf(session);
  const payment = intent?.id ?? null;
  // A session's events carry the effect's id. A dispute's name only the PaymentIntent.
  const about = { result: { id, status, payment, url }, reference: payment ?? id };
  if (payment_status === 'paid') return { kind: 'succeeded', ...about };
  // A card that was declined on the page ends nothing, since the payer can try another.
  if (status === 'open') return { kind: 'pending', waitsFor: 'payer', ...about };
  if (status === 'expired') return { kind: 'refused', reason: 'link_expired', ...about };
  if (status !== 'complete' || payment_status !== 'unpaid') return NO_ANSWER;
  // A delayed method leaves the session the same whether it is under way or has failed.
  return FAILED_INTENTS.includes(intent?.status ?? '')
    ? { kind: 'refused', reason: 'delayed_payment_failed', ...about }
    : { kind: 'pending', waitsFor: 'provider', ...about };
}

async function read(call: ProviderCall<StripeCheckout>, id: string): Promise<Finding> {
  const session = await tryStripe(call, (stripe) =>
    stripe.checkout.sessions.retrieve(id, { expand: ['payment_intent.latest_charge'] }),
  );
  if (!session) return NO_ANSWER;
  const [finding, intent] = [findingOf(session), intentOf(session)];
  return finding.kind === 'succeeded' && intent
    ? unlessChargedBack(call, intent, finding)
    : finding;
}

/**
 * The id of the effect's session, or null if it has none. There can be a second if a restore outlasted
 * the key, and then the one that was paid counts. Undefined if the list could not be read.
 */
function search(call: ProviderCall<StripeCheckout>): Promise<string | null | undefined> {
  return tryStripe(call, async (stripe) => {
    const own = await ownOf(call, stripe.checkout.sessions.list(sinceAsked(call)));
    return (own.find(({ status }) => status === 'complete') ?? own[0])?.id ?? null;
  });
}

/** Nothing here depends on the clock or the attempt: a resend must be the same request. */
function paramsOf(
  { effectId, request }: Attempt<StripeCheckout>,
  amount: number,
  expires_at: number | undefined,
): Stripe.Checkout.SessionCreateParams {
  const { description, successUrl: success_url, customer, paymentMethods } = request;
  const currency = request.amount.currency.toLowerCase();
  const metadata = { effect_id: effectId };
  return {
    mode: 'payment',
    line_items: [
      {
        quantity: 1,
        price_data: { currency, unit_amount: amount, product_data: { name: description } },
      },
    ],
    success_url,
    customer,
    expires_at,
    allowed_payment_method_types: paymentMethods && [...paymentMethods],
    metadata,
    payment_intent_data: { description, metadata },
  };
}

/** In seconds, as Stripe takes it. Undefined for Stripe's own 24 hours, and NaN if the request is wrong. */
async function expiryOf(attempt: Attempt<StripeCheckout>): Promise<number | undefined> {
  const { request, memo, freshAt, askedAt } = attempt;
  const { expiresAt, expiresInMinutes: minutes } = request;
  if (minutes === undefined)
    return expiresAt === undefined ? undefined : Math.floor(Date.parse(expiresAt) / SECOND);
  const fits = minutes >= LIFE_MINUTES.least && minutes <= LIFE_MINUTES.most;
  if (!fits || !Number.isInteger(minutes) || expiresAt !== undefined) return NaN;
  if (minutes + 2 * SPARE_MINUTES > LIFE_MINUTES.most) return undefined;
  if (!freshAt && typeof memo === 'number') return memo;
  const ends = (freshAt ?? askedAt).getTime() + (minutes + SPARE_MINUTES) * MINUTE;
  const expiry = Math.floor(ends / SECOND);
  await attempt.remember(expiry);
  return expiry;
}

async function call(attempt: Attempt<StripeCheckout>): Promise<CallAnswer> {
  const { effectId, request } = attempt;
  const amount = stripeAmount(request.amount);
  if (amount === undefined) return NO_SUCH_AMOUNT;
  const expiry = await expiryOf(attempt);
  if (Number.isNaN(expiry)) {
    const param = request.expiresInMinutes === undefined ? 'expiresAt' : 'expiresInMinutes';
    return { kind: 'refused', reason: 'bad_argument', result: { param } };
  }

  const made = await askStripe(attempt, (stripe) =>
    stripe.checkout.sessions.create(paramsOf(attempt, amount, expiry), {
      idempotencyKey: effectId,
    }),
  );
  if (made.kind !== 'answered') return made;
  const id = isPastKeyLife(attempt, made.value) ? await search(attempt) : made.value.id;
  if (typeof id !== 'string') return NO_ANSWER;
  return made.replayed || id !== made.value.id ? read(attempt, id) : findingOf(made.value);
}

async function lookup(inquiry: Inquiry<StripeCheckout>): Promise<LookupAnswer> {
  const id = knownId(inquiry) ?? (await search(inquiry));
  if (id === undefined) return NO_ANSWER;
  if (id === null) return { kind: 'not_found' };
  const finding = await read(inquiry, id);
  const isOpen = finding.kind === 'pending' && finding.waitsFor === 'payer';
  if (!isOpen || !inquiry.givenUp) return finding;
  // Stripe refuses this if the payer has just won, so only a new reading says how it ended.
  await tryStripe(inquiry, (stripe) => stripe.checkout.sessions.expire(id));
  return read(inquiry, id);
}

/** Makes a link to a Checkout page, and waits until it is paid or has expired. */
export const stripeCheckout: OperationWithLookup<StripeCheckout> = {
  direction: 'in',
  findsWithoutMemo: true,
  call,
  lookup,
};
