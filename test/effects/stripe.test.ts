// Stripe, through the shop's `pay` and `refund`.
import { expect, test } from '@jest/globals';
import type { Fault, ReceivedRequest } from '../../src/simulator/faults.ts';
import { stripeError } from '../../src/simulator/stripe.ts';
import { HOUR, MINUTE } from '../../src/values/time.ts';
import { effects, lastTold, passBackoffs } from '../support/effects.ts';
import { isPost, losesAnswer } from '../support/faults.ts';
import { holdLocks } from '../support/locks.ts';
import { afterTest, startWorld } from '../support/world.ts';

const creating = (request: ReceivedRequest) =>
  isPost(request) && request.path === '/v1/payment_intents';
const confirming = ({ path }: ReceivedRequest) => path.endsWith('/confirm');
const refunding = (request: ReceivedRequest) => isPost(request) && request.path === '/v1/refunds';

/** Has Stripe treat the next payment as made with another of its test cards. */
const withCard = (card: string): [(request: ReceivedRequest) => boolean, Fault] => [
  (request) =>
    creating(request) && !!Object.assign(request.body as object, { payment_method: card }),
  (act) => act(),
];

/** A 500 that stays cached under its key, and whose work is done when `complete` is called. */
function cached500() {
  const stuck = {
    complete: (): unknown => undefined,
    fault: ((act) => ((stuck.complete = act), stripeError(500))) as Fault,
  };
  return stuck;
}

/** ORD-1 costs 7.00. */
async function openShop() {
  const world = await startWorld({ shop: true });
  const customer = world.person();
  const order = await customer.say('order 2 espresso');
  if (order.buttons.length > 0) await customer.confirm(order);
  const movements = async (kind: string) =>
    (
      await world.sql('SELECT state FROM shop.movements WHERE kind = $1 ORDER BY state', [kind])
    ).map(({ state }) => state);
  return { world, stripe: world.stripe, customer, movements };
}

async function paidShop(card?: string) {
  const shop = await openShop();
  if (card) shop.stripe.faults.next(...withCard(card));
  expect((await shop.customer.sayAndConfirm('pay ORD-1')).text).toMatch(/ORD-1 is paid/);
  return { ...shop, staff: await shop.world.personWith('staff') };
}

test('only its owner pays an order, once, and two clerks make one refund', async () => {
  const { world, stripe, customer, staff } = await paidShop();
  const colleague = await world.personWith('staff');
  expect((await staff.say('pay ORD-1')).text).toMatch(/You have no order ORD-1/);
  expect((await customer.say('pay ord-1')).text).toMatch(/already done/);
  expect((await customer.say('refund ORD-1 2.50')).text).toMatch(/not allowed/);

  const refund = await staff.sayAndConfirm('refund ORD-1 2.50');
  expect(refund.text).toMatch(/Refunded .*2\.50/);
  expect((await colleague.say('refund ORD-1 2,5')).commandId).toBe(refund.commandId);
  await world.pass(25 * HOUR);
  expect((await customer.say('pay ORD-1')).text).toMatch(/cannot be paid again/);

  const ids = (await effects(world)).map(({ id }) => id);
  expect(stripe.charges).toMatchObject([{ amount: 700, currency: 'usd', amount_refunded: 250 }]);
  expect(stripe.refunds).toMatchObject([{ amount: 250, metadata: { effect_id: ids[1] } }]);
  const moving = stripe.requests.filter((request) => confirming(request) || refunding(request));
  expect(moving.map(({ headers }) => headers['idempotency-key'])).toEqual(ids);
});

