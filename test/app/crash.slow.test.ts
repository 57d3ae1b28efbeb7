import { expect, test } from '@jest/globals';
import pg from 'pg';
import { gate, until } from '../support/until.ts';
import { startWorld } from '../support/world.ts';

test.each([
  ['a database handler', 'book rent', /entry 1\./, { entries: 1, payments: 0 }],
  ['an external effect', 'wire 10 to acme', /BANK-1\./, { entries: 0, payments: 1 }],
])(
  'killed right after a 200, it runs %s once on restart, and answers',
  async (_, text, outcome, expected) => {
    const world = await startWorld({ start: false });
    const first = await world.spawn();
    const clerk = world.person();

    // Holds the turn, so that it is certain that the process dies with nothing but the 200 done.
    const blocker = new pg.Client(world.database.url);
    await blocker.connect();
    await blocker.query('BEGIN; LOCK TABLE onceward.commands');
    await clerk.send(text);
    await first.kill('SIGKILL');
    await blocker.end();
    expect(await world.sql('SELECT FROM onceward.commands')).toEqual([]);

    const second = await world.spawn();
    await clerk.next(outcome);
    expect((await second.kill('SIGTERM')).code).toBe(0);

    expect({
      entries: (await world.sql('SELECT FROM entries')).length,
      payments: world.bank.payments.length,
    }).toEqual(expected);
    expect(clerk.received()).toHaveLength(1);
  },
);

test('SIGTERM lets a call in flight finish, and its outcome is kept', async () => {
  const world = await startWorld({ start: false });
  const server = await world.spawn();
  const call = gate();
  world.bank.faults.next(
    () => true,
    (act) => call.pass().then(act),
  );
  await world.person().send('wire 10 to acme');
  await call.reached;

  server.signal('SIGTERM');
  await until('the port to close', () =>
    world.api('/healthz').then(
      () => false,
      () => true,
    ),
  );
  call.open();

  expect((await server.exited).code).toBe(0);
  expect(await world.sql('SELECT state FROM onceward.commands')).toEqual([{ state: 'executed' }]);
});
