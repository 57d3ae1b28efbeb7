import { expect, test } from '@jest/globals';
import { done, effectHandler, handler } from '../../../src/index.ts';
import { MINUTE } from '../../../src/values/time.ts';
import { startCounter } from '../../support/notifications.ts';
import { texts, write } from '../../support/traffic.ts';

const command = (name: string, more = '') =>
  `commands: [{ id: test.${name}, summary: Test, phrases: [${name}], confirm: none, handler: ${name}, reply: '{result}', ${more} }]`;

test('a handler notifies once for a key, and not at all if it fails or refuses', async () => {
  const { world, customer, steps } = await startCounter();
  const [ana, clerk, other] = [await customer(), world.person(), world.person()];

  expect((await clerk.say(`ready A7 for ${ana.number}`)).text).toContain('Customer: queued');
  expect((await other.say(`ready A7 for ${ana.number}`)).text).toContain('Customer: duplicate');
  await clerk.say(`ready throw for ${ana.number}`);
  await clerk.say(`ready refuse for ${ana.number}`);

  expect(texts(ana.unread())).toEqual(['Order A7 is ready.']);
  expect(await steps()).toEqual(['notification.queued', 'notification.sent message']);
  expect(JSON.stringify(await world.evidence())).not.toMatch(/A7 is|2025551/);
});

test('a handler that was told what a concurrent call has made false runs again', async () => {
  const told: string[] = [];
  const race = handler({
    async run({ db, notify }) {
      await db.query('SET LOCAL ROLE pg_monitor');
      const { status } = await notify('plain', { to, key: 'plain', values: { name: 'Bo' } });
      if (told.push(status) === 1) await post(to, 'plain');
      return done(status);
    },
  });
  const files = { 'race.yaml': command('race') };
  const { world, post, customer } = await startCounter({ files, handlers: { race } });
  const ana = await customer();
  const to = ana.number;

  expect((await world.person().say('race')).text).toContain('conflict');
  expect(told).toEqual(['queued', 'conflict']);
  expect(texts(ana.unread())).toEqual(['Hello, Ana.']);
});

test('prepare and settle notify, awaited or not, and a receipt comes before its notification', async () => {
  const ship = effectHandler<object, string>({
    prepare({ actor, notify }) {
      void notify('plain', { to: actor.id, key: 'before', values: { name: 'before' } });
      return done(actor.id);
    },
    call: async () => ({ kind: 'succeeded', result: 'shipped' }),
    async settle({ request: to, notify }) {
      await notify('plain', { to, key: 'after', values: { name: 'after' } });
    },
  });
  const effect = 'idempotency: { class: I3, shield: [S1] }, effect: { provider: bank }';
  const files = { 'ship.yaml': command('ship', effect) };
  const { world } = await startCounter({ files, handlers: { ship } });

  const said = texts(await write(world.person(), 'ship'));

  expect(said).toHaveLength(3);
  expect(said).toContain('Hello, before.');
  expect(said.indexOf('Hello, after.')).toBeGreaterThan(
    said.findIndex((text) => /shipped/.test(text)),
  );
});

test('concurrent API calls make one, under either form of address and across a merge', async () => {
  const { world, post } = await startCounter();
  const [phone, userId] = ['+12025550177', 'US.1349120865530274'];
  await world.person({ userId }).say('hi');
  await world.person({ phone }).say('hi');
  const { items } = (await world.api('/v1/actors')).json;
  const [byPhone, byUserId] = [items.find((a) => a.phone === phone), items.find((a) => a.user_id)];

  const answers = await Promise.all([phone, byPhone.id, phone, byPhone.id].map((to) => post(to)));
  expect(answers.map(({ status }) => status).sort()).toEqual([200, 200, 200, 202]);
  const ana = world.person({ phone, userId });
  await ana.say('hi');

  const { id } = answers[0].json;
  expect((await post(byUserId.id)).json).toMatchObject({ id, replay: true, state: 'sent' });
  expect(await post(phone, 'ready', { values: { order: 'B8' } })).toMatchObject({
    status: 409,
    json: { code: 'notification_conflict', notification_id: id },
  });
  expect(texts(ana.received()).filter((text) => /is ready/.test(text))).toHaveLength(1);
});

test('bad requests say what is wrong, and one person has a rate', async () => {
  const { world, post } = await startCounter();
  const to = '+12025550177';
  const detailOf = async (changes: object) => (await post(to, 'ready', changes)).json.detail;

  expect(await detailOf({ notification: 'gone' })).toMatch(/no notification gone/);
  expect(await detailOf({ to: '2025550177' })).toMatch(/country code/);
  expect(await detailOf({ to: 'A-000000000000' })).toMatch(/Nobody has that id/);
  expect(await detailOf({ values: {} })).toMatch(/ready needs order/);
  expect(await detailOf({ values: { order: 'x'.repeat(4000) } })).toMatch(/at most 4000/);

  const all = await Promise.all(
    Array.from({ length: 32 }, (_, i) => post(to, 'plain', { key: `${i}` })),
  );
  expect(all.filter(({ status }) => status === 202)).toHaveLength(30);
  expect(all.filter(({ status }) => status === 429)).toHaveLength(2);
  await world.pass(10 * MINUTE);
  expect((await post(to)).status).toBe(202);
});