test('refunds of different amounts that race never exceed what was paid', async () => {
  const { world, stripe, staff } = await paidShop();
  const clerks = [staff, await world.personWith('staff'), await world.personWith('staff')];
  const taps = [];
  for (const [i, clerk] of clerks.entries())
    taps.push(clerk.composeTap((await clerk.say(`refund ORD-1 3.${i}0`)).buttons[0]));

  const order = await holdLocks(world, 'SELECT FROM shop.orders FOR UPDATE');
  await Promise.all(taps.map((tap, i) => clerks[i].deliver(tap)));
  await order.blocks(clerks.length);
  await order.release();
  await world.settle();

  // Stripe would refuse the third itself, so it is the requests that show our own guard.
  expect(stripe.requests.filter(refunding)).toHaveLength(2);
  const left = ((700 - stripe.charges[0].amount_refunded) / 100).toFixed(2);
  expect(clerks.map(lastTold).filter((text) => !text?.includes('Refunded'))).toEqual([
    expect.stringMatching(`Only .*${left} of ORD-1 is left`),
  ]);
});

test('a declined card releases the order, and a retry pays it', async () => {
  const { stripe, customer, movements } = await openShop();
  stripe.faults.next(...withCard('pm_card_chargeDeclined'));
  const declined = await customer.sayAndConfirm('pay ORD-1');
  expect(declined.text).toMatch(/card was declined[^]*no money moved/);
  expect(stripe.charges).toEqual([]);

  expect((await customer.sayAndConfirm(`retry ${declined.commandId}`)).text).toMatch(/is paid/);
  expect(stripe.charges).toHaveLength(1);
  expect(await movements('payment')).toEqual(['moved', 'released']);
});

test('with every answer lost once, there is one charge and one refund', async () => {
  const { world, stripe, customer } = await openShop();
  const staff = await world.personWith('staff');
  for (const step of [creating, confirming, refunding]) stripe.faults.next(step, losesAnswer);
  await customer.exchange(customer.composeTap((await customer.say('pay ORD-1')).buttons[0]));
  await passBackoffs(world);
  expect(lastTold(customer)).toMatch(/ORD-1 is paid/);
  await staff.sayAndConfirm('refund ORD-1 2');
  await passBackoffs(world, 2);

  expect(lastTold(staff)).toMatch(/Refunded/);
  expect(stripe.charges).toMatchObject([{ amount: 700, amount_refunded: 200 }]);
  // The official client would send again by itself on a closed connection.
  expect([confirming, refunding].map((step) => stripe.requests.filter(step).length)).toEqual([
    1, 1,
  ]);
});

test('a cached 500 that completes later is found, for a payment and for a refund', async () => {
  const { world, stripe, customer } = await openShop();
  const staff = await world.personWith('staff');
  for (const [step, person, text] of [
    [confirming, customer, 'pay ORD-1'],
    [refunding, staff, 'refund ORD-1 2'],
  ] as const) {
    const stuck = cached500();
    stripe.faults.next(step, stuck.fault);
    await person.sayAndConfirm(text);
    await passBackoffs(world);
    expect(lastTold(person)).toMatch(/Not known yet/);
    stuck.complete();
    await world.pass(10 * MINUTE);
    expect(lastTold(person)).toMatch(/Done/);
  }
  expect(stripe.charges).toMatchObject([{ amount: 700, amount_refunded: 200 }]);
});

test('a payment behind a cached 500 is cancelled before it is called failed', async () => {
  const { world, stripe, customer, movements } = await openShop();
  const stuck = cached500();
  stripe.faults.next(confirming, stuck.fault);
  await customer.sayAndConfirm('pay ORD-1');
  await passBackoffs(world, 6);
  await world.pass(50 * MINUTE);
  expect(await movements('payment')).toEqual(['reserved']);
  await world.pass(11 * MINUTE);

  expect(lastTold(customer)).toMatch(/Failed[^]*no money moved/);
  expect(await movements('payment')).toEqual(['released']);
  expect(stuck.complete()).toMatchObject({ status: 400 });
  expect(stripe.charges).toEqual([]);
});

