import { expect, test } from '@jest/globals';
import { DAY } from '../../../src/values/time.ts';
import { REGISTRY, startCatalogue } from '../../support/catalogue.ts';

test('every spelling has one key, and only a label that was typed runs unseen', async () => {
  const shop = await startCatalogue();
  const [ana, bob] = [shop.person(), shop.person()];

  const first = await ana.say('buy 2 COUGH SYRUP');
  expect(first.text).toContain('Bought 2 × Cough syrup.');
  for (const words of ['buy two syrup', 'buy 2 some cough', 'comprar 2 cough'])
    expect((await ana.say(words)).commandId).toBe(first.commandId);

  expect((await bob.say('buy 2 syrup')).text).toMatch(/buy 2 Cough syrup\s+This is what I found/);
  expect(shop.bought).toEqual([{ qty: 2, product: 'p3' }]);
  expect(await shop.command(first.commandId)).toMatchObject({
    summary: 'Bought 2 × Cough syrup.',
    envelope: { intent: { target: { product: 'p3' } } },
    labels: [{ arg: 'product', id: 'p3', label: 'Cough syrup' }],
  });
});

test('a resend is replayed whatever the catalogue has become, until its window ends', async () => {
  const shop = await startCatalogue();
  const ana = shop.person();
  const { commandId } = await ana.say('buy cough syrup');
  await ana.redeliver();

  const catalogues = [
    [],
    [{ id: 'p3', label: 'Linctus' }],
    [
      { id: 'p3', label: 'Cough syrup 1' },
      { id: 'p9', label: 'Cough syrup 2' },
    ],
    [{ id: 'p9', label: 'Cough syrup' }],
  ];
  for (const catalogue of catalogues) {
    shop.products.splice(0, Infinity, ...catalogue);
    expect((await ana.say('Buy 1 Cough Syrup')).text).toContain(
      `*Done* · ${commandId}\nBought 1 × Cough syrup.`,
    );
  }
  expect((await ana.say('buy cough syrup note: another')).text).toMatch(
    new RegExp(`buy 1 Cough syrup[^]*${commandId}`),
  );
  expect([shop.searches.length, shop.bought.length]).toEqual([1, 1]);

  await shop.pass(31 * DAY);
  await ana.say('buy cough syrup');
  expect(shop.bought.at(-1)).toEqual({ qty: 1, product: 'p9' });

  await shop.pass(61 * DAY);
  // The first round frees the key.
  await shop.service.workers.cleanUp();
  await shop.service.workers.cleanUp();
  expect(await shop.sql('TABLE onceward.wordings')).toEqual([]);
});

test('words that were once a duplicate stay one, and so do those that needed a pick', async () => {
  const shop = await startCatalogue();
  const ana = shop.person();
  await ana.say('buy aspirin');
  const { commandId } = await ana.sayAndConfirm('2');
  await ana.say('buy aspirin 500 mg');
  shop.products.splice(0, 2, { id: 'p8', label: 'Aspirin' }, { id: 'p9', label: 'Aspirin 500 mg' });

  for (const words of ['buy aspirin', 'buy aspirin 500 mg'])
    expect((await ana.say(words)).commandId).toBe(commandId);
  expect(shop.bought).toEqual([{ qty: 1, product: 'p2' }]);
});

test('the replay of a pick says how to get something else', async () => {
  const shop = await startCatalogue();
  const ana = shop.person();
  await ana.say('buy aspirin');
  await ana.sayAndConfirm('2');

  expect((await ana.say('buy aspirin')).text).toMatch(/already done[^]*something else/);
  for (let resend = 0; resend < 2; resend++)
    expect((await ana.say('buy aspirin 500 mg')).text).not.toMatch(/something else/);
});

