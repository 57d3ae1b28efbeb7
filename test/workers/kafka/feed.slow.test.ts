import { expect } from '@jest/globals';
import { canonical } from '../../../src/values/digest.ts';
import { DAY, MINUTE, SECOND } from '../../../src/values/time.ts';
import { addTenant, staff, sync } from '../../support/http.ts';
import { startKafka, type Consumed } from '../../support/kafka.ts';
import { testWithProgram } from '../../support/programs.ts';
import { until } from '../../support/until.ts';
import { startWorld, type World } from '../../support/world.ts';

const TOPIC = 'onceward.default';
const test = (name: string, body: () => unknown) => testWithProgram('kcat', name, body, 120_000);

async function subscribe(world: World, more: object = {}) {
  const { json } = await world.write('/v1/subscriptions', { topic: TOPIC, since: '0', ...more });
  return async () => (await world.api(`/v1/subscriptions/${json.id}`)).json;
}

const logOf = async (world: World) =>
  (
    await world.sql(
      `SELECT record_id FROM onceward.log WHERE tenant_id = 'default' ORDER BY position`,
    )
  ).map(({ record_id }) => record_id);

/** What a consumer keeps that skips the ids which it has seen must be the whole log, in order. */
function expectWholeLog(messages: Consumed[], log: string[]) {
  const seen = new Set<string>();
  const firsts = messages.filter(
    ({ headers }) => seen.size < seen.add(headers['onceward-record-id']).size,
  );
  const byPosition = firsts.toSorted((a, b) => a.position - b.position);
  expect(byPosition.map(({ payload }) => JSON.parse(payload).id)).toEqual(log);
  expect(byPosition.map(({ position }) => position)).toEqual(log.map((_, at) => at));

  const partitions = new Set(firsts.map(({ partition }) => partition));
  expect(partitions.size).toBeGreaterThan(1);
  for (const partition of partitions) {
    const isThere = (message: Consumed) => message.partition === partition;
    expect(firsts.filter(isThere)).toEqual(byPosition.filter(isThere));
  }
  const places = new Set(messages.map(({ key, partition }) => `${key} ${partition}`));
  expect(places.size).toBe(new Set(messages.map(({ key }) => key)).size);
}

const lagOf = async (world: World, name: string) =>
  Number(
    new RegExp(`${name}\\{.*kind="kafka"\\} (.+)`).exec((await world.api('/metrics')).text)![1],
  );

test('each record arrives as it was sealed, under the key of its target, or else of its command', async () => {
  const kafka = await startKafka();
  const world = await startWorld({ env: kafka.env });
  await subscribe(world);
  await sync(world, staff(20));
  const commands = [];
  for (const text of [
    'wire 5 to acme',
    'wire 6 to acme',
    'wire 5 to bolt',
    'set fan to 1',
    'book tea',
  ])
    commands.push((await world.person().say(text)).commandId);
  await world.seal();

  const messages = await kafka.read(TOPIC);
  expectWholeLog(messages, await logOf(world));
  const [record] = await world.evidence(`command_id=${commands[0]}`);
  expect(messages.find(({ payload }) => payload.includes(record.id))).toMatchObject({
    payload: canonical({ ...record, seq: undefined }),
    headers: { 'onceward-tenant': 'default', 'onceward-type': record.type },
  });
  const keys = commands.map((id) => [
    ...new Set(
      messages.filter(({ payload }) => JSON.parse(payload).command_id === id).map(({ key }) => key),
    ),
  ]);
  const digest = [expect.stringMatching(/^[0-9a-f]{64}$/)];
  expect(keys).toEqual([digest, keys[0], digest, digest, [commands[4]]]);
  expect(keys[2]).not.toEqual(keys[0]);
});

test("a topic gets only its own tenant's records, of the types that were asked for", async () => {
  const kafka = await startKafka();
  const world = await startWorld({ env: kafka.env });
  const acme = await addTenant(world);
  await subscribe(world, { topic: 'onceward.acme', tenant_id: 'acme', types: ['execution.*'] });
  await world.person().say('book tea');
  await acme.person('+12025550190').say('book rent');
  await world.seal();

  expect((await kafka.read('onceward.acme')).map(({ headers }) => headers)).toMatchObject([
    { 'onceward-tenant': 'acme', 'onceward-type': 'execution.executed' },
  ]);
});

