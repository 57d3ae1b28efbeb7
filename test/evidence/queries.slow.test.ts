import { expect, test } from '@jest/globals';
import { parse } from 'csv-parse/sync';
import { SECOND } from '../../src/values/time.ts';
import { addRecords } from '../support/evidence.ts';
import { isPost, losesAnswer } from '../support/faults.ts';
import { startWorld } from '../support/world.ts';

test('a CSV holds every page, and nothing that was typed can be a formula', async () => {
  const world = await startWorld();
  const notes = ['=HYPERLINK("x")', '+1+1', '-1+1', '@SUM(A1)', '＝1', 'a;=1,"b"'];
  for (const [index, note] of notes.entries())
    await world.person().say(`book item${index} note: ${note}`);
  await world.sql(addRecords(1200));

  const commands = await world.api('/v1/commands?format=csv');
  const { output } = await world.cli('evidence', 'list', '--type', 'query.answered', '--csv');

  expect(commands.headers.get('content-type')).toContain('text/csv');
  expect(parse(commands.text, { columns: true, bom: true }).map(({ note }) => note)).toEqual([
    ...notes.slice(0, -1).map((note) => `'${note}`),
    notes.at(-1),
  ]);
  expect(parse(output, { columns: true, bom: true })).toHaveLength(1200);
});

test('`evidence show` says what ran, who confirmed, what was replayed and what the person was told', async () => {
  const world = await startWorld({ shop: true, statuses: true });
  const staff = await world.personWith('staff');
  world.bank.faults.next(isPost, losesAnswer);
  const { commandId } = await staff.sayAndConfirm('pay 25.50 to acme note: \u001b[2Jrent');
  await world.pass(10 * SECOND);
  await staff.say('pay 25.50 to acme note: \u001b[2Jrent');
  const { actor_id } = (await world.command(commandId)).envelope;
  const show = async () => (await world.cli('evidence', 'show', commandId.toLowerCase())).output;

  const steps = [
    'Accepted as new',
    `Confirmed by ${actor_id}, with the button`,
    'Attempt 1 sent',
    'no clear answer',
    'Not known yet',
  ];
  const ending = [
    'Looked up at the provider: done',
    'Executed',
    `Told ${actor_id}`,
    '│ Paid \\$25.50',
    'Replayed, nothing ran',
    'already done',
  ];
  const output = await show();
  expect(output).toMatch(new RegExp([...steps, ...ending].join('[^]*')));
  expect(output).not.toContain('\u001b');

  await world.sql(`UPDATE onceward.outbox SET message = '{"text": "All is well"}'`);
  expect(await show()).not.toContain('All is well');
});