test('a refund behind a cached 500 keeps its amount reserved until settle has passed', async () => {
  const { world, stripe, staff } = await paidShop();
  stripe.faults.next(refunding, cached500().fault);
  await staff.sayAndConfirm('refund ORD-1 5');
  await passBackoffs(world, 6);
  expect((await staff.sayAndConfirm('refund ORD-1 4')).text).toMatch(/Only .*2\.00/);
  await world.pass(61 * MINUTE);

  expect(lastTold(staff)).toMatch(/Failed[^]*no money moved/);
  await staff.sayAndConfirm('refund ORD-1 7');
  expect(stripe.refunds).toMatchObject([{ amount: 700 }]);
});

test('a refund that is pending is not called refunded, and ends as Stripe ends it', async () => {
  const { world, stripe, customer, staff, movements } = await paidShop('pm_card_pendingRefund');
  expect((await staff.sayAndConfirm('refund ORD-1 7')).text).toMatch(/provider is processing it/);
  await world.pass(2 * HOUR);
  expect((await customer.say('orders')).text).toMatch(/, paid$/);
  expect((await customer.sayAndConfirm('cancel ORD-1')).text).toMatch(/is paid, or is being paid/);
  stripe.finish(stripe.refunds[0].id, 'failed');
  await world.pass(MINUTE);
  expect(lastTold(staff)).toMatch(/Failed[^]*no money moved/);

  await staff.sayAndConfirm('refund ORD-1 6');
  stripe.finish(stripe.refunds[1].id, 'succeeded');
  await world.pass(MINUTE);
  expect(lastTold(staff)).toMatch(/Refunded .*6\.00/);
  expect(await movements('refund')).toEqual(['moved', 'released']);
  expect((await customer.say('orders')).text).toMatch(/partly refunded$/);
});

test('a payment that is processing ends as Stripe ends it', async () => {
  const { world, stripe, customer } = await openShop();
  let text = 'pay ORD-1';
  for (const [status, told] of [
    ['failed', /Failed/],
    ['succeeded', /ORD-1 is paid/],
  ] as const) {
    stripe.faults.next(...withCard('pm_usBankAccount_processing'));
    const accepted = await customer.sayAndConfirm(text);
    expect(accepted.text).toMatch(/provider is processing it/);
    stripe.finish((await effects(world)).at(-1).memo, status);
    await world.pass(MINUTE);
    expect(lastTold(customer)).toMatch(told);
    text = `retry ${accepted.commandId}`;
  }
  expect(stripe.charges).toHaveLength(1);
});

test('a payment that requires action waits for the payer, and is cancelled before it is called failed', async () => {
  const { world, stripe, customer } = await openShop();
  stripe.faults.next(...withCard('pm_redirect_required'));
  expect((await customer.sayAndConfirm('pay ORD-1')).text).toMatch(/waiting to be paid/);
  await world.pass(50 * MINUTE);
  const [effect] = await effects(world);
  expect(effect).toMatchObject({ state: 'pending', attention: null });

  await world.pass(20 * MINUTE);
  expect(lastTold(customer)).toMatch(/not approved in time[^]*no money moved/);
  expect(() => stripe.finish(effect.reference, 'succeeded')).toThrow('canceled');
});

test('a backup that has a charge as unsent finds it at Stripe, days after its key has expired', async () => {
  const { world, stripe, customer } = await openShop();
  await stripe.down();
  await customer.exchange(customer.composeTap((await customer.say('pay ORD-1')).buttons[0]));
  await world.service.stop();
  const backup = await world.database.copy();
  afterTest(backup.drop);

  await stripe.up();
  stripe.faults.next(creating, losesAnswer);
  const original = await world.replica();
  await passBackoffs(world);
  await original.stop();
  expect(stripe.charges).toHaveLength(1);

  world.skip(48 * HOUR);
  const restored = await world.replica({ DATABASE_URL: backup.url });
  await passBackoffs(world);
  expect((await customer.say('orders')).text).toMatch(/, paid$/);
  await restored.stop();
  expect(stripe.charges).toHaveLength(1);
});
