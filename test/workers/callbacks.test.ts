import { expect, test } from '@jest/globals';
import { done, effectHandler } from '../../src/index.ts';
import { DAY, HOUR, MINUTE, SECOND } from '../../src/values/time.ts';
import { callBack, counted, startCalledBack, storedCallbacks } from '../support/callbacks.ts';
import { effects, posts } from '../support/effects.ts';
import { answers, isGet, losesAnswer, isPost } from '../support/faults.ts';
import { example } from '../support/manual.js';
import { texts } from '../support/payouts.ts';
import type { World } from '../support/world.ts';
import { lookups, passEach } from './callbacks.support.ts';

const states = async (world: World) => (await effects(world)).map(({ state }) => state);

test('a doubled callback gives one receipt on two replicas, and a later one reverses the payment', async () => {
  const world = await startCalledBack();
  await world.replica();
  const clerk = world.person();
  await clerk.say('checked acme');
  world.bank.callbacks.timing = 'doubled';

  await world.bank.finish('BANK-1', 'paid');
  await world.settle();

  expect(await counted(world)).toEqual({ stored: 1, duplicate: 1 });
  await passEach(world, MINUTE, 2);
  expect(texts(clerk)).toEqual([expect.stringContaining('Paid ACME')]);
  expect(await storedCallbacks(world)).toMatchObject([{ sealed: null, due_at: null }]);

  await world.pass(3 * DAY);
  await world.bank.reverse('BANK-1');
  await world.settle();

  expect(await effects(world)).toMatchObject([{ state: 'reversed', attention: 'reversed' }]);
  expect([posts(world).length, world.bank.paidTo('ACME').length]).toEqual([1, 0]);
  await world.pass(28 * DAY);
  await world.service.workers.cleanUp();
  expect(await storedCallbacks(world)).toHaveLength(1);
});

test('a callback that comes before the answer settles the payment, even if that answer is lost', async () => {
  const world = await startCalledBack();
  const clerk = world.person();
  world.bank.callbacks.timing = 'early';

  await clerk.say('heard acme');
  world.bank.faults.next(isPost, losesAnswer);
  await clerk.say('heard globex');
  await passEach(world, 5 * SECOND, 2);

  expect(await states(world)).toEqual(['succeeded', 'succeeded']);
  expect(world.bank.payments.map(({ status }) => status)).toEqual(['paid', 'paid']);
  expect(await world.evidence('type=effect.called_back')).toHaveLength(2);
});

test("a callback that has only the provider's id waits until we have learnt that id", async () => {
  const world = await startCalledBack();
  await callBack(world, { data: { id: 'BANK-1', status: 'paid' } });
  await passEach(world, MINUTE, 2);

  await world.person().say('heard acme');
  await world.pass(MINUTE);

  expect(await states(world)).toEqual(['succeeded']);
  expect(await counted(world)).toEqual({ stored: 1 });
});

test('late callbacks in the wrong order end in what the bank has, with a lookup or without', async () => {
  const world = await startCalledBack();
  const clerk = world.person();
  world.bank.callbacks.timing = 'late';

  for (const [word, id] of [
    ['checked', 'BANK-1'],
    ['heard', 'BANK-2'],
  ]) {
    await clerk.say(`${word} acme`);
    await world.bank.finish(id, 'paid');
    await world.pass(MINUTE);
    await world.bank.reverse(id);
  }
  expect(await states(world)).toEqual(['succeeded', 'pending']);
  await world.bank.callbacks.release();
  await passEach(world, MINUTE, 2);

  const reversed = { state: expect.stringMatching(/reversed|failed/), reason: 'reversed' };
  expect(await effects(world)).toMatchObject([reversed, reversed]);
  expect([posts(world).length, world.bank.paidTo('ACME').length]).toEqual([2, 0]);
});

