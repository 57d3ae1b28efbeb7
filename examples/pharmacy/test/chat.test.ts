import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import type { Person, Reply } from 'onceward/testing';
import { openPharmacy } from './pharmacy.ts';

const PRESCRIPTION = readFileSync(new URL('../sample/prescription.png', import.meta.url));
const HOME = { latitude: 40.74844, longitude: -73.98566, address: '350 Fifth Avenue' };

const { app, prisma } = await openPharmacy();
const pharmacist = await app.person('pharmacist');

async function stockOf(id: string): Promise<number> {
  return (await prisma.product.findUniqueOrThrow({ where: { id } })).stock;
}

function option(reply: Reply, title: string): Reply['buttons'][number] {
  const found = [...reply.buttons, ...reply.rows].find((each) => each.title.includes(title));
  assert.ok(found, `There is no "${title}" under: ${reply.text}`);
  return found;
}

async function orderPlasters(customer: Person): Promise<{ placed: Reply; id: number }> {
  const placed = await customer.sayAndConfirm('order 2 plasters');
  return { placed, id: Number(/Order (\d+)/.exec(placed.text)?.[1]) };
}

test('the catalogue can be searched, and comes a page at a time', async () => {
  const customer = await app.person();
  assert.match((await customer.say('do you have ibuprofen?')).text, /200 mg.*\$3\.50[^]*400 mg/);

  const first = await customer.say('catalogue');
  const second = await customer.tap(option(first, 'More'));
  assert.doesNotMatch(first.text, /Vitamin C/);
  assert.match(second.text, /Vitamin C[^]*6 to 8 of 8/);
});

test('a basket is shown line by line, and ordered once however it is written', async () => {
  const customer = await app.person();
  const prompt = await customer.say('order 2 aspirin and 1 cough syrup');
  assert.match(prompt.text, /2 × Aspirin.*\$8\.00\n.*1 × Cough syrup.*\$6\.50\nTotal: \$14\.50/);

  await customer.confirm(prompt);
  await customer.redeliver();
  const resend = await customer.say('order a cough syrup, two aspirins');

  assert.match(resend.text, /already done/);
  assert.deepEqual([await stockOf('aspirin'), await stockOf('cough-syrup')], [38, 11]);
});

test('a name that fits several products gets a list to pick from', async () => {
  const customer = await app.person();
  const question = await customer.say('I need 3 ibuprofen');
  await customer.confirm(await customer.pick(option(question, 'Ibuprofen 400 mg')));

  assert.deepEqual([await stockOf('ibuprofen-200'), await stockOf('ibuprofen-400')], [30, 15]);
});

test('eight customers confirm at once, and three get the three thermometers', async () => {
  const customers = await Promise.all(Array.from({ length: 8 }, () => app.person()));
  const prompted = await Promise.all(
    customers.map(async (customer) => ({
      customer,
      prompt: await customer.say('order 1 thermometer'),
    })),
  );

  const replies = await Promise.all(
    prompted.map(({ customer, prompt }) => customer.confirm(prompt)),
  );

  assert.equal(replies.filter(({ text }) => text.includes('only 0 of Thermometer')).length, 5);
  assert.equal(await prisma.orderLine.count({ where: { productId: 'thermometer' } }), 3);
  assert.equal(await stockOf('thermometer'), 0);

  // Those who got one are not told that it is sold out.
  const resends = await Promise.all(
    customers.map((customer) => customer.say('order 1 thermometer')),
  );
  assert.equal(resends.filter(({ text }) => text.includes('already done')).length, 3);
});

test('a price that changes under a prompt is shown before anything is ordered', async () => {
  const customer = await app.person();
  const prompt = await customer.say('order 1 vitamin c');
  await prisma.product.update({ where: { id: 'vitamin-c' }, data: { cents: 899 } });

  assert.match((await customer.confirm(prompt)).text, /Total: \$8\.99/);
  assert.equal(await stockOf('vitamin-c'), 15);
});

test('a restricted item needs a prescription, which the approving pharmacist sees', async () => {
  const customer = await app.person();
  const words = 'order 1 codeine linctus and 1 plasters';
  assert.match((await customer.say(words)).text, /Codeine linctus needs a prescription/);

  await customer.confirm(await customer.sendFile(PRESCRIPTION, { caption: words }));
  assert.equal(await stockOf('codeine'), 6);

  const request = pharmacist.unread().at(-1);
  assert.ok(request);
  assert.match(request.text, /1 × Codeine linctus/);
  assert.equal(request.medium?.type, 'image');
  await pharmacist.confirm(request);

  assert.match(customer.unread().at(-1)?.text ?? '', /put aside/);
  assert.equal(await stockOf('codeine'), 5);
  const prescription = createHash('sha256').update(PRESCRIPTION).digest('hex');
  assert.equal(await prisma.order.count({ where: { prescription } }), 1);
});

