import type Stripe from 'stripe';
import type { Money } from '../../values/money.ts';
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

export type StripeCharge = {
  readonly amount: Money;
  readonly customer: string;
  /** One that the customer has saved for use without them present. */
  readonly paymentMethod: string;
  readonly description?: string;
};

type Intent = Stripe.PaymentIntent;

const NOT_MADE = { kind: 'unsent', reason: 'intent_not_made' } as const;

/** A 200 is not final: only the status says what became of the money. */
function findingOf({
  id,
  status,
  last_payment_error: error,
  next_action: action,
}: Intent): Finding {
  const about = { result: { id, status }, reference: id };
  if (status === 'succeeded') return { kind: 'succeeded', ...about };
  if (status === 'processing') return { kind: 'pending', waitsFor: 'provider', ...about };
  if (status === 'requires_action') {
    const url = action?.redirect_to_url?.url ?? null;
    return { kind: 'pending', waitsFor: 'payer', ...about, result: { id, status, url } };
  }
  if (status === 'canceled') return { kind: 'refused', ...about };
  if (status === 'requires_payment_method' && error)
    return { kind: 'refused', reason: 'card_declined', ...about };
  return { kind: 'unknown', reason: 'not_confirmed' };
}

function isUnconfirmed(intent: Intent): boolean {
  return findingOf(intent).kind === 'unknown';
}

/** Each attempt may have made an intent. The one that got furthest speaks for the effect. */
function furthest(intents: readonly Intent[]): Intent | undefined {
  const first = (status: Intent['status']): Intent | undefined =>
    intents.find((intent) => intent.status === status);
  return (
    first('succeeded') ??
    first('processing') ??
    first('requires_action') ??
    intents.find((intent) => !isUnconfirmed(intent))
  );
}

async function listIntents(call: ProviderCall<StripeCharge>): Promise<Intent[] | undefined> {
  const list = (filter: object) => (stripe: Stripe) =>
    ownOf(call, stripe.paymentIntents.list({ ...sinceAsked(call), ...filter }));
  const listed = await askStripe(call, list({ customer: call.request.customer }));
  if (listed.kind === 'answered') return listed.value;
  // Stripe may no longer know the customer, and still hold their payment.
  return listed.kind === 'refused' ? tryStripe(call, list({})) : undefined;
}

function retrieve(call: ProviderCall<StripeCharge>, id: string): Promise<Intent | undefined> {
  return tryStripe(call, (stripe) =>
    stripe.paymentIntents.retrieve(id, { expand: ['latest_charge'] }),
  );
}

/** What an intent that was retrieved says now. */
function current(call: ProviderCall<StripeCharge>, intent: Intent): Finding | Promise<Finding> {
  const finding = findingOf(intent);
  return finding.kind === 'succeeded' ? unlessChargedBack(call, intent, finding) : finding;
}

async function readAgain(call: ProviderCall<StripeCharge>, id: string): Promise<Finding> {
  const intent = await retrieve(call, id);
  return intent ? current(call, intent) : NO_ANSWER;
}

/** Gives `answer` only once every intent is cancelled, so that none can be paid afterwards. */
async function afterCancelling(
  inquiry: Inquiry<StripeCharge>,
  intents: readonly Intent[],
  answer: LookupAnswer,
): Promise<LookupAnswer> {
  for (const { id, status } of intents) {
    if (status === 'canceled') continue;
    const cancelled = await tryStripe(inquiry, (stripe) => stripe.paymentIntents.cancel(id));
    if (cancelled?.status === 'canceled') continue;
    // The payer, or a confirmation that Stripe sat on, may have come first.
    const now = await readAgain(inquiry, id);
    return now.kind === 'refused' && now.reason !== 'reversed' ? NO_ANSWER : now;
  }
  return answer;
}

async function lookup(inquiry: Inquiry<StripeCharge>): Promise<LookupAnswer> {
  const closes = inquiry.final || inquiry.givenUp;
  const id = knownId(inquiry);
  const known = id === undefined ? undefined : await retrieve(inquiry, id);
  if (id !== undefined && !known) return NO_ANSWER;

  // An intent that nobody has confirmed says nothing of those that other attempts made.
  const isConclusive = known && !isUnconfirmed(known) && known.status !== 'canceled';
  const listed = isConclusive ? [] : await listIntents(inquiry);
  if (!listed) return NO_ANSWER;
  const intents = known ? [known, ...listed.filter((other) => other.id !== id)] : listed;
  const intent = furthest(intents);
  if (!intent) return afterCancelling(inquiry, closes ? intents : [], { kind: 'not_found' });

  const finding = findingOf(intent);
  if (finding.kind === 'refused') return afterCancelling(inquiry, intents, finding);
  if (intent.status === 'requires_action' && closes) {
    const result = { id: intent.id, status: 'canceled' };
    const lapsed = {
      kind: 'refused',
      reason: 'payer_timed_out',
      result,
      reference: intent.id,
    } as const;
    return afterCancelling(inquiry, intents, lapsed);
  }
  return intent === known ? current(inquiry, intent) : readAgain(inquiry, intent.id);
}

/** The id of the intent to confirm, or else the attempt's answer. */
async function makeIntent(
  attempt: Attempt<StripeCharge>,
  amount: number,
): Promise<string | CallAnswer> {
  const { effectId, request, number } = attempt;
  const params = {
    amount,
    currency: request.amount.currency.toLowerCase(),
    customer: request.customer,
    payment_method: request.paymentMethod,
    description: request.description,
    metadata: { effect_id: effectId },
  };
  // A key for each attempt, or a cached 500 would block them all. An orphan is never confirmed.
  const made = await askStripe(attempt, (stripe) =>
    stripe.paymentIntents.create(params, { idempotencyKey: `${effectId}:create:${number}` }),
  );
  if (made.kind === 'refused' || made.kind === 'unsent') return made;
  if (made.kind === 'unknown' || typeof made.value.id !== 'string') return NOT_MADE;
  if (!isPastKeyLife(attempt, made.value)) return made.value.id;

  // All confirmations share one key, and so charge once, but only while Stripe remembers it.
  const intents = await listIntents(attempt);
  if (!intents) return NOT_MADE;
  const earlier = furthest(intents);
  return earlier ? readAgain(attempt, earlier.id) : made.value.id;
}

async function call(attempt: Attempt<StripeCharge>): Promise<CallAnswer> {
  const { effectId, request, memo } = attempt;
  const amount = stripeAmount(request.amount);
  if (amount === undefined) return NO_SUCH_AMOUNT;

  const id = typeof memo === 'string' ? memo : await makeIntent(attempt, amount);
  if (typeof id !== 'string') return id;
  if (id !== memo) await attempt.remember(id);
  const confirmed = await askStripe(attempt, (stripe) =>
    stripe.paymentIntents.confirm(id, { off_session: true }, { idempotencyKey: effectId }),
  );
  if (confirmed.kind === 'refused') return { ...confirmed, reference: id };
  if (confirmed.kind !== 'answered') return confirmed;
  return confirmed.replayed ? readAgain(attempt, id) : findingOf(confirmed.value);
}

/**
 * Charges a saved payment method. The PaymentIntent is made and remembered first, which moves no
 * money, and only then confirmed.
 */
export const stripeCharge: OperationWithLookup<StripeCharge> = {
  direction: 'in',
  findsWithoutMemo: true,
  call,
  lookup,
};
