import { describe, expect, test } from '@jest/globals';
import { DAY, MINUTE, SECOND } from '../../../src/values/time.ts';
import { isPost } from '../../support/faults.ts';
import { editOffice, moved, startOffice } from '../../support/payouts.ts';
import { startWorld, type World } from '../../support/world.ts';

const entries = async (world: World) =>
  (await world.sql('SELECT args FROM entries ORDER BY id')).map(({ args }) => args);
const writtenAgo = (world: World, milliseconds: number) => ({
  timestamp: String(Math.floor((+world.now() - milliseconds) / 1000)),
});

describe('windows', () => {
  test.each([
    ['I2', 'snack apple', 10 * MINUTE],
    ['I1', 'book rent', 30 * DAY],
  ])('an %s command replays inside its window and runs again after it', async (_, text, window) => {
    const world = await startWorld();
    const clerk = world.person();
    const first = await clerk.say(text);

    await world.pass(window - MINUTE);
    expect((await clerk.say(text)).commandId).toBe(first.commandId);
    await world.pass(MINUTE);
    expect((await clerk.say(text)).text).toContain('entry 2');
    expect((await clerk.say(text)).text).toMatch(/entry 2[^]*already done/);
  });

  test('the window runs from the outcome, not from the message', async () => {
    const world = await startWorld();
    const clerk = world.person();
    const prompt = await clerk.say('ask rent');
    await world.pass(4 * MINUTE);
    await clerk.confirm(prompt);

    await world.pass(30 * DAY - 2 * MINUTE);
    expect((await clerk.say('ask rent')).text).toContain('already done');
  });

  test('a resend that was written inside the window is one, though it is delivered after', async () => {
    const world = await startWorld();
    const clerk = world.person();
    await clerk.say('snack apple');
    await world.pass(12 * MINUTE);

    expect((await clerk.say('snack apple', writtenAgo(world, 3 * MINUTE))).text).toContain(
      'already done',
    );
    expect(await entries(world)).toHaveLength(1);
  });

  test('an unknown outcome is told as such, never sent again, and never expires', async () => {
    const world = await startWorld();
    const clerk = world.person();
    world.bank.faults.next(
      () => true,
      (act) => (act(), 'cut'),
    );

    const first = await clerk.say('wire 10 to acme');
    expect(first.text).toMatch(/Not known yet[^]*do not pay/);
    await world.pass(400 * DAY);

    expect((await clerk.say('wire 10 to acme')).commandId).toBe(first.commandId);
    expect(await world.command(first.commandId)).toMatchObject({
      status: 'in_progress',
      state: 'outcome_unknown',
      ttl_expires_at: null,
    });
    expect(world.bank.requests).toHaveLength(1);
  });

  test('a refusal replays like a success', async () => {
    const world = await startWorld();
    const clerk = world.person();
    world.bank.faults.next(
      () => true,
      () => ({ status: 422, body: {} }),
    );

    const first = await clerk.say('wire 10 to acme');
    const second = await clerk.say('wire 10 to acme');

    expect(first.text).toMatch(/Failed[^]*refused[^]*no money moved/);
    expect(second.text.split('\nThis is the earlier outcome, from ')[0]).toBe(first.text);
    expect(world.bank.requests).toHaveLength(1);
  });
});

describe('the principal', () => {
  test('by default, two people who send the same make two commands', async () => {
    const world = await startWorld();
    await world.person().say('book rent');
    await world.person().say('book rent');

    expect(await entries(world)).toHaveLength(2);
  });

  test('with `principal: tenant` the second is told of the first, never gets its token, and hears the end', async () => {
    const world = await startWorld();
    const [first, second] = [world.person(), world.person()];
    const prompt = await first.say('close books');
    const told = await second.say('close books');

    expect(told).toMatchObject({ commandId: prompt.commandId, buttons: [] });
    expect(told.text).not.toMatch(/confirm \d/);
    expect((await world.command(prompt.commandId)).envelope.effective_actor_id).toBe(
      'tenant:default',
    );
    await first.confirm(prompt);

    expect(second.unread().map(({ text }) => text)).toEqual([expect.stringContaining('entry 1')]);
    expect((await second.say(`status ${prompt.commandId}`)).text).toContain('entry 1');
    expect(await entries(world)).toHaveLength(1);
  });
});

