import { expect, test } from '@jest/globals';
import { DAY, HOUR, SECOND } from '../../../../src/values/time.ts';
import { paid, titles } from '../../../support/chat.ts';
import { refuseNext, texts } from '../../../support/payouts.ts';
import { deliverTogether, startAsking } from '../../../support/questions.ts';
import { startWorld } from '../../../support/world.ts';

test('chat, history and the API tell of the retry that paid, under the first id', async () => {
  const { world, clerk } = await startAsking();
  await clerk.say('balance');
  const body = {
    command: 'remit.send',
    actor_id: clerk.number,
    args: { amount: 70, supplier: 'acme' },
  };
  const send = (key: string) => world.write('/v1/commands', body, { 'idempotency-key': key });
  refuseNext(world);
  const { command_id } = (await send('first')).json;
  await world.settle();
  const retry = (await clerk.sayAndConfirm(`retry ${command_id}`)).commandId;

  for (const text of ['remit 70 to acme', `status ${command_id}`, 'history']) {
    const told = await clerk.say(text);
    expect(told.text).toContain(`*Failed* · ${command_id} → *Done* · ${retry}`);
    expect(told.text).not.toMatch(/no money/);
    expect(told.buttons).toEqual([]);
  }
  const story = { command_id: retry, status: 'executed', summary: 'Paid $70.00 to ACME.' };
  const [listed] = (await world.api(`/v1/commands?command_id=${command_id}`)).json.items;
  for (const shown of [await world.command(command_id), listed, (await send('second')).json])
    expect(shown).toMatchObject({ command_id, status: 'failed', story });
  expect((await send('first')).json).toMatchObject({ command_id, story });
});

test('a discarded prompt is not called unpaid once the same words have been paid', async () => {
  const { clerk } = await startAsking();
  const first = await clerk.say('tip 10 to acme');
  expect((await clerk.tap(first.buttons[1])).text).toContain('no money moved');
  const second = await clerk.sayAndConfirm('tip 10 to acme');

  const { text } = await clerk.confirm(first);

  expect(text).toContain(`*Discarded* · ${first.commandId} → *Done* · ${second.commandId}`);
  expect(text).not.toMatch(/no money/);
});

test.each([
  ['the next day', DAY + HOUR, 'executed'],
  ['a month later', 30 * DAY, 'failed'],
])('a failure whose words are paid %s', async (_, wait, status) => {
  const { world, clerk } = await startAsking();
  refuseNext(world);
  const { commandId } = await clerk.say('remit 70 to acme');
  world.skip(wait);
  await clerk.say('remit 70 to acme');

  const { text } = await clerk.say(`status ${commandId}`);

  expect((await world.command(commandId)).story.status).toBe(status);
  expect(text.includes('Paid')).toBe(status === 'executed');
  expect(text).not.toContain('no money moved');
});

test("each invoice's resend is its own duplicate, and so is the again that made it", async () => {
  const { world, clerk } = await startAsking();
  const send = (n: number) => clerk.say(`remit 50 to acme note: INV-${n}`);
  const ids = [(await send(1)).commandId];
  const conflicts = [];
  for (const n of [2, 3]) {
    conflicts.push((await send(n)).commandId);
    ids.push((await clerk.sayAndConfirm(`again ${conflicts.at(-1)}`)).commandId);
  }

  for (const n of [1, 2, 3]) expect((await send(n)).text).toContain(`*Done* · ${ids[n - 1]}`);
  expect((await clerk.say(`again ${conflicts[0]}`)).text).toContain(`*Done* · ${ids[1]}`);
  expect((await clerk.say(`status ${conflicts[0]}`)).text).toContain(`→ *Done* · ${ids[1]}`);
  expect((await send(4)).text).toContain('different note');
  expect(paid(world)).toHaveLength(3);
});

test('a refusal before the key speaks only of its message', async () => {
  const { world, clerk, admin } = await startAsking();
  await clerk.say('remit 10 to acme');
  await admin.sayAndConfirm(`revoke clerk from ${clerk.number}`);

  const { text } = await clerk.say('remit 10 to acme');

  expect(text).toMatch(/^\*Refused\*[^]*I did nothing with this message/);
  expect(text).not.toMatch(/no money/);
  expect(paid(world)).toHaveLength(1);
});

test('a repeat or an undo that fails speaks only of its attempt', async () => {
  const { world, clerk } = await startAsking();
  const { commandId } = await clerk.say('remit 10 to acme');

  for (const word of ['again', 'undo']) {
    refuseNext(world);
    const { text } = await clerk.sayAndConfirm(`${word} ${commandId}`);
    expect(text).toContain('This attempt moved no money.');
    expect(text).not.toContain('no money moved');
  }
});

test("a replayed failure, a retry's included, says when it happened and can be tried again", async () => {
  const { world, clerk } = await startAsking();
  const timeIn = ({ text }) => /earlier outcome, from (.*)\. Nothing/.exec(text)![1];
  refuseNext(world);
  await clerk.say('remit 10 to acme');
  const soon = await clerk.say('remit 10 to acme');
  world.skip(2 * HOUR);
  const later = await clerk.say('remit 10 to acme');
  expect(timeIn(later)).toBe(timeIn(soon));
  expect(titles(later.buttons)).toEqual(['Try again']);

  refuseNext(world);
  const retry = await clerk.confirm(await clerk.tap(later.buttons[0]));
  const ofRetry = await clerk.say('remit 10 to acme');
  expect(ofRetry.text).toContain(`→ *Failed* · ${retry.commandId}`);
  expect(timeIn(ofRetry)).not.toBe(timeIn(soon));
  expect(paid(world)).toEqual([]);

  await clerk.confirm(await clerk.tap(ofRetry.buttons[0]));
  await clerk.tap(ofRetry.buttons[0]);
  expect(paid(world)).toEqual([['ACME', 1000]]);
});

