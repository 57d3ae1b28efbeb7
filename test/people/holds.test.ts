import { expect, test } from '@jest/globals';
import { MINUTE } from '../../src/values/time.ts';
import { sync } from '../support/http.ts';
import { ago } from '../support/traffic.ts';
import { startWorld, type World } from '../support/world.ts';

const ANA = { source_id: 'E1', phone: '+12025551234', roles: ['boss'] };
const HELD = { roles: [], held_roles: ['boss'], on_hold: true };
const FREE = { roles: ['boss'], held_roles: [], on_hold: false };
const [SECOND, THIRD] = ['+12025559998', '+12025559999'];

const actor = async (world: World, id: string) => (await world.api(`/v1/actors/${id}`)).json;
const put = (world: World, id: string, roles: string[], seen = {}) =>
  world.write(`/v1/actors/${id}/roles`, { roles, ...seen }, {}, 'PUT');

async function writeWithHash(world: World, who: { phone?: string; userId?: string }, hash: string) {
  const person = world.person(who);
  const body = person.compose('help');
  body.entry[0].changes[0].value.contacts = [
    { wa_id: who.phone?.slice(1), user_id: who.userId, identity_key_hash: hash },
  ];
  await person.exchange(body);
  await world.pass(MINUTE);
}

/** Another WhatsApp account starts to write from a number. */
async function recycle(world: World, phone: string) {
  await world.person({ phone, userId: `US.1${phone.slice(1)}` }).say('help');
  await world.pass(MINUTE);
  const stranger = world.person({ phone, userId: `US.2${phone.slice(1)}` });
  await stranger.say('help');
  await world.pass(MINUTE);
  return stranger;
}

test('a hold outlasts revoke and sync, goes back to no earlier number, and ends for the one that was seen', async () => {
  const world = await startWorld();
  const [{ actor_id }] = await sync(world, [ANA]);
  const [url, phone] = [`/v1/actors/${actor_id}`, '+12025559999'];
  for (const each of [ANA.phone, '+12025559998', phone])
    await world.person({ phone: each, userId: 'US.1' }).say('help');
  await world.admin.sayAndConfirm(`revoke boss from ${phone}`);
  await sync(world, [{ ...ANA, roles: [] }, ANA]);
  expect((await world.api(url)).json).toMatchObject({ ...HELD, phone });

  const { identity_version } = await actor(world, actor_id);
  const refused = [
    {},
    { expected_identity_version: identity_version - 1 },
    { expected_identity_version: identity_version, expected_phone: ANA.phone },
  ];
  for (const seen of refused)
    expect((await put(world, actor_id, ['boss'], seen)).json.code).toBe('identity_changed');
  await put(world, actor_id, ['boss'], { expected_identity_version: identity_version });
  expect(await actor(world, actor_id)).toMatchObject(FREE);
});

test('a changed identity hash holds roles once, whatever comes late', async () => {
  const world = await startWorld();
  const [{ actor_id }] = await sync(world, [ANA]);
  const ana = world.person({ phone: ANA.phone });
  for (const [identity_key_hash, age] of [
    ['A', 0],
    ['B', 0],
    ['A', 90],
    ['B', 0],
  ] as const) {
    const body = ana.compose('help', ago(world, age));
    body.entry[0].changes[0].value.contacts = [{ wa_id: ana.number, identity_key_hash }];
    await ana.exchange(body);
    await world.pass(MINUTE);
  }
  expect(await world.evidence('type=access.identity_changed')).toHaveLength(1);
  expect((await world.api(`/v1/actors/${actor_id}`)).json).toMatchObject(HELD);
});

test('a changed hash holds roles when it shows only as two actors are merged', async () => {
  const world = await startWorld();
  const [{ actor_id }] = await sync(world, [{ ...ANA, phone: null, user_id: 'US.1' }]);
  await writeWithHash(world, { userId: 'US.1' }, 'A');
  await writeWithHash(world, { phone: ANA.phone }, 'B');

  await writeWithHash(world, { phone: ANA.phone, userId: 'US.1' }, 'B');

  expect(await actor(world, actor_id)).toMatchObject(HELD);
  expect(await world.evidence('type=access.identity_changed')).toHaveLength(1);
});

test('neither a PUT nor a prompt from before a change of hash ends the hold', async () => {
  const world = await startWorld();
  const [{ actor_id }] = await sync(world, [ANA]);
  await writeWithHash(world, ANA, 'A');
  await writeWithHash(world, ANA, 'B');
  expect((await put(world, actor_id, ['boss'], { expected_phone: ANA.phone })).status).toBe(409);
  const { identity_version: expected_identity_version } = await actor(world, actor_id);
  const prompt = await world.admin.say(`reinstate ${actor_id}`);

  await writeWithHash(world, ANA, 'C');

  expect((await put(world, actor_id, ['boss'], { expected_identity_version })).status).toBe(409);
  const again = await world.admin.confirm(prompt);
  expect(await actor(world, actor_id)).toMatchObject(HELD);
  await world.admin.confirm(again);
  expect(await actor(world, actor_id)).toMatchObject(FREE);
});

