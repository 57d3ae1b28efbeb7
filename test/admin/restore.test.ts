import { describe, expect, test } from '@jest/globals';
import { holdAfterRestore } from '../../src/admin/restore.ts';
import { assemble } from '../../src/app/service.ts';
import { withStop } from '../../src/app/cleanup.ts';
import { createLog } from '../../src/app/log.ts';
import { readSettings } from '../../src/app/settings/read.ts';
import { effectHandler, done } from '../../src/index.ts';
import { DAY, MINUTE, SECOND } from '../../src/values/time.ts';
import handlers from '../fixtures/handlers.js';
import { effects, payment, postTo, registryOf, SETTLE, SHIELDED } from '../support/effects.ts';
import { answers, cut, held, isGet, losesAnswer } from '../support/faults.ts';
import { refuseNext } from '../support/payouts.ts';
import { startWorld, type World } from '../support/world.ts';
import { startPaying, backUp } from './restore.support.ts';

const WORDS = Object.keys(SHIELDED);
/** Neither a key nor a lookup can tell whether these were sent. */
const BLIND = ['serial', 'plain'];

/** What `onceward restore` does, on the world's clock. */
async function hold(world: World, more = {}) {
  const options = {
    handlers: { ...handlers, handlers: { ...handlers.handlers, ...more } },
    log: createLog('silent'),
    clock: { now: world.now },
  };
  const { affected, stop } = await withStop(async (defer) => {
    const { workers } = await assemble(readSettings(world.env), options, defer);
    return { affected: await holdAfterRestore(workers.engine, world.now()) };
  });
  await stop();
  return affected;
}

async function releaseAndWait(world: World) {
  expect((await world.write('/v1/restore/release')).json.released).toEqual(['default']);
  for (const wait of [10 * SECOND, SETTLE + MINUTE, MINUTE, MINUTE]) await world.pass(wait);
}

const paid = (world: World) => WORDS.map((word) => world.bank.paidTo(word.toUpperCase()).length);
const ledger = async (world: World) =>
  Object.fromEntries(
    (await effects(world)).map(({ request, state, attention }) => [
      request.body.to.toLowerCase(),
      attention ? `${state}, for a person` : state,
    ]),
  );

/** Each person is prompted for one payment, under one set of shields. */
async function promptAll(world: World) {
  const asked = [];
  for (const word of WORDS) {
    const person = world.person();
    const { buttons } = await person.say(`${word} ${word}`);
    asked.push({ person, tap: person.composeTap(buttons[0]) });
  }
  const confirm = async () => {
    for (const { person, tap } of asked) await person.deliver(tap);
  };
  return confirm;
}

const allPosts = ({ method }: { method: string }) => method === 'POST';

/** Each brings every payment to one state, backs up, and lets the bank pay. */
const BACKUPS = {
  async prompted(world: World, confirm: () => Promise<void>) {
    const restore = await backUp(world);
    await confirm();
    await world.settle();
    return restore;
  },
  async recorded(world: World, confirm: () => Promise<void>) {
    const reopen = world.bank.faults.always(allPosts, answers(429));
    await confirm();
    await world.settle();
    const restore = await backUp(world);
    reopen();
    await world.pass(10 * SECOND);
    return restore;
  },
  async sent(world: World, confirm: () => Promise<void>) {
    const calls = WORDS.map((word) => ({ word, ...held() }));
    for (const { word, fault } of calls) world.bank.faults.next(postTo(word), fault);
    await confirm();
    await Promise.all(calls.map(({ reached }) => reached));
    const restore = await backUp(world);
    for (const { open } of calls) open();
    await world.settle();
    return restore;
  },
  async unknown(world: World, confirm: () => Promise<void>) {
    const heal = [
      world.bank.faults.always(allPosts, losesAnswer),
      world.bank.faults.always(isGet, cut),
    ];
    await confirm();
    await world.settle();
    const restore = await backUp(world);
    for (const undo of heal) undo();
    await world.pass(10 * SECOND);
    return restore;
  },
  async succeeded(world: World, confirm: () => Promise<void>) {
    await confirm();
    await world.settle();
    return backUp(world);
  },
};

