import { expect, test } from '@jest/globals';
import { startBaskets, usd } from '../../support/baskets.ts';
import { titles } from '../../support/chat.ts';
import { example, general } from '../../support/manual.js';
import { startRecipe } from '../../support/recipe.ts';

const linesIn = ({ text }: { text: string }) => text.match(/^• .*/gm);

test("the manual's example has the chat that it shows", async () => {
  const customer = (await startRecipe('lists.md')).person();
  const shown = example('lists.md', 'text');

  let chat = '';
  for (const [, said] of shown.matchAll(/^> (.*)/gm))
    chat += `> ${said}\n${(await customer.say(said)).text}\n`;

  expect(general(chat)).toBe(general(shown));
  expect((await customer.say('order aspirin x2, cough syrup')).text).toMatch(/was not repeated/);
});

test('any order and wording of a basket is one command, which can be repeated and undone', async () => {
  const { customer, shop } = await startBaskets();
  const first = await customer.say('cart 2 aspirin and 1 cough syrup');
  expect(first.text).toContain('Packed:\nAspirin (2)\nCough syrup (1)');

  for (const words of [
    'cart:\n- a cough syrup\n- aspirin x2\nthanks',
    'cart 1 aspirin, syrup, 1 ASPIRIN please',
    'hi, can I get two aspirin and a cough syrup please',
    'carrinho um syrup e dois aspirin',
  ])
    expect([words, (await customer.say(words)).commandId]).toEqual([words, first.commandId]);
  const basket = [
    { item: 'g0', quantity: 2 },
    { item: 'g1', quantity: 1 },
  ];
  expect(shop.runs).toEqual([basket]);

  const again = await customer.sayAndConfirm(`again ${first.commandId}`);
  const undone = await customer.sayAndConfirm(`undo ${again.commandId}`);
  expect(undone.text).toContain('Cancelled 2 × Aspirin, 1 × Cough syrup.');
  expect(shop.runs).toEqual([basket, basket, basket]);
});

test('a list is read beside another argument, from lines, and as an answer', async () => {
  const { customer, shop } = await startBaskets();

  const dated = await customer.say('cart\naspirin\n3 plasters\nfor 2040-01-05\nplease');
  expect(dated.text).toContain(
    'cart\n• 1 × Aspirin — $1.00\n• 3 × Plasters — $3.00\nfor January 5, 2040\nTotal: $4.00\n',
  );
  const free = await customer.say('I need 4 plasters and 2 aspirin for tomorrow');
  expect(free.text).toMatch(/2 × Aspirin.*\n.*4 × Plasters.*\nfor \w+ \d+, \d{4}\n/);

  expect((await customer.say('cart')).text).toContain('Send the whole list');
  expect(linesIn(await customer.say('5 aspirin\nplasters'))).toEqual([
    '• 5 × Aspirin — $5.00',
    '• 1 × Plasters — $1.00',
  ]);
  expect(shop.runs).toEqual([]);
});

test('what may change a basket gets a question, and nothing runs', async () => {
  const { customer, shop } = await startBaskets();

  expect((await customer.say('my mother needs 2 aspirin')).text).toContain('mean 2 × aspirin?');
  expect((await customer.say('cart 2 aspirin, no plasters')).text).toContain(
    'what “no plasters” asks',
  );
  expect((await customer.say('cart 60 aspirin, 60 aspir')).text).toContain('The most is 99');
  expect((await customer.say('weigh 2 lb rice')).text).toContain('in kg only');

  const which = await customer.say('cart 3 musketeers');
  expect(which.text).toContain('*Option 1:* 1 × 3 Musketeers\n*Option 2:* 3 × 3 Musketeers');
  expect(titles(which.buttons)).toEqual(['Option 1', 'Option 2']);
  expect(linesIn(await customer.tap(which.buttons[1]))).toEqual(['• 3 × 3 Musketeers — $3.00']);
  expect(shop.runs).toEqual([]);
});

test('the catalogue tells where a name ends, and a resend does not depend on it', async () => {
  const { customer, shop } = await startBaskets();
  const words = 'cart 2 salt and vinegar crisps and aspirin';

  const prompt = await customer.say(words);
  expect(linesIn(prompt)).toEqual(['• 1 × Aspirin — $1.00', '• 2 × Salt & Vinegar Crisps — $2.00']);
  await customer.confirm(prompt);
  shop.goods.splice(4, 1);

  expect((await customer.say(words)).commandId).toBe(prompt.commandId);
  expect(shop.runs).toHaveLength(1);
});

