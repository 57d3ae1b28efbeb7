import { describe, expect, test } from '@jest/globals';
import { SECOND } from '../../../../src/values/time.ts';
import { paid } from '../../../support/chat.ts';
import { texts } from '../../../support/payouts.ts';
import {
  codeIn,
  deliverTogether,
  messageIn,
  enrol,
  quoting,
  startAsking,
} from '../../../support/questions.ts';

describe('a bare yes', () => {
  test.each([
    ['did you mean', 'tpi 100 to acme'],
    ['a question for an argument', 'tip 100 to'],
    ['a menu', 'help'],
    ['words left over', 'tip 100 to acme and bravo'],
    ['a strict prompt', 'pay 100 to acme'],
    ['the news that an approver is asked', 'award 100 to acme'],
  ])('after %s does not reach an older prompt, though it is sent twice', async (_, text) => {
    const { world, clerk } = await startAsking();
    const abandoned = await clerk.say('tip 1000 to acme');

    await clerk.say(text);
    await clerk.say('yes');
    await clerk.say('yes');

    expect(paid(world)).toEqual([]);
    await clerk.confirm(abandoned);
    expect(paid(world)).toEqual([['ACME', 100_000]]);
  });

  test.each([
    ['a conflict', 'remit 50 to acme note: INV-2'],
    ['a duplicate', 'remit 50 to acme note: INV-1'],
    ['a command that needs no prompt', 'wire 5 to acme'],
    ['a command that is refused', 'pause tip'],
    ['a repeat that cannot start', 'again C-000000000000'],
  ])('after %s does not reach an older prompt, until that is shown again', async (_, text) => {
    const { world, clerk } = await startAsking();
    await clerk.say('remit 50 to acme note: INV-1');
    const older = await clerk.say('tip 1000 to bravo');

    await clerk.say(text);
    expect((await clerk.say('yes')).text).toContain(`*confirm ${codeIn(older)}*`);
    await clerk.say('yes');
    expect(paid(world)).not.toContainEqual(['BRAVO', 100_000]);

    await clerk.say(`status ${older.commandId}`);
    await clerk.say('yes');
    expect(paid(world)).toContainEqual(['BRAVO', 100_000]);
  });

  test('after a command that was skipped for the rate limit does not reach an older prompt', async () => {
    const { world, clerk } = await startAsking({ env: { ONCEWARD_RATE_LIMIT: '1' } });
    const older = await clerk.say('tip 1000 to bravo');

    for (const text of ['balance', 'tip 100 to acme', 'yes'])
      await clerk.exchange(clerk.compose(text));
    expect(paid(world)).toEqual([]);

    await clerk.confirm(older);
    expect(paid(world)).toEqual([['BRAVO', 100_000]]);
  });

  test('after a command that was edited unread does not reach an older prompt', async () => {
    const { world, clerk } = await startAsking();
    await clerk.say('tip 1000 to bravo');
    const message = clerk.compose('tip 100 to acme');
    const edit = { type: 'edit', edit: { original_message_id: messageIn(message).id } };

    await deliverTogether(world, message, clerk.compose('yes'), clerk.compose(edit));

    expect(paid(world)).toEqual([]);
  });

  test('does not take up a suggestion that was turned down', async () => {
    const { clerk } = await startAsking();
    await clerk.say('tpi 100 to acme');
    await clerk.say('no');

    expect((await clerk.say('yes')).text).toMatch(/^Nothing is waiting/);
  });

  test('passes over replies that ask nothing', async () => {
    const { world, clerk } = await startAsking();
    await clerk.say('tip 10 to acme');

    await clerk.say('balance');
    await clerk.say('ok');
    await clerk.say('yes');

    expect(paid(world)).toEqual([['ACME', 1000]]);
  });

  test("or no, under a request for approval, answers neither that nor the approver's own prompt", async () => {
    const { world, clerk, admin } = await startAsking();
    const own = await admin.say('tip 900 to acme');
    const { commandId } = await clerk.say('award 5 to bravo');

    expect((await admin.say('yes')).text).toContain(`*approve ${commandId}*`);
    await admin.say('no');

    expect((await world.command(own.commandId)).state).toBe('awaiting_confirmation');
    expect((await world.command(commandId)).state).toBe('awaiting_approval');
  });

  test('that is typed ahead of its prompt confirms neither that nor the one before', async () => {
    const { world, clerk } = await startAsking();
    await clerk.say('tip 1000 to acme');

    await deliverTogether(world, clerk.compose('tip 100 to acme'), clerk.compose('yes'));

    expect(texts(clerk).at(-1)).toMatch(/^You wrote that before I asked/);
    expect(paid(world)).toEqual([]);
  });

  test('that is delivered late answers the prompt that it was written under', async () => {
    const { world, clerk } = await startAsking();
    await clerk.say('tip 10 to acme');
    const yes = clerk.compose('yes');
    world.skip(2 * SECOND);
    await clerk.say('tip 900 to bravo');

    await clerk.exchange(yes);

    expect(paid(world)).toEqual([['ACME', 1000]]);
  });
});

