// The Stripe operations on their own, over HTTP.
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { afterEach, beforeEach, describe, expect, test } from '@jest/globals';
import type { Json } from '../../src/values/json.ts';
import Client from 'stripe';
import { createExpressApp } from 'stripe-stateful-mock';
import { stripeCharge, stripeCheckout, stripeRefund, type Money } from '../../src/index.ts';
import { startStripe, stripeError, type Stripe } from '../../src/simulator/stripe.ts';
import { DAY, HOUR } from '../../src/values/time.ts';
import { cut, delayed, held, isGet, isPost, losesAnswer } from '../support/faults.ts';
import { contactWith } from '../support/operations.ts';

const NO_ANSWER = { kind: 'unknown', reason: 'no_clear_answer' };
const KEY = 'sk_test_key';
let stripe: Stripe;
let offset: number;
beforeEach(async () => {
  offset = 0;
  stripe = await startStripe({ secretKey: KEY, now: () => new Date(Date.now() + offset) });
});
afterEach(() => stripe.close());

const usd = (minor: number): Money => ({ currency: 'USD', minor });

const contact = <Request>(request: Request, url = stripe.url) =>
  contactWith({ url, token: KEY }, request);

const charge = (amount: Money = usd(700), paymentMethod = 'pm_card_visa') =>
  contact({ amount, customer: 'cus_1', paymentMethod });
const checkout = (changes = {}) =>
  contact({
    amount: usd(700),
    description: 'ORD-1',
    successUrl: 'https://shop.example/',
    ...changes,
  });
const ending = (end: string) => (request) => isPost(request) && request.path.endsWith(end);

/** The effect as a backup from before its first attempt has it. */
const restored = <Effect extends ReturnType<typeof contact>>(effect: Effect) => {
  const forgotten = { ...effect, memo: null, number: 1, restored: true };
  forgotten.remember = async (memo) => void (forgotten.memo = memo);
  return forgotten;
};

async function paid(amount: Money) {
  const attempt = charge(amount);
  expect(await stripeCharge.call(attempt)).toMatchObject({ kind: 'succeeded' });
  return attempt.memo as string;
}

test.each([
  ['JPY', 500, 500],
  ['KWD', 5120, 5120],
  ['ISK', 500, 50_000],
  ['UGX', 500, 50_000],
  ['MGA', 50_000, 500],
])('%s: %i minor units are charged and refunded as %i', async (currency, minor, atStripe) => {
  const amount = { currency, minor };
  await stripeRefund.call(contact({ payment: await paid(amount), amount }));

  const expected = [{ currency: currency.toLowerCase(), amount: atStripe }];
  expect(stripe.charges).toMatchObject(expected);
  expect(stripe.refunds).toMatchObject(expected);
});

test.each([
  ['KWD', 5124],
  ['MGA', 50_020],
  ['mga', 50_000],
  ['isk', 500],
  ['USD', 0],
])('%s: %i minor units are refused, never rounded or taken as "all"', async (currency, minor) => {
  const amount = { currency, minor };
  const refusal = { kind: 'refused', reason: 'amount_not_supported' };
  expect(await stripeCharge.call(charge(amount))).toEqual(refusal);
  expect(await stripeRefund.call(contact({ payment: 'pi_1', amount }))).toEqual(refusal);
  expect(stripe.requests).toEqual([]);
});

test('a key in use (409) or used otherwise (400) is unknown, and a key lives for a day', async () => {
  const attempt = contact({ payment: await paid(usd(700)), amount: usd(100) });
  const first = held();
  stripe.faults.next(isPost, first.fault);
  const answering = stripeRefund.call(attempt);
  await first.reached;
  expect(await stripeRefund.call(attempt)).toEqual({ kind: 'unknown', reason: 'http_409' });
  first.open();
  const answer = await answering;

  expect(await stripeRefund.call(attempt)).toEqual(answer);
  const other = { ...attempt, request: { ...attempt.request, amount: usd(200) } };
  expect(await stripeRefund.call(other)).toEqual({ kind: 'unknown', reason: 'http_400' });
  expect(stripe.refunds).toHaveLength(1);

  offset = DAY;
  await stripeRefund.call(attempt);
  expect(stripe.refunds).toHaveLength(2);
});