describe('after `restore`, the same Confirm pays once under every shield', () => {
  test.each(Object.entries(BACKUPS))('from a backup in which it was %s', async (state, play) => {
    const world = await startPaying();
    const confirm = await promptAll(world);
    const restore = await play(world, confirm);
    expect(paid(world)).toEqual([1, 1, 1, 1, 1]);

    await restore();
    const postsBefore = world.bank.requests.filter(allPosts).length;
    await hold(world);
    await world.replica();
    await confirm();
    await world.pass(MINUTE);
    expect(world.bank.requests.filter(allPosts)).toHaveLength(postsBefore);
    await releaseAndWait(world);

    expect(paid(world)).toEqual([1, 1, 1, 1, 1]);
    const isHeld = (word: string) => BLIND.includes(word) && state !== 'succeeded';
    expect(await ledger(world)).toEqual(
      Object.fromEntries(
        WORDS.map((word) => [word, isHeld(word) ? 'unknown, for a person' : 'succeeded']),
      ),
    );
  });
});

test('from a backup in which it was pending, each payment is made once and its outcome is found', async () => {
  const commands = Object.entries(SHIELDED).map(([word, shield]) => ({
    ...payment(word, shield, {
      body: { reference: '{effect_id}', to: '{payee}', cents: 100, pending: true },
      outcome: { field: 'status', succeeded: ['paid'], pending: ['pending'], failed: ['failed'] },
      lookup: `/${shield.includes('S1') ? 'transfers' : 'payouts'}/{effect_id}`,
    }),
    confirm: 'simple',
  }));
  const world = await startWorld({ files: registryOf(...commands) });
  const confirm = await promptAll(world);
  const restore = await BACKUPS.succeeded(world, confirm);
  expect(Object.values(await ledger(world))).toEqual(WORDS.map(() => 'pending'));
  for (const { id } of world.bank.payments) await world.bank.finish(id, 'paid');
  await restore();

  const affected = await hold(world);
  await world.replica();
  await confirm();
  await releaseAndWait(world);

  expect(affected.map(({ state }) => state)).toEqual(WORDS.map(() => 'succeeded'));
  expect(paid(world)).toEqual([1, 1, 1, 1, 1]);
});

test.each(['failed', 'cancelled', 'reversed'])(
  'from a backup in which it was %s, a retry that was lost does not pay again',
  async (state) => {
    const world = await startPaying();
    const heal =
      state === 'reversed'
        ? () => {}
        : world.bank.faults.always(allPosts, answers(state === 'failed' ? 422 : 429));
    const confirm = await promptAll(world);
    await confirm();
    await world.settle();
    const first = await effects(world);
    for (const { id } of state === 'failed' ? [] : first)
      await world.write(`/v1/effects/${id}/resolve`, { outcome: 'failed' });
    heal();
    expect(Object.values(await ledger(world))).toEqual(WORDS.map(() => state));
    const restore = await backUp(world);
    const once = paid(world).map((before) => before + 1);
    const retryAll = async () => {
      for (const { command_id } of first) {
        const { buttons } = await world.admin.say(`retry ${command_id}`);
        await world.admin.exchange(world.admin.composeTap(buttons[0]));
      }
    };
    await retryAll();
    expect(paid(world)).toEqual(once);

    await restore();
    await hold(world);
    await world.replica();
    await retryAll();
    await releaseAndWait(world);

    expect(paid(world)).toEqual(once);
    expect(await ledger(world)).toEqual(
      Object.fromEntries(
        WORDS.map((word) => [word, BLIND.includes(word) ? 'unknown, for a person' : 'succeeded']),
      ),
    );
  },
);

test('a payment that had truly not left goes out once a key or a lookup makes that safe', async () => {
  const world = await startPaying();
  const confirm = await promptAll(world);
  const reopen = world.bank.faults.always(allPosts, answers(429));
  await confirm();
  await world.settle();
  await (
    await backUp(world)
  )();
  reopen();

  const affected = await hold(world);
  await world.replica();
  await releaseAndWait(world);

  expect(Object.fromEntries(affected.map(({ command, prospect }) => [command, prospect]))).toEqual({
    'shield.keyed': 'sent_under_key',
    'shield.serial': 'needs_person',
    'shield.plain': 'needs_person',
    'shield.checked': 'looking_up',
    'shield.both': 'sent_under_key',
  });
  expect(paid(world)).toEqual([1, 0, 0, 1, 1]);
});

