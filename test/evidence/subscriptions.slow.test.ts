import { expect, test } from '@jest/globals';
import { SECOND } from '../../src/values/time.ts';
import { any } from '../simulator/support.ts';
import { held } from '../support/faults.ts';
import { startWorld } from '../support/world.ts';
import { subscriber, emit, pass } from './subscriptions.support.ts';

test('a process that is killed in the middle of a push loses no record', async () => {
  const world = await startWorld({ start: false });
  const child = await world.spawn();
  const office = await subscriber(world);
  const call = held();
  office.faults.next(any, call.fault);
  await emit(world, 'a', 'b');
  await call.reached;
  await child.kill();

  await world.replica();
  await pass(world, 21 * SECOND);

  expect(office.got()).toEqual(['a', 'a', 'b']);
});