test('a resend is replayed even after the time that it names has passed', async () => {
  const shop = await startCatalogue();
  const ana = shop.person();
  const day = new Date(shop.now().getTime() + 2 * DAY).toISOString().slice(0, 10);
  const [one, basket] = ['collect cough syrup', 'fetch syrup and aspirin 100'].map(
    (words) => `${words} at ${day} 14:30`,
  );
  const done = [await ana.say(one), await ana.sayAndConfirm(basket)];
  await shop.pass(4 * DAY);

  for (const [at, words] of [one, basket].entries())
    expect((await ana.say(words)).text).toContain(`*Done* · ${done[at].commandId}`);
});

test('a basket that needed a pick is replayed', async () => {
  const shop = await startCatalogue();
  const ana = shop.person();
  const baskets = ['basket 2 aspirin and cough syrup', 'basket 3 aspirin, 1 cough syrup'];
  const ids = [];
  for (const words of baskets) {
    await ana.say(words);
    ids.push((await ana.sayAndConfirm('2')).commandId);
  }
  shop.products.splice(0, 2, { id: 'p8', label: 'Aspirin' });

  for (const [at, words] of baskets.entries())
    expect((await ana.say(words)).commandId).toBe(ids[at]);
  expect(shop.bought).toHaveLength(2);
});

test('words that the person had to replace are searched for again, and never run unseen', async () => {
  const shop = await startCatalogue();
  const ana = shop.person();
  const texts = ['buy ibuprofen', 'basket 1 cough syrup, 2 ibuprofen'];
  for (const words of texts) {
    await ana.say(words);
    await ana.sayAndConfirm(words === texts[0] ? 'aspirin 100' : '3 aspirin 100');
  }
  shop.products.push({ id: 'p9', label: 'Ibuprofen' });

  for (const words of texts) expect((await ana.say(words)).text).toMatch(/To confirm[^]*Ibuprofen/);
  expect(shop.bought).toEqual([
    { qty: 1, product: 'p1' },
    {
      basket: [
        { item: 'p1', quantity: 3 },
        { item: 'p3', quantity: 1 },
      ],
    },
  ]);
});

test('that holds too when the command that they led to had to be asked again', async () => {
  const shop = await startCatalogue();
  const ana = shop.person();
  await ana.say('buy ibuprofen');
  const prompt = await ana.say('aspirin 100');
  await shop.publish({ 'catalogue.yaml': REGISTRY.replace('Bought {qty}', 'Got {qty}') });
  await ana.confirm(await ana.confirm(prompt));
  shop.products.push({ id: 'p9', label: 'Ibuprofen' });

  expect((await ana.say('buy ibuprofen')).text).toMatch(/To confirm[^]*Ibuprofen/);
  expect(shop.bought).toEqual([{ qty: 1, product: 'p1' }]);
});

test('after a refusal the same words may find something else, which is shown first', async () => {
  const shop = await startCatalogue();
  const ana = shop.person();
  shop.products[2].isSoldOut = true;
  const refused = await ana.say('buy cough syrup');
  expect(refused.text).toContain('Cough syrup is sold out.');
  expect((await ana.say('buy cough syrup')).commandId).toBe(refused.commandId);

  shop.products[2] = { id: 'p9', label: 'Cough syrup' };
  const prompt = await ana.say('buy cough syrup');
  expect(shop.bought).toEqual([]);
  await ana.confirm(prompt);
  expect(shop.bought).toEqual([{ qty: 1, product: 'p9' }]);
});

test('labels stay with a command through again, undo, retry and an edit of the registry', async () => {
  const shop = await startCatalogue();
  const ana = shop.person();
  const bought = await ana.say('buy cough syrup');
  shop.products[2].isSoldOut = true;
  const failed = await ana.say('buy 2 cough syrup');
  shop.products.length = 0;

  const waiting = await ana.say(`again ${bought.commandId}`);
  await shop.publish({ 'catalogue.yaml': REGISTRY.replace('Bought {qty}', 'Got {qty}') });
  const askedAgain = await ana.confirm(waiting);
  const repeated = await ana.confirm(askedAgain);
  const undone = await ana.sayAndConfirm(`undo ${repeated.commandId}`);
  const retried = await ana.sayAndConfirm(`retry ${failed.commandId}`);

  expect([repeated.text, undone.text, retried.text]).toEqual([
    expect.stringContaining('Got 1 × Cough syrup.'),
    expect.stringContaining('Returned Cough syrup.'),
    expect.stringContaining('Got 2 × Cough syrup.'),
  ]);
  for (const words of ['history', `status ${bought.commandId}`]) await ana.say(words);
  expect(ana.received().filter(({ text }) => /p3/.test(text) || !/Cough syrup/.test(text))).toEqual(
    [],
  );
});

