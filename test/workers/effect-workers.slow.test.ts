// Workers that die or freeze, as real processes.
import { expect, test } from '@jest/globals';
import { SECOND } from '../../src/values/time.ts';
import {
  effects,
  freeze,
  holdCommitsOfSent,
  lastTold,
  payment,
  posts,
  registryOf,
  startShielded,
  untilEffects,
} from '../support/effects.ts';
import { held, isPost } from '../support/faults.ts';
import { gate, until } from '../support/until.ts';
import { startWorld } from '../support/world.ts';

test("a dead worker's effect is picked up within 5 s of its deadline, however busy its provider", async () => {
  const files = registryOf(payment('plain', ['S3']), payment('slow', ['S3'], { timeout: '5m' }));
  const world = await startWorld({ files, start: false });
  const bank = gate();
  world.bank.faults.always(isPost, async (act) => (await bank.pass(), act()));
  const child = await world.spawn();
  const clerk = world.person();
  await clerk.send('plain acme');
  await bank.reached;
  await child.kill();

  await world.replica({ ONCEWARD_PROVIDER_CALLS: '32' });
  const crowd = world.person();
  for (let i = 0; i < 33; i++) await crowd.send(`slow p${i}`);
  await until('every place to be taken', () => posts(world).length === 1 + 32);
  const [{ deadline }] = await effects(world);
  const passing = world.pass(deadline.getTime() + 2 * SECOND - world.now().getTime());
  await clerk.next(/Not known yet/);

  expect((await effects(world))[0]).toMatchObject({ state: 'unknown', reason: 'worker_lost' });
  expect(posts(world)).toHaveLength(1 + 32);
  bank.open();
  await passing;
});

// A frozen process keeps real time, so these two let a short deadline really pass.
test('a worker that was frozen past its deadline sends nothing', async () => {
  const world = await startShielded({ timeout: '1s', start: false });
  const child = await world.spawn();
  const commit = await holdCommitsOfSent(world);
  const clerk = world.person();
  await clerk.send('plain acme');
  await commit.blocks(1);
  child.signal('SIGSTOP');
  await commit.release();
  await world.replica();
  await untilEffects(world, 'unknown', 1);
  child.signal('SIGCONT');

  expect((await clerk.next(/Failed/)).text).toMatch(/no money moved/);
  expect(world.bank.requests).toEqual([]);
  expect(await world.evidence('type=effect.answered')).toMatchObject([
    { data: { answer: 'unsent', reason: 'deadline_passed', late: true } },
  ]);
});

test('an answer that came while the worker was frozen settles the unknown', async () => {
  const world = await startShielded({ timeout: '2s', start: false });
  const child = await world.spawn();
  const call = held();
  world.bank.faults.next(isPost, call.fault);
  const clerk = world.person();
  await clerk.send('plain acme');
  await call.reached;
  await freeze(world, child);
  call.open();
  await world.replica();
  await clerk.next(/Not known yet/);
  child.signal('SIGCONT');
  await untilEffects(world, 'succeeded', 1);
  await clerk.next(/Done/);

  expect(lastTold(clerk)).toMatch(/Paid ACME/);
  expect(world.bank.payments).toHaveLength(1);
  expect((await world.evidence('type=effect.answered')).at(-1).data).toMatchObject({
    answer: 'succeeded',
    late: true,
  });
});
