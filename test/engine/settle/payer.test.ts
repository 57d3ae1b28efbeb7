import { expect, test } from '@jest/globals';
import { hearCallback } from '../../../src/engine/settle/callback.ts';
import { DAY, HOUR, MINUTE, SECOND } from '../../../src/values/time.ts';
import { PIX, startCollecting } from '../../support/collections.ts';
import { effects, passBackoffs } from '../../support/effects.ts';
import { texts } from '../../support/payouts.ts';

const said = async (person, text: string): Promise<string[]> =>
  (await person.exchange(person.compose(text))).map((reply) => reply.text);

test('the code comes once, whole and in a message of its own, again on a resend, and then the receipt', async () => {
  const { world, provider, payer, admin } = await startCollecting();

  expect(await said(payer, 'collect ana')).toEqual([
    expect.stringMatching(/waiting to be paid.*Pay with this code:$/s),
    PIX,
  ]);
  for (const wait of [MINUTE, HOUR, 8 * DAY]) await world.pass(wait);
  expect([...texts(payer), ...texts(admin)]).toEqual([]);
  expect(await effects(world)).toMatchObject([{ state: 'pending', attention: null }]);

  expect(await said(payer, 'collect ana')).toEqual([
    expect.stringMatching(/will not do it twice/),
    PIX,
  ]);
  provider.set('succeeded');
  await world.pass(HOUR);
  expect(texts(payer)).toEqual([expect.stringMatching(/^\*Done.*Received from ANA/s)]);
  expect(provider.payments.size).toBe(1);
});

test('`final` is false until settle has passed since the deadline', async () => {
  const { world, provider, payer } = await startCollecting();
  await said(payer, 'collect ana');

  await world.pass(HOUR);
  await world.pass(11 * MINUTE);

  expect(provider.inquiries.map(({ final }) => final)).toEqual([false, true]);
});

test('a code whose answer was lost is fetched again under the key', async () => {
  const { world, provider, payer } = await startCollecting();
  provider.losesAnswers = 1;

  await said(payer, 'collect ana');
  await passBackoffs(world);

  expect(texts(payer)).toEqual([expect.stringMatching(/waiting to be paid/), PIX]);
  expect(provider.payments.size).toBe(1);
});

test('a code that nothing can bring back is put before an admin, and no blank is shown for it', async () => {
  const { world, provider, payer, admin } = await startCollecting();
  provider.losesAnswers = 1;

  await said(payer, 'request ana');
  await world.pass(2 * SECOND);

  expect(texts(payer)).toEqual([expect.stringMatching(/did not reach me[^:]*$/)]);
  expect(texts(admin)).toEqual([expect.stringContaining('never got a link or code')]);
});

test('an admin can end the wait, and a payer who pays after all is still heard', async () => {
  const { world, provider, payer, admin } = await startCollecting();
  const [{ commandId }] = await payer.exchange(payer.compose('collect ana'));

  await admin.sayAndConfirm(`resolve ${commandId} failed`);
  await world.pass(HOUR);
  expect(texts(payer)).toEqual([
    expect.stringMatching(/^\*Failed.*recorded it as not paid.\n\nThe provider had not finished/s),
  ]);
  expect(texts(admin)).toEqual([]);
  expect(provider.inquiries.at(-1)).toMatchObject({ givenUp: true });

  provider.set('succeeded');
  await world.pass(HOUR);
  expect(texts(payer)).toEqual([expect.stringMatching(/^\*Done.*Correction/s)]);
  expect(provider.booked).toEqual(['>failed', 'failed>succeeded']);
});

test('whoever heard that a failed payment may go through after all hears that it did not', async () => {
  const { world, provider, payer } = await startCollecting();
  await said(payer, 'collect ana');
  provider.set('refused');
  await world.pass(MINUTE);
  texts(payer);
  const [payment] = provider.payments.values();
  payment.status = 'pending';
  await world.pass(MINUTE);
  expect(texts(payer)).toEqual([expect.stringContaining('I will tell you')]);

  provider.set('refused');
  await world.pass(MINUTE);

  expect(texts(payer)).toEqual([expect.stringMatching(/^\*Failed.*no money moved/s)]);
});

test("a link that expires after an admin's `done` is put before an admin, and the payer is not called unpaid", async () => {
  const { world, provider, payer, admin } = await startCollecting();
  const [{ commandId: command_id }] = await payer.exchange(payer.compose('collect ana'));
  await admin.sayAndConfirm(`resolve ${command_id} done`);
  payer.unread();

  provider.set('refused');
  await hearCallback(world.service.workers.engine, { tenant_id: 'default', command_id });
  await world.settle();

  expect(texts(payer)).toEqual([]);
  expect(texts(admin)).toEqual([expect.stringContaining('bank says that it failed')]);
  expect(await effects(world)).toMatchObject([{ state: 'succeeded', attention: 'disputed' }]);
});