test('where there is a lookup, it decides: also if it lags, fails for hours, or the same bytes come again', async () => {
  const world = await startCalledBack();
  const clerk = world.person();
  world.bank.callbacks.timing = 'lost';
  for (const [index, payee] of ['a', 'b', 'c'].entries()) {
    await clerk.say(`checked ${payee}`);
    await world.bank.finish(`BANK-${index + 1}`, 'paid');
  }
  await world.pass(MINUTE);
  const saysReversed = (id: string) => callBack(world, { id, status: 'reversed' });

  await saysReversed('BANK-1');
  await saysReversed('BANK-2');
  await world.settle();
  expect(await states(world)).toEqual(['succeeded', 'succeeded', 'succeeded']);
  await world.bank.reverse('BANK-1');
  await world.pass(MINUTE);
  expect(await states(world)).toEqual(['reversed', 'succeeded', 'succeeded']);

  await world.bank.reverse('BANK-2');
  const before = lookups(world);
  for (let i = 0; i < 5; i++) await saysReversed('BANK-2');
  await passEach(world, MINUTE + SECOND, 2);
  expect([await states(world), lookups(world) - before]).toEqual([
    ['reversed', 'reversed', 'succeeded'],
    1,
  ]);

  await world.bank.reverse('BANK-3');
  const recover = world.bank.faults.always(isGet, answers(503));
  await saysReversed('BANK-3');
  await passEach(world, HOUR, 6);
  recover();
  await world.pass(HOUR);
  expect((await states(world))[2]).toBe('reversed');

  world.bank.faults.always(isGet, answers(503));
  await callBack(world, { id: 'BANK-3' });
  await passEach(world, 5 * HOUR, 5);
  expect(await counted(world)).toEqual({ stored: 4, duplicate: 5, unanswered: 1 });
  expect((await storedCallbacks(world)).filter(({ sealed }) => sealed)).toEqual([]);
});

test('a batch gives each effect its own status, by an outcome or by a handler, and only once', async () => {
  const page = `data:text/javascript,${encodeURIComponent(example('callbacks.md', 'js'))}`;
  const { readCallback } = await import(page);
  const world = await startCalledBack({
    files: {
      'own.yaml': `commands:
        - { id: own.pay, summary: Pay, phrases: ['own {payee}'], args: { payee: { type: id } }, confirm: none,
            idempotency: { class: I3, shield: [S3] }, handler: own, effect: { provider: bank }, reply: Paid. }`,
    },
    handlers: {
      own: effectHandler({
        prepare: () => done(),
        call: () => Promise.resolve({ kind: 'pending' }),
        readCallback,
      }),
    },
  });
  const clerk = world.person();
  for (const text of ['heard a', 'heard b', 'heard c', 'own a', 'own b', 'own c'])
    await clerk.say(text);
  const ids = (await effects(world)).map(({ id }) => id);
  const items = ids.map((id, i) => {
    const status = ['paid', 'failed', undefined][i % 3];
    return { client_reference: id, status, state: status };
  });

  for (let i = 0; i < 2; i++) {
    await callBack(world, { status: 'paid', items });
    await passEach(world, MINUTE, 2);
  }

  const each = ['succeeded', 'failed', 'pending'];
  expect(await states(world)).toEqual([...each, ...each]);
  expect(await counted(world)).toEqual({ stored: 1, duplicate: 1, not_believed: 2 });
});

test('a body is never stored in the clear, erasure removes it, and one that was moved is ignored', async () => {
  const world = await startCalledBack();
  const clerk = world.person();
  await clerk.say('heard acme');
  await callBack(world, { id: 'BANK-1', status: 'paid', email: 'someone@example.com' });
  await world.settle();
  const [row] = await storedCallbacks(world);
  expect([typeof row.sealed, JSON.stringify(row).includes('someone')]).toEqual(['string', false]);

  expect((await world.write(`/v1/actors/${clerk.number}/erase`)).status).toBe(200);
  expect(await storedCallbacks(world)).toMatchObject([{ sealed: null }]);

  await world.sql(
    `INSERT INTO onceward.callbacks VALUES ('default', 'bank', 'moved', now(), $1, '{}', 0, now())`,
    [row.sealed],
  );
  await world.pass(MINUTE);
  expect(world.logged.map(({ msg }) => msg)).toContain(
    'A stored callback was altered, and is ignored',
  );
});