test('a cluster that is down for days loses nothing, and shows in the lag', async () => {
  const kafka = await startKafka();
  const world = await startWorld({ env: kafka.env });
  kafka.set('down');
  const subscription = await subscribe(world);
  await sync(world, staff(20));
  for (const wait of [0, DAY, DAY, DAY]) {
    world.skip(wait);
    await world.seal();
  }

  expect(await subscription()).toMatchObject({ cursor: '0', last_error: 'unreachable' });
  expect(await world.sql('TABLE onceward.dead_letters')).toEqual([]);
  expect(await lagOf(world, 'feed_lag_records')).toBe((await logOf(world)).length);
  expect(await lagOf(world, 'feed_lag_seconds')).toBeGreaterThan((3 * DAY) / SECOND);

  kafka.set('up');
  world.skip(MINUTE);
  await world.seal();
  expectWholeLog(await kafka.read(TOPIC), await logOf(world));
  expect(await subscription()).toMatchObject({ attempts: 0, last_error: null });
  expect([await lagOf(world, 'feed_lag_records'), await lagOf(world, 'feed_lag_seconds')]).toEqual([
    0, 0,
  ]);
});

test('a cluster that hangs holds up no chat, webhook, transaction or shutdown', async () => {
  const kafka = await startKafka();
  const world = await startWorld({ env: kafka.env });
  kafka.set('hung');
  const subscription = await subscribe(world);
  await until('a request that hangs', () => kafka.state.requests > 0);
  const isHook = ({ path }: { path: string }) => path === '/hook';
  let hooks = 0;
  world.bank.faults.always(isHook, () => (hooks++, { status: 200, body: {} }));
  await world.write('/v1/subscriptions', { url: `${world.bank.url}/hook`, types: ['execution.*'] });

  expect((await world.person().say('book tea')).text).toMatch(/Booked/);
  await until('the webhook', () => hooks === 1);
  expect(
    await world.sql(`SELECT query FROM pg_stat_activity WHERE datname = current_database()
      AND state LIKE 'idle in transaction%' AND query ~ 'subscriptions|onceward.log|unnest'`),
  ).toEqual([]);
  expect(await subscription()).toMatchObject({ attempts: 0, cursor: '0' });

  await world.service.workers.stop();
  await until('the connections to close', () => kafka.sockets.size === 0);
  expect(await subscription()).toMatchObject({ cursor: '0', last_error: 'timeout' });
});

test('a replica that is killed in the middle of a feed loses no record, and the order holds', async () => {
  const kafka = await startKafka();
  const world = await startWorld({ env: kafka.env, start: false });
  const victim = await world.spawn();
  const subscription = await subscribe(world);
  const wire = async (text: string) => {
    const person = world.person();
    await person.send(text);
    await person.next(/Paid/);
  };
  await Promise.all([1, 2, 3, 4].map((amount) => wire(`wire ${amount} to acme`)));
  await until('the feed to begin', async () => (await subscription()).cursor !== '0');

  kafka.set('unacknowledged');
  const before = kafka.state.produced;
  for (const part of [0, 500]) await sync(world, staff(1000).slice(part, part + 500));
  await until('a batch that is written and not acknowledged', () => kafka.state.produced > before);
  await victim.kill();
  const stoppedAt = Number((await world.sql('TABLE onceward.subscriptions'))[0].cursor);
  kafka.set('up');

  // Two replicas go on, once the dead one's lease is over.
  await world.replica();
  await world.replica();
  await Promise.all([5, 6, 7, 8].map((amount) => wire(`wire ${amount} to acme`)));
  world.skip(MINUTE);
  await until('the feed to catch up', async () => {
    await world.settle();
    await world.seal();
    return Number((await subscription()).cursor) === (await logOf(world)).length;
  });

  const [messages, log] = [await kafka.read(TOPIC), await logOf(world)];
  expect(log.length - stoppedAt).toBeGreaterThan(900);
  expect(messages.length).toBeGreaterThan(log.length);
  expectWholeLog(messages, log);
});