test('an approver sees the label, the provider gets the id, and erasure leaves neither', async () => {
  const shop = await startCatalogue({ given: [{ id: 'M-1', label: 'Labelful Ltd' }] });
  const [ana, boss] = [shop.person(), await shop.personWith('boss')];
  await boss.say('help');
  const { commandId } = await ana.sayAndConfirm('reward labelful with 5');
  const [request] = boss.unread();
  expect(request.text).toContain('reward Labelful Ltd with $5.00');
  await boss.confirm(request);
  expect(shop.bank.requests.at(-1)!.body).toMatchObject({ to: 'M-1' });
  expect(ana.unread().at(-1)!.text).toContain('Paid Labelful Ltd.');

  expect((await shop.write(`/v1/actors/${ana.number}/erase`)).status).toBe(200);
  expect((await shop.command(commandId)).labels).toEqual([]);
  for (const table of ['commands', 'outbox', 'conversations', 'evidence'])
    expect(JSON.stringify(await shop.sql(`TABLE onceward.${table}`))).not.toMatch(/labelful/i);
  expect(await shop.sql('TABLE onceward.wordings')).toEqual([]);
});

test('a label that is changed in the database fails the MAC of its command', async () => {
  const shop = await startCatalogue();
  const ana = shop.person();
  const prompt = await ana.say('buy syrup');
  const [{ labels }] = await shop.sql('SELECT labels::text FROM onceward.commands');

  await shop.sql('UPDATE onceward.commands SET labels = $1', [labels.replace('Cough', 'Maple')]);
  await ana.confirm(prompt);
  expect(shop.bought).toEqual([]);
  await shop.sql('UPDATE onceward.commands SET labels = $1', [labels]);
});

test('a source that throws, writes or returns nonsense spoils only that message', async () => {
  const shop = await startCatalogue({
    changes: {
      async search({ db, words, language, tenantId }) {
        if (words === 'throw') throw new Error('down');
        if (words === 'write') await db.query('CREATE TABLE written ()');
        return (
          words === 'nonsense' ? 'yes' : [{ id: 7, label: `${language} ${tenantId}` }]
        ) as never;
      },
    },
  });
  const ana = shop.person();

  for (const words of ['throw', 'write', 'nonsense'])
    expect((await ana.say(`buy ${words}`)).text).toMatch(/could not search just now/);
  expect(await shop.evidence('type=query.failed')).toHaveLength(3);
  expect(await shop.sql('SELECT id FROM onceward.commands')).toEqual([]);
  expect((await ana.sayAndConfirm('comprar 1 algo')).text).toContain('1 × es default');
  expect(shop.bought).toEqual([{ qty: 1, product: '7' }]);
});

test('nothing is searched for someone who may not use the command', async () => {
  const shop = await startCatalogue();

  expect((await shop.person().say('prescribe aspirin')).rows).toEqual([]);
  expect(shop.searches).toEqual([]);
});

test('a next step passes an id on, which the source must still know', async () => {
  const shop = await startCatalogue();
  const ana = shop.person();
  const {
    text,
    buttons: [buy],
  } = await ana.say('price of syrup');
  expect([text, buy.title]).toEqual(['Cough syrup costs little.', 'Buy Cough syrup']);

  const [syrup] = shop.products.splice(2, 1);
  expect((await ana.tap(buy)).text).toMatch(/no longer available/);
  shop.products.push(syrup);
  await ana.confirm(await ana.tap(buy));
  expect([shop.bought, shop.searches]).toEqual([[{ qty: 1, product: 'p3' }], ['syrup']]);
});