test('a refund is found beyond the first page, and a broken list is not "not found"', async () => {
  const payment = await paid(usd(700));
  const attempt = contact({ payment, amount: usd(1) });
  const answer = await stripeRefund.call(attempt);
  for (let i = 0; i < 100; i++) await stripeRefund.call(contact(attempt.request));

  expect(await stripeRefund.lookup(attempt)).toEqual(answer);
  expect(await stripeRefund.lookup(contact(attempt.request))).toEqual({ kind: 'not_found' });
  for (const [status, body] of [
    [200, {}],
    [200, '<html>'],
    [404, {}],
    [500, {}],
  ] as const) {
    stripe.faults.next(
      (request) => isGet(request) && request.query.includes('starting_after'),
      () => ({ status, body }),
    );
    expect(await stripeRefund.lookup(attempt)).toEqual(NO_ANSWER);
  }
});

test('a payment is not confirmed unless its id could be remembered', async () => {
  const attempt = { ...charge(usd(700)), remember: () => Promise.reject(new Error('Given up')) };
  await expect(stripeCharge.call(attempt)).rejects.toThrow('Given up');
  expect(stripe.requests.map(({ path }) => path)).toEqual(['/v1/payment_intents']);
});

test('a refund is made once and found again at stripe-stateful-mock', async () => {
  const server = createExpressApp().listen(0, '127.0.0.1');
  await once(server, 'listening');
  try {
    const { port } = server.address() as AddressInfo;
    const httpClient = Client.createFetchHttpClient();
    const client = new Client(KEY, { host: '127.0.0.1', port, protocol: 'http', httpClient });
    const { id } = await client.charges.create({
      amount: 700,
      currency: 'usd',
      source: 'tok_visa',
    });
    const refund = (amount?: Money) => contact({ payment: id, amount }, `http://127.0.0.1:${port}`);
    const refunded = async () => (await client.charges.retrieve(id)).amount_refunded;

    const attempt = refund(usd(250));
    expect(await stripeRefund.lookup(attempt)).toEqual({ kind: 'not_found' });
    const answer = await stripeRefund.call(attempt);
    expect(answer).toMatchObject({ kind: 'succeeded' });
    expect(await stripeRefund.call(attempt)).toEqual(answer);
    expect(await stripeRefund.lookup(attempt)).toEqual(answer);
    expect(await stripeRefund.call(refund(usd(451)))).toMatchObject({ kind: 'refused' });
    expect(await refunded()).toBe(250);

    await stripeRefund.call(refund());
    expect(await refunded()).toBe(700);
  } finally {
    server.close();
    server.closeAllConnections();
  }
});

test.each([
  [429, { code: 'rate_limit' }, undefined, 'unsent'],
  [400, { code: 'rate_limit' }, undefined, 'unsent'],
  [429, { code: 'lock_timeout' }, 'true', 'unsent'],
  [429, { code: 'lock_timeout' }, 'false', 'unknown'],
  [400, { code: 'lock_timeout' }, 'false', 'unknown'],
  [424, {}, undefined, 'unknown'],
  [400, {}, 'true', 'unknown'],
  [402, { code: 'processing_error' }, 'true', 'unknown'],
  [500, {}, 'false', 'unknown'],
  [400, { code: 'payment_intent_unexpected_state' }, undefined, 'unknown'],
  [400, {}, 'false', 'refused'],
  [402, { code: 'card_declined' }, 'false', 'refused'],
])('a %i with %j and Stripe-Should-Retry: %s is %s', async (status, details, retry, kind) => {
  const headers = retry ? { 'stripe-should-retry': retry } : {};
  const refund = contact({ payment: await paid(usd(700)) });
  const isMoving = (request) => isPost(request) && request.path !== '/v1/payment_intents';
  stripe.faults.always(isMoving, () => ({ ...stripeError(status, 'No.', details), headers }));

  expect(await stripeCharge.call(charge())).toMatchObject({ kind });
  expect(await stripeRefund.call(refund)).toMatchObject({ kind });
  expect(await stripeCheckout.call(checkout())).toMatchObject({ kind });
});

