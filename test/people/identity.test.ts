import { describe, expect, test } from '@jest/globals';
import { en } from '../../src/conversation/languages/en.ts';
import { HOUR, MINUTE } from '../../src/values/time.ts';
import { ago, batch, booked, items, refuse, texts } from '../support/traffic.ts';
import { startWorld, type World } from '../support/world.ts';

const OLD = { phone: '+12025557001', userId: 'US.1' };
const NEW = { phone: '+12025557002', userId: 'US.2' };
const STRANGER = { phone: OLD.phone, userId: 'US.9' };
const CHANGE = {
  type: 'system',
  system: { wa_id: NEW.phone.slice(1), user_id: NEW.userId, previous_user_id: OLD.userId },
};

/** Everyone but the admin, as phone and user id. */
const addresses = async (world: World) =>
  (
    await world.sql(
      `SELECT phone, user_id FROM onceward.actors WHERE merged_into IS NULL AND NOT 'admin' = ANY(roles) ORDER BY user_id`,
    )
  ).map(({ phone, user_id }) => ({ phone, userId: user_id }));

test('one person is one actor with or without a phone', async () => {
  const world = await startWorld();
  const hidden = world.person({ userId: OLD.userId });
  await hidden.say('book rent');
  const { body } = world.meta.requests[0];
  expect(body).toMatchObject({ recipient: OLD.userId });
  expect(body).not.toHaveProperty('to');

  const both = await world.person(OLD).say('book rent');
  const phoneOnly = await world.person({ phone: OLD.phone }).say('book rent');

  expect(both).toMatchObject({
    to: OLD.phone.slice(1),
    text: expect.stringContaining('already done'),
  });
  expect(phoneOnly.text).toContain('already done');
  expect(await addresses(world)).toEqual([OLD]);
  expect(await world.evidence('type=access.identity_changed')).toEqual([]);
});

describe('two actors that prove to be one', () => {
  test('keep the keys, prompts and roles of both', async () => {
    const world = await startWorld();
    const byPhone = await world.personWith('boss', { phone: OLD.phone });
    const byId = world.person({ userId: OLD.userId });
    await byPhone.say('book rent');
    await byId.say('book tea');
    const prompts = [await byPhone.say('seal one'), await byId.say('seal two')];

    const both = world.person(OLD);
    for (const text of ['book rent', 'book tea'])
      expect((await both.say(text)).text).toContain('already done');
    for (const prompt of prompts) await both.confirm(prompt);
    await both.say('open vault');

    expect(await booked(world)).toEqual(['RENT', 'TEA', 'ONE', 'TWO', 'VAULT']);
    expect(await world.evidence('type=access.actors_merged')).toHaveLength(1);
  });

  test('get their waiting messages and replies, and one that fails afterwards', async () => {
    const world = await startWorld();
    const byPhone = world.person({ phone: OLD.phone });
    await world.person({ userId: OLD.userId }).say('book tea');
    const early = await byPhone.say('book early');
    const lift = refuse(world, byPhone, 131056);
    await byPhone.exchange(byPhone.compose('book kept'));
    lift();

    const both = world.person(OLD);
    await both.exchange(batch([both.compose('book both'), byPhone.compose('book waiting')]));
    await world.pass(MINUTE);
    const [first, ...others] = items(byPhone.unread());
    expect([first, others.sort()]).toEqual(['KEPT', ['BOTH', 'WAITING']]);

    await world.meta.reportStatus(early, 'failed', 131000);
    await world.pass(MINUTE);
    expect(items(byPhone.unread())).toEqual(['EARLY']);
  });
});

test('a number that an admin typed matches its form on WhatsApp, but no other person', async () => {
  const world = await startWorld();
  const forms = [
    ['+5511987654321', '+551187654321', 'BRAZIL'],
    ['+525512345678', '+5215512345678', 'MEXICO'],
    ['+541123456789', '+5491123456789', 'ARGENTINA'],
    ['+2250748112233', '+22548112233', 'RENUMBERED'],
    ['+5511932654321', '+551132654321', 'LANDLINE'],
  ];
  for (const [typed, received, item] of forms) {
    await world.personWith('boss', { phone: typed });
    await world.person({ phone: received }).say(`open ${item}`);
  }

  expect(await booked(world)).toEqual(['BRAZIL', 'MEXICO', 'ARGENTINA', 'RENUMBERED']);
  expect(await world.evidence('type=access.identity_changed')).toEqual([]);
});

