import { expect, test } from '@jest/globals';
import { readItem } from '../../src/people/sync/item.ts';
import { homeOf } from '../../src/people/sync/phone.ts';
import { MINUTE } from '../../src/values/time.ts';
import { sync } from '../support/http.ts';
import { holdLocks } from '../support/locks.ts';
import { until } from '../support/until.ts';
import { startWorld, type World } from '../support/world.ts';

const ANA = { source_id: 'E1', phone: '+12025551234', name: 'Ana', roles: ['boss'] };
const verdicts = async (world: World, items: unknown[], headers = {}) =>
  (await sync(world, items, headers)).map(({ status, reason }) => reason ?? status);
const stored = async (world: World, id = 'E1') =>
  (await world.api(`/v1/actors?source_id=${id}`)).json.items[0];

test('a higher version updates, an equal or lower one is a replay, and none overwrites', async () => {
  const world = await startWorld();
  const version = (source_version: number | undefined, name: string) => ({
    ...ANA,
    source_version,
    name,
  });

  expect(await verdicts(world, [version(2, 'two'), version(2, 'same'), version(1, 'one')])).toEqual(
    ['ACCEPTED', 'REPLAY', 'REPLAY'],
  );
  expect(await stored(world)).toMatchObject({ name: 'two', source_version: 2 });
  expect(
    await verdicts(world, [version(10, 'ten'), version(undefined, 'none'), version(9, 'nine')]),
  ).toEqual(['ACCEPTED', 'ACCEPTED', 'REPLAY']);
  expect(await stored(world)).toMatchObject({ name: 'none', source_version: 10 });
  expect(await world.evidence('type=access.synced')).toMatchObject(
    Array(3).fill({ actor_id: 'token:operator' }),
  );
});

test('a bad item is quarantined with its reason, spares the rest, and is judged afresh', async () => {
  const world = await startWorld();
  const bad = (more: object) => ({
    ...ANA,
    source_id: 'E2',
    source_version: 1,
    phone: '+12025551235',
    ...more,
  });

  expect(
    await verdicts(world, [
      null,
      'text',
      bad({ source_id: '' }),
      bad({ roles: 'boss' }),
      bad({ phone: null }),
      bad({ rols: [] }),
      bad({ phone: '5.51E+12' }),
      bad({ source_id: '1,23E+11' }),
      bad({ phone: '2025551235' }),
      bad({ phone: '+1202' }),
      bad({ roles: ['king'] }),
      { ...ANA, name: 'A\0na' },
      bad({ phone: ANA.phone }),
    ]),
  ).toEqual([
    ...Array(6).fill('invalid_item'),
    'scientific_notation',
    'scientific_notation',
    'invalid_phone',
    'invalid_phone',
    'unknown_role',
    'ACCEPTED',
    'address_taken',
  ]);
  expect(await verdicts(world, [bad({ phone: 12025551235 })])).toEqual(['ACCEPTED']);
});

test('someone who has written is the same actor, and `active: false` shuts them out and keeps their history', async () => {
  const world = await startWorld();
  const ana = world.person({ phone: '+551187650001', name: 'Profile' });
  const { commandId } = await ana.say('book tea');
  const item = { ...ANA, phone: '+55 11 98765-0001', roles: ['clerk', 'boss'] };

  const [{ actor_id }] = await sync(world, [item]);
  expect(actor_id).toBe((await world.command(commandId)).envelope.actor_id);
  expect((await ana.say('open vault')).text).toContain('Booked');
  const prompt = await ana.say('ask rent');

  await sync(world, [{ ...item, active: false }]);
  await ana.exchange(ana.composeTap(prompt.buttons[0]));
  await ana.exchange(ana.compose('book coffee'));
  expect(await world.sql('TABLE entries')).toHaveLength(2);

  await sync(world, [item]);
  expect((await ana.say('book tea')).commandId).toBe(commandId);
  expect(await stored(world)).toMatchObject({ name: 'Ana', phone: '+551187650001' });
});

test('a new phone takes the roles from the old account, and may be passed on within one batch', async () => {
  const world = await startWorld();
  const old = world.person({ phone: ANA.phone, userId: 'US.111' });
  await sync(world, [ANA]);
  await old.say('help');
  const next = { ...ANA, source_id: 'E2', roles: [] };

  expect(await verdicts(world, [{ ...ANA, phone: '+12025559999' }, next])).toEqual([
    'ACCEPTED',
    'ACCEPTED',
  ]);

  await old.say('open vault');
  expect(await world.sql('TABLE entries')).toEqual([]);
  expect((await world.person({ phone: '+12025559999' }).say('open vault')).text).toContain(
    'Booked',
  );
});

