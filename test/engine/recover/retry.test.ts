import { expect, test } from '@jest/globals';
import { DAY, MINUTE } from '../../../src/values/time.ts';
import { isPost } from '../../support/faults.ts';
import {
  dropNext,
  loseNextAnswer,
  moved,
  race,
  refuseNext,
  SETTLED,
  startOffice,
  stateOf,
  texts,
} from '../../support/payouts.ts';

test('a chain of retries pays once, whoever retries which link and however late', async () => {
  const { world, clerk, admin } = await startOffice();
  refuseNext(world);
  const first = await clerk.say('remit 5 to acme');
  expect(first.text).toContain(`retry ${first.commandId}`);
  refuseNext(world);
  const second = await clerk.sayAndConfirm(`retry ${first.commandId}`);
  const third = await clerk.sayAndConfirm(`retry ${second.commandId}`);

  const replay = await clerk.say('remit 5 to acme');
  expect(replay.text).toContain(`It was tried again as ${third.commandId} (done)`);
  expect(replay.text).not.toContain('*retry');

  for (const wait of [0, 40 * DAY]) {
    await world.pass(wait);
    for (const person of [clerk, admin])
      for (const { commandId } of [first, second, third])
        expect(await person.say(`retry ${commandId}`)).toMatchObject({
          commandId: third.commandId,
          buttons: [],
        });
  }
  expect(moved(world)).toEqual(['/payouts 500']);
});

test('what took effect, or may have, is never retried', async () => {
  const { world, clerk } = await startOffice();
  const paid = await clerk.say('remit 5 to acme');
  loseNextAnswer(world);
  const unknown = await clerk.say('remit 6 to acme');
  await world.pass(40 * DAY);

  expect((await clerk.say(`retry ${paid.commandId}`)).text).toMatch(/has not failed/);
  expect((await clerk.say(`retry ${unknown.commandId}`)).text).toMatch(/is not known yet/);
  expect(moved(world)).toEqual(['/payouts 500', '/payouts 600']);
});

test('of two racing retries one is asked, and both people hear the outcome', async () => {
  const { world, clerk } = await startOffice();
  const helper = await world.personWith('helper');
  refuseNext(world);
  const word = `retry ${(await clerk.say('remit 5 to acme')).commandId}`;

  await race(world, [helper, helper.compose(word)], [clerk, clerk.compose(word)]);
  const [prompt] = helper.unread();
  expect(clerk.unread()).toMatchObject([
    {
      commandId: prompt.commandId,
      text: expect.stringMatching(/waiting for its sender/),
      buttons: [],
    },
  ]);

  await helper.confirm(prompt);
  expect(texts(clerk)).toEqual([expect.stringMatching(/Paid \$5\.00/)]);
  expect(moved(world)).toEqual(['/payouts 500']);
});

test('a retry that is discarded or left to expire makes room for another', async () => {
  const { world, clerk, admin } = await startOffice();
  refuseNext(world);
  const word = `retry ${(await clerk.say('remit 5 to acme')).commandId}`;
  const discarded = await clerk.say(word);
  await clerk.say('no');
  const expired = await clerk.say(word);
  await world.pass(5 * MINUTE);

  await admin.sayAndConfirm(word);
  for (const prompt of [discarded, expired]) await clerk.confirm(prompt);

  expect(moved(world)).toEqual(['/payouts 500']);
});

test.each([
  { how: 'at once', failsFirst: false },
  { how: 'by its own retry', failsFirst: true },
])('no link is retried once the command was typed afresh and paid $how', async ({ failsFirst }) => {
  const { world, clerk } = await startOffice();
  refuseNext(world);
  const first = await clerk.say('remit 5 to acme');
  refuseNext(world);
  const second = await clerk.sayAndConfirm(`retry ${first.commandId}`);
  await world.pass(2 * DAY);
  if (failsFirst) refuseNext(world);
  const afresh = await clerk.say('remit 5 to acme');
  const paid = failsFirst ? await clerk.sayAndConfirm(`retry ${afresh.commandId}`) : afresh;

  for (const { commandId } of [first, second])
    expect(await clerk.say(`retry ${commandId}`)).toMatchObject({
      commandId: paid.commandId,
      buttons: [],
    });
  expect(moved(world)).toEqual(['/payouts 500']);
});

