import { expect, test } from '@jest/globals';
import { MINUTE, SECOND } from '../../../src/values/time.ts';
import { paid, titles } from '../../support/chat.ts';
import { startWorld } from '../../support/world.ts';

test('history, status and why tell a person of their own commands', async () => {
  const world = await startWorld();
  const clerk = world.person();
  const payout = await clerk.sayAndConfirm('pay 25 to acme');
  await world.pass(SECOND);
  const entry = await clerk.say('book rent');

  expect((await clerk.say('history')).text).toBe(
    `Your latest commands:\n\n*Done* · ${entry.commandId}\nbook RENT\n\n*Done* · ${payout.commandId}\npay $25.00 to ACME`,
  );
  expect((await clerk.say('status')).text).toBe(entry.text);
  expect((await clerk.say(`status ${payout.commandId.toLowerCase()}`)).text).toBe(payout.text);
  const why = await clerk.say(`why ${payout.commandId}`);
  expect(why.text.match(/(?<=M: ).*/g)).toEqual([
    'received',
    'confirmed',
    'sent to the provider',
    'done',
  ]);
  expect(paid(world)).toEqual([['ACME', 2500]]);
});

test('pending gives the codes of open prompts, until they run out', async () => {
  const world = await startWorld();
  const clerk = world.person();
  await clerk.say('pay 1 to acme');
  await clerk.say('pay 2 to globex');

  const { text } = await clerk.say('pending');
  expect(text).toContain('pay $1.00 to ACME');
  await clerk.say(/GLOBEX\n→ (.*)/.exec(text)![1]);
  expect(paid(world)).toEqual([['GLOBEX', 200]]);
  expect(titles((await clerk.say('pending')).buttons)).toEqual(['Confirm', 'Discard']);

  await world.pass(6 * MINUTE);
  expect((await clerk.say('pending')).text).toBe('Nothing is open.');
});

test("someone else's command is answered exactly as one that does not exist", async () => {
  const world = await startWorld();
  const [clerk, other] = [world.person(), world.person()];
  const ids = [
    (await clerk.sayAndConfirm('pay 25 to acme')).commandId,
    (await clerk.say('pay 26 to acme')).commandId,
  ];
  const nobodys = 'C-0123456789AB';

  for (const word of [
    'status',
    'why',
    'again',
    'retry',
    'undo',
    'discard',
    'approve',
    'deny',
    'evidence',
  ]) {
    const { text } = await other.say(`${word} ${nobodys}`);
    for (const id of ids)
      expect([word, (await other.say(`${word} ${id}`)).text]).toEqual([
        word,
        text.replace(nobodys, id),
      ]);
  }
  expect((await other.say('history')).text).toBe('You have sent no commands yet.');
  expect((await other.say('pending')).text).toBe('Nothing is open.');
  expect((await other.say('status')).text).toMatch(/^There is no earlier command/);
  expect(paid(world)).toEqual([['ACME', 2500]]);
});

test('an auditor reads the records and follows a correlation, but gets no code to confirm with', async () => {
  const world = await startWorld();
  const [clerk, auditor] = [world.person(), await world.personWith('auditor')];
  const { commandId } = await clerk.say('book rent');
  const repeat = await clerk.sayAndConfirm(`again ${commandId}`);
  const open = await clerk.say('pay 25 to acme');

  const { text } = await auditor.say(`evidence ${commandId}`);
  expect(text).toMatch(/command\.accepted \(first_seen\)\n.*execution\.executed/);
  const trace = `trace ${/correlation_id: (.*)/.exec(text)![1]}`;
  expect(new Set((await auditor.say(trace)).text.match(/C-\w{12}/g))).toEqual(
    new Set([commandId, repeat.commandId]),
  );
  expect((await auditor.say("trace x' OR 1=1")).text).toBe("There are no records of x' OR 1=1.");
  expect(await auditor.say(`status ${open.commandId}`)).toMatchObject({
    text: `*To confirm* · ${open.commandId}\npay $25.00 to ACME\n\nIt is waiting for its sender to confirm it.`,
    buttons: [],
  });

  for (const asked of [`evidence ${commandId}`, trace])
    expect((await clerk.say(asked)).text).toMatch(/^You are not allowed to do this/);
});

test('an approver sees what waits for them, and nothing else of its sender', async () => {
  const world = await startWorld({ shop: true });
  const [clerk, manager] = [await world.personWith('staff'), await world.personWith('manager')];
  const small = await clerk.sayAndConfirm('pay 5 to acme');
  const large = await clerk.sayAndConfirm('pay 600 to acme');

  const waiting = await manager.say('pending');

  expect([waiting.commandId, titles(waiting.buttons)]).toEqual([
    large.commandId,
    ['Approve', 'Deny'],
  ]);
  expect((await manager.say(`status ${small.commandId}`)).text).toMatch(/^I found no command/);
  expect((await world.person().say('pending')).text).toBe('Nothing is open.');
});
