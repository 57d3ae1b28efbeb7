import type Stripe from 'stripe';
import { valueAt } from '../../values/json.ts';
import type { Money } from '../../values/money.ts';
import type { Finding, Inquiry, OperationWithLookup, ProviderCall } from '../provider.ts';
import { NO_SUCH_AMOUNT, stripeAmount } from './amount.ts';
import { askStripe, NO_ANSWER, tryStripe } from './client.ts';
import { knownId, ownOf } from './search.ts';

export type StripeRefund = {
  /** The id of a PaymentIntent (`pi_…`), a charge (`ch_…`) or a Checkout Session (`cs_…`). */
  readonly payment: string;
  /** Leave out to refund all that is left. */
  readonly amount?: Money;
};

type Payment = { payment_intent: string } | { charge: string };

const NOT_PAID = {
  kind: 'refused',
  result: { message: 'The Checkout Session has no payment' },
} as const;

function findingOf({ id, status, failure_reason }: Stripe.Refund): Finding {
  const about = {
    result: { id, status, ...(failure_reason && { failure_reason }) },
    reference: id,
  };
  if (status === 'succeeded') return { kind: 'succeeded', ...about };
  if (status === 'failed' || status === 'canceled') return { kind: 'refused', ...about };
  // For `requires_action`, Stripe itself asks the customer for their bank details.
  return status === 'pending' || status === 'requires_action'
    ? { kind: 'pending', waitsFor: 'provider', ...about }
    : NO_ANSWER;
}

/** Null for a session that nobody has paid. */
async function paymentOf(stripe: Stripe, { payment }: StripeRefund): Promise<Payment | null> {
  if (payment.startsWith('pi_')) return { payment_intent: payment };
  if (!payment.startsWith('cs_')) return { charge: payment };
  const { id, payment_intent } = await stripe.checkout.sessions.retrieve(payment);
  if (id !== payment) throw new TypeError('The answer is not the Checkout Session');
  return typeof payment_intent === 'string' ? { payment_intent } : null;
}

async function readAgain(call: ProviderCall<StripeRefund>, id: string): Promise<Finding> {
  const refund = await tryStripe(call, (stripe) => stripe.refunds.retrieve(id));
  return refund ? findingOf(refund) : NO_ANSWER;
}

/** Refunds have no search, so those of the payment are paged through. Null if it has none of ours. */
async function find(stripe: Stripe, inquiry: Inquiry<StripeRefund>): Promise<Stripe.Refund | null> {
  const id = knownId(inquiry);
  if (id) return stripe.refunds.retrieve(id);
  const payment = await paymentOf(stripe, inquiry.request);
  if (!payment) return null;
  const [own] = await ownOf(inquiry, stripe.refunds.list({ ...payment, limit: 100 }));
  return own ?? null;
}

/** Refunds part or all of a payment. */
export const stripeRefund: OperationWithLookup<StripeRefund> = {
  direction: 'out',
  findsWithoutMemo: true,

  async call(attempt) {
    const { effectId, request } = attempt;
    const amount = request.amount && stripeAmount(request.amount);
    if (request.amount && amount === undefined) return NO_SUCH_AMOUNT;
    const payment = await askStripe(attempt, (stripe) => paymentOf(stripe, request));
    if (payment.kind === 'unknown') return { ...payment, kind: 'unsent' };
    if (payment.kind !== 'answered') return payment;
    if (!payment.value) return NOT_PAID;

    const params = { ...payment.value, amount, metadata: { effect_id: effectId } };
    const made = await askStripe(attempt, (stripe) =>
      stripe.refunds.create(params, { idempotencyKey: effectId }),
    );
    if (made.kind !== 'answered') return made;
    return made.replayed ? readAgain(attempt, made.value.id) : findingOf(made.value);
  },

  async lookup(inquiry) {
    const refund = await tryStripe(inquiry, (stripe) => find(stripe, inquiry));
    if (refund === undefined) return NO_ANSWER;
    if (refund === null) return { kind: 'not_found' };
    if (inquiry.givenUp && refund.status === 'requires_action') {
      await tryStripe(inquiry, (stripe) => stripe.refunds.cancel(refund.id));
      return readAgain(inquiry, refund.id);
    }
    const finding = findingOf(refund);
    // A refund can fail up to 30 days after it succeeded, and its money returns to the business.
    const hadSucceeded = valueAt(inquiry.result, ['status']) === 'succeeded';
    return finding.kind === 'refused' && hadSucceeded
      ? { ...finding, reason: 'reversed' }
      : finding;
  },
};
