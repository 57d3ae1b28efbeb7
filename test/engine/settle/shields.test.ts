import { describe, expect, test } from '@jest/globals';
import { DAY, HOUR, MINUTE, SECOND } from '../../../src/values/time.ts';
import {
  effects,
  heldFor,
  lastTold,
  passBackoffs,
  payment,
  posts,
  postTo,
  registryOf,
  SETTLE,
  startShielded,
  untilEffects,
} from '../../support/effects.ts';
import { answers, cut, delayed, held, isGet, isPost, losesAnswer } from '../../support/faults.ts';
import { until } from '../../support/until.ts';
import { startWorld } from '../../support/world.ts';

describe('S1', () => {
  test('the key is the effect id, and the request is resent unchanged for at most 23 hours', async () => {
    const world = await startShielded();
    world.bank.faults.always(isPost, losesAnswer);
    const { commandId } = await world.person().say('keyed acme');
    await world.pass(22 * HOUR + 58 * MINUTE);
    const sent = posts(world).length;
    await world.pass(3 * MINUTE);
    await world.pass(DAY);

    const [{ id }] = await effects(world);
    expect(sent).toBeGreaterThan(1);
    expect(posts(world).map(({ headers, body }) => [headers['idempotency-key'], body])).toEqual(
      Array(sent).fill([id, { reference: id, to: 'ACME', cents: 100 }]),
    );
    expect(world.bank.payments).toHaveLength(1);
    expect((await world.command(commandId)).state).toBe('outcome_unknown');
    expect((await heldFor(world.admin)).at(-1)).toContain(`Look for the reference ${id}`);
  });

  test('a wanted repeat has a key of its own, and no key is sent without S1', async () => {
    const world = await startShielded();
    const clerk = world.person();
    await clerk.sayAndConfirm(`again ${(await clerk.say('keyed acme')).commandId}`);
    await clerk.say('plain bolt');

    const [first, second] = await effects(world);
    expect(posts(world).map(({ headers }) => headers['idempotency-key'])).toEqual([
      first.id,
      second.id,
      undefined,
    ]);
    expect(world.bank.paidTo('ACME')).toHaveLength(2);
  });

  test('a refusal after an unknown proves nothing, and ends the resending', async () => {
    const world = await startShielded();
    world.bank.faults.next(isPost, losesAnswer);
    world.bank.faults.next(isPost, answers(403));
    const clerk = world.person();
    const { commandId } = await clerk.say('keyed acme');
    await passBackoffs(world);

    expect(posts(world)).toHaveLength(2);
    expect((await world.command(commandId)).state).toBe('outcome_unknown');
    expect(lastTold(clerk)).toMatch(/Not known yet/);
    expect((await heldFor(world.admin)).at(-1)).toMatch(/Nobody knows whether this went through/);
  });
});

test('S2 makes one call at a time, in order, across replicas', async () => {
  const world = await startShielded();
  const first = held();
  world.bank.faults.next(isPost, first.fault);
  world.bank.faults.next(postTo('b'), answers(429));
  await world.person().send('serial a');
  await first.reached;
  await world.replica();
  for (const [waiting, payee] of ['b', 'c', 'd'].entries()) {
    await world.person().send(`serial ${payee}`);
    await untilEffects(world, 'recorded', waiting + 1);
  }
  first.open();
  await world.settle();
  await passBackoffs(world, 1);

  expect(world.bank.payments.map(({ to }) => to)).toEqual(['A', 'B', 'C', 'D']);
  expect(world.bank.mostAtOnce).toBe(1);
});

