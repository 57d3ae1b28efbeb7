import { expect, test } from '@jest/globals';
import { transact } from '../../src/engine/command/work.ts';
import { findingsOf } from '../support/contracts.ts';
import { holdCommitsOfSent } from '../support/effects.ts';
import { addRecords, tamper } from '../support/evidence.ts';
import { startWorld, type World } from '../support/world.ts';

const named = async (world: World) =>
  (await findingsOf(world.service, 4)).map(({ table, id, problem }) => `${table} ${id} ${problem}`);

async function paid() {
  const world = await startWorld({ tampers: true });
  const clerk = world.person();
  const prompt = await clerk.say('pay 25.50 to acme');
  await world.sql('CREATE TABLE old_commands AS TABLE onceward.commands');
  const held = await holdCommitsOfSent(world);
  await clerk.deliver(clerk.composeTap(prompt.buttons[0]));
  await held.blocks(1);
  await world.sql('CREATE TABLE old_effects AS TABLE onceward.effects');
  expect(await named(world)).toEqual([]);
  await held.release();
  await world.settle();
  await world.seal();
  const [effect] = await world.sql('SELECT id FROM onceward.effects');
  const [record] = await world.evidence('type=confirmation.accepted');
  return { world, ids: { COMMAND: prompt.commandId, EFFECT: effect.id, RECORD: record.id } };
}

const restore = (table: string) =>
  `DELETE FROM onceward.${table}; INSERT INTO onceward.${table} OVERRIDING SYSTEM VALUE TABLE old_${table}`;
const ofRecord = `type = 'confirmation.accepted'`;

test.each([
  [
    'commands COMMAND changed',
    `UPDATE onceward.commands SET envelope = jsonb_set(envelope, '{args,supplier}', '"EVIL"')`,
  ],
  ['commands COMMAND changed', 'UPDATE onceward.commands SET holds_key = false'],
  ['commands COMMAND changed', restore('commands')],
  ['commands COMMAND removed', 'DELETE FROM onceward.commands'],
  ['effects EFFECT changed', `UPDATE onceward.effects SET request = '{}'`],
  ['effects EFFECT changed', restore('effects')],
  ['effects EFFECT removed', 'DELETE FROM onceward.effects'],
  ['evidence RECORD changed', `UPDATE onceward.evidence SET actor_id = 'A-X' WHERE ${ofRecord}`],
  ['evidence RECORD removed', `DELETE FROM onceward.evidence WHERE ${ofRecord}`],
  ['evidence [0-9a-f-]+ added', addRecords(1)],
  [
    'evidence RECORD changed',
    `UPDATE onceward.evidence SET decision = 'first_seen' WHERE ${ofRecord}`,
  ],
  ['evidence RECORD changed', `UPDATE onceward.evidence SET data = 'null' WHERE ${ofRecord}`],
  ['evidence RECORD changed', `UPDATE onceward.evidence SET at = 'infinity' WHERE ${ofRecord}`],
  [
    'effects [0-9a-f-]+ added',
    `UPDATE old_effects SET id = gen_random_uuid(), command_id = 'C-X', due_at = NULL;
     INSERT INTO onceward.effects OVERRIDING SYSTEM VALUE TABLE old_effects`,
  ],
  [
    'log entries 0 to 3 changed',
    `UPDATE onceward.log SET hashes = substr(hashes, 1, 32) || sha256('x') WHERE position = 1`,
  ],
  ['log head changed', 'DELETE FROM onceward.log_heads'],
  [
    'log head changed',
    'TRUNCATE onceward.evidence, onceward.log, onceward.log_heads, onceward.commands, onceward.effects',
  ],
])('the audit names "%s" after: %s', async (expected, statement) => {
  const { world, ids } = await paid();
  await tamper(world, statement);

  const pattern = new RegExp(
    `^${expected.replace(/[A-Z]{6,}/, (name) => ids[name as keyof typeof ids])}$`,
  );
  expect(await named(world)).toEqual([expect.stringMatching(pattern)]);
});

test('a record that was changed together with its stored hash is found', async () => {
  const { world } = await paid();
  const leaf = (await world.api('/v1/log/entries?start=4&count=1')).text.trim();
  const { id, actor_id } = JSON.parse(leaf);
  await tamper(
    world,
    `UPDATE onceward.evidence SET actor_id = 'A-X' WHERE id = '${id}';
     UPDATE onceward.log SET hashes = sha256('\\x00'::bytea || convert_to('${leaf.replace(actor_id, 'A-X')}', 'UTF8')) WHERE position = 4`,
  );

  expect(await named(world)).toContain('log entries 4 to 7 changed');
});

test('an envelope that was rewritten with the secret at hand is found, and the subcommand fails', async () => {
  const { world, ids } = await paid();
  expect(await world.cli('evidence', 'audit')).toEqual({
    code: 0,
    output: expect.stringContaining('all agree'),
  });

  await transact(world.service.workers.engine, 'default', async ({ commands }) => {
    const record = (await commands.lock(ids.COMMAND))!;
    commands.rewrite({ ...record, envelope: { ...record.envelope, note: 'the boss said so' } });
  });

  expect(await world.cli('evidence', 'audit')).toEqual({
    code: 1,
    output: expect.stringMatching(`commands +${ids.COMMAND} +changed +Its envelope`),
  });
});
