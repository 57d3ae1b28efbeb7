import { expect, test } from '@jest/globals';
import { MINUTE, SECOND } from '../../../../src/values/time.ts';
import { answers, isPost } from '../../../support/faults.ts';
import { loseNextAnswer, moved, refuseNext, stateOf } from '../../../support/payouts.ts';
import { enrol, quoting, startAsking } from '../../../support/questions.ts';
import type { World } from '../../../support/world.ts';

/** The bank turns the next request away unread, so its payment is queued for some minutes. */
const queueNext = ({ bank }: World) =>
  bank.faults.next(isPost, answers(429, { 'retry-after': '300' }));

test('a payment that has surely not left is stopped by any form of discard', async () => {
  const { world, clerk } = await startAsking();
  const ways = [
    (prompt) => clerk.say(`discard ${prompt.commandId}`),
    (prompt) => clerk.tap(prompt.buttons[1]),
    (prompt) => clerk.say('no', quoting(prompt)),
    (_, slow) => clerk.say('no', quoting(slow)),
  ];

  for (const [index, stop] of ways.entries()) {
    const prompt = await clerk.say(`tip ${index + 1} to acme`);
    queueNext(world);
    await clerk.exchange(clerk.composeTap(prompt.buttons[0]));
    await world.pass(11 * SECOND);
    const { text } = await stop(prompt, await clerk.next(/longer than usual/));

    expect(text).toMatch(/Its sender discarded it[^]*no money moved/);
    expect(await stateOf(world, prompt)).toBe('failed');
  }
  await world.pass(10 * MINUTE);
  expect(moved(world)).toEqual([]);
  expect(await world.evidence('type=confirmation.discarded')).toHaveLength(4);
});

test('a queued retry is stopped under the first id, and only by its sender', async () => {
  const { world, clerk, admin } = await startAsking();
  refuseNext(world);
  const { commandId } = await clerk.say('remit 5 to acme');
  const retry = await clerk.say(`retry ${commandId}`);
  queueNext(world);
  await clerk.exchange(clerk.composeTap(retry.buttons[0]));

  for (const id of [commandId, retry.commandId]) await admin.say(`discard ${id}`);
  expect(await stateOf(world, retry)).toBe('executing');
  await clerk.say(`discard ${commandId}`);
  await world.pass(10 * MINUTE);
  expect(moved(world)).toEqual([]);
});

test('a payment that may have left is not stopped, and its sender is told so', async () => {
  const { world, clerk } = await startAsking();
  loseNextAnswer(world);
  const unknown = await clerk.say('remit 5 to acme');

  for (const { text } of [
    await clerk.say(`discard ${unknown.commandId}`),
    await clerk.say('no', quoting(unknown)),
  ])
    expect(text).toMatch(/^\*Not known yet\*[^]*I cannot stop it\.$/);
  expect(await stateOf(world, unknown)).toBe('outcome_unknown');
});

test('the list of what waits says how to turn each down', async () => {
  const { clerk, admin } = await startAsking();
  await admin.say('balance');
  const [tip, award] = [await clerk.say('tip 1 to acme'), await clerk.say('award 2 to acme')];

  expect((await clerk.say('ok')).text).toContain(`*discard ${tip.commandId}*`);
  expect((await clerk.say('pending')).text).toContain(`*discard ${award.commandId}*`);
  expect((await admin.say('ok')).text).toContain(`*deny ${award.commandId}*`);
});

test('a late yes, or a late TOTP code, is told that its question has expired', async () => {
  const { world, clerk } = await startAsking();
  const code = await enrol(world, clerk);

  for (const [words, answer] of [
    ['tip 1 to acme', () => 'yes'],
    ['release 2 to acme', code],
  ] as const) {
    const { commandId } = await clerk.say(words);
    await world.pass(6 * MINUTE);
    expect((await clerk.say(answer())).text).toContain(`${commandId} has expired`);
  }
  expect(moved(world)).toEqual([]);
});
