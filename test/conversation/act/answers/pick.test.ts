import { expect, test } from '@jest/globals';
import { MINUTE } from '../../../../src/values/time.ts';
import { REGISTRY, startCatalogue } from '../../../support/catalogue.ts';
import { titles } from '../../../support/chat.ts';
import { startModel } from '../../../support/language-model.ts';

const teas = (length: number) =>
  Array.from({ length }, (_, at) => ({ id: `t${at + 1}`, label: `Tea ${101 + at} g` }));

test('a long list is paged, and a row of an earlier page still answers it, once', async () => {
  const shop = await startCatalogue({ given: teas(19) });
  const ana = shop.person();
  const first = await ana.say('buy 2 tea');
  expect(titles(first.rows).slice(-2)).toEqual(['9. Tea 109 g', 'More']);
  expect((await ana.say('20')).text).toMatch(/^None of these fits “20”/);

  const second = await ana.pick(first.rows[9]);
  expect([second.rows.length, second.rows[9].title]).toEqual([10, '19. Tea 119 g']);
  const prompt = await ana.pick(first.rows[2]);
  for (const row of [first.rows[2], second.rows[0]])
    expect((await ana.pick(row)).text).toMatch(/no longer open/);

  expect((await ana.say('yes')).commandId).toBe(prompt.commandId);
  expect(shop.bought).toEqual([{ qty: 2, product: 't3' }]);
});

test.each([
  [['2'], 'Tea 102 g'],
  [['#2 please'], 'Tea 102 g'],
  [['more', '12'], 'Tea 112 g'],
  [['I want the 130 one'], 'Tea 130 g'],
  [['130'], 'Tea 130 g'],
  [['tea 160 g'], 'Tea 160 g'],
  [['160'], 'Tea 160 g'],
  [['coffee', '2'], 'Coffee, ground'],
  [['coffee', 'bea'], 'Coffee beans'],
  [['cocoa', '1'], 'Tea 101 g'],
])('of more teas than are kept, %j picks %s', async (answers, label) => {
  const coffees = ['Coffee beans', 'Coffee, ground'].map((each) => ({ id: each, label: each }));
  const shop = await startCatalogue({ given: [...teas(60), ...coffees] });
  const ana = shop.person();
  let reply = await ana.say('buy tea');
  expect(reply.text).toMatch(/^I found more than 50/);

  for (const answer of answers) reply = await ana.say(answer);
  expect(reply.text).toMatch(new RegExp(`To confirm[^]*buy 1 ${label}\n`));
});

test('a row that is forged, old or someone else’s picks nothing', async () => {
  const shop = await startCatalogue({
    given: [...teas(12), { id: 'p4', label: 'Tea, opium', scope: 'vault:open' }],
  });
  const [ana, boss] = [shop.person(), await shop.personWith('boss')];
  const [theirs] = (await boss.say('buy opium tea'), await boss.say('buy tea')).rows;
  const [replaced] = (await ana.say('buy 3 tea')).rows;
  const [row] = (await ana.say('buy tea')).rows;

  const forged = ['10', '12', '-1', '0.5', 'p4', 'length'].map((end) => row.id.replace(/0$/, end));
  const omit = row.id.replace(/^value(.*):0$/, 'omit$1');
  for (const id of [theirs.id, replaced.id, omit, ...forged])
    expect((await ana.pick({ ...row, id })).text).toMatch(/no longer open/);
  await shop.pass(11 * MINUTE);
  expect((await ana.pick(row)).text).toMatch(/no longer open/);

  const [beforeEdit] = (await ana.say('buy tea')).rows;
  await shop.publish({ 'catalogue.yaml': REGISTRY.replace('Bought {qty}', 'Got {qty}') });
  expect((await ana.pick(beforeEdit)).text).toMatch(/no longer open/);
  expect((await ana.say('history')).text).toMatch(/no commands yet/);
});

test('a list gives way to no, to another command, and to an edit of its message', async () => {
  const shop = await startCatalogue();
  const ana = shop.person();
  const endings = [
    () => ana.say('no'),
    () => ana.say('book a1'),
    () => ana.say('send me the balance'),
    () => ana.edit('buy aspirin'),
  ];

  for (const end of endings) {
    const [row] = (await ana.say('buy aspirin')).rows;
    expect((await ana.say('yes')).text).toMatch(/answer my last question/);
    await end();
    expect((await ana.pick(row)).text).toMatch(/no longer open/);
  }
  expect(shop.bought).toEqual([]);
});

