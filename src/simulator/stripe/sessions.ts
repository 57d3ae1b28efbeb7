import { z } from 'zod';
import type { Answer } from '../faults.ts';
import {
  checkoutOf,
  newObjectFields,
  secondsOf,
  type Account,
  type PaymentIntent,
  type Session,
} from './account.ts';
import { find, InvalidRequestError, stripeError } from './errors.ts';
import { addIntent, attempt, cancel, finishIntent, withCharge } from './intents.ts';
import { page, Paging } from './list.ts';
import { checkCustomer, checkPayable, Currency, Metadata, Positive, read } from './params.ts';

const SHORTEST_LIFE = 30 * 60;
const LONGEST_LIFE = 24 * 60 * 60;

const Item = z.strictObject({
  quantity: Positive,
  price_data: z.strictObject({
    currency: Currency,
    unit_amount: Positive,
    product_data: z.strictObject({ name: z.string().min(1) }),
  }),
});
const Create = z.strictObject({
  mode: z.literal('payment'),
  line_items: z.record(z.string(), Item),
  success_url: z.url(),
  cancel_url: z.url().optional(),
  customer: z.string().optional(),
  client_reference_id: z.string().max(200).optional(),
  expires_at: Positive.optional(),
  metadata: Metadata,
  payment_intent_data: z
    .strictObject({ description: z.string().optional(), metadata: Metadata })
    .optional(),
  allowed_payment_method_types: z.record(z.string(), z.string()).optional(),
});
const Retrieve = z.strictObject({
  expand: z
    .record(z.string(), z.enum(['payment_intent', 'payment_intent.latest_charge']))
    .optional(),
});

export function createSession(account: Account, form: unknown): Answer {
  const params = read(Create, form);
  const items = Object.values(params.line_items);
  const [currency = '', other] = new Set(items.map(({ price_data }) => price_data.currency));
  if (other)
    throw new InvalidRequestError(400, 'All items need one currency.', { param: 'line_items' });
  const total = items.reduce((sum, item) => sum + item.quantity * item.price_data.unit_amount, 0);
  checkPayable(total, currency);
  checkCustomer(params.customer);

  const fields = newObjectFields(account, 'checkout.session');
  const { expires_at = fields.created + LONGEST_LIFE } = params;
  const life = expires_at - fields.created;
  if (life < SHORTEST_LIFE || life > LONGEST_LIFE) {
    const message = 'expires_at must be 30 minutes to 24 hours after creation.';
    throw new InvalidRequestError(400, message, { param: 'expires_at' });
  }
  const session: Session = {
    ...fields,
    mode: 'payment',
    amount_total: total,
    currency,
    client_reference_id: params.client_reference_id ?? null,
    customer: params.customer ?? null,
    metadata: params.metadata,
    success_url: params.success_url,
    expires_at,
    status: 'open',
    payment_status: 'unpaid',
    payment_intent: null,
    url: account.pageOf(fields.id),
  };
  const { description = null, metadata = {} } = params.payment_intent_data ?? {};
  const methods = params.allowed_payment_method_types;
  account.checkouts.set(session.id, {
    session,
    items: items.map(({ price_data }) => price_data.product_data.name),
    intentData: { description, metadata },
    ...(methods && { methods: Object.values(methods) }),
  });
  return { status: 200, body: session };
}

export function intentOf(account: Account, session: Session): PaymentIntent | undefined {
  return account.intents.get(session.payment_intent ?? '');
}

export function retrieveSession(account: Account, form: unknown, id: string): Answer {
  const { session } = find(account.checkouts, id);
  const expand = Object.values(read(Retrieve, form).expand ?? {});
  const intent = intentOf(account, session);
  if (!intent || expand.length === 0) return { status: 200, body: session };
  const isDeep = expand.includes('payment_intent.latest_charge');
  return {
    status: 200,
    body: { ...session, payment_intent: isDeep ? withCharge(account, intent) : intent },
  };
}

export function listSessions(account: Account, form: unknown): Answer {
  const all = [...account.checkouts.values()].map(({ session }) => session);
  return page('/v1/checkout/sessions', all, read(Paging, form));
}

export function expireSession(account: Account, _form: unknown, id: string): Answer {
  const { session } = find(account.checkouts, id);
  if (session.status !== 'open')
    return stripeError(400, `Cannot expire: its status is ${session.status}.`);
  expire(account, session);
  return { status: 200, body: session };
}

export function expire(account: Account, session: Session): void {
  const intent = intentOf(account, session);
  if (intent) cancel(account, intent, 'automatic');
  session.status = 'expired';
  session.url = null;
  account.emit('checkout.session.expired', session);
}

export function expireOverdue(account: Account): void {
  const now = secondsOf(account.now);
  for (const { session } of account.checkouts.values())
    if (session.status === 'open' && session.expires_at <= now) expire(account, session);
}

/** A decline leaves the session open, and a delayed method completes it unpaid. */
function follow(account: Account, session: Session, { status }: PaymentIntent): void {
  if (status === 'succeeded') session.payment_status = 'paid';
  if (session.status === 'complete') {
    const ending = status === 'succeeded' ? 'succeeded' : 'failed';
    account.emit(`checkout.session.async_payment_${ending}`, session);
  } else if (status === 'succeeded' || status === 'processing') {
    session.status = 'complete';
    session.url = null;
    account.emit('checkout.session.completed', session);
  }
}

export function paySession(account: Account, id: string, method: string): void {
  expireOverdue(account);
  const { session, intentData } = find(account.checkouts, id);
  if (session.status !== 'open') throw new Error(`${id} is ${session.status}, not open.`);
  const { amount_total: amount, currency, customer } = session;
  const intent =
    intentOf(account, session) ??
    addIntent(account, { amount, currency, customer, payment_method: null, ...intentData });
  session.payment_intent = intent.id;
  attempt(account, intent, { payment_method: method });
  follow(account, session, intent);
}

/** Ends a PaymentIntent's wait, and brings its session in line if it has one. */
export function finishPayment(account: Account, id: string, succeeded: boolean): void {
  const intent = find(account.intents, id);
  finishIntent(account, intent, succeeded);
  const checkout = checkoutOf(account, intent);
  if (checkout) follow(account, checkout.session, intent);
}