describe('S4', () => {
  test('"not found" counts only once settle has passed since the deadline', async () => {
    const world = await startShielded();
    world.bank.faults.next(isPost, cut);
    const clerk = world.person();
    const { commandId } = await clerk.say('checked acme');

    await world.pass(SETTLE);
    expect(world.bank.requests.filter(isGet)).not.toEqual([]);
    expect((await world.command(commandId)).state).toBe('outcome_unknown');

    await world.pass(30 * SECOND);
    expect(lastTold(clerk)).toMatch(/Failed[^]*no record of it/);
    expect((await clerk.sayAndConfirm(`retry ${commandId}`)).text).toMatch(/Done/);
    expect(world.bank.payments).toHaveLength(1);
  });

  async function failedTooSoon(word: string) {
    const world = await startShielded();
    const late = delayed();
    world.bank.faults.next(isPost, late.fault);
    const clerk = world.person();
    const { commandId } = await clerk.say(`${word} acme`);
    await world.pass(SETTLE + MINUTE);
    expect(lastTold(clerk)).toMatch(/Failed/);
    return { world, clerk, commandId, late };
  }

  test('a provider that acts after settle corrects the failure, stops an unsent retry and alerts', async () => {
    const { world, clerk, commandId, late } = await failedTooSoon('checked');
    world.bank.faults.next(isPost, answers(429, { 'retry-after': '600' }));
    const prompt = await clerk.say(`retry ${commandId}`);
    await clerk.exchange(clerk.composeTap(prompt.buttons[0]));
    late.act();
    await world.pass(MINUTE);
    expect(lastTold(clerk)).toMatch(/Correction/);
    await world.pass(10 * MINUTE);

    expect(world.bank.payments).toHaveLength(1);
    expect((await world.command(commandId)).state).toBe('executed');
    expect(await world.command(prompt.commandId)).toMatchObject({
      state: 'failed',
      reason: 'original_took_effect',
    });
    expect((await heldFor(world.admin)).at(-1)).toMatch(/tried again as[^]*recorded as failed/);
  });

  test('a retry that is in doubt is not resent once the original has gone through', async () => {
    const world = await startShielded();
    const late = delayed();
    world.bank.faults.next(isPost, late.fault);
    const stopCutting = world.bank.faults.always(isPost, cut);
    const clerk = world.person();
    const { commandId } = await clerk.say('both acme');
    await passBackoffs(world, 5);
    await world.pass(SETTLE + MINUTE);
    stopCutting();
    world.bank.faults.next(isPost, answers(503, { 'retry-after': '120' }));
    const retry = await clerk.sayAndConfirm(`retry ${commandId}`);
    late.act();
    await world.pass(100 * SECOND);
    expect((await world.command(commandId)).state).toBe('executed');
    await passBackoffs(world, 5);
    await world.pass(SETTLE);

    expect(world.bank.payments).toHaveLength(1);
    expect((await world.command(retry.commandId)).state).toBe('failed');
  });
});

test('effects on one target go in order, and wait for one that may still act', async () => {
  const limit = {
    ...payment('limit', ['S3'], {
      path: '/limits',
      body: { reference: '{effect_id}', to: '{payee}', cents: '{cents}' },
    }),
    phrases: ['limit {payee} to {cents}'],
    args: { payee: { type: 'id' }, cents: { type: 'integer', max: 100 } },
    target: ['payee'],
    idempotency: { class: 'I3', shield: ['S3'], until_target_changes: true },
  };
  const world = await startWorld({ files: registryOf(limit) });
  const late = delayed();
  world.bank.faults.next(isPost, late.fault);
  const clerk = world.person();
  for (const text of ['limit acme to 1', 'limit acme to 2', 'limit acme to 3', 'limit bolt to 9'])
    await clerk.exchange(clerk.compose(text));
  await world.pass(SETTLE - MINUTE);
  late.act();
  await world.pass(2 * MINUTE);

  expect(world.bank.payments.map(({ cents }) => cents)).toEqual([9, 1, 2, 3]);
});

test('during a call no transaction is open, the conversation goes on, and slowness is said once', async () => {
  const world = await startShielded({ timeout: '5m' });
  const call = held();
  world.bank.faults.next(isPost, call.fault);
  const clerk = world.person();
  await clerk.send('plain acme');
  await call.reached;

  // A sweep's transaction comes and goes. One that spanned the call would fail both of these.
  const open = `SELECT FROM pg_stat_activity WHERE datname = current_database() AND state = 'idle in transaction'`;
  await until('no open transaction', async () => (await world.sql(open)).length === 0, 10);
  await clerk.send('book rent');
  await clerk.next(/Booked RENT/);

  const passing = [world.pass(11 * SECOND)];
  await clerk.next(/longer than usual/);
  passing.push(world.pass(MINUTE));
  await clerk.send('book tax');
  await clerk.next(/Booked TAX/);
  call.open();
  await Promise.all(passing);

  expect(clerk.received().filter(({ text }) => /longer than usual/.test(text))).toHaveLength(1);
  expect(lastTold(clerk)).toMatch(/Done[^]*Paid ACME/);
});
