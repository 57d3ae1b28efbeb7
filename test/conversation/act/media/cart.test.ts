import { expect, test } from '@jest/globals';
import { startBaskets } from '../../../support/baskets.ts';

const line = (item: string, quantity: number, price = 1, currency?: string) => ({
  item,
  quantity,
  price,
  currency,
});

test('a cart always asks first, and has the key of the same basket typed', async () => {
  const { customer, shop } = await startBaskets();

  const prompt = await customer.sendCart([line('g1', 1), line('g0', 1), line('g0', 1)]);
  expect(prompt.text).toContain('• 2 × Aspirin — $2.00\n• 1 × Cough syrup — $1.00\nTotal: $3.00');
  expect(prompt.text).not.toContain('prices');
  expect(shop.runs).toEqual([]);
  await customer.confirm(prompt);

  expect((await customer.say('cart 2 aspirin, 1 cough syrup')).commandId).toBe(prompt.commandId);
  expect((await customer.sendCart([line('g0', 2, 9), line('g1', 1)])).commandId).toBe(
    prompt.commandId,
  );
  expect(shop.runs).toHaveLength(1);
});

test("a cart's prices are never used, and the prompt says when they are not ours", async () => {
  const { customer } = await startBaskets();

  for (const [given, remark] of [
    [line('g0', 3, 0.01), 'differ from ours'],
    [line('g1', 3, 1, 'BRL'), 'differ from ours'],
    [line('g2', 3, -1), 'may be out of date'],
  ] as const) {
    const { text } = await customer.sendCart([given]);
    expect(text).toContain('— $3.00\nTotal: $3.00');
    expect(text).toContain(remark);
  }
});

test('a cart that cannot be taken gets a plain reply', async () => {
  const { customer, shop } = await startBaskets();
  const many = (count: number) => Array.from({ length: count }, (_, at) => line(`g${at}`, 1));

  for (const [lines, reply] of [
    [[line('g0', 60), line('g0', 60)], /The most is 99/],
    [[line('g0', 0)], /least|smallest|minimum/],
    [[line('g0', 1.5)], /g0/],
    [[], /could not read/],
    [many(51), /too many items. The most is 50/],
    [many(5000), /too many items. The most is 50/],
  ] as const)
    expect((await customer.sendCart(lines)).text).toMatch(reply);

  // An id is never searched for.
  const unknown = await customer.sendCart([line('g0', 1), line('Plasters', 1, 5)]);
  expect(unknown.text).toContain('Plasters');
  const { text } = await customer.tap(unknown.buttons[0]);
  expect(text).toContain('cart\n• 1 × Aspirin — $1.00\nTotal: $1.00');
  expect(text).not.toContain('prices');
  expect(shop.runs).toEqual([]);
});
