import { expect, test } from '@jest/globals';
import { SECOND } from '../../src/values/time.ts';
import { holdLocks } from '../support/locks.ts';
import { booked, isTo, items } from '../support/traffic.ts';
import { gate, until } from '../support/until.ts';
import { startWorld } from '../support/world.ts';

const UNSENT = `SELECT leased, o.xmin::text IN (SELECT xmin::text FROM onceward.inbox) AS untouched
  FROM onceward.outbox o WHERE state = 'queued' ORDER BY seq`;

async function startChat() {
  const world = await startWorld();
  const person = world.person();
  await person.say('hi');
  return { world, person };
}

test('a reply is leased by the turn that writes it, unless an earlier one is waiting', async () => {
  const { world, person } = await startChat();
  const call = gate();
  world.meta.faults.next(isTo(person), (act) => call.pass().then(act));

  await person.send('book tea');
  await call.reached;
  await person.send('book jam');
  const unsent = await until('the second reply', async () => {
    const rows = await world.sql(UNSENT);
    return rows.length === 2 && rows;
  });
  call.open();
  await world.settle();

  expect(unsent).toEqual([
    { leased: true, untouched: true },
    { leased: false, untouched: true },
  ]);
  expect(items(person.unread())).toEqual(['TEA', 'JAM']);
});

test('a reply whose commit took long is claimed afresh, so that it does not count as sent earlier than it was', async () => {
  const { world, person } = await startChat();
  const lock = await holdLocks(world, 'SELECT FROM onceward.conversations FOR UPDATE');

  await person.send('book tea');
  await lock.blocks(1);
  world.skip(SECOND);
  const committed = world.now();
  await lock.release();
  await world.settle();

  const [reply] = await world.sql('SELECT * FROM onceward.outbox ORDER BY seq DESC');
  expect(items(person.unread())).toEqual(['TEA']);
  expect(reply).toMatchObject({ state: 'sent', attempts: 1 });
  expect(reply.attempted_at.getTime()).toBeGreaterThanOrEqual(committed.getTime());
});

test('a prompt behind a send whose status came before its answer takes no yes until it has gone out', async () => {
  const { world, person } = await startChat();
  const call = gate();
  world.meta.faults.next(isTo(person), async (act) => {
    const answer = act();
    await call.pass();
    return answer;
  });

  await person.send('book tea');
  await call.reached;
  await world.meta.reportStatus(person.received().at(-1)!, 'delivered');
  await until('the status', async () => (await world.sql(UNSENT)).length === 0);
  for (const [at, text] of ['ask rent', 'yes'].entries()) {
    await person.send(text);
    await until('its reply', async () => (await world.sql(UNSENT)).length > at);
  }
  call.open();
  await world.settle();

  expect(await booked(world)).toEqual(['TEA']);
});
