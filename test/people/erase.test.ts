import { expect, test } from '@jest/globals';
import { HOUR, MINUTE } from '../../src/values/time.ts';
import { isPost, losesAnswer } from '../support/faults.ts';
import { sync } from '../support/http.ts';
import { holdLocks } from '../support/locks.ts';
import { holdDecisions, refuseNext, startOffice } from '../support/payouts.ts';
import { until } from '../support/until.ts';
import { startWorld } from '../support/world.ts';
import { PERSON, erase, tablesWithTraces } from './erase.support.ts';

test("an erased clerk's key still stops a colleague's duplicate, and cannot be repeated blindly", async () => {
  const world = await startWorld();
  const { commandId } = await world.person(PERSON).sayAndConfirm('close acmeful');
  await erase(world);
  const colleague = world.person();

  expect((await colleague.say('close acmeful')).commandId).toBe(commandId);
  expect((await colleague.say(`again ${commandId}`)).text).toContain('were erased');
  expect(await world.sql('TABLE entries')).toHaveLength(1);
  expect(await world.command(commandId)).toMatchObject({
    state: 'executed',
    envelope: { args: {} },
    erased_at: expect.any(String),
  });
});

test('a message of an erased person that Meta delivers again runs nothing, and a new one makes a new actor', async () => {
  const world = await startWorld();
  const person = world.person(PERSON);
  const message = person.compose('book tea');
  await person.exchange(message);
  const { actor_id } = (await erase(world)).json;

  expect(await person.exchange(message)).toEqual([]);
  const { commandId } = await person.say('book rent');
  expect((await world.command(commandId)).envelope.actor_id).not.toBe(actor_id);
  expect(await world.sql('TABLE entries')).toHaveLength(2);
});

test('a message that arrives during the erasure does not bring the erased actor back', async () => {
  const world = await startWorld();
  const person = world.person(PERSON);
  await person.say('book tea');
  const held = await holdLocks(world, 'LOCK onceward.authenticators IN SHARE MODE');
  const erasing = erase(world);
  await held.blocks(1);
  await person.send('book rent');
  await held.release();
  const { actor_id } = (await erasing).json;

  expect((await person.next()).text).toContain('Booked RENT');
  expect((await world.api(`/v1/actors/${actor_id}`)).json).toMatchObject({
    phone: null,
    user_id: null,
    name: null,
  });
});

test('nothing is erased while a payment is in doubt, nor the last admin, nor by a lesser token', async () => {
  const world = await startWorld({ files: { 'desk.yaml': 'roles: { desk: [actors:erase] }' } });
  world.bank.faults.next(isPost, losesAnswer);
  const { commandId } = await world.person(PERSON).say('wire 5 to acmeful');

  expect((await erase(world)).json).toMatchObject({
    status: 409,
    code: 'in_progress',
    command_id: commandId,
  });
  expect((await world.command(commandId)).envelope.args.supplier).toBe('ACMEFUL');
  expect((await erase(world, world.admin.number)).json.code).toBe('last_admin');
  await world.pass(HOUR);
  await world.write(`/v1/effects/${commandId}/resolve`, { outcome: 'done' });
  expect(
    (await world.write(`/v1/actors/${PERSON.phone}/erase`, {}, await world.token('desk', 'desk')))
      .status,
  ).toBe(403);
  expect((await erase(world)).status).toBe(200);
});

test.each([
  ['whose number ends as theirs does', PERSON.userId],
  ['when a sync gave them a short user id', '1'],
])('erasing spares the chats about someone else, %s', async (_, userId) => {
  const world = await startWorld();
  await world.person({ ...PERSON, userId }).say('book tea');
  await world.admin.sayAndConfirm(`grant boss to +1 ${userId === '1' ? '303' : '302'} 555 9876`);
  const chats = () =>
    world.sql(
      `SELECT message FROM (SELECT message, actor_id FROM onceward.inbox UNION ALL SELECT message, actor_id FROM onceward.outbox) m
       WHERE actor_id = (SELECT id FROM onceward.actors WHERE phone = '${world.admin.number}') ORDER BY 1`,
    );
  const before = await chats();

  await erase(world);

  expect(await chats()).toEqual(before);
});

