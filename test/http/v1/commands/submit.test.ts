import { expect, test } from '@jest/globals';
import { startDiary } from '../../../support/chat.ts';
import { holdLocks } from '../../../support/locks.ts';
import { startWorld, type Options, type World } from '../../../support/world.ts';

const AGENT = { 'agent.yaml': 'roles: { agent: [commands:submit, entries:write, payouts:send] }' };

async function start(options: Options = {}) {
  const world = await startWorld({ files: AGENT, ...options });
  const clerk = options.shop ? await world.personWith('staff') : world.person();
  await clerk.say('help');
  const agent = options.shop ? {} : await world.token('agent', 'agent');
  const send = async (command: string, args: object, more: object = {}) => {
    const answer = await world.write(
      '/v1/commands',
      { command, actor_id: clerk.number, args, ...more },
      agent,
    );
    await world.settle();
    return answer;
  };
  return { world, clerk, agent, send };
}

const entries = (world: World) => world.sql('TABLE entries');

test('a command has one key in chat and in the API, typed or canonical', async () => {
  const { world, clerk, send } = await start();

  const first = await send('wire.send', { amount: '$25.50', supplier: 'acme' });
  const canonical = await send('wire.send', {
    amount: { currency: 'USD', minor: 2550 },
    supplier: 'ACME',
  });
  const number = await send('wire.send', { amount: 25.5, supplier: 'Acme' });
  const chat = await clerk.say('wire 25,50 to acme');

  expect(first).toMatchObject({
    status: 202,
    json: { status: 'in_progress', replay: false, envelope: { source: { channel: 'api' } } },
  });
  for (const { status, json } of [canonical, number])
    expect([status, json]).toMatchObject([
      200,
      { command_id: first.json.command_id, status: 'executed', replay: true },
    ]);
  expect(chat.commandId).toBe(first.json.command_id);
  expect(world.bank.payments).toHaveLength(1);
  expect(await world.evidence('actor_id=token:agent')).toMatchObject(
    Array(3).fill({ type: 'api.submitted', command_id: chat.commandId }),
  );
});

test("a confirmation goes to the person's chat once, and only they can give it", async () => {
  const { world, clerk, send } = await start();
  const asked = await send('entry.ask', { item: 'rent' });
  const again = await send('entry.ask', { item: 'rent' });
  const [prompt, ...more] = clerk.unread();
  const [code] = /(?<=confirm )\d{6}/.exec(prompt.text)!;

  expect([asked.status, again.status, asked.json.state, more]).toEqual([
    202,
    202,
    'awaiting_confirmation',
    [],
  ]);
  expect(prompt.text).toMatch(/Another system asked/);
  expect(prompt.text).not.toMatch(/yes/);
  expect(asked.text + again.text).not.toMatch(new RegExp(`\\b${code}\\b|eyJ`));
  for (const [word, args] of [
    ['confirm', { code }],
    ['yes', {}],
    ['approve', { id: prompt.commandId }],
  ] as const)
    expect((await send(`onceward.${word}`, args)).json).toMatchObject({
      status: 403,
      code: 'chat_only',
    });
  await clerk.say('yes');
  expect(await entries(world)).toEqual([]);

  await clerk.confirm(prompt);
  expect(await entries(world)).toHaveLength(1);
});

test("the person's scopes apply, and a token cannot act for someone who has more than it has", async () => {
  const { world, send } = await start();

  expect((await send('vault.open', { item: 'x' })).json).toMatchObject({
    status: 403,
    code: 'missing_scope',
  });
  expect(
    (await send('entry.book', { item: 'x' }, { actor_id: world.admin.number })).json,
  ).toMatchObject({ status: 403, code: 'beyond_rights' });
  expect(await entries(world)).toEqual([]);
  expect(await world.evidence('type=execution.rejected')).toMatchObject([
    { data: { reason: 'missing_scope' } },
  ]);
});

test('another note is a conflict, a refusal is a finished command, and a read is answered', async () => {
  const { world, send } = await start();
  const { command_id } = (await send('entry.book', { item: 'tea' }, { note: ' one ' })).json;

  expect((await send('entry.book', { item: 'tea' }, { note: 'one' })).json.replay).toBe(true);
  expect((await send('entry.book', { item: 'tea' }, { note: 'two' })).json).toMatchObject({
    status: 409,
    code: 'idempotency_conflict',
    original_command_id: command_id,
  });
  expect(await send('entry.book', { item: 'refuse' })).toMatchObject({
    status: 200,
    json: { status: 'rejected', reason: 'not_today' },
  });
  expect((await send('balance.show', {})).json).toMatchObject({
    status: 'executed',
    summary: 'The balance is $100,000.00.',
  });
  expect(await entries(world)).toHaveLength(1);
});

