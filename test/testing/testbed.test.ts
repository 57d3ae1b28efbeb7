import assert from 'node:assert/strict';
import { fileURLToPath } from 'node:url';
import { expect, test } from '@jest/globals';
import express from 'express';
import pg from 'pg';
import type { Db } from '../../src/index.ts';
import shop from '../../src/shop/index.ts';
import starter from '../../starter/handlers.ts';
import handlers from '../fixtures/handlers.js';
import { example } from '../support/manual.js';
import { openTestbed } from '../support/testbed.ts';

const shopRegistry = fileURLToPath(new URL('../../registry', import.meta.url));
const starterRegistry = fileURLToPath(new URL('../../starter/registry', import.meta.url));
const registry = fileURLToPath(new URL('../fixtures/registry', import.meta.url));

test("a provider of the test's own acts once and loses its answer, and the outcome is unknown", async () => {
  const paid: unknown[] = [];
  const bank = ({ body }) => (paid.push(body.cents), { status: 200, body: { id: 'OWN-1' } });
  const app = await openTestbed({ registry, handlers, providers: { bank } });
  const clerk = await app.person();

  expect((await clerk.say('wire 1 to acme')).text).toContain('OWN-1');
  app.provider('bank').loseNextAnswer();
  const { text, commandId } = await clerk.say('wire 2 to acme');
  await app.pass('1h');

  expect([text, await clerk.redeliver(), paid]).toEqual([
    expect.stringContaining('Not known yet'),
    [],
    [100, 200],
  ]);
  expect((await app.evidence(commandId)).map(({ type }) => type)).toEqual(
    expect.arrayContaining(['effect.unknown', 'observation.emitted']),
  );
});

test('a payment waits for a provider that is down, and its outcome comes later', async () => {
  const app = await openTestbed({ registry, handlers });
  const clerk = await app.person();
  await app.provider('bank').down();

  await expect(clerk.say('wire 1 to acme')).rejects.toThrow('pass(');
  await app.provider('bank').up();
  await app.pass('2m');

  expect([clerk.unread().at(-1)!.text, app.payments.length]).toEqual([
    expect.stringContaining('Paid'),
    1,
  ]);
});

test("the testing page's example runs as it is written", async () => {
  const app = await openTestbed({ registry: starterRegistry, handlers: starter });
  const AsyncFunction = (async () => {}).constructor;

  await AsyncFunction('app', 'assert', example('testing.md', 'js'))(app, assert);

  expect(await app.query('SELECT cents FROM expenses')).toEqual([{ cents: '1250' }]);
});

test('a link is paid through the host app, on a clock that starts where the test says', async () => {
  const paths: string[] = [];
  const app = await openTestbed({
    registry: shopRegistry,
    handlers: shop,
    startAt: '2021-03-01T23:30:00-05:00',
    timeZone: 'America/New_York',
    async prepareDatabase(url) {
      const client = new pg.Client(url);
      await client.connect();
      await client.query(`CREATE TABLE first AS SELECT to_regnamespace('onceward') IS NULL AS is`);
      await client.end();
    },
    host: {
      mountPath: '/chat',
      app: ({ middleware }) =>
        express()
          .use(({ path }, _, next) => (paths.push(path), next()))
          .use('/chat', middleware),
    },
  });
  const customer = await app.person();
  await customer.sayAndConfirm('order latte');
  const link = await customer.sayAndConfirm('checkout ORD-1');

  await app.payLink(link);

  expect(customer.unread().at(-1)!.text).toMatch(/Done/);
  expect(paths).toContain('/chat/webhooks/providers/stripe');
  expect(app.now().toISOString()).toMatch(/^2021-03-02T04:3/);
  expect(await app.query('SELECT "is", time_zone FROM first, onceward.tenants')).toEqual([
    { is: true, time_zone: 'America/New_York' },
  ]);
  await expect(app.payLink(link)).rejects.toThrow('not open');
});

test('a slip in a test is named', async () => {
  const app = await openTestbed({ registry, handlers });
  const clerk = await app.person();

  await expect(app.person('chef')).rejects.toThrow('no role chef');
  await expect(app.pass('soon')).rejects.toThrow('duration');
  await expect(clerk.sayAndConfirm('book rent')).rejects.toThrow('This is no prompt: *Done*');
  await expect(clerk.edit('book gas')).rejects.toThrow('They have not said: book gas');
  expect(() => app.provider('erp')).toThrow('no provider erp');
  await expect(app.provider('bank').callback({})).rejects.toThrow('PROVIDER_BANK_CALLBACK_SECRET');
  await expect(app.payLink({ text: 'Done' })).rejects.toThrow('no link');
  await expect(openTestbed({ startAt: '2027-03-01 09:00' })).rejects.toThrow('offset');
  const host = { app: () => express(), mountPath: '/chat' };
  await expect(openTestbed({ registry, handlers, host })).rejects.toThrow('check mountPath');
  await expect(openTestbed({ registry })).rejects.toThrow(/base\.yaml:\d+.*book/);
});

test('the db of `setup` cannot be kept, since its connection goes on to serve turns', async () => {
  let kept: Db | undefined;
  await openTestbed({ registry, handlers: { ...handlers, setup: async (db) => void (kept = db) } });

  await expect(kept!.query('SELECT')).rejects.toThrow('setup is over');
});

test("a forgotten await in `setup` stops the start, and setup's settings do not outlast it", async () => {
  const withSetup = (setup: (db: Db) => Promise<unknown>) =>
    openTestbed({
      registry,
      handlers: { ...handlers, setup: async (db) => void (await setup(db)) },
    });
  const forgets = async (db: Db) => void db.query('SELECT').then(() => db.query('SELECT'));

  await expect(withSetup(forgets)).rejects.toThrow('An await is missing');
  const app = await withSetup((db) => db.query('SET search_path = nowhere'));
  const paths = await Promise.all([1, 2, 3, 4].map(() => app.query('SHOW search_path')));
  expect(paths.flat()).not.toContainEqual({ search_path: 'nowhere' });
});