test("whoever was told Paid hears of someone else's undo, once, and not of their own", async () => {
  const { world, clerk, admin } = await startAsking();
  const [first, second] = [
    await clerk.say('remit 10 to acme'),
    await clerk.say('remit 20 to acme'),
  ];

  const undo = await admin.sayAndConfirm(`undo ${first.commandId}`);
  await world.pass(DAY / 2);
  expect(texts(clerk)).toEqual([
    `*Undone* · ${first.commandId}\nremit $10.00 to ACME\n\nSomeone else has undone this, with ${undo.commandId}.`,
  ]);

  const prompt = await clerk.say(`undo ${second.commandId}`);
  expect(await clerk.exchange(clerk.composeTap(prompt.buttons[0]))).toHaveLength(1);
});

test('a cancel ends the key of its order, with evidence, and of no other order', async () => {
  const world = await startWorld({ shop: true });
  const customer = world.person();
  const order = await customer.sayAndConfirm('order 2 espresso');
  const repeat = await customer.sayAndConfirm('again');

  const cancel = await customer.sayAndConfirm('cancel ORD-1');
  expect((await customer.say('order 2 espresso')).commandId).toBe(repeat.commandId);
  await customer.sayAndConfirm('cancel ORD-2');

  expect((await customer.say(`status ${order.commandId}`)).text).toMatch(/^\*Cancelled\*/);
  expect((await customer.sayAndConfirm('order 2 espresso')).text).toContain('ORD-3');
  const [ended] = await world.evidence(`type=window.ended&command_id=${order.commandId}`);
  expect(ended.data).toEqual({ reason: 'cancelled', by_command_id: cancel.commandId });
});

test('order, cancel, order is a new order, however late the last two are delivered', async () => {
  const world = await startWorld({ shop: true });
  const customer = world.person();
  await customer.sayAndConfirm('order 2 espresso');
  const prompt = await customer.say('cancel ORD-1');
  const resend = customer.compose('order 2 espresso');
  world.skip(2 * SECOND);
  const cancel = customer.composeTap(prompt.buttons[0]);
  world.skip(5 * SECOND);
  const order = customer.compose('order 2 espresso');
  world.skip(20 * SECOND);

  await deliverTogether(world, cancel);
  expect((await customer.exchange(resend)).at(-1)!.text).toMatch(
    /^\*Cancelled\*[^]*send the command again/,
  );
  expect((await customer.exchange(order))[0].text).toMatch(/^\*To confirm\*/);
});

test('what was undone and then done anew is told as done, and its undo stays a replay', async () => {
  const { world, clerk } = await startAsking();
  const words = 'remit 10 to acme note: INV-1';
  const first = (await clerk.say(words)).commandId;
  const undo = (await clerk.sayAndConfirm(`undo ${first}`)).commandId;
  const anew = (await clerk.sayAndConfirm(`again ${first}`)).commandId;

  const since = `Its undo is ${undo} (done).\nIt was repeated as ${anew} (done).`;
  for (const asked of [words, `status ${first}`]) {
    const { text } = await clerk.say(asked);
    expect(text).toContain(`*Undone* · ${first} → *Done* · ${anew}`);
    expect(text).toContain(since);
    expect(text).not.toContain('To do it anew');
  }
  expect(await world.command(first)).toMatchObject({
    status: 'compensated',
    story: { command_id: anew, status: 'executed', since, followed_by: null },
  });
  expect(await clerk.say(`undo ${first}`)).toMatchObject({
    commandId: undo,
    buttons: [],
    text: expect.stringContaining(`What it undid was done anew as ${anew} (done)`),
  });

  await clerk.sayAndConfirm(`undo ${anew}`);
  expect((await clerk.say(words)).text).toContain(`repeated as ${anew} (undone)`);
  expect((await world.command(first)).story.status).toBe('compensated');
  expect(paid(world)).toHaveLength(4);
});

test('a second invoice does not pass for the first one, which was undone', async () => {
  const { world, clerk } = await startAsking();
  const first = (await clerk.say('remit 10 to acme note: INV-1')).commandId;
  await clerk.sayAndConfirm(`undo ${first}`);
  await clerk.say('remit 10 to acme note: INV-2');
  const second = (await clerk.sayAndConfirm('again')).commandId;

  const { text } = await clerk.say('remit 10 to acme note: INV-1');

  expect(text).toContain(`*Undone* · ${first}\nPaid $10.00 to ACME.\nNote: INV-1`);
  expect(text).toContain(`One with a different note is ${second} (done)`);
  expect((await world.command(first)).story.status).toBe('compensated');
  expect((await clerk.say('history')).text).toContain(
    `${second}\nremit $10.00 to ACME\nNote: INV-2`,
  );
});
