import { expect, test } from '@jest/globals';
import { done, effectHandler } from '../../../src/index.ts';
import { DAY } from '../../../src/values/time.ts';
import {
  loseNextAnswer,
  moved,
  race,
  refuseNext,
  SETTLED,
  startOffice,
  stateOf,
} from '../../support/payouts.ts';

test('an undo compensates the original once, whoever asks and however late', async () => {
  const { world, clerk, admin, bank } = await startOffice();
  await clerk.say('remit 1 to globex');
  const paid = await clerk.say('remit 5 to acme');

  const undone = await clerk.sayAndConfirm(`undo ${paid.commandId}`);
  expect(bank.payments[2]).toMatchObject({ path: '/recalls', reference: 'BANK-2', cents: 500 });
  expect(await stateOf(world, paid)).toBe('compensated');
  expect(await world.evidence('type=execution.compensated')).toMatchObject([
    { command_id: paid.commandId, data: { by_command_id: undone.commandId } },
  ]);
  expect((await clerk.say('remit 5 to acme')).text).toContain(
    `Its undo is ${undone.commandId} (done)`,
  );

  for (const wait of [0, 40 * DAY]) {
    await world.pass(wait);
    for (const person of [clerk, admin])
      expect(await person.say(`undo ${paid.commandId}`)).toMatchObject({
        commandId: undone.commandId,
        buttons: [],
      });
  }
  for (const word of ['undo', 'again'])
    expect((await clerk.say(`${word} ${undone.commandId}`)).text).toMatch(/itself an undo/);
  expect(bank.payments).toHaveLength(3);
});

test('only an executed command with a declared undo can be undone', async () => {
  const { world, clerk } = await startOffice();
  const wired = await clerk.say('wire 1 to acme');
  refuseNext(world);
  const failed = await clerk.say('remit 2 to acme');
  loseNextAnswer(world);
  const unknown = await clerk.say('remit 3 to acme');

  expect((await clerk.say(`undo ${wired.commandId}`)).text).toMatch(/cannot be undone/);
  expect((await clerk.say(`undo ${failed.commandId}`)).text).toMatch(/has not been carried out/);
  expect((await clerk.say(`undo ${unknown.commandId}`)).text).toMatch(/is not known yet/);
  loseNextAnswer(world);
  const retry = await clerk.sayAndConfirm(`retry ${failed.commandId}`);
  expect((await clerk.say(`undo ${failed.commandId}`)).text).toContain(
    `The outcome of ${retry.commandId} is not known yet`,
  );
  expect(moved(world)).toEqual(['/payouts 100', '/payouts 300', '/payouts 200']);
});

test('a failed undo can be retried, and that retry racing a new undo recalls once', async () => {
  const { world, clerk, admin } = await startOffice();
  const paid = await clerk.say('remit 5 to acme');
  refuseNext(world);
  const failed = await clerk.sayAndConfirm(`undo ${paid.commandId}`);
  expect(await stateOf(world, paid)).toBe('executed');

  const [retry, undo] = [`retry ${failed.commandId}`, `undo ${paid.commandId}`];
  await race(world, [clerk, clerk.compose(retry)], [admin, admin.compose(undo)]);
  const [prompt] = clerk.unread();
  expect(admin.unread()).toMatchObject([{ commandId: prompt.commandId, buttons: [] }]);
  await clerk.confirm(prompt);

  await world.pass(40 * DAY);
  for (const word of [retry, undo]) expect((await admin.say(word)).buttons).toEqual([]);
  expect(await stateOf(world, paid)).toBe('compensated');
  expect(moved(world)).toEqual(['/payouts 500', '/recalls 500']);
});

test('an undo whose outcome is unknown leaves no room for another', async () => {
  const { world, clerk, admin } = await startOffice();
  const paid = await clerk.say('remit 5 to acme');
  loseNextAnswer(world);
  const undo = await clerk.sayAndConfirm(`undo ${paid.commandId}`);
  await world.pass(40 * DAY);

  expect((await admin.say(`undo ${paid.commandId}`)).buttons).toEqual([]);
  expect(await stateOf(world, paid)).toBe('executed');
  await admin.sayAndConfirm(`resolve ${undo.commandId} done`);
  expect(await stateOf(world, paid)).toBe('compensated');
  expect(moved(world)).toEqual(['/payouts 500', '/recalls 500']);
});