test('a doubtful, missing or unknown argument is named, and nothing runs', async () => {
  const world = await startDiary();
  const send = async (command: string, args: object) =>
    (await world.write('/v1/commands', { command, actor_id: world.admin.number, args })).json;
  const problems = async (command: string, args: object) =>
    (await send(command, args)).problems.map(({ arg, problem }) => `${arg} ${problem}`);

  expect(await problems('wire.send', { amount: '1,000', suplier: 'x' })).toEqual([
    'suplier unknown',
    'amount ambiguous',
    'supplier missing',
  ]);
  for (const [amount, problem] of [
    [1.005, 'too_many_decimals'],
    ['€5', 'other_currency'],
    ['5001', 'too_large'],
    [[5], 'unreadable'],
    [1e21, 'unreadable'],
    [-5, /./],
  ] as const)
    expect(await problems('wire.send', { amount, supplier: 'x' })).toEqual([
      expect.stringMatching(problem),
    ]);
  // JSON has lost the last digits of the one, and may have lost a zero of the other.
  for (const supplier of [2 ** 63, 1.1])
    expect(await problems('wire.send', { amount: 5, supplier })).toEqual(['supplier inexact']);
  expect(await problems('diary.visit', { day: '03/04/2027' })).toEqual(['day ambiguous']);
  expect((await send('wire.sned', {})).code).toBe('unknown_command');
  expect(await world.sql('TABLE onceward.commands')).toEqual([]);
});

const priceOf = async (world: World) =>
  (await world.sql(`SELECT cents, revision FROM shop.products WHERE id = 'latte'`))[0];

test('a stale revision is 409 with the current state and takes no key, and a replay advances nothing', async () => {
  const { world, clerk, send } = await start({ shop: true });
  const price = (amount: string, expected_revision: number) =>
    send('product.price', { product: 'latte', price: amount }, { expected_revision });
  await price('5', 1);
  await clerk.confirm(clerk.unread()[0]);

  expect(await price('5', 1)).toMatchObject({
    status: 200,
    json: { replay: true, result: { revision: 2 } },
  });
  expect((await price('6', 1)).json).toMatchObject({
    status: 409,
    code: 'stale_revision',
    conflict_snapshot: { revision: 2, price: { minor: 500 } },
  });
  expect([await priceOf(world), clerk.unread()]).toEqual([{ cents: 500, revision: 2 }, []]);

  await price('6', 2);
  await clerk.confirm(clerk.unread()[0]);
  expect(await priceOf(world)).toEqual({ cents: 600, revision: 3 });
});

test('of two prices that expect one revision and are confirmed at once, one is set', async () => {
  const { world, clerk, send } = await start({ shop: true });
  await world.admin.say('help');
  await send('product.price', { product: 'latte', price: '5' }, { expected_revision: 1 });
  await send(
    'product.price',
    { product: 'latte', price: '6' },
    { expected_revision: 1, actor_id: world.admin.number },
  );
  const held = await holdLocks(world, 'SELECT FROM shop.products FOR UPDATE');
  for (const [index, person] of [clerk, world.admin].entries()) {
    await person.deliver(person.composeTap(person.unread()[0].buttons[0]));
    await held.blocks(index + 1);
  }
  await held.release();
  await world.settle();

  expect(await priceOf(world)).toEqual({ cents: 500, revision: 2 });
  expect(world.admin.unread()[0].text).toContain('has changed');
  expect((await world.admin.sayAndConfirm('price latte 6')).text).toContain('$6.00');
});

test("prompts from the API share the person's rate limit, and never keep them from answering", async () => {
  const { world, clerk, agent, send } = await start({
    shop: true,
    env: { ONCEWARD_RATE_LIMIT: '4' },
  });
  const pay = (amount: number) => send('payout.send', { amount, supplier: 'acme' });
  const payUnder = (key: string, amount: number) =>
    world.write(
      '/v1/commands',
      { command: 'payout.send', actor_id: clerk.number, args: { amount, supplier: 'acme' } },
      { ...agent, 'idempotency-key': key },
    );

  // They have written one message, and neither a duplicate nor a replay counts.
  const taken = [
    await pay(1),
    await pay(1),
    await payUnder('two', 2),
    await payUnder('two', 2),
    await pay(3),
  ];
  const [prompt, records] = [await clerk.next(), await world.evidence()];
  const refused = await payUnder('four', 4);

  expect(taken.map(({ status }) => status)).toEqual([202, 202, 202, 202, 202]);
  expect(refused.json).toMatchObject({ status: 429, code: 'too_many_prompts' });
  expect(await world.evidence()).toEqual(records);
  expect([(await pay(1)).json.replay, (await payUnder('two', 2)).status]).toEqual([true, 202]);
  await clerk.deliver(clerk.composeTap(prompt.buttons[0]));
  await world.settle();
  expect((await world.command(taken[0].json.command_id)).status).toBe('executed');
  await world.pass(Number(refused.headers.get('retry-after')) * 1000);
  expect((await payUnder('four', 4)).json).toMatchObject({ status: 'in_progress', replay: false });
});
