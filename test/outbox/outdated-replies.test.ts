import { expect, test } from '@jest/globals';
import { MINUTE, SECOND } from '../../src/values/time.ts';
import { isPost, losesAnswer } from '../support/faults.ts';
import { holdLocks } from '../support/locks.ts';
import { startWorld } from '../support/world.ts';

async function paymentInDoubt() {
  const world = await startWorld({ shop: true });
  const clerk = await world.personWith('staff');
  world.bank.faults.next(isPost, losesAnswer);
  return { world, clerk, doubt: await clerk.sayAndConfirm('pay 25 to acme') };
}

test('a status that was read before the outcome is not told after it', async () => {
  const { world, clerk } = await paymentInDoubt();
  const lock = await holdLocks(world, 'LOCK onceward.conversations IN SHARE MODE');
  await clerk.send('status');
  await lock.blocks(1);
  const passing = world.pass(10 * SECOND);
  await lock.blocks(2);
  await lock.release();
  await passing;
  await world.pass(MINUTE);

  expect(clerk.unread().map(({ text }) => text.split('*')[1])).toEqual(['Not known yet', 'Done']);
});

test('a reply that Meta fails late is not sent again behind newer news of its command', async () => {
  const { world, clerk, doubt } = await paymentInDoubt();
  await world.pass(10 * SECOND);

  await world.meta.reportStatus(doubt, 'failed', 131000);
  await world.pass(MINUTE);

  expect(clerk.unread().map(({ text }) => text.split('*')[1])).toEqual(['Done']);
});
