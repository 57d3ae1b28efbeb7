import { expect, test } from '@jest/globals';
import { MINUTE } from '../../src/values/time.ts';
import { afterTest, startWorld } from '../support/world.ts';

/** A backup is taken while a payment waits to be sent. The payment is then made, and the database lost. */
async function afterADisaster() {
  const world = await startWorld({ shop: true });
  const staff = await world.personWith('staff');
  await world.bank.down();
  await staff.exchange(staff.composeTap((await staff.say('pay 5 to acme')).buttons[0]));
  await world.service.stop();
  const backup = await world.database.copy();
  afterTest(backup.drop);

  await world.bank.up();
  const original = await world.replica();
  await world.pass(MINUTE);
  await original.stop();
  expect(world.bank.payments).toHaveLength(1);
  return { world, staff, restored: { DATABASE_URL: backup.url } };
}

test('a replica on a restored copy finds at the provider what the copy has as unsent', async () => {
  const { world, staff, restored } = await afterADisaster();
  const replica = await world.replica(restored);
  await world.pass(MINUTE);

  expect((await staff.say('status')).text).toContain('BANK-1');
  await replica.stop();
  expect(world.bank.payments).toHaveLength(1);
});
