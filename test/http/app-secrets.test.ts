import { expect, test } from '@jest/globals';
import { templateWebhook, webhookBody } from '../../src/simulator/meta/webhook.ts';
import { addTenant } from '../support/http.ts';
import { startWorld, type World } from '../support/world.ts';
import { OURS, ACME, PHONE, post, message, change } from './app-secrets.support.ts';

const inboxes = async (world: World) =>
  (await world.sql('SELECT tenant_id FROM onceward.inbox ORDER BY 1')).map((row) => row.tenant_id);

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