describe('a charge whose memo a restore has lost', () => {
  /** The first attempt leaves an orphan, and the second charges. */
  async function chargedAtSecondAttempt() {
    const effect = charge();
    stripe.faults.next(isPost, losesAnswer);
    expect(await stripeCharge.call(effect)).toMatchObject({ kind: 'unsent' });
    effect.number = 2;
    const answer = await stripeCharge.call(effect);
    expect(answer).toMatchObject({
      kind: 'succeeded',
      reference: stripe.charges[0].payment_intent,
    });
    return { effect: restored(effect), answer };
  }

  test('is found among orphans and other payments, and a broken list is not "not found"', async () => {
    const { effect, answer } = await chargedAtSecondAttempt();
    const client = new Client(KEY, stripe.address);
    for (let i = 0; i < 100; i++)
      await client.paymentIntents.create({ amount: 700, currency: 'usd', customer: 'cus_1' });

    expect(await stripeCharge.lookup({ ...effect, final: true })).toEqual(answer);
    expect(await stripeCharge.lookup(charge())).toEqual({ kind: 'not_found' });
    stripe.faults.next(isGet, () => stripeError(400, 'No such customer.'));
    expect(await stripeCharge.lookup(effect)).toEqual(answer);
    stripe.faults.next(({ query }) => query.includes('starting_after'), cut);
    expect(await stripeCharge.lookup({ ...effect, final: true })).toEqual(NO_ANSWER);
  });

  test('is found though a resend has remembered the orphan', async () => {
    const { effect, answer } = await chargedAtSecondAttempt();
    expect(await stripeCharge.call(effect)).toMatchObject({ kind: 'unknown' });
    expect(effect.memo).not.toBe(answer.reference);

    expect(await stripeCharge.lookup({ ...effect, final: true })).toEqual(answer);
    expect(stripe.charges).toHaveLength(1);
  });

  test('is not made again once Stripe has forgotten its key', async () => {
    const { effect, answer } = await chargedAtSecondAttempt();
    offset = 2 * DAY;
    expect(await stripeCharge.call(effect)).toEqual(answer);
    expect(await stripeCharge.call({ ...effect, memo: answer.reference })).not.toMatchObject({
      kind: 'refused',
    });
    expect(stripe.charges).toHaveLength(1);
    // One that was never made still goes through, however late.
    expect(await stripeCharge.call(charge())).toMatchObject({ kind: 'succeeded' });
  });

  test.each([
    ['before', { kind: 'succeeded' }, 1],
    ['after', { kind: 'not_found' }, 0],
  ])(
    'and whose confirmation Stripe carries out %s the cancelling',
    async (when, finding, charges) => {
      const effect = charge();
      const late = delayed();
      stripe.faults.next(ending('/confirm'), late.fault);
      await stripeCharge.call(effect);
      expect(await stripeCharge.lookup(restored(effect))).toEqual({ kind: 'not_found' });

      if (when === 'before') stripe.faults.next(ending('/cancel'), (act) => (late.act(), act()));
      expect(await stripeCharge.lookup({ ...restored(effect), final: true })).toMatchObject(
        finding,
      );
      late.act();
      expect(stripe.charges).toHaveLength(charges);
    },
  );
});

describe('a charge that requires action', () => {
  async function waiting() {
    const effect = charge(usd(700), 'pm_redirect_required');
    const answer = await stripeCharge.call(effect);
    expect(answer).toMatchObject({
      kind: 'pending',
      waitsFor: 'payer',
      result: { url: expect.stringContaining(stripe.url) },
    });
    expect(await stripeCharge.lookup(effect)).toEqual(answer);
    const status = async () =>
      (await new Client(KEY, stripe.address).paymentIntents.retrieve(answer.reference)).status;
    return { effect, id: answer.reference, status };
  }

  test.each(['final', 'givenUp'])('fails when %s, but only once it is cancelled', async (flag) => {
    const { effect, status } = await waiting();
    stripe.faults.next(ending('/cancel'), cut);
    expect(await stripeCharge.lookup({ ...effect, [flag]: true })).toMatchObject({
      kind: 'pending',
    });
    expect(await stripeCharge.lookup({ ...effect, [flag]: true })).toMatchObject({
      kind: 'refused',
      reason: 'payer_timed_out',
    });
    expect(await status()).toBe('canceled');
  });

  test('succeeds if the payer is quicker than the cancelling', async () => {
    const { effect, id } = await waiting();
    stripe.faults.next(ending('/cancel'), (act) => (stripe.finish(id, 'succeeded'), act()));
    expect(await stripeCharge.lookup({ ...effect, final: true })).toMatchObject({
      kind: 'succeeded',
    });
  });

  test('is not called declined while the payer could try again', async () => {
    const { effect, id, status } = await waiting();
    stripe.finish(id, 'failed');
    stripe.faults.next(ending('/cancel'), cut);
    expect(await stripeCharge.lookup(effect)).toEqual(NO_ANSWER);
    expect(await stripeCharge.lookup(effect)).toMatchObject({
      kind: 'refused',
      reason: 'card_declined',
    });
    expect(await status()).toBe('canceled');
  });
});

test('a refund that fails after it succeeded is reversed, whatever its key replays', async () => {
  const effect = contact({ payment: await paid(usd(700)) });
  const { result, reference } = await stripeRefund.call(effect);
  stripe.finish(reference, 'failed');

  expect(await stripeRefund.lookup({ ...effect, result })).toMatchObject({
    kind: 'refused',
    reason: 'reversed',
    reference: stripe.refunds[0].id,
    result: { failure_reason: 'expired_or_canceled_card' },
  });
  expect(await stripeRefund.call(effect)).toMatchObject({ kind: 'refused' });
});