test('a sync does not give back roles that wait for an admin after a change of account', async () => {
  const world = await startWorld();
  await sync(world, [ANA]);
  await world.person({ phone: ANA.phone, userId: 'US.111' }).say('help');
  await world.person({ phone: ANA.phone, userId: 'US.222' }).say('help');

  await sync(world, [ANA]);

  expect(await stored(world)).toMatchObject({ roles: [], held_roles: ['boss'] });
});

test('after a sync has taken a role away, the same `grant` is a new command', async () => {
  const world = await startWorld();
  await world.admin.sayAndConfirm(`grant boss to ${ANA.phone}`);
  await sync(world, [{ ...ANA, roles: [] }]);

  await world.admin.sayAndConfirm(`grant boss to ${ANA.phone}`);

  expect((await stored(world)).roles).toEqual(['boss']);
});

test('no token grants a role beyond its own or alters one who has such, and the last admin stays', async () => {
  const world = await startWorld({
    files: { 'hr.yaml': 'roles: { hr: [actors:sync, entries:write, payouts:send] }' },
  });
  const hr = await world.token('hr', 'hr');
  const admin = { source_id: 'E0', phone: world.admin.number, roles: ['clerk'] };

  expect(await verdicts(world, [ANA, admin, { ...ANA, roles: ['clerk'] }], hr)).toEqual([
    'beyond_rights',
    'beyond_rights',
    'ACCEPTED',
  ]);
  expect(
    await verdicts(world, [
      admin,
      { ...admin, roles: ['admin'], active: false },
      { ...ANA, roles: ['admin'] },
      admin,
    ]),
  ).toEqual(['last_admin', 'last_admin', 'ACCEPTED', 'ACCEPTED']);
});

test('someone who first writes while they are being synced ends up as one actor', async () => {
  const world = await startWorld();
  const ana = world.person({ phone: ANA.phone });
  const held = await holdLocks(world, 'LOCK onceward.directory IN SHARE MODE');
  const syncing = sync(world, [ANA]);
  await held.blocks(1);
  await ana.say('help');
  await held.release();

  expect(await syncing).toMatchObject([{ status: 'ACCEPTED' }]);
  expect((await ana.say('open vault')).text).toContain('Booked');
});

test('a role that a sync adds waits with those that are held', async () => {
  const world = await startWorld();
  await sync(world, [ANA]);
  for (const userId of ['US.111', 'US.222'])
    await world.person({ phone: ANA.phone, userId }).say('help');

  await sync(world, [{ ...ANA, roles: ['boss', 'admin'] }]);

  expect(await stored(world)).toMatchObject({ roles: [], held_roles: ['boss', 'admin'] });
});

test('a sync that still has the number that someone left does not hand them to its next owner', async () => {
  const world = await startWorld();
  const [{ actor_id }] = await sync(world, [ANA]);
  for (const phone of [ANA.phone, '+12025559999'])
    await world.person({ phone, userId: 'US.111' }).say('help');
  await world.admin.sayAndConfirm(`reinstate ${actor_id}`);
  await world.pass(MINUTE);

  const [result] = await sync(world, [ANA]);

  expect(await stored(world)).toMatchObject({ phone: '+12025559999', roles: ['boss'] });
  expect(result).toMatchObject({ status: 'ACCEPTED', detail: expect.stringContaining('left') });
  await world.person({ phone: ANA.phone, userId: 'US.222' }).say('open vault');
  expect(await world.sql('TABLE entries')).toEqual([]);
  await sync(world, [{ ...ANA, active: false }]);
  expect((await stored(world)).active).toBe(false);
});

test('a phone that was exported as a decimal gains no digit, and a name stays on one line', () => {
  expect(
    readItem({ ...ANA, phone: '+551198765432.0', name: 'Ana\n\tLima\x1b' }, homeOf('UTC')),
  ).toMatchObject({
    phone: '+551198765432',
    name: 'Ana Lima',
  });
});

test('a detail that is cut inside a character does not stop a job', async () => {
  const world = await startWorld();
  const items = ['', 'a'].map((start) => ({ ...ANA, [start + '😀'.repeat(300)]: 1 }));

  const { job_id } = (await world.write('/v1/actors/batch?mode=bulk', { items })).json;

  await until('the job', async () => (await world.api(`/v1/jobs/${job_id}`)).json.quarantined > 0);
});

test('a WhatsApp id from before a renumbering is imported as it stands', async () => {
  const world = await startWorld();

  expect(await verdicts(world, [{ ...ANA, phone: '+22966112233' }])).toEqual(['ACCEPTED']);
  expect(await stored(world)).toMatchObject({ phone: '+22966112233', roles: ['boss'] });
});