describe('a change of number', () => {
  async function start() {
    const world = await startWorld();
    const before = await world.personWith('boss', OLD);
    await before.say('book rent');
    await world.pass(MINUTE);
    return { world, before, after: world.person(NEW) };
  }

  test('is followed, and holds the roles until an admin reinstates them', async () => {
    const { world, before, after } = await start();
    await before.exchange(before.compose(CHANGE));

    const replies = texts(await after.exchange(after.compose('book rent')));
    expect(replies).toEqual([en.chat.rolesHeld, expect.stringContaining('already done')]);
    expect((await after.say('open vault')).text).toContain('not allowed');
    expect(await world.evidence('type=access.identity_changed')).toMatchObject([
      { data: { held_roles: ['boss'] } },
    ]);

    const [alert] = world.admin.unread();
    await world.admin.sayAndConfirm(/reinstate A-\w+/.exec(alert.text)![0]);
    await after.say('open vault');
    expect(await booked(world)).toEqual(['RENT', 'VAULT']);
    expect(before.unread()).toEqual([]);
  });

  test.each([
    ['the old user id', CHANGE, {}],
    [
      'only the new user id',
      { ...CHANGE, system: { ...CHANGE.system, previous_user_id: undefined } },
      { from_user_id: NEW.userId },
    ],
  ])('may come after the first message from the new one, naming %s', async (_, change, extra) => {
    const { world, before, after } = await start();
    await after.say('book tea');
    await before.exchange(before.compose(change, { ...extra, ...ago(world, 5) }));
    expect(await addresses(world)).toEqual([NEW]);

    for (const text of ['book rent', 'book tea', 'open early']) await after.say(text);
    await world.admin.sayAndConfirm(`grant boss to ${NEW.phone}`);
    await after.say('open vault');
    expect(await booked(world)).toEqual(['RENT', 'TEA', 'VAULT']);
  });

  test.each([0, 5])('is not undone by a late message, written %i s before it', async (seconds) => {
    const { world, before, after } = await start();
    const change = ago(world, 10);
    await before.exchange(before.compose(CHANGE, change));
    await after.say('book tea');

    const timestamp = String(Number(change.timestamp) - seconds);
    expect(await before.exchange(before.compose('book rent', { timestamp }))).toEqual([]);
    expect(texts(after.unread())).toEqual([expect.stringContaining('already done')]);
    expect(await addresses(world)).toEqual([NEW]);
  });

  test('that hides the new number does not bring the old one back with a late message', async () => {
    const { world, before } = await start();
    await before.exchange(
      before.compose({ ...CHANGE, system: { ...CHANGE.system, wa_id: undefined } }),
    );
    await before.exchange(world.person({ phone: OLD.phone }).compose('book tea', ago(world, 5)));

    expect(await addresses(world)).toEqual([{ phone: null, userId: NEW.userId }]);
  });

  test('gives the next owner of the old number nothing, not even a late message', async () => {
    const { world, before, after } = await start();
    const late = world.person({ phone: OLD.phone }).compose('book late', ago(world, 5));
    await before.exchange(before.compose(CHANGE));
    await after.say('book tea');
    await world.pass(HOUR);

    const stranger = world.person(STRANGER);
    expect((await stranger.say('book rent')).text).toContain('entry 3');
    expect(await stranger.exchange(late)).toEqual([]);
    expect(texts(after.unread())).toEqual([expect.stringContaining(en.cause.old_message)]);
    expect(await addresses(world)).toEqual([NEW, STRANGER]);
  });

  test('keeps the next owner apart when both come in one backlog', async () => {
    const { world, before } = await start();
    const stranger = world.person(STRANGER);

    const backlog = [before.compose(CHANGE, ago(world, 30)), stranger.compose('book rent')];

    expect(texts(await stranger.exchange(batch(backlog)))).toEqual([
      expect.stringContaining('entry 2'),
    ]);
    expect(await addresses(world)).toEqual([NEW, STRANGER]);
  });
});

test('a new user id holds the roles, whether it is announced or just appears', async () => {
  const world = await startWorld();
  const announced = await world.personWith('boss', { phone: NEW.phone });
  const system = { user_id: 'US.4', previous_user_id: 'US.3' };
  await announced.exchange(announced.compose({ type: 'system', system }));
  await (await world.personWith('boss', OLD)).say('book rent');

  await world.person({ userId: 'US.4' }).say('open one');
  await world.person(STRANGER).say('open two');

  expect(await booked(world)).toEqual(['RENT']);
  expect(await world.evidence('type=access.identity_changed')).toMatchObject(
    Array(2).fill({ data: { held_roles: ['boss'] } }),
  );
});