test('a key that the provider may have forgotten is not trusted', async () => {
  const world = await startPaying();
  await (
    await BACKUPS.recorded(world, await promptAll(world))
  )();
  world.skip(2 * DAY);

  await hold(world);
  await world.replica();
  await releaseAndWait(world);

  expect(paid(world)).toEqual([1, 1, 1, 1, 1]);
  expect(await ledger(world)).toMatchObject({ keyed: 'unknown, for a person', both: 'succeeded' });
});

test.each(['prompted', 'recorded'] as const)(
  'with no `restore` run, as after a failover, a key or a lookup still keeps what was %s from paying twice',
  async (state) => {
    const world = await startPaying();
    const confirm = await promptAll(world);
    await (
      await BACKUPS[state](world, confirm)
    )();

    await world.replica();
    await confirm();
    await world.pass(MINUTE);

    const [keyed, , , checked, both] = paid(world);
    expect([keyed, checked, both]).toEqual([1, 1, 1]);
  },
);

test('a message that comes again, and a retry that is asked for again, make the same effects', async () => {
  const world = await startPaying();
  const [clerk, other] = [world.person(), world.person()];
  refuseNext(world);
  const { commandId } = await other.sayAndConfirm('checked retried');
  const restore = await backUp(world);
  const message = clerk.compose('checked again');
  const play = async () => {
    await clerk.confirm((await clerk.exchange(message))[0]);
    await other.sayAndConfirm(`retry ${commandId}`);
  };
  await play();

  await restore();
  await world.replica();
  await play();

  expect(world.bank.payments.map(({ to }) => to)).toEqual(['AGAIN', 'RETRIED']);
  expect(clerk.received().at(-1)!.text).toMatch(/^\*Done/);
});

test('a retry that may be forgotten is not said to have moved nothing, and goes out once an admin has checked', async () => {
  const world = await startPaying();
  const clerk = world.person();
  refuseNext(world);
  const { commandId } = await clerk.sayAndConfirm('plain acme');
  await (
    await backUp(world)
  )();
  await hold(world);
  await world.replica();
  await releaseAndWait(world);

  const lapsed = await clerk.say(`retry ${commandId}`);
  await world.pass(10 * MINUTE);
  clerk.received();
  expect((await clerk.say(`status ${lapsed.commandId}`)).text).toMatch(/may have gone through/);

  const doubted = await clerk.sayAndConfirm(`retry ${commandId}`);
  expect(world.bank.payments).toHaveLength(0);
  await world.admin.exchange(world.admin.compose('hi'));
  await world.admin.sayAndConfirm(`resolve ${doubted.commandId} failed`);
  clerk.received();
  await clerk.sayAndConfirm(`retry ${doubted.commandId}`);

  expect(world.bank.payments).toHaveLength(1);
});

test('a lookup that needs a lost memo cannot rule a payment out', async () => {
  const calls: string[] = [];
  const noted = effectHandler({
    prepare: () => done(),
    async call({ effectId, remember }) {
      if (calls.push(effectId) === 1) return { kind: 'unsent' };
      await remember('id-1');
      return { kind: 'succeeded' };
    },
    lookup: ({ memo }) => Promise.resolve({ kind: memo ? 'succeeded' : 'not_found' }),
  });
  const declared = { ...payment('noted', ['S4']), http: undefined };
  const command = { ...declared, handler: 'noted', effect: { provider: 'bank' } };
  const world = await startPaying({ handlers: { noted } }, command);
  const clerk = world.person();
  await clerk.exchange(clerk.compose('noted acme'));
  const restore = await backUp(world);
  await world.pass(10 * SECOND);
  await restore();

  expect(await hold(world, { noted })).toMatchObject([{ prospect: 'needs_person' }]);
  await world.replica();
  await releaseAndWait(world);

  expect(calls).toHaveLength(2);
  expect(await effects(world)).toMatchObject([{ state: 'unknown', attention: 'unknown' }]);
});