test("a note goes from the retry that copied it, in a colleague's family of commands too", async () => {
  const { world, clerk } = await startOffice();
  const person = await world.personWith('admin', PERSON);
  for (let i = 0; i < 2; i++) refuseNext(world);
  const first = await clerk.say('remit 5 to acme');
  const second = await person.sayAndConfirm(`retry ${first.commandId} note: noteful`);
  const third = await world.admin.sayAndConfirm(`retry ${second.commandId}`);
  expect((await world.command(third.commandId)).envelope.note).toBe('noteful');

  await erase(world);

  expect(await tablesWithTraces(world)).toEqual([]);
  expect((await world.command(first.commandId)).erased_at).toBeNull();
});

test("a source id goes from an import's results", async () => {
  const world = await startWorld();
  const item = { source_id: 'nameful@example.com', phone: PERSON.phone, roles: [] };
  const items = [item, { ...item, roles: ['king'] }];
  const { job_id } = (await world.write('/v1/actors/batch?mode=bulk', { items })).json;
  await until('the import', async () => (await world.api(`/v1/jobs/${job_id}`)).json.finished_at);

  await erase(world);

  expect(await tablesWithTraces(world)).toEqual([]);
});

test('an erasure does not miss a retry that is being made', async () => {
  const { world, admin } = await startOffice();
  refuseNext(world);
  const { commandId } = await world.person(PERSON).say('remit 5 to acmeful');
  const held = await holdDecisions(world);
  await admin.send(`retry ${commandId}`);
  await held.blocks(1);
  const erasing = erase(world);
  await held.blocks(2);
  await held.release();

  expect((await erasing).json.code).toBe('in_progress');
});

test.each([
  ['that their actor lists', 'SELECT'],
  [
    'that an older version did not list',
    `UPDATE onceward.actors SET left_aliases = '{}', past_aliases = '{}'`,
  ],
])('erasing covers the earlier numbers and ids %s', async (_, change) => {
  const world = await startWorld();
  const item = { source_id: 'E1', phone: '+13035559876', roles: [] };
  await world.admin.sayAndConfirm(`grant boss to ${item.phone}`);
  const [{ actor_id }] = await sync(world, [item, { ...item, phone: PERSON.phone }]);
  await world.admin.say(`who is ${PERSON.userId}`);
  for (const who of [
    PERSON,
    { phone: PERSON.phone, userId: 'US.7770001112223' },
    { phone: '+12025557777', userId: 'US.7770001112223' },
  ]) {
    await world.person(who).say('help');
    await world.pass(MINUTE);
  }
  await world.sql(change);

  await erase(world, actor_id);

  expect(await tablesWithTraces(world)).toEqual([]);
});

test('erasing covers a number that has passed on, and spares whoever has it now', async () => {
  const world = await startWorld();
  const { admin } = world;
  const item = { source_id: 'E1', phone: PERSON.phone, roles: [] };
  const theirs = await admin.sayAndConfirm(`grant boss to ${PERSON.phone}`);
  await admin.say(`strayful ${PERSON.phone}`);
  const [{ actor_id }] = await sync(world, [item, { ...item, phone: '+12025557777' }]);
  await world.pass(MINUTE);
  const granted = await admin.sayAndConfirm(`grant boss to ${PERSON.phone}`);
  const next = world.person({ phone: PERSON.phone });
  const opened = await next.say('open vault');
  await admin.say(`welcome ${PERSON.phone}`);

  await erase(world, actor_id);

  const argsOf = async ({ commandId }) => (await world.command(commandId)).envelope.args;
  expect(await argsOf(theirs)).toEqual({});
  expect(await argsOf(granted)).toEqual({ role: 'boss', phone: PERSON.phone });
  expect(await argsOf(opened)).not.toEqual({});
  const left = await world.sql(
    `SELECT message #>> '{content,text}' AS text FROM onceward.inbox
     WHERE message #>> '{content,text}' LIKE '%5559876' ORDER BY seq`,
  );
  expect(left).toEqual([
    { text: `grant boss to ${PERSON.phone}` },
    { text: `welcome ${PERSON.phone}` },
  ]);
  expect((await next.say('open till')).text).toContain('Booked');
});
