import { describe, expect, test } from '@jest/globals';
import { MINUTE, SECOND } from '../../../src/values/time.ts';
import { paid } from '../../support/chat.ts';
import { stateOf, texts } from '../../support/payouts.ts';
import { deliverTogether, quoting, messageIn, startAsking } from '../../support/questions.ts';

const named = (type: string, body: object) => ({
  type,
  [type]: { original_message_id: messageIn(body).id },
});

describe.each(['edit', 'revoke'])('an %s that names its message', (type) => {
  test('stops it in the same batch, and ahead of it', async () => {
    const { world, clerk } = await startAsking();
    const [first, second] = [clerk.compose('wire 500 to acme'), clerk.compose('wire 600 to acme')];

    await deliverTogether(world, first, clerk.compose(named(type, first)));
    await clerk.exchange(clerk.compose(named(type, second)));
    await clerk.exchange(second);

    expect(paid(world)).toEqual([]);
    expect(await world.evidence('type=message.withdrawn')).toHaveLength(2);
  });

  test('stops a command whose Confirm is in the same batch', async () => {
    const { world, clerk } = await startAsking();
    const message = clerk.compose('tip 500 to acme');
    const [prompt] = await clerk.exchange(message);

    await deliverTogether(
      world,
      clerk.composeTap(prompt.buttons[0]),
      clerk.compose(named(type, message)),
    );

    expect(await stateOf(world, prompt)).toBe('discarded');
  });

  test('stops a command whose approval is in the same batch', async () => {
    const { world, clerk, admin } = await startAsking();
    await admin.say('balance');
    const message = clerk.compose('award 500 to acme');
    await clerk.exchange(message);
    const [request] = admin.unread();

    await deliverTogether(
      world,
      admin.composeTap(request.buttons[0]),
      clerk.compose(named(type, message)),
    );

    expect(await stateOf(world, request)).toBe('discarded');
  });

  test('stops a command that was put together from it, or that took the place of its own', async () => {
    const { world, clerk, stall } = await startAsking();
    const [part, whole] = [clerk.compose('tip 500 to'), clerk.compose('buy seat')];
    await clerk.exchange(part);
    const assembled = await clerk.say('acme');
    const [replaced] = await clerk.exchange(whole);
    stall.facts = {};
    const replacement = await clerk.confirm(replaced);

    await clerk.say(named(type, part));
    await clerk.say(named(type, whole));

    expect([await stateOf(world, assembled), await stateOf(world, replacement)]).toEqual([
      'discarded',
      'discarded',
    ]);
  });

  test('stops a payment that has not left, and leaves other prompts as they were', async () => {
    const { world, clerk, bank } = await startAsking();
    const other = await clerk.say('tip 1 to bravo');
    await bank.down();
    const message = clerk.compose('wire 500 to acme');
    await clerk.exchange(message);

    await clerk.exchange(clerk.compose(named(type, message)));
    await bank.up();
    await world.pass(2 * MINUTE);
    await clerk.say('yes', quoting(other));

    expect(paid(world)).toEqual([['BRAVO', 100]]);
  });

  test('counts over the rate limit too', async () => {
    const { world, clerk } = await startAsking({ env: { ONCEWARD_RATE_LIMIT: '1' } });
    const message = clerk.compose('tip 500 to acme');
    const [prompt] = await clerk.exchange(message);

    await clerk.exchange(clerk.compose(named(type, message)));

    expect(await stateOf(world, prompt)).toBe('discarded');
  });
});

describe.each([
  ['an edit', { type: 'unsupported', unsupported: { type: 'edit' }, errors: [{ code: 131051 }] }],
  ['a deletion', { type: 'unsupported', errors: [{ code: 131051 }] }],
])('after %s that names no message', (_, retraction) => {
  test('an earlier prompt needs its button, also when it is shown again, and a later one does not', async () => {
    const { world, clerk } = await startAsking();
    const prompt = await clerk.say('tip 500 to acme');
    await clerk.say(retraction);

    await clerk.say('yes');
    expect((await clerk.say('status')).text).toMatch(/cannot see which[^]*tap Confirm or send/);
    await clerk.say('yes');
    await clerk.say('tip 50 to acme');
    await clerk.say('yes');
    expect(paid(world)).toEqual([['ACME', 5000]]);

    await clerk.confirm(prompt);
    expect(paid(world)).toHaveLength(2);
  });

  test('a command that needs no prompt gets one, in the same batch or delivered after it', async () => {
    const { world, clerk } = await startAsking();
    const [first, late] = [clerk.compose('wire 500 to acme'), clerk.compose('wire 600 to acme')];
    world.skip(2 * SECOND);

    await deliverTogether(world, first, clerk.compose(retraction));
    await clerk.exchange(late);
    await clerk.say('yes');

    expect(paid(world)).toEqual([]);
  });

  test('a payment that has not left is stopped', async () => {
    const { world, clerk, bank } = await startAsking();
    await bank.down();
    await clerk.exchange(clerk.compose('wire 500 to acme'));

    const [stopped] = await clerk.exchange(clerk.compose(retraction));
    await clerk.exchange(clerk.compose('wire 50 to acme'));
    await bank.up();
    await world.pass(2 * MINUTE);

    expect(stopped.text).toMatch(/^\*Failed\*[^]*\$500[^]*no money moved[^]*retry/);
    expect(paid(world)).toEqual([['ACME', 5000]]);
  });

  test('a yes in the same batch is asked for again', async () => {
    const { world, clerk } = await startAsking();
    await clerk.say('tip 500 to acme');

    await deliverTogether(world, clerk.compose('yes'), clerk.compose(retraction));

    expect(texts(clerk)[0]).toMatch(/To confirm[^]*cannot see which/);
    expect(paid(world)).toEqual([]);
  });

  test('a command that waits for approval goes back to its sender, unless it is too old to edit', async () => {
    const { world, clerk, admin } = await startAsking();
    await admin.say('balance');
    await clerk.say('award 1 to acme');
    world.skip(20 * MINUTE);
    await clerk.say('award 500 to acme');

    await clerk.say(retraction);
    for (const request of admin.unread()) await admin.confirm(request);

    expect(paid(world)).toEqual([['ACME', 100]]);
  });
});
