import { expect, test } from '@jest/globals';
import { MINUTE } from '../../../src/values/time.ts';
import { startWorld } from '../../support/world.ts';

test.each([
  ["ttl_expires_at = now() - interval '1 day'"],
  [`result = '{"entry": 99}'`],
  ["state = 'awaiting_confirmation'"],
  [`envelope = jsonb_set(envelope, '{args,item}', '"OTHER"')`],
])('a dedup record with %s stops that command and raises an alert', async (change) => {
  const world = await startWorld({ tampers: true });
  await world.admin.say('help');
  const clerk = world.person();
  const first = await clerk.say('book rent');
  await world.sql(`UPDATE onceward.commands SET ${change}`);

  expect((await clerk.say('book rent')).text).toContain('failed a safety check');
  expect(await world.sql('SELECT FROM entries')).toHaveLength(1);
  expect(await world.evidence('type=alert.raised')).toMatchObject([
    { command_id: first.commandId, data: { alert: 'row_tampered' } },
  ]);
  expect(world.admin.unread()).toMatchObject([{ commandId: first.commandId }]);
  expect((await world.api(`/v1/commands/${first.commandId}`)).json.code).toBe('row_tampered');
  expect((await clerk.say('book water')).text).toContain('entry 2');
});

test('a ledger row that is set back to be sent again is not sent, and alerts once', async () => {
  const world = await startWorld({ tampers: true });
  await world.person().say('wire 10 to acme');
  await world.sql(
    `UPDATE onceward.effects SET state = 'recorded', next_step = 'send', due_at = now()`,
  );
  await world.pass(MINUTE);
  await world.pass(MINUTE);

  expect(world.bank.payments).toHaveLength(1);
  expect(await world.evidence('type=alert.raised')).toMatchObject([
    { data: { alert: 'row_tampered' } },
  ]);
});

test('nor is an earlier copy of it, whose MAC is good', async () => {
  const world = await startWorld({ tampers: true });
  const clerk = world.person();
  await world.bank.down();
  await clerk.exchange(clerk.compose('wire 10 to acme'));
  await world.sql('CREATE TABLE earlier AS TABLE onceward.effects');
  await world.bank.up();
  await world.pass(MINUTE);

  await world.sql(
    'DELETE FROM onceward.effects; INSERT INTO onceward.effects OVERRIDING SYSTEM VALUE TABLE earlier',
  );
  await world.pass(MINUTE);

  expect(world.bank.payments).toHaveLength(1);
  expect(await world.evidence('type=alert.raised')).toMatchObject([
    { data: { alert: 'row_tampered' } },
  ]);
});

test('evidence cannot be changed or removed', async () => {
  const world = await startWorld({ tampers: true });
  for (const statement of [
    `UPDATE onceward.evidence SET type = 'x'`,
    'DELETE FROM onceward.evidence',
    'TRUNCATE onceward.evidence',
  ]) {
    await expect(world.sql(statement)).rejects.toThrow('append-only');
  }
});