const SEATS = `
commands:
  - id: seat.take
    summary: Take a seat
    phrases: ['take {item}']
    args: { item: { type: id } }
    confirm: none
    handler: book
    undo: seat.refund
  - id: seat.refund
    summary: Refund a seat
    phrases: ['refund {item}']
    args: { item: { type: id } }
    idempotency: { class: I3, shield: [S3, S4] }
    handler: refund
    effect: { provider: bank, timeout: 30s, settle: 60s }
`;

test('nor does a failed undo that the provider turns out to be working on', async () => {
  let [calls, atProvider] = [0, 'not_found' as 'not_found' | 'pending'];
  const refund = effectHandler({
    prepare: ({ original }) => done(original),
    call: async () => (calls++, { kind: 'unknown', reason: 'timeout' }),
    lookup: async () => ({ kind: atProvider, result: null }),
  });
  const { world, clerk, admin } = await startOffice({
    files: { 'seats.yaml': SEATS },
    handlers: { refund },
  });
  const word = `undo ${(await clerk.say('take 7a')).commandId}`;
  const failed = await clerk.sayAndConfirm(word);
  await world.pass(SETTLED);
  expect(await stateOf(world, failed)).toBe('failed');
  const prompt = await admin.say(word);

  atProvider = 'pending';
  await world.pass(SETTLED);

  expect((await admin.confirm(prompt)).text).toMatch(/reached the provider after all/);
  expect((await admin.say(word)).text).toMatch(/taken care of already/);
  expect(calls).toBe(1);
});

test('a replay does not pass off the undo of a repeat as its own', async () => {
  const { clerk } = await startOffice();
  await clerk.say('remit 5 to acme');
  const repeat = await clerk.sayAndConfirm('again');
  await clerk.sayAndConfirm(`undo ${repeat.commandId}`);

  expect((await clerk.say('remit 5 to acme')).text).toContain(
    `It was repeated as ${repeat.commandId} (undone)`,
  );
});

test('a sequel is named for what it is to the command that is shown', async () => {
  const { world, clerk } = await startOffice();
  const paid = await clerk.say('remit 5 to acme');
  const failThenRetry = async (word: string) => {
    refuseNext(world);
    const { commandId } = await clerk.sayAndConfirm(`${word} ${paid.commandId}`);
    return [commandId, (await clerk.sayAndConfirm(`retry ${commandId}`)).commandId];
  };

  const [, repeat] = await failThenRetry('again');
  expect((await clerk.say('remit 5 to acme')).text).toContain(
    `It was repeated as ${repeat} (done)`,
  );
  const [failedUndo, undo] = await failThenRetry('undo');
  expect((await clerk.say(`status ${failedUndo}`)).text).toContain(
    `It was tried again as ${undo} (done)`,
  );
});

test('the alert for an undo that acts late names the undo that took its place', async () => {
  const found = new Set<string>();
  const sent: string[] = [];
  const refund = effectHandler({
    prepare: () => done(null),
    call: async ({ effectId }) => ({ kind: sent.push(effectId) > 1 ? 'succeeded' : 'unknown' }),
    lookup: async ({ effectId }) => ({ kind: found.has(effectId) ? 'succeeded' : 'not_found' }),
  });
  const { world, clerk, admin } = await startOffice({
    files: { 'seats.yaml': SEATS },
    handlers: { refund },
  });
  const word = `undo ${(await clerk.say('take 7a')).commandId}`;
  await clerk.sayAndConfirm(word);
  await world.pass(SETTLED);
  const second = await admin.sayAndConfirm(word);

  found.add(sent[0]);
  await world.pass(SETTLED);
  expect((await admin.next(/after all/)).text).toContain(`tried again as ${second.commandId}`);
});

test('an undo that needs the result of an effect that a person settled sends nothing', async () => {
  const { world, clerk, admin, bank } = await startOffice();
  loseNextAnswer(world);
  const first = await clerk.say('remit 5 to acme');
  await admin.sayAndConfirm(`resolve ${first.commandId} done`);

  const undo = await clerk.sayAndConfirm(`undo ${first.commandId}`);

  expect((await world.command(undo.commandId)).reason).toBe('bad_argument');
  expect(bank.requests.map(({ path }) => path)).toEqual(['/payouts']);
});

test('the prompt of an undo, and of its retry, spells out what is undone', async () => {
  const { world, clerk } = await startOffice();
  const { commandId } = await clerk.say('remit 5 to acme note: INV-1');
  const prompt = await clerk.say(`undo ${commandId}`);
  refuseNext(world);
  await clerk.confirm(prompt);

  for (const { text } of [prompt, await clerk.say(`retry ${prompt.commandId}`)])
    expect(text).toContain(`This undoes ${commandId}: remit $5.00 to ACME\nIts note: INV-1`);
});