test('a PUT with no version ends a hold after one change of number', async () => {
  const world = await startWorld();
  const [{ actor_id }] = await sync(world, [ANA]);
  await writeWithHash(world, { phone: ANA.phone, userId: 'US.1' }, 'A');
  await writeWithHash(world, { phone: SECOND, userId: 'US.1' }, 'B');
  expect(await actor(world, actor_id)).toMatchObject(HELD);

  await put(world, actor_id, ['boss']);

  expect(await actor(world, actor_id)).toMatchObject(FREE);
});

test.each([
  ['in the same batch', false],
  ['after the first was reinstated elsewhere', true],
])('a second source id for a held number is held too, %s', async (_, isLater) => {
  const world = await startWorld();
  const [{ actor_id }] = await sync(world, [ANA]);
  const stranger = await recycle(world, ANA.phone);
  const [moved, second] = [
    { ...ANA, phone: SECOND },
    { ...ANA, source_id: 'E2' },
  ];
  expect(await sync(world, [second])).toMatchObject([{ reason: 'address_taken' }]);
  if (isLater) {
    await sync(world, [moved]);
    await world.admin.sayAndConfirm(`reinstate ${actor_id}`);
    await stranger.say('help');
  }

  const [, result] = await sync(world, [moved, second]);

  expect(result.detail).toContain('on hold');
  expect(await actor(world, ANA.phone)).toMatchObject({ ...HELD, source_id: 'E2' });
  expect((await stranger.say('open vault')).text).toContain('not allowed');
  await world.admin.sayAndConfirm(`reinstate ${result.actor_id}`);
  await sync(world, [moved, second]);
  expect(await actor(world, ANA.phone)).toMatchObject(FREE);
});

test('a number that someone left is in doubt only while their hold lasts', async () => {
  const world = await startWorld();
  const [{ actor_id }] = await sync(world, [ANA]);
  for (const phone of [ANA.phone, SECOND, THIRD])
    await world.person({ phone, userId: 'US.1' }).say('help');

  await sync(world, [{ ...ANA, source_id: 'E2' }]);
  await world.admin.sayAndConfirm(`reinstate ${actor_id}`);
  await sync(world, [{ ...ANA, source_id: 'E3', phone: SECOND }]);

  expect(await actor(world, ANA.phone)).toMatchObject(HELD);
  expect(await actor(world, SECOND)).toMatchObject(FREE);
});

test('a sync may correct itself, but goes back to no number from before or during a hold', async () => {
  const world = await startWorld();
  const at = (phone: string) => ({ ...ANA, phone });
  const [{ actor_id }] = await sync(world, [ANA, at(SECOND), ANA]);
  expect(await actor(world, actor_id)).toMatchObject({ ...FREE, phone: ANA.phone });
  await recycle(world, ANA.phone);
  await sync(world, [at(THIRD)]);
  await world.admin.sayAndConfirm(`reinstate ${actor_id}`);

  const results = await sync(world, [ANA, at(SECOND)]);

  expect(results).toMatchObject(Array(2).fill({ detail: expect.stringContaining('left') }));
  expect(await actor(world, actor_id)).toMatchObject({ ...FREE, phone: THIRD });
});

test('someone with no roles is on hold until `reinstate`, which says that none were waiting', async () => {
  const world = await startWorld();
  const [{ actor_id }] = await sync(world, [{ ...ANA, roles: [] }]);
  await recycle(world, ANA.phone);
  await world.admin.sayAndConfirm(`grant clerk to ${ANA.phone}`);
  expect(await actor(world, actor_id)).toMatchObject({ held_roles: [], on_hold: true });

  const { text } = await world.admin.sayAndConfirm(`reinstate ${actor_id}`);

  expect(text).toContain('is no longer on hold. Roles given back:\nNone were waiting.');
  await sync(world, [ANA]);
  expect(await actor(world, actor_id)).toMatchObject(FREE);
});

test("a restart does not make an admin of whoever has the first admin's number now", async () => {
  const world = await startWorld();
  await recycle(world, world.admin.number);

  await world.replica();

  expect(await actor(world, world.admin.number)).toMatchObject({
    roles: ['clerk'],
    held_roles: ['admin'],
  });
  expect(JSON.stringify(world.logged)).toContain('ONCEWARD_ADMIN_PHONE was not made one');
});

test('when the only admin moves, the setting counts for the new number and not for the old', async () => {
  const world = await startWorld();
  for (const phone of [world.admin.number, SECOND, THIRD])
    await world.person({ phone, userId: 'US.1' }).say('help');
  const admins = async () => (await world.api('/v1/actors?role=admin')).json.items;

  await world.replica();
  expect(await admins()).toEqual([]);

  await world.replica({ ONCEWARD_ADMIN_PHONE: THIRD });
  expect(await admins()).toMatchObject([{ phone: THIRD, on_hold: false }]);
});
