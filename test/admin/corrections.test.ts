import { expect, test } from '@jest/globals';
import { hearCallback } from '../../src/engine/settle/callback.ts';
import { HOUR, MINUTE, SECOND } from '../../src/values/time.ts';
import { startCollecting } from '../support/collections.ts';
import { effects, passBackoffs, startShielded } from '../support/effects.ts';
import { answers, isPost, losesAnswer } from '../support/faults.ts';
import {
  loseNextAnswer,
  moved,
  refuseNext,
  SETTLED,
  startOffice,
  stateOf,
  texts,
} from '../support/payouts.ts';
import { startBank } from '../../src/simulator/bank.ts';
import { afterTest } from '../support/world.ts';

async function startPaid() {
  const scene = await startCollecting();
  const { world, provider, payer } = scene;
  const [{ commandId }] = await payer.exchange(payer.compose('collect ana'));
  provider.set('succeeded');
  await world.pass(MINUTE);
  payer.unread();
  const callBack = async (command_id = commandId) => {
    const heard = await hearCallback(world.service.workers.engine, {
      tenant_id: 'default',
      command_id,
    });
    await world.settle();
    return heard;
  };
  return { ...scene, commandId, callBack };
}

test('an admin can change their word any number of times, and the sender hears each', async () => {
  const { world, clerk, admin } = await startOffice();
  loseNextAnswer(world);
  const unknown = await clerk.say('remit 5 to acme');
  await world.pass(SETTLED);

  for (const outcome of ['failed', 'done', 'failed', 'done'])
    await admin.sayAndConfirm(`resolve ${unknown.commandId} ${outcome}`);

  expect(texts(clerk)).toEqual([
    expect.stringMatching(/^\*Failed/),
    expect.stringMatching(/^\*Done.*Correction: I said that this had failed/s),
    expect.stringMatching(/^\*Failed.*Correction: I said that this was done/s),
    expect.stringMatching(/^\*Done.*Correction/s),
  ]);
  expect((await clerk.say(`retry ${unknown.commandId}`)).buttons).toEqual([]);
  expect(moved(world)).toEqual(['/payouts 500']);
});

test("correcting a provider's refusal stops the retry that has not left", async () => {
  const { world, clerk, admin, bank } = await startOffice();
  refuseNext(world);
  const { commandId } = await clerk.say('remit 5 to acme');
  const reopen = bank.faults.always(isPost, answers(429));
  const retry = await clerk.say(`retry ${commandId}`);
  await clerk.exchange(clerk.composeTap(retry.buttons[0]));

  const prompt = await admin.say(`resolve ${commandId} done`);
  expect(prompt.text).toContain(`undone since, by: ${retry.commandId}`);
  await admin.confirm(prompt);
  reopen();
  await world.pass(MINUTE);

  expect(await world.command(retry.commandId)).toMatchObject({ reason: 'original_took_effect' });
  expect(moved(world)).toEqual([]);
});

test('an effect that never left can be cancelled, but not called done', async () => {
  const { world, clerk, admin, bank } = await startOffice();
  const reopen = bank.faults.always(isPost, answers(429));
  await clerk.exchange(clerk.compose('remit 5 to acme'));
  const [{ command_id }] = await effects(world);

  expect((await admin.say(`resolve ${command_id} done`)).text).toMatch(/still on its way/);
  await admin.sayAndConfirm(`resolve ${command_id} cancelled`);
  reopen();
  await world.pass(HOUR);

  expect(texts(clerk)).toEqual([expect.stringMatching(/stopped it before.*no money moved/s)]);
  expect(await effects(world)).toMatchObject([{ state: 'cancelled' }]);
  expect(moved(world)).toEqual([]);
});