describe('until_target_changes', () => {
  test('A, B, A runs three times, whoever sent B, and the early end is in evidence', async () => {
    const world = await startWorld();
    const [clerk, other] = [world.person(), world.person()];
    const first = await clerk.say('set heat to 4');
    const second = await other.say('set heat to 5');
    await clerk.say('set heat to 4');
    await clerk.say('set heat to 4');

    expect((await entries(world)).map(({ level }) => level)).toEqual([4, 5, 4]);
    expect(await world.evidence(`type=window.ended&command_id=${first.commandId}`)).toMatchObject([
      { data: { by_command_id: second.commandId } },
    ]);
  });

  test('a change to another target ends no window', async () => {
    const world = await startWorld();
    const clerk = world.person();
    await clerk.say('set heat to 4');
    await clerk.say('set light to 5');

    expect((await clerk.say('set heat to 4')).text).toContain('already done');
  });

  test("a message older than the target's last change asks first", async () => {
    const world = await startWorld();
    const clerk = world.person();
    await clerk.say('set heat to 5');
    const prompt = await clerk.say('set heat to 4', writtenAgo(world, 30 * SECOND));

    expect(prompt.text).toContain('changed after you wrote');
    expect(await entries(world)).toHaveLength(1);
  });

  test('a backlog in the order of its writing asks nothing', async () => {
    const world = await startWorld();
    const clerk = world.person();
    for (const [level, age] of [
      [4, 90],
      [5, 60],
      [4, 30],
    ])
      await clerk.say(`set heat to ${level}`, writtenAgo(world, age * SECOND));

    expect((await entries(world)).map(({ level }) => level)).toEqual([4, 5, 4]);
  });
});

describe('an edit that adds until_target_changes', () => {
  const [WITHOUT, WITH] = ['shield: [S3] }', 'shield: [S3], until_target_changes: true }'];

  async function startWithTargets() {
    const office = await startOffice();
    await editOffice(office.world, ['confirm: none', 'confirm: none\n    target: [supplier]']);
    await office.world.pass(DAY + MINUTE);
    return office;
  }

  test('covers the live keys, whether their targets changed before it or after', async () => {
    const { world, clerk } = await startWithTargets();
    const say = async (...texts: string[]) => {
      for (const text of texts) await clerk.say(`remit ${text}`);
    };
    await say('1 to early', '2 to early', '3 to late', '4 to same');
    await world.pass(MINUTE);
    expect((await editOffice(world, [WITHOUT, WITH])).warnings).toEqual([]);
    await say('5 to late');

    const resend = await clerk.say('remit 3 to late', writtenAgo(world, 30 * SECOND));
    expect(resend.text).toContain('already done');
    await say('2 to early', '4 to same', '1 to early', '3 to late', '3 to late');

    expect(world.bank.payments.map(({ cents }) => cents / 100)).toEqual([1, 2, 3, 4, 5, 1, 3]);
  });

  test('covers the changes of a time without it, and warns of an unsent effect', async () => {
    const { world, clerk, bank } = await startWithTargets();
    await editOffice(world, [WITHOUT, WITH]);
    await clerk.say('remit 1 to acme');
    await editOffice(world, [WITH, WITHOUT]);
    await clerk.say('remit 2 to acme');
    bank.faults.next(isPost, () => ({ status: 429, body: {}, headers: { 'retry-after': '60' } }));
    await clerk.exchange(clerk.compose('remit 3 to globex'));

    expect((await editOffice(world, [WITHOUT, WITH])).warnings).toMatchObject([
      { code: 'order_not_kept', about: 'remit.send' },
    ]);
    await clerk.say('remit 1 to acme');
    expect(moved(world)).toEqual(['/payouts 100', '/payouts 200', '/payouts 100']);
  });
});