describe('a quote', () => {
  test('answers its own prompt, and no other', async () => {
    const { world, clerk } = await startAsking();
    const [first, second] = [await clerk.say('tip 1 to acme'), await clerk.say('tip 2 to acme')];
    await clerk.say('tip 900 to bravo');

    await clerk.say('yes', quoting(first));
    await clerk.say('no', quoting(second));
    const over = await clerk.say('yes', quoting(second));

    expect(over.text).toContain(`*Discarded* · ${second.commandId}`);
    expect(paid(world)).toEqual([['ACME', 100]]);
  });

  test("of a receipt, of someone else's prompt or of an unknown message confirms nothing", async () => {
    const { world, clerk } = await startAsking();
    const receipt = await clerk.say('wire 1 to acme');
    const theirs = await world.person().say('tip 5 to acme');
    await clerk.say('tip 900 to bravo');

    for (const quoted of [receipt, theirs, { id: 'wamid.unknown' }])
      expect((await clerk.say('yes', quoting(quoted))).text).toMatch(/^That does not answer/);

    expect(paid(world)).toEqual([['ACME', 100]]);
  });

  test('of a request for approval approves it', async () => {
    const { world, clerk, admin } = await startAsking();
    await admin.say('balance');
    await clerk.say('award 5 to acme');
    await clerk.say('award 6 to acme');
    const [first, second] = admin.unread();

    await admin.say('yes', quoting(first));
    await admin.say('no', quoting(second));

    expect(paid(world)).toEqual([['ACME', 500]]);
    expect((await world.command(second.commandId)).reason).toBe('denied');
  });

  test('of a receipt gives status, again and undo their command', async () => {
    const { clerk } = await startAsking();
    const receipt = await clerk.say('remit 10 to acme');
    await clerk.say('remit 900 to bravo');

    expect((await clerk.say('status', quoting(receipt))).commandId).toBe(receipt.commandId);
    expect((await clerk.say('again', quoting(receipt))).text).toContain(
      `This does ${receipt.commandId} once more`,
    );
    expect((await clerk.say('undo', quoting(receipt))).text).toContain(
      `This undoes ${receipt.commandId}`,
    );
    expect((await clerk.say('again', quoting({ id: 'wamid.unknown' }))).text).toMatch(
      /^I know of no command/,
    );
  });

  test('picks which of two commands a TOTP code is for', async () => {
    const { world, clerk } = await startAsking();
    const code = await enrol(world, clerk);
    const first = await clerk.say('release 1 to acme');
    await clerk.say('release 900 to bravo');

    await clerk.say(code(), quoting(first));

    expect(paid(world)).toEqual([['ACME', 100]]);
  });
});

test("a tap on another system's template answers nothing of ours", async () => {
  const { world, clerk } = await startAsking();
  const prompt = await clerk.say('tip 10 to acme');

  for (const payload of ['Yes', 'Confirm', `confirm ${codeIn(prompt)}`, 'No'])
    for (const extra of [{}, quoting({ id: 'wamid.theirs' })])
      await clerk.say({ type: 'button', button: { payload, text: payload } }, extra);

  expect((await world.command(prompt.commandId)).state).toBe('awaiting_confirmation');
});

describe('nothing answers a question that was sent after it was written', () => {
  test('not a TOTP code', async () => {
    const { world, clerk } = await startAsking();
    const early = clerk.compose((await enrol(world, clerk))());
    world.skip(2 * SECOND);
    await clerk.say('release 900 to acme');

    await clerk.exchange(early);

    expect(paid(world)).toEqual([]);
  });

  test('not a value, whose question is put again', async () => {
    const { world, clerk } = await startAsking();
    await clerk.say('balance');

    await deliverTogether(world, clerk.compose('wire'), clerk.compose('5'));

    expect(texts(clerk).at(-1)).toMatch(/^That does not answer[^]*How much/);
    await clerk.say('6');
    expect((await clerk.say('acme')).text).toMatch(/To confirm[^]*wire \$6.00 to ACME/);
  });

  test('not a code', async () => {
    const { world, clerk } = await startAsking();
    const prompt = await clerk.say('tip 10 to acme');
    const timestamp = String(Math.floor(world.now().getTime() / SECOND) - 30);

    const again = await clerk.say(`confirm ${codeIn(prompt)}`, { timestamp });

    expect(again.buttons).toEqual(prompt.buttons);
    expect(paid(world)).toEqual([]);
  });

  test('not an approval by someone who was never sent the request, and who now gets it', async () => {
    const { world, clerk } = await startAsking();
    const { commandId } = await clerk.say('award 5 to acme');
    const boss = await world.personWith('boss');

    expect((await boss.say(`approve ${commandId}`)).text).toMatch(/award \$5.00 to ACME/);
    expect(paid(world)).toEqual([]);

    await boss.say(`approve ${commandId}`);
    expect(paid(world)).toEqual([['ACME', 500]]);
  });
});

test('an approver whose request was not delivered gets it again, and can then approve by id', async () => {
  const { world, clerk, admin } = await startAsking();
  await admin.say('balance');
  const { commandId } = await clerk.say('award 5 to bravo');
  await world.meta.reportStatus(admin.unread()[0], 'failed');
  await world.settle();

  await admin.say(`approve ${commandId}`);
  expect(paid(world)).toEqual([]);

  await admin.say(`approve ${commandId}`);
  expect(paid(world)).toEqual([['BRAVO', 500]]);
});

test('a value is not taken once something else has been asked', async () => {
  const { clerk, admin } = await startAsking();
  await admin.say('tip 5 to');
  await clerk.say('award 5 to acme');

  expect((await admin.say('ok')).text).toMatch(/^That does not answer[^]*Which supplier/);
});

test('a TOTP code is not taken once something else has been asked, until its question is shown again', async () => {
  const { world, clerk } = await startAsking();
  const code = await enrol(world, clerk);
  const { commandId } = await clerk.say('release 900 to acme');
  await clerk.say('tip 1 to bravo');

  expect((await clerk.say(code())).text).toContain(`send *status ${commandId}*`);
  expect(paid(world)).toEqual([]);

  await clerk.say(`status ${commandId}`);
  await clerk.say(code());
  expect(paid(world)).toEqual([['ACME', 90_000]]);
});