test('a reversal is told, booked and replayed as one, and is never "no money moved"', async () => {
  const { world, provider, payer, admin, commandId, callBack } = await startPaid();

  await admin.sayAndConfirm(`resolve ${commandId} reversed`);
  // The provider's API knows nothing of a chargeback.
  expect(await callBack()).toBe('unchanged');
  await payer.say('collect ana');

  const told = payer.received().slice(-2);
  for (const { text } of told) expect(text).toMatch(/^\*Failed.*was reversed/s);
  for (const { text } of told) expect(text).not.toMatch(/no money/);
  expect(provider.booked).toEqual(['>succeeded', 'succeeded>failed']);
  expect(await effects(world)).toMatchObject([{ state: 'reversed', attention: null }]);
});

test('a reversal that a lookup finds calls an admin, and stops an undo that has not left', async () => {
  const { world, provider, payer, admin, commandId, callBack } = await startPaid();
  provider.isDown = true;
  const undo = await payer.say(`undo ${commandId}`);
  await payer.exchange(payer.composeTap(undo.buttons[0]));

  provider.set('refused');
  expect([await callBack(), await callBack()]).toEqual(['changed', 'unchanged']);
  provider.isDown = false;
  await world.pass(5 * SECOND);

  expect(texts(admin)).toEqual([
    expect.stringMatching(new RegExp(`${undo.commandId}.*reversed`, 's')),
  ]);
  expect(await world.command(undo.commandId)).toMatchObject({ reason: 'original_reversed' });
  expect(provider.payments.size).toBe(1);
  await admin.sayAndConfirm(`resolve ${commandId} failed`);
  expect((await admin.say('unresolved')).text).toBe('Nothing is in doubt.');
});

test('when an undo comes back, what it undid stands again until the undo is tried again', async () => {
  const { world, provider, payer, commandId, callBack } = await startPaid();
  const undo = await payer.sayAndConfirm(`undo ${commandId}`);
  provider.set('succeeded', 1);
  await world.pass(MINUTE);
  expect(await stateOf(world, { commandId })).toBe('compensated');

  provider.set('refused', 1);
  await callBack(undo.commandId);

  expect(await stateOf(world, { commandId })).toBe('executed');
  await payer.sayAndConfirm(`retry ${undo.commandId}`);
  expect(provider.payments.size).toBe(3);
});

test('a payer who was told of a refund hears when that refund fails', async () => {
  const { world, provider, payer, admin, commandId, callBack } = await startPaid();
  const refund = await admin.say(`refund ${commandId}`);
  provider.set('succeeded', 1);
  await world.pass(MINUTE);
  expect(texts(payer)).toEqual([expect.stringMatching(/^\*Cancelled/)]);

  provider.set('refused', 1);
  await callBack(refund.commandId);

  expect(texts(payer)).toEqual([expect.stringMatching(/^\*Done.*did not go through in the end/s)]);
  expect(await world.command(commandId)).toMatchObject({ state: 'executed', reason: null });
});

test('an API caller can refuse to overrule an outcome that it has not seen', async () => {
  const { world, commandId } = await startPaid();

  const body = { outcome: 'failed', expected_state: 'pending' };
  const { status, json } = await world.write(`/v1/effects/${commandId}/resolve`, body);

  expect([status, json.code]).toEqual([409, 'stale_revision']);
  expect(await stateOf(world, { commandId })).toBe('executed');
});

test('at a new address, "not found" settles nothing and nothing is sent again', async () => {
  const world = await startShielded();
  const other = await startBank();
  afterTest(() => other.close());
  world.bank.faults.always(isPost, losesAnswer);
  for (const word of ['keyed', 'checked', 'both']) await world.person().say(`${word} ${word}`);
  await world.service.stop();

  await world.replica({ PROVIDER_BANK_URL: other.url });
  await passBackoffs(world);
  await world.pass(HOUR);

  expect(other.payments).toEqual([]);
  expect(await effects(world)).toMatchObject(
    Array(3).fill({ state: 'unknown', attention: 'unknown', reason: 'address_changed' }),
  );
});
