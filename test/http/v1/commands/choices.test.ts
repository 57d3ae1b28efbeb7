import { expect, test } from '@jest/globals';
import { startCatalogue } from '../../../support/catalogue.ts';

async function start(options?: Parameters<typeof startCatalogue>[0]) {
  const shop = await startCatalogue(options);
  const ana = shop.person();
  await ana.say('help');
  const send = async (command: string, args: object, headers = {}, actor_id = ana.number) => {
    const { status, json } = await shop.write('/v1/commands', { command, actor_id, args }, headers);
    return { ...json, status };
  };
  return { shop, ana, send };
}

test('an id has the key that its words have in chat, and is replayed after it has gone', async () => {
  const { shop, ana, send } = await start();
  const { commandId: command_id } = await ana.say('buy cough syrup');
  const other = await send('item.buy', { product: 'p1' });
  expect(other).toMatchObject({ status: 200, summary: 'Bought 1 × Aspirin 100 mg.' });
  shop.products.length = 0;

  for (const product of ['p3', { search: 'cough syrup' }])
    expect(await send('item.buy', { product })).toMatchObject({ command_id, replay: true });
  expect(await send('item.buy', { product: 'p1' })).toMatchObject({ replay: true });
  expect(await send('item.buy', { product: 'p1', qty: 2 })).toMatchObject({
    code: 'no_such_choice',
  });
  expect(shop.bought).toHaveLength(2);
});

test('an id that is unknown, or hidden from the person, is refused and never searched for', async () => {
  const { shop, send } = await start();
  const boss = await shop.personWith('boss');
  expect((await send('item.stock', { product: 'p4' }, {}, boss.number)).status).toBe(200);

  for (const product of ['p4', 'P1', 'Cough syrup', 500]) {
    const refused = { status: 422, code: 'no_such_choice', arg: 'product', id: String(product) };
    expect(await send('item.stock', { product })).toMatchObject(refused);
  }
  for (const product of ['', {}, { search: ' ' }, { search: 7 }, ['p1'], 'x'.repeat(201), 1.5])
    expect(await send('item.buy', { product })).toMatchObject({ code: 'invalid_arguments' });
  expect([shop.searches, shop.bought.length]).toEqual([[], 1]);
});

test('words run at once if they are a label, ask in chat if not, and list several matches', async () => {
  const { shop, ana, send } = await start();
  const search = (words: string) => send('item.buy', { product: { search: words } });

  expect(await search('aspirin')).toMatchObject({
    status: 422,
    code: 'several_choices',
    search: 'aspirin',
    candidates: [
      { id: 'p1', label: 'Aspirin 100 mg' },
      { id: 'p2', label: 'Aspirin 500 mg' },
    ],
    has_more: false,
  });
  expect(await search('unicorn')).toMatchObject({ code: 'no_such_choice', search: 'unicorn' });
  expect((await search('aspirin 100 mg')).status).toBe(200);
  expect((await search('syrup')).status).toBe(202);
  await shop.settle();
  expect(ana.unread().at(-1)!.text).toContain('buy 1 Cough syrup');
  expect((await send('item.price', { product: 'p2' })).summary).toBe(
    'Aspirin 500 mg costs little.',
  );
  expect(shop.bought).toEqual([{ qty: 1, product: 'p1' }]);
});

test('a basket may mix ids and words, or be one text', async () => {
  const { shop, send } = await start();
  const line = (item: unknown, quantity: number) => ({ item, quantity });
  const syrup = { search: 'cough syrup' };

  const first = await send('basket.buy', {
    basket: [line(syrup, 1), line('p3', 2), line('p1', 1)],
  });
  expect(await send('basket.buy', { basket: '3 cough syrup, 1 aspirin 100' })).toMatchObject({
    command_id: first.command_id,
    replay: true,
  });
  expect(await send('basket.buy', { basket: [line(syrup, 3), line('p3', 3)] })).toMatchObject({
    code: 'invalid_arguments',
    detail: expect.stringContaining('at most 5'),
  });
  expect(shop.bought).toEqual([{ basket: [line('p1', 1), line('p3', 3)] }]);
});

test('a request whose source failed succeeds later under the same key', async () => {
  const answers = [new Error('down'), { id: 'p1', label: 'Aspirin' }];
  const find = () => {
    const answer = answers.shift();
    if (answer instanceof Error) throw answer;
    return answer;
  };
  const { send } = await start({ changes: { find } });
  const request = () => send('item.buy', { product: 'p1' }, { 'idempotency-key': 'k' });

  expect(await request()).toMatchObject({ status: 503, code: 'source_failed' });
  expect((await request()).status).toBe(200);
});

test('a trial names what would be searched for, and gives no key', async () => {
  const { shop } = await start();
  const { json } = await shop.api('/v1/registry/try', { body: { text: 'buy 2 aspirin' } });

  expect(json).toMatchObject({
    command: 'item.buy',
    problem: null,
    envelope: null,
    idempotency_key: null,
    searches: [{ arg: 'product', source: 'products', words: 'aspirin' }],
  });
  expect(shop.searches).toEqual([]);
});

test('a registry that names a missing source is not published', async () => {
  const { shop } = await start();
  const { files, revision } = (await shop.api('/v1/registry')).json;
  files['catalogue.yaml'] = files['catalogue.yaml'].replace('source: products', 'source: gone');
  const body = { files, expected_revision: revision };

  const { status, text } = await shop.write('/v1/registry', body, {}, 'PUT');
  expect([status, text]).toEqual([422, expect.stringContaining('there is no source gone')]);
});