test('a basket is asked about line by line, and equal products are added up', async () => {
  const shop = await startCatalogue();
  const ana = shop.person();
  const words = 'basket 1 syrup, 2 aspirin, 1 elixir, 1 unicorn';

  const { rows } = await ana.say(words);
  expect((await ana.pick(rows[1])).text).toMatch(/^I found nothing for “elixir”/);
  const { text, buttons } = await ana.say('cough');
  expect([text, titles(buttons)]).toEqual([expect.stringContaining('“unicorn”'), ['Leave it out']]);
  const prompt = await ana.tap(buttons[0]);
  expect(prompt.text).toMatch(/2 × Aspirin 500 mg[^]*2 × Cough syrup/);
  await ana.confirm(prompt);

  expect((await ana.say('basket 2 cough syrup, 2 aspirin 500')).commandId).toBe(prompt.commandId);
  expect(shop.bought).toEqual([
    {
      basket: [
        { item: 'p2', quantity: 2 },
        { item: 'p3', quantity: 2 },
      ],
    },
  ]);
});

test('the second tap of a double tap asks for no second command', async () => {
  const shop = await startCatalogue();
  const ana = shop.person();
  const { rows } = await ana.say('basket 1 aspirin, 2 aspir');

  const next = await ana.pick(rows[0]);
  expect((await ana.pick(rows[0])).text).toMatch(
    /no longer open.*\nPlease answer my last question/,
  );
  const prompt = await ana.pick(next.rows[1]);
  expect((await ana.pick(next.rows[1])).text).toMatch(
    /If that command has had no prompt or result/,
  );
  expect((await ana.say('yes')).commandId).toBe(prompt.commandId);
  expect(shop.bought).toHaveLength(1);
});

test('lines that add up to more than the most are asked for again', async () => {
  const shop = await startCatalogue();
  const ana = shop.person();

  expect((await ana.say('basket 4 syrup, 3 cough')).text).toContain('Cough syrup');
  await ana.sayAndConfirm('5 syrup');
  expect(shop.bought).toEqual([{ basket: [{ item: 'p3', quantity: 5 }] }]);
});

test('free wording fills a choice with words that no example has', async () => {
  const shop = await startCatalogue();
  const sentences = {
    'could I get some ibuprofen please': 'ibuprofen',
    'can you get me some unicorn dust': 'unicorn dust',
    'I need 3 nasal sprays for my cold': 'nasal sprays',
    'send me a box of zinc 500': 'zinc 500',
    'send me a jar of honey': 'honey',
    'could I get 2 zinc 500mg': 'zinc 500mg',
    'I would like to buy two throat lozenges': 'throat lozenges',
    'what is the price of ibuprofen': 'ibuprofen',
  };
  for (const [sentence, words] of Object.entries(sentences))
    expect((await shop.person().say(sentence)).text).toContain(`I found nothing for “${words}”`);

  shop.searches.length = 0;
  for (const sentence of ['I do not need aspirin', 'send me the balance', 'how is the weather'])
    await shop.person().say(sentence);
  expect(shop.searches).toEqual([]);

  const ana = shop.person();
  const { commandId } = await ana.sayAndConfirm('could I get 2 cough syrup please');
  expect((await ana.say('buy 2 syrup')).commandId).toBe(commandId);
  expect(shop.bought).toEqual([{ qty: 2, product: 'p3' }]);
});

test("the language model's quote is searched for, and never taken for an id", async () => {
  const model = await startModel();
  model.reads('this throat cries out for syrup', 'item.buy', { product: 'syrup' });
  model.reads('that p4 stuff appeals', 'item.buy', { product: 'p4' });
  const shop = await startCatalogue({ env: model.env });

  expect((await shop.person().say('this throat cries out for syrup')).text).toContain(
    'buy 1 Cough syrup',
  );
  expect((await shop.person().say('that p4 stuff appeals')).text).toContain('nothing for “p4”');
});
