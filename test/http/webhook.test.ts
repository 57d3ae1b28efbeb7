import { createHmac } from 'node:crypto';
import { expect, test } from '@jest/globals';
import { done } from '../../src/index.ts';
import { gate } from '../support/until.ts';
import { startWorld, type World } from '../support/world.ts';

const sign = (body: string, secret: string) =>
  `sha256=${createHmac('sha256', secret).update(body).digest('hex')}`;
const post = (world: World, body: string, signature = sign(body, world.env.WHATSAPP_APP_SECRET)) =>
  world.api('/webhooks/whatsapp', {
    body,
    headers: signature ? { 'x-hub-signature-256': signature } : {},
  });
const stored = async (world: World) => (await world.sql('SELECT FROM onceward.inbox')).length;

test('the handshake echoes the challenge as plain text, for the right token only', async () => {
  const world = await startWorld();
  const shake = (token: string) =>
    world.api(
      `/webhooks/whatsapp?hub.mode=subscribe&hub.verify_token=${token}&hub.challenge=<b>42`,
    );

  const answer = await shake('verify-token');
  expect([answer.status, answer.text, answer.headers.get('content-type')]).toEqual([
    200,
    '<b>42',
    'text/plain; charset=utf-8',
  ]);
  expect((await shake('wrong')).status).toBe(403);
});

test('the signature is over the bytes as they were sent', async () => {
  const world = await startWorld();
  const body = JSON.stringify(world.person().compose('olá @shop'), null, 3).replace('á', '\\u00e1');

  for (const signature of [
    '',
    'sha256=00',
    sign(body, 'another secret'),
    sign(JSON.stringify(JSON.parse(body)), world.env.WHATSAPP_APP_SECRET),
  ]) {
    expect(await post(world, body, signature)).toMatchObject({
      status: 401,
      json: { code: 'bad_signature' },
    });
  }
  expect(await stored(world)).toBe(0);
  expect(
    world.logged.filter(({ msg }) => String(msg).includes('WHATSAPP_APP_SECRET')),
  ).toHaveLength(1);
  expect((await post(world, body)).status).toBe(200);
  expect(await stored(world)).toBe(1);
});

test('a body that is not JSON, or is over 4 MB, is refused with the reason', async () => {
  const world = await startWorld();
  const padded = (size: number) => JSON.stringify(world.person().compose('help')).padEnd(size);

  for (const body of ['{"entry": [', ''])
    expect(await post(world, body)).toMatchObject({ status: 400, json: { code: 'invalid_json' } });
  expect(await post(world, padded(4 * 2 ** 20 + 1))).toMatchObject({
    status: 413,
    json: { detail: 'A body is at most 4 MB.' },
  });
  expect((await post(world, padded(4 * 2 ** 20))).status).toBe(200);
});

test('with the database down the answer is 503, and the redelivery then runs once', async () => {
  const world = await startWorld();
  const clerk = world.person();
  const message = clerk.compose('book rent');
  await world.evidence();
  await world.database.down();

  expect(await post(world, JSON.stringify(message))).toMatchObject({
    status: 503,
    json: { code: 'not_stored' },
  });
  const statuses = await Promise.all(
    ['/readyz', '/v1/evidence', '/healthz'].map(async (path) => (await world.api(path)).status),
  );
  expect(statuses).toEqual([503, 503, 200]);

  await world.database.up();
  expect(await clerk.exchange(message)).toMatchObject([
    { text: expect.stringContaining('entry 1') },
  ]);
});

test('a whole batch is committed before the 200, and then runs in order within each conversation, side by side', async () => {
  const slow = gate();
  const order: string[] = [];
  const world = await startWorld({
    handlers: {
      book: {
        async run({ args: { item } }) {
          if (item === 'A1') await slow.pass();
          return done({ entry: order.push(item) });
        },
      },
    },
  });
  const [first, second] = [world.person(), world.person()];
  await Promise.all([first.say('help'), second.say('help')]);
  const timestamp = String(Math.floor(Date.now() / 1000));
  const bodies = ['a1', 'b1', 'a2', 'b2', 'a3'].map((item) =>
    (item < 'b' ? first : second).compose(`book ${item}`, { timestamp }),
  );

  expect(await world.meta.post({ entry: bodies.flatMap(({ entry }) => entry) })).toBe(200);
  expect(await stored(world)).toBe(2 + 5);
  await second.next(/B2/);
  slow.open();
  await world.settle();

  expect(order).toEqual(['B1', 'B2', 'A1', 'A2', 'A3']);
  expect(first.unread().map(({ text }) => /A\d(?= as)/.exec(text)![0])).toEqual(['A1', 'A2', 'A3']);
});