test('a refund that requires action is pending, and is cancelled when it is given up', async () => {
  const payment = charge(usd(700), 'pm_card_pendingRefund');
  await stripeCharge.call(payment);
  const effect = contact({ payment: payment.memo });
  stripe.finish((await stripeRefund.call(effect)).reference, 'requires_action');

  expect(await stripeRefund.lookup({ ...effect, final: true })).toMatchObject({ kind: 'pending' });
  expect(await stripeRefund.lookup({ ...effect, givenUp: true })).toMatchObject({
    kind: 'refused',
  });
  expect(stripe.refunds).toMatchObject([{ status: 'canceled' }]);
});

describe('Checkout', () => {
  async function opened(changes = {}) {
    const effect = checkout(changes);
    const answer = await stripeCheckout.call(effect);
    const session = stripe.sessions().at(-1)!;
    const { id, url } = session;
    expect(answer).toMatchObject({
      kind: 'pending',
      waitsFor: 'payer',
      result: { id, url },
      reference: id,
    });
    return {
      effect,
      answer,
      session,
      look: (flags = {}) => stripeCheckout.lookup({ ...effect, result: answer.result, ...flags }),
    };
  }

  test('a link stays open through a decline and past settle, and is paid once', async () => {
    const { effect, session, look } = await opened({ amount: { currency: 'ISK', minor: 500 } });
    stripe.pay(session.id, 'pm_card_chargeDeclined');
    expect(await look({ final: true })).toMatchObject({
      kind: 'pending',
      waitsFor: 'payer',
      result: { url: session.url },
    });
    stripe.pay(session.id);

    const payment = stripe.charges[0].payment_intent;
    const finding = {
      kind: 'succeeded',
      reference: payment,
      result: { id: session.id, payment, url: null },
    };
    expect(await look()).toMatchObject(finding);
    expect(await stripeCheckout.call(effect)).toMatchObject(finding);
    const metadata = { effect_id: effect.effectId };
    expect(stripe.sessions()).toMatchObject([{ metadata }]);
    expect(stripe.charges).toMatchObject([{ amount: 50_000, metadata }]);
  });

  test.each([
    ['succeeded', { kind: 'succeeded' }],
    ['failed', { kind: 'refused', reason: 'delayed_payment_failed' }],
  ] as const)('complete is not paid, until a delayed method has %s', async (status, finding) => {
    const { session, look } = await opened();
    stripe.pay(session.id, 'pm_usBankAccount_processing');
    offset = 3 * DAY;
    expect(await look({ final: true, givenUp: true })).toMatchObject({
      kind: 'pending',
      waitsFor: 'provider',
    });
    stripe.finish(session.payment_intent!, status);
    expect(await look()).toMatchObject(finding);
  });

  test('a resend is the same request later on, and the link expires when it was told to', async () => {
    const { effect, answer, look } = await opened({
      expiresAt: new Date(Date.now() + HOUR).toISOString(),
    });
    offset = 0.9 * HOUR;
    expect(await stripeCheckout.call({ ...effect, number: 2 })).toEqual(answer);
    offset = HOUR;
    expect(await look()).toMatchObject({ kind: 'refused', reason: 'link_expired' });
  });

  test('the shortest life counts from the first attempt that can arrive, and a resend keeps it', async () => {
    const effect = checkout({ expiresInMinutes: 30, paymentMethods: ['card'] });
    let memo: Json = Math.floor(Date.now() / 1000) + 32 * 60;
    const remember = async (value: Json) => void (memo = value);
    offset = HOUR;
    const freshAt = new Date(Date.now() + offset - 20_000);
    const answer = await stripeCheckout.call({ ...effect, number: 2, memo, remember, freshAt });
    expect(answer).toMatchObject({ kind: 'pending' });
    const page = await (await fetch(stripe.sessions()[0].url)).text();
    expect(page).toContain('Pay by card');
    expect(page).not.toContain('bank debit');

    offset = 1.5 * HOUR;
    expect(await stripeCheckout.call({ ...effect, number: 3, memo, remember })).toEqual(answer);
    offset = 1.55 * HOUR;
    expect(await stripeCheckout.lookup(effect)).toMatchObject({ reason: 'link_expired' });
  });

  test.each([
    [{ expiresInMinutes: 29 }, 'bad_argument'],
    [{ expiresInMinutes: 1441 }, 'bad_argument'],
    [{ expiresInMinutes: 60, expiresAt: '2020-01-01T00:00:00Z' }, 'bad_argument'],
    [{ expiresAt: 'soon' }, 'bad_argument'],
    [{ expiresAt: '2020-01-01T00:00:00Z' }, 'provider_refused'],
    [{ amount: usd(0) }, 'amount_not_supported'],
  ])('%j makes no link', async (changes, reason) => {
    expect(await stripeCheckout.call(checkout(changes))).toMatchObject({ kind: 'refused', reason });
    expect(stripe.sessions()).toEqual([]);
  });

  test('a lost answer is found with its link, beyond the first page', async () => {
    const effect = checkout();
    expect(await stripeCheckout.lookup(effect)).toEqual({ kind: 'not_found' });
    stripe.faults.next(isPost, losesAnswer);
    expect(await stripeCheckout.call(effect)).toMatchObject({ kind: 'unknown' });
    for (let i = 0; i < 100; i++) await stripeCheckout.call(checkout());

    expect(await stripeCheckout.lookup(effect)).toMatchObject({
      result: { url: stripe.sessions()[0].url },
    });
    stripe.faults.next(({ query }) => query.includes('starting_after'), cut);
    expect(await stripeCheckout.lookup({ ...effect, final: true })).toEqual(NO_ANSWER);
  });

  test('a link that was paid before a restore is not given out anew once its key has expired', async () => {
    const { effect, session } = await opened();
    stripe.pay(session.id);
    offset = 2 * DAY;
    const finding = { kind: 'succeeded', result: { id: session.id } };
    expect(await stripeCheckout.call(restored(effect))).toMatchObject(finding);
    expect(await stripeCheckout.lookup(restored(effect))).toMatchObject(finding);
  });

  test('giving up expires the link, unless the payer wins', async () => {
    const first = await opened();
    stripe.faults.next(ending('/expire'), cut);
    expect(await first.look({ givenUp: true })).toMatchObject({ kind: 'pending' });
    expect(await first.look({ givenUp: true })).toMatchObject({
      kind: 'refused',
      reason: 'link_expired',
    });
    expect(() => stripe.pay(first.session.id)).toThrow('expired');

    const second = await opened();
    stripe.faults.next(ending('/expire'), (act) => (stripe.pay(second.session.id), act()));
    expect(await second.look({ givenUp: true })).toMatchObject({ kind: 'succeeded' });
  });

  test("a session's id can be refunded once it is paid", async () => {
    const { session } = await opened();
    const effect = contact({ payment: session.id, amount: usd(200) });
    expect(await stripeRefund.call(effect)).toMatchObject({ kind: 'refused' });
    stripe.pay(session.id);
    stripe.faults.next(isGet, cut);
    expect(await stripeRefund.call(effect)).toMatchObject({ kind: 'unsent' });
    const answer = await stripeRefund.call(effect);

    expect(await stripeRefund.lookup(effect)).toEqual(answer);
    expect(stripe.charges).toMatchObject([{ amount_refunded: 200 }]);
  });
});

