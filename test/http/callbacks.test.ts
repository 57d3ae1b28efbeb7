import { createHmac } from 'node:crypto';
import { expect, test } from '@jest/globals';
import { SIGNATURE_HEADER } from '../../src/simulator/bank/callbacks.ts';
import { HOUR, MINUTE } from '../../src/values/time.ts';
import {
  callBack,
  counted,
  ROUTE,
  SECRET,
  startCalledBack,
  storedCallbacks,
} from '../support/callbacks.ts';
import { effects } from '../support/effects.ts';
import { addTenant } from '../support/http.ts';
import { example } from '../support/manual.js';
import { until } from '../support/until.ts';
import type { World } from '../support/world.ts';

const PATH = 'a-secret-path-0123456789abcdef';
const states = async (world: World) => (await effects(world)).map(({ state }) => state);

test('a refused request stores nothing, an unknown reference changes nothing, and both are counted', async () => {
  const world = await startCalledBack();
  await world.person().say('heard acme');
  const evidence = await world.evidence();
  const paid = { id: 'BANK-1', status: 'paid' };

  const refusals = [
    await callBack(world, paid, { secret: 'another' }),
    await world.api(ROUTE, { body: paid }),
    await callBack(world, { ...paid, filler: 'x'.repeat(2 ** 20) }),
    await callBack(world, paid, { route: `${ROUTE}/${PATH}` }),
    await callBack(world, paid, { route: '/webhooks/providers/stripe' }),
    await callBack(world, paid, { route: '/webhooks/providers/constructor' }),
    await callBack(world, paid, { route: '/webhooks/tenants/nobody/providers/bank' }),
    await callBack(world, paid, { route: '/webhooks/tenants/%00/providers/bank' }),
  ];
  expect(refusals.map(({ status }) => status)).toEqual([401, 401, 413, 404, 404, 404, 404, 404]);
  expect(await storedCallbacks(world)).toEqual([]);

  for (const n of [1, 2])
    await callBack(world, { id: 'BANK-9', status: 'paid' }, { route: `${ROUTE}?n=${n}` });
  for (let i = 0; i < 5; i++) await world.pass(HOUR / 4);

  expect(await counted(world)).toEqual({
    bad_signature: 2,
    wrong_path: 1,
    stored: 1,
    duplicate: 1,
    unknown_reference: 1,
  });
  expect(await storedCallbacks(world)).toMatchObject([{ sealed: null, due_at: null }]);
  expect([await states(world), await world.evidence()]).toEqual([['pending'], evidence]);
});

test('a callback that cannot be stored gets no 200, and the bank sends it again', async () => {
  const world = await startCalledBack();
  await world.person().say('heard acme');

  await world.database.down();
  await world.bank.finish('BANK-1', 'paid');
  await world.database.up();
  world.skip(MINUTE);
  await until('the retry', () => world.bank.callbacks.answers.at(-1) === 200);
  await world.settle();

  expect([world.bank.callbacks.answers[0], await states(world)]).toEqual([503, ['succeeded']]);
});

test('a secret path leads to a lookup, is never logged, and makes nothing believed', async () => {
  const env = { PROVIDER_BANK_CALLBACK_PATH: PATH, ONCEWARD_LOG_LEVEL: 'debug' };
  const world = await startCalledBack({ env });
  const clerk = world.person();
  await clerk.say('checked acme');
  await clerk.say('heard acme');
  world.bank.callbacks.endpoint = { url: `${world.url()}${ROUTE}/${PATH}`, secret: 'unused' };
  for (const id of ['BANK-1', 'BANK-2']) await world.bank.finish(id, 'paid');
  await world.pass(2 * MINUTE);
  await world.bank.reverse('BANK-1');
  await world.settle();

  for (const route of [ROUTE, `${ROUTE}/${PATH}x`])
    expect((await world.api(route, { body: {} })).status).toBe(404);
  // Nothing could ever settle the second, so it is put before an admin rather than left pending.
  expect(await states(world)).toEqual(['reversed', 'unknown']);
  expect(await counted(world)).toEqual({ stored: 3, not_believed: 1, wrong_path: 2 });
  expect(JSON.stringify(world.logged)).not.toContain(PATH);
});

test("each tenant has its own address and secret, and cannot name another's effect", async () => {
  const world = await startCalledBack();
  const acme = await addTenant(world);
  const change = (more: object) =>
    world.write(
      '/v1/tenants/acme',
      { providers: { bank: { url: acme.bank.url, ...more } } },
      {},
      'PUT',
    );
  expect((await change({ callback_secret: 'theirs' })).json.detail).toMatch(
    /^providers.bank.callback_header: is required/,
  );
  expect((await change({ callback_scheme: 'mine' })).json.detail).toMatch(/no scheme mine/);
  await change({ callback_secret: 'theirs', callback_header: SIGNATURE_HEADER });
  const theirs = { route: '/webhooks/tenants/acme/providers/bank', secret: 'theirs' };
  await world.person().say('heard a');
  await acme.person('+12025551234').say('heard a');
  const [ours] = await effects(world);

  expect((await callBack(world, {}, { ...theirs, secret: SECRET })).status).toBe(401);
  await callBack(world, { reference: ours.id, status: 'paid' }, theirs);
  acme.bank.callbacks.endpoint = { url: world.url() + theirs.route, secret: 'theirs' };
  await acme.bank.finish('BANK-1', 'paid');
  for (let i = 0; i < 5; i++) await world.pass(HOUR / 4);

  expect(await states(world)).toEqual(['pending', 'succeeded']);
  expect(await counted(world, 'acme')).toEqual({
    bad_signature: 1,
    stored: 2,
    unknown_reference: 1,
  });
});

test("the manual's scheme for Mercado Pago runs, and a scheme that fails is a 503", async () => {
  const source = example('callbacks.md', 'js', 1).replace(
    /import \{ defineHandlers.*/,
    'const defineHandlers = (it) => it;',
  );
  const { default: module } = await import(`data:text/javascript,${encodeURIComponent(source)}`);
  const env = {
    PROVIDER_BANK_CALLBACK_SCHEME: 'mercado_pago',
    PROVIDER_BANK_CALLBACK_SECRET: SECRET,
  };
  const callbackSchemes = { ...module.callbackSchemes, careless: () => true };
  const world = await startCalledBack({ env, callbackSchemes });
  const clerk = world.person();
  world.bank.callbacks.timing = 'lost';
  for (const id of ['BANK-1', 'BANK-2']) {
    await clerk.say(`checked ${id}`);
    await world.bank.finish(id, 'paid');
    await world.pass(MINUTE);
    await world.bank.reverse(id);
  }
  const v1 = createHmac('sha256', SECRET)
    .update('id:BANK-1;request-id:r1;ts:1704908010;')
    .digest('hex');
  const headers = { 'x-signature': `ts=1704908010,v1=${v1}`, 'x-request-id': 'r1' };
  const send = async (id: string) =>
    (
      await world.api(`${ROUTE}?data.id=${id}&type=payment`, {
        body: { data: { id: 'BANK-2' } },
        headers,
      })
    ).status;

  expect([await send('BANK-2'), await send('BANK-1')]).toEqual([401, 200]);
  await world.settle();
  expect(await states(world)).toEqual(['reversed', 'succeeded']);

  await expect(world.replica({ PROVIDER_BANK_CALLBACK_SCHEME: 'other' })).rejects.toThrow(
    'there is no scheme other',
  );
  await world.replica({ PROVIDER_BANK_CALLBACK_SCHEME: 'careless' });
  expect([await send('BANK-1'), await counted(world)]).toEqual([503, { scheme_failed: 1 }]);
});