test("a pick-up is booked in the pharmacy's time zone, while it is open", async () => {
  const customer = await app.person();
  const { placed, id } = await orderPlasters(customer);
  const pickupAt = async (): Promise<string | undefined> =>
    (await prisma.order.findUniqueOrThrow({ where: { id } })).pickupAt?.toISOString();

  await customer.tap(option(placed, 'Book a pick-up'));
  await customer.say('tomorrow at 11pm');
  assert.equal(await pickupAt(), undefined);
  await customer.sayAndConfirm('tomorrow at 3pm');
  assert.equal(await pickupAt(), '2027-03-02T20:00:00.000Z');

  // The clocks go forward on March 14.
  await customer.say(`pick up ${id} 2027-03-15 15:00`);
  assert.equal(await pickupAt(), '2027-03-15T19:00:00.000Z');
});

test('an order is delivered to a pin, unless a pick-up is booked after it', async () => {
  const customer = await app.person();
  const { placed, id } = await orderPlasters(customer);
  const delivery = (): Promise<unknown> => prisma.delivery.findUnique({ where: { orderId: id } });

  await customer.tap(option(placed, 'Have it delivered'));
  const booked = await customer.confirm(await customer.sendLocation(HOME));
  assert.match(booked.text, /We will deliver.*350 Fifth Avenue/);
  assert.deepEqual(await delivery(), { orderId: id, ...HOME });
  assert.match((await pharmacist.say(`ready ${id}`)).text, /is to be delivered/);

  await customer.say(`pick up ${id} 2027-03-15 15:00`);
  assert.equal(await delivery(), null);
  assert.match((await pharmacist.say(`ready ${id}`)).text, /is being told/);
});

test('"Pay now" gives one link, and Stripe\'s callback marks the order paid', async () => {
  const customer = await app.person();
  const { placed, id } = await orderPlasters(customer);
  const payments = async (): Promise<string[]> =>
    (await prisma.payment.findMany({ where: { orderId: id } })).map(({ state }) => state);

  const prompt = await customer.tap(option(placed, 'Pay now'));
  assert.match(prompt.text, /Total: \$5\.50/);
  const link = await customer.confirm(prompt);
  await customer.say(`pay ${id}`);
  assert.deepEqual(await payments(), ['open']);

  await app.payLink(link);
  assert.match(customer.unread().at(-1)?.text ?? '', /is paid/);
  assert.deepEqual(await payments(), ['succeeded']);
});

test("nobody can pay for, book or redirect another customer's order", async () => {
  const { id } = await orderPlasters(await app.person());
  const stranger = await app.person();

  assert.match((await stranger.say(`pay ${id}`)).text, /You have no order/);
  assert.match((await stranger.say(`pick up ${id} tomorrow at 3pm`)).text, /You have no order/);
  await stranger.say(`deliver ${id}`);
  assert.match((await stranger.sendLocation(HOME)).text, /You have no order/);
});

test('a customer is told once that an order is ready, and not after STOP', async () => {
  const [customer, quiet] = [await app.person(), await app.person()];
  const { id } = await orderPlasters(customer);
  await pharmacist.say(`ready ${id}`);
  await pharmacist.say(`order ${id} is ready`);
  assert.deepEqual(
    customer.unread().map(({ text, template }) => [text, template]),
    [[`Order ${id} is ready for pick-up.`, undefined]],
  );

  const other = await orderPlasters(quiet);
  await quiet.say('unsubscribe');
  assert.match((await pharmacist.say(`ready ${other.id}`)).text, /Please call them/);
  assert.deepEqual(quiet.unread(), []);
});

test('a day after the customer last wrote, "ready" goes as the template', async () => {
  const customer = await app.person();
  const { id } = await orderPlasters(customer);
  await app.pass('25h');
  await pharmacist.say(`ready ${id}`);

  assert.deepEqual(
    customer.unread().map(({ template }) => template?.name),
    ['order_ready'],
  );
});

test('a pharmacist takes over a question about a medicine, and hands back', async () => {
  const customer = await app.person();
  await pharmacist.say('help'); // WhatsApp tells only those who wrote in the last 24 hours.
  await customer.say('ask a pharmacist');
  assert.match(pharmacist.unread().at(-1)?.text ?? '', /console/);

  await app.staff.answer(customer, 'How can I help?');
  assert.match(customer.unread().at(-1)?.text ?? '', /Your pharmacist wrote.*\n> How can I help/);
  // The bot would have taken this for an order.
  assert.deepEqual(await customer.write('I need 2 boxes of aspirin'), []);

  await app.staff.handBack(customer);
  assert.match((await customer.say('I need 2 boxes of aspirin')).text, /2 × Aspirin/);
});
