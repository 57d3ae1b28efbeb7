import { expect, test } from '@jest/globals';
import { DAY } from '../../src/values/time.ts';
import { isPost, losesAnswer } from '../support/faults.ts';
import { refuseNext, startOffice } from '../support/payouts.ts';
import { startWorld, type World } from '../support/world.ts';

const rows = async (world: World, of: string) =>
  (await world.sql(`SELECT FROM onceward.${of}`)).length;
const counts = async (world: World) => ({
  inbox: await rows(world, 'inbox'),
  outbox: await rows(world, 'outbox'),
  keys: await rows(world, 'commands WHERE holds_key'),
  requests: await rows(world, 'requests'),
});
const later = async (world: World, days: number) => {
  await world.pass(days * DAY);
  await world.service.workers.cleanUp();
};

test('each kind of row goes when its time is over, and the command and its evidence stay', async () => {
  const world = await startWorld();
  const { commandId } = await world.person().say('wire 5 to acme');
  await world.token('books', 'auditor');
  const evidence = await world.evidence();

  await later(world, 0.9);
  expect(await counts(world)).toEqual({ inbox: 1, outbox: 1, keys: 1, requests: 1 });
  await later(world, 7);
  expect(await counts(world)).toEqual({ inbox: 1, outbox: 1, keys: 1, requests: 0 });
  await later(world, 2);
  expect(await counts(world)).toEqual({ inbox: 1, outbox: 1, keys: 0, requests: 0 });
  await later(world, 21);
  expect(await counts(world)).toEqual({ inbox: 0, outbox: 1, keys: 0, requests: 0 });
  await later(world, 60);
  expect(await counts(world)).toEqual({ inbox: 0, outbox: 0, keys: 0, requests: 0 });
  expect((await world.command(commandId)).state).toBe('executed');
  expect(await world.evidence()).toEqual(evidence);
});

test('an unknown payment keeps its key, and a waiting message or held reply stays, however old', async () => {
  const world = await startWorld();
  const clerk = world.person();
  world.bank.faults.next(isPost, losesAnswer);
  const { commandId } = await clerk.say('wire 5 to acme');
  await world.sql(`UPDATE onceward.inbox SET deliveries = 2, retry_at = '2999-01-01'`);

  await later(world, 400);

  expect(await counts(world)).toMatchObject({ inbox: 1, outbox: 1, keys: 1 });
  expect(await world.sql('SELECT state FROM onceward.outbox')).toEqual([{ state: 'held' }]);
  await world.sql('UPDATE onceward.inbox SET retry_at = NULL');
  expect((await clerk.say('wire 5 to acme')).commandId).toBe(commandId);
  expect(world.bank.payments).toHaveLength(1);
});

test('a backlog goes in statements of at most 500 rows', async () => {
  const world = await startWorld();
  await world.sql(`
    CREATE TABLE public.steps (size int);
    CREATE FUNCTION step() RETURNS trigger LANGUAGE plpgsql AS
      'BEGIN INSERT INTO public.steps SELECT count(*) FROM gone HAVING count(*) > 0; RETURN NULL; END';
    CREATE TRIGGER step AFTER DELETE ON onceward.inbox REFERENCING OLD TABLE AS gone EXECUTE FUNCTION step();
    INSERT INTO onceward.inbox (tenant_id, message_id, actor_id, message, written_at, received_at, deliveries, handled)
    SELECT 'default', n, 'A-1', '{}', now(), now(), 1, 1 FROM generate_series(1, 1300) n`);

  await later(world, 31);

  expect(await world.sql('TABLE public.steps')).toEqual([
    { size: 500 },
    { size: 500 },
    { size: 300 },
  ]);
});

test('once keys are cleaned up, a failure that was since paid afresh still cannot be retried', async () => {
  const { world, clerk, bank } = await startOffice();
  refuseNext(world);
  const failed = await clerk.say('remit 5 to acme');
  await later(world, 2);
  const paid = await clerk.say('remit 5 to acme');
  await later(world, 20);

  expect(await rows(world, 'commands WHERE holds_key')).toBe(0);
  expect((await clerk.say(`retry ${failed.commandId}`)).commandId).toBe(paid.commandId);
  expect(bank.payments).toHaveLength(1);
});
