import { expect, test } from '@jest/globals';
import { HOUR } from '../../src/values/time.ts';
import { cut, isPost } from '../support/faults.ts';
import { holdLocks } from '../support/locks.ts';
import {
  dropNext,
  loseNextAnswer,
  moved,
  recordTypes,
  SETTLED,
  startOffice,
  stateOf,
  texts,
} from '../support/payouts.ts';

test("a payment that is resolved with no provider's answer is told without a reference", async () => {
  const { world, clerk, admin } = await startOffice();
  world.bank.faults.next(isPost, cut);
  const unknown = await clerk.sayAndConfirm('pay 5 to acme');
  await admin.sayAndConfirm(`resolve ${unknown.commandId} done`);

  expect(texts(clerk)).toEqual([expect.stringMatching(/Done.*\nPaid \$5\.00 to ACME\.$/)]);
});

test('an admin is called for an unknown payment, settles it once, and its sender is told', async () => {
  const { world, clerk, admin, bank } = await startOffice();
  expect((await admin.say('unresolved')).text).toBe('Nothing is in doubt.');
  loseNextAnswer(world);
  const unknown = await clerk.say('remit 5 to acme');
  const [{ reference }] = bank.payments;
  const word = `resolve ${unknown.commandId} done`;

  expect(texts(admin)).toEqual([
    expect.stringContaining(`${reference} at bank, then send *${word}*`),
  ]);
  expect((await admin.say('unresolved')).text).toMatch(
    new RegExp(`${unknown.commandId}.*${reference}`, 's'),
  );
  for (const text of ['unresolved', word])
    expect((await clerk.say(text)).text).toMatch(/not allowed/);

  const prompt = await admin.say(word);
  expect(await stateOf(world, unknown)).toBe('outcome_unknown');
  await admin.confirm(prompt);
  expect(texts(clerk)).toEqual([expect.stringMatching(/Done.*\$5\.00/s)]);

  expect(await admin.say(word)).toMatchObject({ commandId: prompt.commandId, buttons: [] });
  expect((await admin.say(`resolve ${unknown.commandId} failed`)).text).toMatch(/may still act/);
  expect((await admin.say('unresolved')).text).toBe('Nothing is in doubt.');
  expect(await world.evidence('type=effect.resolved')).toMatchObject([
    { command_id: unknown.commandId, data: { outcome: 'done', by_command_id: prompt.commandId } },
  ]);
  expect(moved(world)).toEqual(['/payouts 500']);
});

test('failed is refused until settle has passed, and then opens the way to a retry', async () => {
  const { world, clerk, admin } = await startOffice();
  dropNext(world);
  const { commandId } = await clerk.say('remit 5 to acme');
  const word = `resolve ${commandId} failed`;

  await world.pass(60_000);
  expect((await admin.say(word)).text).toMatch(/may still act on it/);
  await world.pass(SETTLED - 60_000);
  await admin.sayAndConfirm(word);

  expect(texts(clerk)).toEqual([expect.stringMatching(/did not go through.*no money moved/s)]);
  await clerk.sayAndConfirm(`retry ${commandId}`);
  expect(moved(world)).toEqual(['/payouts 500']);
});

test('failed ends the resending of a payment that has a provider key', async () => {
  const { world, clerk, admin, bank } = await startOffice();
  bank.faults.next(isPost, () => 'cut');
  bank.faults.next(isPost, () => ({ status: 429, body: {}, headers: { 'retry-after': '3600' } }));
  const { commandId } = await clerk.say('transfer 5 to acme');
  await world.pass(SETTLED);

  await admin.sayAndConfirm(`resolve ${commandId} failed`);
  await world.pass(2 * HOUR);

  expect(await world.command(commandId)).toMatchObject({
    state: 'failed',
    reason: 'resolved_failed',
  });
  expect(moved(world)).toEqual([]);
});

test('of two admins who disagree at once, the first counts and the other is asked again', async () => {
  const { world, clerk, admin } = await startOffice();
  const other = await world.personWith('admin');
  const actLate = dropNext(world);
  const lookups = world.bank.faults.always(
    ({ method }) => method === 'GET',
    () => 'cut',
  );
  const unknown = await clerk.say('post 5 to acme');
  await world.pass(SETTLED);
  const failed = await admin.say(`resolve ${unknown.commandId} failed`);
  const done = await other.say(`resolve ${unknown.commandId} done`);

  // Both queue for the command, in this order.
  const held = await holdLocks(
    world,
    `SELECT FROM onceward.commands WHERE id = '${unknown.commandId}' FOR UPDATE`,
  );
  await admin.deliver(admin.composeTap(failed.buttons[0]));
  await held.blocks(1);
  await other.deliver(other.composeTap(done.buttons[0]));
  await held.blocks(2);
  await held.release();
  await world.settle();
  expect(await stateOf(world, unknown)).toBe('failed');
  expect(texts(other)).toEqual([expect.stringMatching(/To confirm.*On record now: failed/s)]);

  actLate();
  lookups();
  await world.pass(HOUR);
  expect(texts(other)).toEqual([expect.stringMatching(/bank has it after all/)]);
  await other.sayAndConfirm(`resolve ${unknown.commandId} done`);
  expect((await other.say('unresolved')).text).toBe('Nothing is in doubt.');
  expect(
    (await recordTypes(world, unknown)).filter((type) => type === 'effect.resolved'),
  ).toHaveLength(2);
});

test('a command that sent nothing, or whose outcome is known as that, cannot be resolved', async () => {
  const { clerk, admin } = await startOffice();
  const [booked, paid] = [await clerk.say('book rent'), await clerk.say('remit 5 to acme')];

  expect((await admin.say(`resolve ${booked.commandId} done`)).text).toMatch(/sent nothing/);
  expect((await admin.say(`resolve ${paid.commandId} done`)).text).toMatch(/known already/);
});

test('a list of what is in doubt says when it is not the whole', async () => {
  const { world, clerk, admin } = await startOffice();
  async function listAfter(count: number, name: string) {
    for (let n = 0; n < count; n++) {
      loseNextAnswer(world);
      await clerk.say(`remit 5 to ${name}${n}`);
    }
    admin.unread();
    return (await admin.write('unresolved')).map(({ text }) => text).join('\n');
  }

  expect(await listAfter(10, 'acme')).not.toContain('There are more');
  const cut = await listAfter(1, 'zeta');
  expect(cut.match(/C-\w{12}/g)).toHaveLength(10);
  expect(cut).toContain('There are more');
});
