import { expect, test } from '@jest/globals';
import { loadTenant } from '../../../../src/access/tenants.ts';
import { Verifier } from '../../../../src/evidence/log/checkpoint.ts';
import { HOUR, MINUTE } from '../../../../src/values/time.ts';
import { startDiary } from '../../../support/chat.ts';
import { addTenant, put } from '../../../support/http.ts';
import { startWorld } from '../../../support/world.ts';

const PHONE = '+12025551234';

test('the same command in two tenants runs twice, each at its own bank, answered from its own number', async () => {
  const world = await startWorld();
  const other = await world.replica();
  const acme = await addTenant(world);
  const [here, there] = [world.person({ phone: PHONE }), acme.person(PHONE)];
  acme.meta.webhookUrl = `${world.service.url}/webhooks/whatsapp`;

  const first = await here.say('wire 5 to supplier', { id: 'wamid.same' });
  const second = await there.say('wire 5 to supplier', { id: 'wamid.same' });
  const resend = await there.say('wire 5 to supplier');

  expect([world.bank.payments.length, acme.bank.payments.length]).toEqual([1, 1]);
  expect(acme.bank.requests[0].headers.authorization).toBe('Bearer bank-token-of-acme');
  expect([second.commandId === first.commandId, resend.commandId]).toEqual([
    false,
    second.commandId,
  ]);
  expect((await there.say(`status ${first.commandId}`)).text).not.toContain('Paid');

  await world.seal();
  const text = async (path: string, headers = {}) =>
    (await world.api(path, { headers, url: other.url })).text;
  const theirs = await text('/v1/log/checkpoint', acme.headers);
  expect(new Verifier(await text('/v1/log/key', acme.headers)).open(theirs).size).toBeGreaterThan(
    5,
  );
  const ourKey = new Verifier(await text('/v1/log/key'));
  expect(() => ourKey.open(theirs)).toThrow('not signed by this key');
});

test("the shop keeps each tenant's stock and orders apart", async () => {
  const world = await startWorld({ shop: true });
  const acme = await addTenant(world, { admin_phone: PHONE });
  const customer = world.person();
  await customer.sayAndConfirm('order 12 croissant');
  await customer.sayAndConfirm('pay ORD-1');
  const admin = acme.person(PHONE);

  expect((await admin.sayAndConfirm('order 12 croissant')).text).toContain('ORD-2');
  expect((await admin.say('refund ORD-1 1')).buttons).toEqual([]);
  expect(world.stripe.refunds).toEqual([]);
});

test('a tenant has its own time zone', async () => {
  const world = await startDiary();
  const acme = await addTenant(world, { time_zone: 'Pacific/Kiritimati' });
  await world.pass((36 - world.now().getUTCHours()) * HOUR);
  await world.person().say('visit today');
  await acme.person(PHONE).say('visit today');

  const [here, there] = (await world.sql('SELECT args FROM entries ORDER BY id')).map(({ args }) =>
    Date.parse(args.day),
  );
  expect(there - here).toBe(24 * HOUR);
});

test('credentials are never stored or shown in the clear, and a new one is used without a restart', async () => {
  const world = await startWorld();
  const acme = await addTenant(world);
  const person = acme.person(PHONE);
  const change = (access_token: string) =>
    world.write('/v1/tenants/acme', { whatsapp: { access_token } }, {}, 'PUT');
  await change('a-wrong-one');
  expect(await person.exchange(person.compose('book tea'))).toEqual([]);

  await change('token-of-acme');
  await world.pass(MINUTE);

  expect(person.unread()).toHaveLength(1);
  const stored = [
    await world.sql('TABLE onceward.tenants'),
    await world.sql('TABLE onceward.requests'),
    world.logged,
  ];
  expect(JSON.stringify([stored, (await world.api('/v1/tenants')).text])).not.toMatch(
    /token-of-acme|ow_[0-9a-f]{64}/,
  );
});

test('an id or a number is one tenant’s, and a provider stays while the registry names it', async () => {
  const world = await startWorld();
  const acme = await addTenant(world);
  const create = async (id: string, phone_number_id: string) =>
    (await world.write('/v1/tenants', { id, whatsapp: { phone_number_id, access_token: 'x' } }))
      .json.code;
  const change = async (id: string, body: object) =>
    (await world.write(`/v1/tenants/${id}`, body, {}, 'PUT')).json.code;

  expect([await create('acme', '1'), await create('default', '1')]).toEqual([
    'tenant_exists',
    'tenant_exists',
  ]);
  expect([await create('b', '400500600'), await create('b', '100200300')]).toEqual([
    'number_taken',
    'number_taken',
  ]);
  expect(await change('acme', { providers: { bank: null } })).toBe('provider_in_use');
  expect(await change('default', { time_zone: 'UTC' })).toBe('described_by_settings');
  const stranger =
    'commands: [{ id: a.b, summary: x, idempotency: { class: I0 }, http: { provider: constructor, method: GET, path: / } }]';
  expect((await put(world, { 'a.yaml': stranger }, acme.headers)).json.detail).toContain(
    'providers.constructor of this tenant',
  );
});

test("a provider's token stays when it is left out, but does not follow it to another host", async () => {
  const world = await startWorld();
  const acme = await addTenant(world);
  const { connections, db } = world.service.workers.engine;
  const move = async (url: string) => {
    await world.write('/v1/tenants/acme', { providers: { bank: { url } } }, {}, 'PUT');
    return connections.provider(await loadTenant(db, 'acme'), 'bank')?.token;
  };

  expect(await move(`${acme.bank.url}/v2`)).toBe('bank-token-of-acme');
  expect(await move(world.bank.url)).toBeUndefined();
});
