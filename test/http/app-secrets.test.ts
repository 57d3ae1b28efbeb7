import { expect, test } from '@jest/globals';
import { signedPost, templateWebhook, webhookBody } from '../../src/simulator/meta/webhook.ts';
import { SECOND } from '../../src/values/time.ts';
import { addTenant } from '../support/http.ts';
import { runCli } from '../support/process.ts';
import { startWorld, type World } from '../support/world.ts';

const [OURS, ACME, PHONE] = ['100200300', '400500600', '12025551234'];

const post = async (world: World, body: object, secret: string) =>
  (await fetch(`${world.url()}/webhooks/whatsapp`, signedPost(body, secret))).status;
const message = (number: string, body = 'help') =>
  webhookBody(number, 'messages', {
    messages: [{ id: crypto.randomUUID(), from: PHONE, type: 'text', text: { body } }],
  });
const inboxes = async (world: World) =>
  (await world.sql('SELECT tenant_id FROM onceward.inbox ORDER BY 1')).map((row) => row.tenant_id);

async function change(world: World, whatsapp: object) {
  const answer = await world.write('/v1/tenants/acme', { whatsapp }, {}, 'PUT');
  await world.pass(2 * SECOND);
  return answer;
}

test("during a change, either of the service's app secrets signs for the tenants that share it", async () => {
  const world = await startWorld();
  const old = world.env.WHATSAPP_APP_SECRET;
  await addTenant(world);
  await world.replica({ WHATSAPP_APP_SECRET: 'new', WHATSAPP_PREVIOUS_APP_SECRET: old });
  const statuses = (secret: string) =>
    Promise.all([OURS, ACME].map((number) => post(world, message(number), secret)));

  expect([await statuses('new'), await statuses(old)].flat()).toEqual([200, 200, 200, 200]);
  await world.replica({ WHATSAPP_APP_SECRET: 'new', WHATSAPP_PREVIOUS_APP_SECRET: '' });
  expect([await statuses(old), await statuses('')].flat()).toEqual([401, 401, 401, 401]);
  expect(await inboxes(world)).toEqual(['acme', 'acme', 'default', 'default']);
});

test("a tenant's own secret signs for it alone, and nothing else signs for it", async () => {
  const world = await startWorld();
  await addTenant(world);
  await change(world, { app_secret: 'of-acme' });
  const whatsapp = { phone_number_id: '7', access_token: 'x', app_secret: 'of-globex' };
  await world.write('/v1/tenants', { id: 'globex', whatsapp });

  expect(await post(world, message(OURS), 'of-acme')).toBe(401);
  expect(await post(world, message(ACME), 'of-globex')).toBe(401);
  expect(await post(world, message(ACME), world.env.WHATSAPP_APP_SECRET)).toBe(401);
  expect(await inboxes(world)).toEqual([]);
  expect(world.logged).toContainEqual(
    expect.objectContaining({ why: 'other_app', number_ids: [ACME] }),
  );

  const both = { entry: [...message(ACME).entry, ...message(OURS).entry] };
  expect([await post(world, both, 'of-acme'), await post(world, both, 'of-acme')]).toEqual([
    401, 401,
  ]);
  expect(await post(world, message(ACME), 'of-acme')).toBe(200);
  expect(await inboxes(world)).toEqual(['acme', 'acme']);
  const kept = [
    await world.sql('TABLE onceward.tenants'),
    await world.sql('TABLE onceward.requests'),
  ];
  expect(JSON.stringify([kept, world.logged, (await world.api('/v1/tenants')).text])).not.toMatch(
    /(?<!token-)of-acme|of-globex/,
  );
});

test("statuses, wishes, errors and news of a template signed by one tenant's secret change nothing of another", async () => {
  const world = await startWorld({ env: { WHATSAPP_NOTICE_TEMPLATE: 'waiting' } });
  await addTenant(world);
  await change(world, { app_secret: 'of-acme' });
  await world.person({ phone: `+${PHONE}` }).say('help');
  const [reply] = await world.sql('SELECT id FROM onceward.outbox');
  const bodies = [
    webhookBody(OURS, 'messages', {
      statuses: [{ id: 'wamid.1', status: 'read', biz_opaque_callback_data: reply.id }],
    }),
    webhookBody(OURS, 'user_preferences', {
      user_preferences: [{ wa_id: PHONE, category: 'marketing_messages', value: 'stop' }],
    }),
    webhookBody(OURS, 'messages', { errors: [{ code: 131031, title: 'Account locked' }] }),
    templateWebhook({ name: 'waiting', language: 'en' }, { event: 'PAUSED' }),
  ];
  const state = async () => [
    await world.sql('SELECT state FROM onceward.outbox WHERE id = $1', [reply.id]),
    (await world.sql(`SELECT FROM onceward.evidence WHERE tenant_id = 'default'`)).length,
  ];

  for (const body of bodies) {
    const before = await state();
    await post(world, body, 'of-acme');
    expect(await state()).toEqual(before);
    expect(await post(world, body, world.env.WHATSAPP_APP_SECRET)).toBe(200);
    await world.settle();
    expect(await state()).not.toEqual(before);
  }
  expect(await post(world, bodies[3], 'of-acme')).toBe(200);
});

test("the operator changes a tenant's secret with no gap, and can return it to the service's app", async () => {
  const world = await startWorld();
  await addTenant(world);
  async function update(env: Record<string, string>, ...args: string[]) {
    const settings = { ...world.env, ONCEWARD_URL: world.url(), ...env };
    expect(
      await runCli(['tenants', 'update', 'acme', ...args], settings, world.folder),
    ).toMatchObject({ code: 0 });
    await world.pass(2 * SECOND);
    const secrets = ['one', 'two', world.env.WHATSAPP_APP_SECRET];
    const statuses = await Promise.all(secrets.map((each) => post(world, message(ACME), each)));
    return [(await world.api('/v1/tenants/acme')).json.whatsapp.own_app_secrets, ...statuses];
  }

  expect((await change(world, { previous_app_secret: 'one' })).status).toBe(400);
  expect(await update({ TENANT_APP_SECRET: 'two', TENANT_PREVIOUS_APP_SECRET: 'one' })).toEqual([
    2, 200, 200, 401,
  ]);
  expect(await update({}, '--unset', 'previous_app_secret')).toEqual([1, 401, 200, 401]);
  expect(await update({}, '--unset', 'app_secret')).toEqual([0, 401, 401, 200]);
});
