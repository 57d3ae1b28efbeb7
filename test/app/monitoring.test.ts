import { expect, test } from '@jest/globals';
import { MINUTE } from '../../src/values/time.ts';
import { isPost, losesAnswer } from '../support/faults.ts';
import { addTenant } from '../support/http.ts';
import { holdLocks } from '../support/locks.ts';
import { startWorld, type World } from '../support/world.ts';

async function scrape(world: World) {
  const lines = (await world.api('/metrics')).text.matchAll(/^onceward_(\S+) (\S+)$/gm);
  return Object.fromEntries([...lines].map(([, name, value]) => [name, Number(value)]));
}

test('the metrics count decisions, latencies and unknown effects', async () => {
  const world = await startWorld();
  const clerk = world.person();
  await clerk.say('book rent');
  await clerk.say('book rent');
  await clerk.say('book rent note: another');
  world.bank.faults.next(isPost, losesAnswer);
  await clerk.say('wire 5 to acme');

  expect(await scrape(world)).toMatchObject({
    'decisions_total{tenant="default",decision="first_seen"}': 2,
    'decisions_total{tenant="default",decision="duplicate_replayed"}': 1,
    'decisions_total{tenant="default",decision="conflict_rejected"}': 1,
    'latency_seconds_count{stretch="webhook"}': 4,
    'latency_seconds_count{stretch="turn"}': 4,
    'latency_seconds_count{stretch="provider"}': 1,
    'unknown_effects{tenant="default"}': 1,
    'effects_needing_attention{tenant="default"}': 1,
  });
});

test('the metrics show a backlog, its age and the seal lag, and then that they are gone', async () => {
  const world = await startWorld();
  const clerk = world.person();
  const sealing = await holdLocks(world, 'LOCK TABLE onceward.log IN SHARE MODE');
  await clerk.say('book rent');
  const turns = await holdLocks(world, 'LOCK TABLE onceward.commands IN SHARE MODE');
  await clerk.send('book tea');
  await clerk.send('book milk');
  world.skip(2 * MINUTE);

  const during = await scrape(world);
  await Promise.all([turns.release(), sealing.release()]);
  await world.settle();
  await world.seal();

  expect(during['backlog{tenant="default",queue="messages"}']).toBe(2);
  expect(during['backlog_age_seconds{tenant="default",queue="messages"}']).toBeGreaterThan(119);
  expect(during['seal_lag_seconds{tenant="default"}']).toBeGreaterThan(119);
  expect(await scrape(world)).toMatchObject({
    'backlog{tenant="default",queue="messages"}': 0,
    'backlog_age_seconds{tenant="default",queue="messages"}': 0,
    'seal_lag_seconds{tenant="default"}': 0,
  });
});

test("the metrics are of every tenant, so only the operator's tenant may read them", async () => {
  const world = await startWorld();
  const acme = await addTenant(world);
  const statusFor = async (headers) => (await world.api('/metrics', { headers })).status;

  expect(await statusFor({ authorization: '' })).toBe(401);
  expect(await statusFor(await world.token('till', 'clerk'))).toBe(403);
  expect(await statusFor(acme.headers)).toBe(403);
});

test('while the database is away, the replica is alive and not ready, and afterwards it goes on', async () => {
  const world = await startWorld();
  expect((await world.api('/readyz')).status).toBe(200);

  await world.database.down();
  expect((await world.api('/healthz')).status).toBe(200);
  expect(await world.api('/readyz')).toMatchObject({ status: 503, json: { code: 'not_ready' } });
  expect((await scrape(world)).database_up).toBe(0);

  await world.database.up();
  expect((await world.person().say('book rent')).text).toContain('Booked');
  expect((await world.api('/readyz')).status).toBe(200);
});

test('a replica whose database takes no writes is not ready', async () => {
  const world = await startWorld();
  const name = new URL(world.database.url).pathname.slice(1);
  const alter = (how: string) =>
    world.sql(`BEGIN READ WRITE; ALTER DATABASE ${name} ${how}; COMMIT`);
  await alter('SET default_transaction_read_only = on');
  await world.database.down().then(world.database.up);

  const { json } = await world.api('/readyz');
  await alter('RESET ALL');
  await world.database.down().then(world.database.up);

  expect(json.detail).toBe('The database takes no writes.');
});

test('the log names each outcome by its ids, and has no secret, number or typed text', async () => {
  const world = await startWorld({ env: { ONCEWARD_LOG_LEVEL: 'debug' } });
  const clerk = world.person({ phone: '+12025551777', name: 'Marigold' });
  const { commandId } = await clerk.sayAndConfirm('pay 5 to zebrafarm note: for the saddle');
  await clerk.say('book throw note: for the saddle');
  await clerk.say('saddle up');
  world.meta.faults.next(isPost, () => 'cut');
  await clerk.exchange(clerk.compose('book zebrafarm'));

  const { envelope } = await world.command(commandId);
  expect(world.logged).toContainEqual(
    expect.objectContaining({
      msg: 'execution.executed',
      command_id: commandId,
      correlation_id: envelope.correlation_id,
    }),
  );
  const { ONCEWARD_SECRET, ONCEWARD_ADMIN_TOKEN, WHATSAPP_ACCESS_TOKEN } = world.env;
  const secrets = [ONCEWARD_SECRET, ONCEWARD_ADMIN_TOKEN, WHATSAPP_ACCESS_TOKEN];
  expect(JSON.stringify(world.logged)).not.toMatch(
    new RegExp([...secrets, 'zebrafarm', 'saddle', 'marigold', '2025551777'].join('|'), 'i'),
  );
});
