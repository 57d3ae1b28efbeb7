// The shop's `checkout`, and what Stripe's webhooks tell of its payments afterwards.
import { expect, test } from '@jest/globals';
import { HOUR, MINUTE } from '../../src/values/time.ts';
import { effects, lastTold, passBackoffs } from '../support/effects.ts';
import { isPost, losesAnswer } from '../support/faults.ts';
import { startWorld } from '../support/world.ts';

const secret = 'whsec_test';

/** ORD-1 costs 7.00. */
async function openShop() {
  const world = await startWorld({ shop: true, env: { STRIPE_WEBHOOK_SECRET: secret } });
  const { stripe } = world;
  stripe.webhooks.endpoint = { url: `${world.url()}/webhooks/providers/stripe`, secret };
  const customer = world.person();
  await customer.sayAndConfirm('order 2 espresso');
  return {
    world,
    stripe,
    customer,
    session: () => stripe.sessions().at(-1)!,
    standing: async () => (await customer.say('orders')).text.split(', ').at(-1),
    /** Lets Stripe's events arrive and be acted on, with no time passing. */
    async hear() {
      await stripe.webhooks.flush();
      await world.settle();
    },
  };
}

test('a link is sent once though its answer is lost, and the receipt once though events are doubled', async () => {
  const { world, stripe, customer, session, standing, hear } = await openShop();
  stripe.webhooks.timing = 'doubled';
  stripe.faults.next(isPost, losesAnswer);
  const prompt = await customer.say('checkout ORD-1');
  expect(prompt.text).toContain('Total: $7.00');
  await customer.confirm(prompt);
  await passBackoffs(world);
  await world.pass(20 * MINUTE);
  const url = session().url!;
  expect(customer.unread().filter(({ text }) => text.includes(url))).toHaveLength(1);
  expect((await customer.say('checkout ord-1')).text).toContain(url);
  expect(await effects(world)).toMatchObject([{ state: 'pending', attention: null }]);

  stripe.pay(session().id);
  await hear();
  expect(customer.unread().map(({ text }) => text)).toEqual([
    expect.stringContaining('ORD-1 is paid'),
  ]);
  expect(stripe.sessions()).toHaveLength(1);

  const staff = await world.personWith('staff');
  expect((await staff.sayAndConfirm('refund ORD-1 7')).text).toMatch(/Refunded/);
  await hear();
  expect((await effects(world)).map(({ state }) => state)).toEqual(['succeeded', 'succeeded']);
  expect(stripe.charges).toMatchObject([{ amount: 700, amount_refunded: 700 }]);
  expect(await standing()).toBe('refunded');
});

test('while a link is open the order is neither paid by card, cancelled nor refunded', async () => {
  const { world, stripe, customer, session, hear } = await openShop();
  const staff = await world.personWith('staff');
  await customer.sayAndConfirm('link de pagamento ORD-1');
  expect(lastTold(customer)).toContain(`Pague ORD-1 neste link`);
  for (const text of ['pay ORD-1', 'cancel ORD-1'])
    expect((await customer.say(text)).text).toContain('is being paid by link');
  expect((await staff.sayAndConfirm('refund ORD-1 7')).text).toContain('no payment has arrived');

  await world.pass(HOUR);
  await hear();
  expect(session().status).toBe('expired');
  expect(lastTold(customer)).toMatch(/link expired[^]*no money moved/);
  expect((await customer.sayAndConfirm('pay ORD-1')).text).toContain('ORD-1 is paid');
  expect(
    (await customer.sayAndConfirm(`retry ${(await effects(world))[0].command_id}`)).text,
  ).toContain('paid already');
  expect([stripe.sessions().length, stripe.charges.length]).toEqual([1, 1]);
});

test.each([
  ['checkout', 'pay', 1, 0],
  ['pay', 'checkout', 0, 1],
  ['cancel', 'checkout', 0, 0],
])(
  'when %s and %s are both at their prompts, the first to be confirmed wins',
  async (first, second, links, charges) => {
    const { stripe, customer } = await openShop();
    const prompts = [await customer.say(`${first} ORD-1`), await customer.say(`${second} ORD-1`)];
    for (const prompt of prompts) await customer.confirm(prompt);

    expect(lastTold(customer)).toMatch(/being paid by link|paid already|already cancelled/);
    expect([stripe.sessions().length, stripe.charges.length]).toEqual([links, charges]);
  },
);

test('a bank debit that fails frees the order, and late events change nothing', async () => {
  const { world, stripe, customer, session, standing, hear } = await openShop();
  const { commandId } = await customer.sayAndConfirm('checkout ORD-1');
  stripe.webhooks.timing = 'late';
  stripe.pay(session().id, 'pm_usBankAccount_processing');
  await world.pass(2 * HOUR);
  expect((await customer.say('checkout ORD-1')).text).not.toContain(stripe.url);
  expect(await standing()).toBe('being paid');

  stripe.webhooks.timing = 'never';
  stripe.finish(session().payment_intent!, 'failed');
  await world.pass(HOUR);
  expect(lastTold(customer)).toMatch(/did not clear/);
  await customer.sayAndConfirm(`retry ${commandId}`);
  stripe.pay(session().id);
  await world.pass(MINUTE);
  expect(customer.unread().at(-1)!.text).toContain('ORD-1 is paid');

  await stripe.webhooks.release();
  await hear();
  expect(stripe.webhooks.tries).toContainEqual({ type: 'checkout.session.completed', status: 200 });
  expect(customer.unread()).toEqual([]);
  expect(await standing()).toBe('paid');
});

test('an admin who fails an open link closes it at Stripe', async () => {
  const { world, customer, session } = await openShop();
  const { commandId } = await customer.sayAndConfirm('checkout ORD-1');
  await world.admin.sayAndConfirm(`resolve ${commandId} failed`);
  await passBackoffs(world, 1);

  expect(session().status).toBe('expired');
  expect((await customer.sayAndConfirm('cancel ORD-1')).text).toContain('is cancelled');
});

test.each(['pay', 'checkout'])(
  'after %s, a refund that fails late and a lost dispute are reversals',
  async (word) => {
    const { world, stripe, customer, session, standing, hear } = await openShop();
    const staff = await world.personWith('staff');
    stripe.webhooks.timing = 'early';
    await customer.sayAndConfirm(`${word} ORD-1`);
    if (word === 'checkout') stripe.pay(session().id);
    await hear();
    await staff.sayAndConfirm('refund ORD-1 7');
    await world.pass(MINUTE);
    expect(await standing()).toBe('refunded');

    stripe.finish(stripe.refunds[0].id, 'failed');
    await hear();
    expect(lastTold(staff)).toMatch(/was reversed[^]*Correction/);
    expect(await standing()).toBe('paid');

    const dispute = stripe.dispute(stripe.charges[0].id);
    await hear();
    expect(await standing()).toBe('paid');
    stripe.closeDispute(dispute, 'lost');
    await hear();
    expect(lastTold(customer)).toMatch(/was reversed/);
    expect(await standing()).toBe('to pay');
    expect(await effects(world)).toMatchObject(
      Array(2).fill({ state: 'reversed', attention: 'reversed' }),
    );
  },
);