test.each([
  ['our own refund of it all', { refunded: 700 }, 'succeeded'],
  ['an inquiry', { claim: { inquiry: true }, ends: 'warning_closed' }, 'succeeded'],
  ['an open dispute', { claim: {} }, 'succeeded'],
  ['a dispute that was won', { claim: {}, ends: 'won' }, 'succeeded'],
  ['a lost dispute of a part', { claim: { amount: 200 }, ends: 'lost' }, 'succeeded'],
  ['a lost dispute', { claim: {}, ends: 'lost' }, 'reversed'],
  [
    'a refund, and a lost dispute of the rest',
    { refunded: 200, claim: { amount: 500 }, ends: 'lost' },
    'reversed',
  ],
])('after %s (%j), a charge or a checkout is %s', async (_, { refunded, claim, ends }, outcome) => {
  for (const [operation, effect] of [
    [stripeCharge, charge()],
    [stripeCheckout, checkout()],
  ]) {
    const { kind, reference } = await operation.call(effect);
    if (kind === 'pending') stripe.pay(reference);
    const { id, payment_intent: payment } = stripe.charges.at(-1)!;
    if (refunded) await stripeRefund.call(contact({ payment, amount: usd(refunded) }));
    const dispute = claim && stripe.dispute(id, claim);
    if (ends) stripe.closeDispute(dispute, ends);

    const finding = await operation.lookup(effect);
    expect([finding.reason ?? finding.kind, finding.reference]).toEqual([outcome, payment]);
  }
});