test('a changed price asks again, even if the total is the same', async () => {
  const { customer, shop } = await startBaskets();
  const first = await customer.say('cart aspirin, plasters');
  shop.goods[0].price = 150;
  shop.goods[2].price = 50;

  const second = await customer.confirm(first);

  expect(second.text).toMatch(/Aspirin — \$1.50\n.*\$0.50\nTotal: \$2.00[^]*details have changed/);
  expect(shop.runs).toEqual([]);
});

test('a price that no line could show fails the command', async () => {
  const { customer, shop } = await startBaskets();

  for (const cart of [{ g0: usd(1), g5: usd(9) }, { g0: 'x'.repeat(200) }, [usd(1)]]) {
    shop.facts = { cart };
    expect((await customer.say('cart aspirin')).buttons).not.toContainEqual(
      expect.objectContaining({ title: 'Confirm' }),
    );
  }
  shop.facts = {};
  expect(titles((await customer.say('cart aspirin')).buttons)).toContain('Confirm');
});

test('the longest basket is shown whole to its sender and its approver', async () => {
  const codes = Array.from({ length: 50 }, (_, at) => `item${at + 10}z`);
  const labels = codes.map((code) => `${code} ${'long name '.repeat(11)}`.trim());
  const { world, customer, shop } = await startBaskets(labels);
  const expected = labels.map((label) => `• 3 × ${label} — $3.00`).sort();
  await world.admin.say('hi');

  const prompt = await customer.exchange(
    customer.compose(`cart ${codes.map((code) => `3 ${code}`).join('\n')}`),
  );
  await customer.confirm(prompt.at(-1)!);
  const request = world.admin.unread();

  for (const parts of [prompt, request]) {
    expect(parts.flatMap((part) => linesIn(part) ?? []).sort()).toEqual(expected);
    expect(parts.map(({ text }) => text).join()).toContain('Total: $150.00');
  }
  await world.admin.confirm(request.at(-1)!);
  expect(shop.runs.flat()).toHaveLength(50);
  const packed = [...customer.unread(), await customer.say('more')].map(({ text }) => text);
  expect(packed.join().match(/item\d+z/g)).toHaveLength(50);
}, 30_000);

test('a list ends where the next argument begins, with no word between them', async () => {
  const { customer } = await startBaskets();

  const { text } = await customer.say('weigh 2 kg rice and 1 kg beans 5 January 2040?');

  expect(text).toContain('• 1 kg × beans\n• 2 kg × Rice\nJanuary 5, 2040');
});

test('a conflict, the history and the timeline all name the lines', async () => {
  const { world, customer } = await startBaskets();
  const { commandId } = await customer.say('cart 2 aspirin note: at the door');

  const conflict = await customer.say('cart aspirin x2 note: at the desk');

  expect(conflict.text).toMatch(/2 × Aspirin[^]*at the desk/);
  expect(conflict.text).toContain(commandId);
  expect((await customer.say('history')).text).toContain('cart 2 × Aspirin');
  expect((await world.cli('evidence', 'show', commandId)).output).toContain('Aspirin (2)');
});

test('a date at the end of a basket is no part of its last name', async () => {
  const { customer } = await startBaskets(['Aspirin', 'Capri Sun', 'USA Today']);

  const led = await customer.say('cart 2 aspirin for tomorrow');
  for (const words of ['cart 2 aspirin tomorrow', 'cart 2 aspirin, tomorrow please'])
    expect((await customer.say(words)).commandId).toBe(led.commandId);
  expect((await customer.say('cart 2 aspirin friday')).buttons).toHaveLength(2);

  for (const name of ['capri sun', '"USA Today"'])
    expect((await customer.say(`cart aspirin, 1 ${name}`)).text).toMatch(/\$1.00\nTotal/);
});

test('a reading of a list is chosen by its number, as a row is', async () => {
  const { world } = await startBaskets();

  for (const answer of ['2', 'Option 2', 'opção 2 por favor']) {
    const customer = world.person();
    await customer.say('cart 3 musketeers');
    expect(linesIn(await customer.say(answer))).toEqual([expect.stringContaining('3 × 3 Musk')]);
  }
});

test('nobody is asked to confirm an amount that is not in whole cents', async () => {
  const { customer, shop } = await startBaskets();

  for (const facts of [
    { total: usd(450.5) },
    { total: { currency: 'USD', minor: '450' } },
    { cart: { g0: usd(0.5) } },
  ]) {
    shop.facts = facts;
    expect((await customer.say('cart aspirin')).text).toContain('went wrong on our side');
  }
});
