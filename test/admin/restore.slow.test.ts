import { expect, test } from '@jest/globals';
import { MINUTE } from '../../src/values/time.ts';
import { startPaying, backUp } from './restore.support.ts';

test('the subcommand holds every tenant, lists what was open, and releases', async () => {
  const world = await startPaying();
  const whatsapp = { phone_number_id: '42', access_token: 'other' };
  await world.write('/v1/tenants', { id: 'other', whatsapp });
  const clerk = world.person();
  const waiting = await clerk.say('plain acme');
  const restore = await backUp(world);
  await clerk.confirm(waiting);
  await restore();

  expect(await world.cli('restore', '--until', 'yesterday')).toMatchObject({ code: 1 });
  const { output } = await world.cli('restore');
  await world.replica();

  expect(output).toMatch(
    new RegExp(
      `waiting for an answer.*${waiting.commandId}.*${world.bank.payments[0].reference}`,
      's',
    ),
  );
  const heldTenants = async () =>
    (await world.api('/v1/tenants')).json.items.map(({ sending_held }) => sending_held);
  expect(await heldTenants()).toEqual([true, true]);
  expect((await world.person().say('wire 5 to bravo')).text).toMatch(/restored from a backup/);
  await world.pass(10 * MINUTE);
  expect((await clerk.say(`status ${waiting.commandId}`)).text).toMatch(
    /^\*Expired.*may have gone through/s,
  );
  expect((await world.cli('restore', 'release')).output).toContain('resumed for 2 tenants');
  expect(await heldTenants()).toEqual([false, false]);
});

test('the subcommand refuses a database that was never served', async () => {
  const world = await startPaying({ start: false });

  expect(await world.cli('restore')).toMatchObject({
    code: 1,
    output: expect.stringContaining('nothing was held'),
  });
  expect(await world.sql(`SELECT FROM pg_tables WHERE schemaname = 'onceward'`)).toEqual([]);
});
