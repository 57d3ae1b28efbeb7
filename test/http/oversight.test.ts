import { expect, test } from '@jest/globals';
import { DAY, HOUR, MINUTE } from '../../src/values/time.ts';
import { isPost, losesAnswer } from '../support/faults.ts';
import { refuse } from '../support/traffic.ts';
import { startWorld, type World } from '../support/world.ts';

const overview = async (world: World, period = '24h') =>
  (await world.api(`/v1/overview?period=${period}`)).json;
const items = async (world: World, path: string) => (await world.api(`/v1/${path}`)).json.items;

test('a parked message that is redriven asks first, since it is old, and runs once', async () => {
  const world = await startWorld();
  const clerk = world.person();
  await world.sql(`ALTER TABLE onceward.commands ADD CONSTRAINT broken CHECK (false)`);
  await clerk.exchange(clerk.compose('book tea'));
  for (let i = 0; i < 5; i++) await world.pass(3 * MINUTE);
  await world.sql('ALTER TABLE onceward.commands DROP CONSTRAINT broken');
  const [parked] = await items(world, 'parked-messages');
  expect([parked, (await overview(world)).attention.parked_messages]).toMatchObject([
    { text: 'book tea', attempts: 5 },
    1,
  ]);
  const redrive = async () =>
    (await world.write(`/v1/parked-messages/${parked.id}/redrive`)).status;

  expect([await redrive(), await redrive()]).toEqual([202, 404]);
  await world.settle();
  await clerk.confirm(clerk.unread().at(-1)!);

  expect(await world.sql('TABLE entries')).toHaveLength(1);
  expect(await world.evidence('type=message.redriven')).toMatchObject([
    { actor_id: 'token:operator' },
  ]);
});

test('a reply that Meta refused is listed for a week, and is sent when it is redriven', async () => {
  const world = await startWorld();
  const clerk = world.person();
  const lift = refuse(world, clerk, 131026);
  for (const item of ['tea', 'rent']) await clerk.exchange(clerk.compose(`book ${item}`));
  lift();
  const [reply] = await items(world, 'undeliverable-replies');
  expect(reply.error_code).toBe(131026);

  await world.write(`/v1/undeliverable-replies/${reply.id}/redrive`);
  await world.settle();

  expect(clerk.unread().map(({ text }) => text)).toEqual([expect.stringContaining('Booked TEA')]);
  expect(await items(world, 'undeliverable-replies')).toHaveLength(1);
  await world.pass(7 * DAY + MINUTE);
  expect(await items(world, 'undeliverable-replies')).toEqual([]);
});

test('the overview counts commands by outcome and time, duplicates, conflicts and what is open', async () => {
  const world = await startWorld();
  const clerk = world.person();
  await clerk.say('book old');
  await world.pass(2 * HOUR);
  world.bank.faults.next(isPost, losesAnswer);
  for (const text of [
    'book tea',
    'book tea',
    'book tea',
    'book tea note: other',
    'book throw',
    'wire 5 to acme',
  ])
    await clerk.say(text);

  const { buckets, ...rest } = await overview(world, '1h');
  const sum = (all: Record<string, number>[], status: string) =>
    all.reduce((total, bucket) => total + bucket[status], 0);
  expect(
    ['executed', 'rejected', 'failed', 'in_progress'].map((status) => sum(buckets, status)),
  ).toEqual([1, 1, 1, 1]);
  expect(rest).toMatchObject({
    duplicates: 2,
    conflicts: 1,
    backlog: { messages: 0, effects: 1 },
    attention: { effects: 1 },
  });
  expect(sum((await overview(world)).buckets, 'executed')).toBe(2);
});

test('a phrase that is tried gets the key that it would get in chat, and runs nothing', async () => {
  const world = await startWorld();
  const sent = await world.command((await world.person().say('book tea note: x')).commandId);
  const evidence = await world.evidence();
  const trial = async (text: string) =>
    (await world.api('/v1/registry/try', { body: { text, actor_id: sent.envelope.actor_id } }))
      .json;

  expect((await trial('*Book* TEA!')).idempotency_key).toBe(sent.idempotency_key);
  expect(await trial('wire 5.555 to acme')).toMatchObject({
    command: 'wire.send',
    problem: expect.stringContaining('too many decimals'),
    envelope: null,
  });
  expect(await world.evidence()).toEqual(evidence);
});

test("roles are replaced within the caller's rights, not over another's change, and never the last admin's", async () => {
  const world = await startWorld({
    files: { 'desk.yaml': 'roles: { desk: [access:manage, entries:write, payouts:send] }' },
  });
  const clerk = world.person();
  await clerk.say('help');
  const put = async (who: string, body: object, headers = {}) =>
    (await world.write(`/v1/actors/${who}/roles`, body, headers, 'PUT')).json;

  expect(
    (await put(clerk.number, { roles: ['boss'] }, await world.token('desk', 'desk'))).code,
  ).toBe('beyond_rights');
  expect((await put(clerk.number, { roles: ['boss'], expected_roles: [] })).code).toBe(
    'roles_changed',
  );
  expect((await put(world.admin.number, { roles: [] })).code).toBe('last_admin');
  await put(clerk.number, { roles: ['boss'], expected_roles: ['clerk'] });

  for (const text of ['book tea', 'open vault']) await clerk.say(text);
  expect(await world.sql('SELECT args FROM entries')).toEqual([{ args: { item: 'VAULT' } }]);
});
