import { expect, test } from '@jest/globals';
import { startWorld, type World } from './support/world.ts';

const stock = async (world: World, id: string) =>
  (await world.sql('SELECT stock FROM shop.products WHERE id = $1', [id]))[0].stock;

test('an order takes stock once, and cancelling gives it back once', async () => {
  const world = await startWorld({ shop: true });
  const customer = world.person();
  expect((await customer.say('orders')).text).toBe('You have no orders yet.');

  expect((await customer.sayAndConfirm('order 2 espresso')).text).toContain(
    'ORD-1: 2 × espresso, $7.00',
  );
  await customer.say('order 2 espresso');
  expect((await customer.say('products')).text).toContain('espresso: $3.50 (98 left)');

  await customer.sayAndConfirm('cancel ORD-1');
  expect((await customer.say('cancel #1')).text).toContain('already done');
  expect(await stock(world, 'espresso')).toBe(100);
  expect((await customer.say('orders')).text).toBe('• ORD-1: 2 × espresso, $7.00, cancelled');
});

test('a wanted repeat is a second order', async () => {
  const world = await startWorld({ shop: true });
  const customer = world.person();
  const first = await customer.sayAndConfirm('order latte');
  const second = await customer.sayAndConfirm('again');

  expect(second.text).toContain('ORD-2');
  expect((await world.command(second.commandId)).envelope.args).toEqual({
    quantity: 1,
    product: 'latte',
    repeat_of: first.commandId,
  });
});

test("nobody can cancel, or learn of, someone else's order", async () => {
  const world = await startWorld({ shop: true });
  await world.person().sayAndConfirm('order latte');
  const other = world.person();

  for (const order of ['ORD-1', 'ORD-2']) {
    expect(await other.say(`cancel ${order}`)).toMatchObject({
      buttons: [],
      text: expect.stringContaining(`You have no order ${order}.`),
    });
  }
});

test('racing customers never take more than is in stock', async () => {
  const world = await startWorld({ shop: true });
  const customers = Array.from({ length: 4 }, () => world.person());
  const prompts = await Promise.all(
    customers.map((customer) => customer.say('order 5 croissants')),
  );
  const replies = await Promise.all(
    customers.map((customer, index) => customer.confirm(prompts[index])),
  );

  expect(replies.filter(({ text }) => text.includes('In stock: 2.'))).toHaveLength(2);
  expect(await stock(world, 'croissant')).toBe(2);
});

test('only staff set prices, and price 4, price 5, price 4 ends at 4', async () => {
  const world = await startWorld({ shop: true });
  expect((await world.person().say('price espresso 1')).text).toContain('not allowed');

  const staff = await world.personWith('staff');
  for (const price of [4, 5, 4]) await staff.sayAndConfirm(`price espresso ${price}`);
  await world.replica();
  expect((await staff.say('products')).text).toContain('espresso: $4.00');
});