test('a provider that acts late stops the retry that waits for its confirmation', async () => {
  const { world, clerk } = await startOffice();
  const actLate = dropNext(world);
  const first = await clerk.say('post 5 to acme');
  await world.pass(SETTLED);
  expect(await stateOf(world, first)).toBe('failed');

  actLate();
  await clerk.send(`retry ${first.commandId}`);
  const prompt = await clerk.next(/This tries/);
  await clerk.next(/Correction/);

  expect((await clerk.confirm(prompt)).text).toMatch(/reached the provider after all/);
  expect(moved(world)).toEqual(['/payouts 500']);
});

test('it withdraws a retry that is not sent yet, and the original can still be repeated', async () => {
  const { world, clerk, admin, bank } = await startOffice();
  const actLate = dropNext(world);
  const first = await clerk.say('post 5 to acme');
  await world.pass(SETTLED);
  const prompt = await clerk.say(`retry ${first.commandId}`);
  bank.faults.next(isPost, () => ({ status: 429, body: {}, headers: { 'retry-after': '600' } }));
  await clerk.exchange(clerk.composeTap(prompt.buttons[0]));

  actLate();
  await world.pass(5 * MINUTE);
  await world.pass(6 * MINUTE);
  expect(await world.command(prompt.commandId)).toMatchObject({ reason: 'original_took_effect' });
  expect(moved(world)).toEqual(['/payouts 500']);

  await admin.sayAndConfirm(`again ${first.commandId}`);
  expect(moved(world)).toEqual(['/payouts 500', '/payouts 500']);
});

test('when a retry has paid as well, the correction and the alert both name it', async () => {
  const { world, clerk, admin } = await startOffice();
  await admin.say('hi');
  const actLate = dropNext(world);
  const first = await clerk.say('post 5 to acme');
  await world.pass(SETTLED);
  const retry = await clerk.sayAndConfirm(`retry ${first.commandId}`);

  actLate();
  await world.pass(MINUTE);
  expect(moved(world)).toHaveLength(2);
  expect((await clerk.next(/Correction/)).text).toContain(`${retry.commandId} (done)`);
  expect((await admin.next(/after all/)).text).toContain(`tried again as ${retry.commandId}`);
});

test.each(['retry', 'again'])(
  'after %s, the typed words are a duplicate until its own window ends',
  async (word) => {
    const { world, clerk, bank } = await startOffice();
    if (word === 'retry') refuseNext(world);
    const first = await clerk.say('remit 5 to acme');
    await world.pass(DAY - MINUTE);
    const sequel = await clerk.sayAndConfirm(`${word} ${first.commandId}`);
    const paid = bank.payments.length;

    await world.pass(2 * MINUTE);
    expect((await clerk.say('remit 5 to acme')).commandId).toBe(sequel.commandId);
    expect((await clerk.say('remit 5 to acme note: other')).text).toContain(sequel.commandId);
    expect(bank.payments).toHaveLength(paid);

    await world.pass(DAY);
    await clerk.say('remit 5 to acme');
    expect(bank.payments).toHaveLength(paid + 1);
  },
);

test('whoever was told of a failure hears when someone else retries it', async () => {
  const { world, clerk, admin } = await startOffice();
  refuseNext(world);
  const first = await clerk.say('remit 5 to acme');

  await admin.sayAndConfirm(`retry ${first.commandId}`);

  expect(texts(clerk)).toEqual([expect.stringContaining('Paid $5.00 to ACME')]);
});
