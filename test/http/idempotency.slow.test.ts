import { expect, test } from '@jest/globals';
import { staff, sync } from '../support/http.ts';
import { holdLocks } from '../support/locks.ts';
import { until } from '../support/until.ts';
import { startWorld } from '../support/world.ts';
import { book } from './idempotency.support.ts';

test('a process killed between the work and the storing of its answer has done nothing, and the retry does it once', async () => {
  const world = await startWorld();
  const [{ actor_id }] = await sync(world, staff(1));
  const child = await world.spawn();
  const held = await holdLocks(world, 'LOCK onceward.requests IN SHARE MODE');
  const lost = book(world, actor_id).catch(() => 'no answer');
  await held.blocks(1);
  await child.kill();
  await held.release();
  expect([await lost, await world.sql('TABLE entries')]).toEqual(['no answer', []]);

  const retried = await until('the dead request to be over', async () => {
    const answer = await book(world, actor_id, { url: world.service.url });
    return answer.status !== 409 && answer;
  });

  expect(retried).toMatchObject({ status: 200, json: { status: 'executed', replay: false } });
  expect(await world.sql('TABLE entries')).toHaveLength(1);
});
