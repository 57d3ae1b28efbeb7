import { expect, test } from '@jest/globals';
import { startBaskets } from '../../../support/baskets.ts';

async function start() {
  const { world, customer, shop } = await startBaskets();
  await customer.say('hi');
  const send = async (command: string, args: object) =>
    (await world.write('/v1/commands', { command, actor_id: customer.number, args })).json;
  return { world, customer, shop, send };
}

test('lines in any order, a text and a chat message are one command, and its request has the lines', async () => {
  const { world, customer, send } = await start();
  const weigh = (produce: unknown) => send('produce.weigh', { produce });
  const canonical = [
    { item: 'beans', quantity: '0.3' },
    { item: 'rice', quantity: '1.5' },
  ];

  const first = await weigh([
    { item: 'Rice', quantity: 1.5 },
    { item: 'beans', quantity: 0.1 },
    { item: 'beans', quantity: '0.2' },
  ]);
  await world.settle();

  expect(first.envelope.args.produce).toEqual(canonical);
  expect((await weigh(canonical)).command_id).toBe(first.command_id);
  expect((await weigh('0.3 kg of beans and 1.5 kg of rice')).command_id).toBe(first.command_id);
  expect((await customer.say('weigh rice 1,5kg, beans 0.3 kg')).text).toContain(
    `${first.command_id}\nWeighed 0.3 kg × beans, 1.5 kg × Rice.`,
  );
  const effects = await world.sql('SELECT request FROM onceward.effects');
  expect(effects.map(({ request }) => request.body.items)).toEqual([canonical]);
});

test('each line with a problem is named', async () => {
  const { send } = await start();
  const problemsOf = async (command: string, args: object) =>
    (await send(command, args)).problems.map(({ line, problem }) => [line, problem]);
  const produce = [
    { item: 'rice', quantity: 1 },
    { item: 'corn', quantity: 1 },
    { item: 'rice', quantity: 0.0001 },
    { item: 'rice' },
    { item: 'rice', quantity: 1, price: 1 },
  ];

  expect(await problemsOf('produce.weigh', { produce })).toEqual([
    [2, 'unreadable'],
    [3, 'too_many_decimals'],
    [4, 'unreadable'],
    [5, 'unreadable'],
  ]);
  expect(await problemsOf('produce.weigh', { produce: [] })).toEqual([[undefined, 'unreadable']]);
  // A thousand and a half in English, and one and a half in Portuguese.
  expect(await problemsOf('produce.weigh', { produce: '1,500 kg rice' })).toHaveLength(1);
  expect(await problemsOf('cart.fill', { cart: '2 aspirin, no salt' })).toEqual([[2, 'unclear']]);
  expect((await send('cart.fill', { cart: '1 salt, 100 aspirin' })).problems).toEqual([
    { arg: 'cart', line: 2, problem: 'too_large', detail: 'line 2, quantity: is at most 99' },
  ]);
});

test('a text of choices is cut with the help of their source', async () => {
  const { send } = await start();

  const { envelope } = await send('cart.fill', { cart: '2 salt and vinegar crisps and aspirin' });

  expect(envelope.args.cart).toEqual([
    { item: 'g0', quantity: 1 },
    { item: 'g4', quantity: 2 },
  ]);
});
