// How long an effect may stay in doubt before a person hears of it, and how long it is watched.
import { expect, test } from '@jest/globals';
import { done, effectHandler } from '../../../src/index.ts';
import { DAY, HOUR, MINUTE, SECOND } from '../../../src/values/time.ts';
import {
  heldFor,
  lastTold,
  passBackoffs,
  posts,
  registryOf,
  startShielded,
} from '../../support/effects.ts';
import { answers, cut, delayed, isGet, isPost, losesAnswer } from '../../support/faults.ts';
import { startWorld, type World } from '../../support/world.ts';

const NOBODY_KNOWS = /Nobody knows whether this went through/;
const HAS_IT = /recorded as failed, but bank has it after all/;

test.each(['keyed', 'checked', 'both'])(
  'an admin hears of a %s payment when it has been unknown for 10 minutes',
  async (word) => {
    const world = await startShielded();
    world.bank.faults.always(() => true, cut);
    await world.admin.say('hi');
    await world.person().say(`${word} acme`);
    // Far enough apart for each to bring a step, and the last just short of the mark.
    for (const seconds of [2, 3, 5, 9, 17, 33, 65, 129, 320]) await world.pass(seconds * SECOND);
    expect(world.admin.unread()).toEqual([]);

    await world.pass(18 * SECOND);
    expect(lastTold(world.admin)).toMatch(NOBODY_KNOWS);
  },
);

test('an admin hears at once when Retry-After leaves nothing to learn for longer than that', async () => {
  const world = await startShielded();
  world.bank.faults.next(isPost, answers(503, { 'retry-after': '7200' }));
  await world.person().say('keyed acme');

  expect((await heldFor(world.admin)).at(-1)).toMatch(NOBODY_KNOWS);
  await world.pass(HOUR);
  expect(posts(world)).toHaveLength(1);
});

test('a pause stops resending, but neither the lookups nor the call for an admin', async () => {
  const world = await startShielded();
  const [ann, bob] = [world.person(), world.person()];
  world.bank.faults.always(isPost, losesAnswer);
  const lookupIsBack = world.bank.faults.always(isGet, answers(503));
  await ann.say('both acme');
  await bob.say('keyed bolt');
  await world.admin.sayAndConfirm('pause shield.both');
  await world.admin.sayAndConfirm('pause shield.keyed');
  const sent = posts(world).length;
  await passBackoffs(world);

  lookupIsBack();
  await passBackoffs(world);
  expect(lastTold(ann)).toMatch(/Paid ACME/);
  await world.pass(10 * MINUTE);
  expect(lastTold(world.admin)).toMatch(NOBODY_KNOWS);
  expect(posts(world)).toHaveLength(sent);

  await world.admin.sayAndConfirm('resume shield.keyed');
  await world.pass(MINUTE);
  expect(posts(world).length).toBeGreaterThan(sent);
});

test.each(['a lookup', 'an admin'])(
  'an effect that %s gives up after days is still watched',
  async (who) => {
    const world = await startShielded();
    const late = delayed();
    world.bank.faults.next(isPost, late.fault);
    const lookupIsBack = world.bank.faults.always(isGet, answers(503));
    const clerk = world.person();
    const { commandId } = await clerk.say('checked acme');
    await world.pass(2 * DAY);
    if (who === 'an admin') await world.admin.sayAndConfirm(`resolve ${commandId} failed`);
    lookupIsBack();
    await world.pass(HOUR);
    expect((await world.command(commandId)).state).toBe('failed');

    late.act();
    await world.pass(HOUR);
    expect((await world.command(commandId)).state).toBe('executed');
  },
);

/** A provider that takes days, and answers whatever `says` holds. */
async function startSlow(first: 'pending' | 'unknown') {
  const provider = { says: 'pending' as 'pending' | 'unknown' | 'not_found' | 'succeeded' };
  const debit = effectHandler({
    prepare: () => done(null),
    call: async () => ({ kind: first }),
    lookup: async () => ({ kind: provider.says }),
  });
  const files = registryOf({
    id: 'slow.debit',
    summary: 'Debit',
    phrases: ['debit'],
    confirm: 'none',
    idempotency: { class: 'I3', shield: ['S4'] },
    handler: 'debit',
    effect: { provider: 'bank', timeout: '30s', settle: '60s' },
  });
  const world = await startWorld({ files, handlers: { debit } });
  return { world, provider, clerk: world.person() };
}

const stateOf = async (world: World, id: string) => (await world.command(id)).state;

test('a pending effect that an admin calls failed is watched until the provider ends it', async () => {
  const { world, provider, clerk } = await startSlow('pending');
  const { commandId } = await clerk.say('debit');
  await world.pass(7 * DAY);
  await world.admin.sayAndConfirm(`resolve ${commandId} failed`);
  await world.pass(2 * DAY);
  // That it is still pending is no news to whoever overruled it.
  expect((await heldFor(world.admin)).join()).not.toMatch(HAS_IT);

  provider.says = 'succeeded';
  await world.pass(HOUR);
  expect(await stateOf(world, commandId)).toBe('executed');
  expect(lastTold(world.admin)).toMatch(HAS_IT);
});

test('a failure that turns out to be pending is watched past a lookup that gets no answer', async () => {
  const { world, provider, clerk } = await startSlow('unknown');
  provider.says = 'not_found';
  const { commandId } = await clerk.say('debit');
  await world.pass(2 * MINUTE);
  expect(await stateOf(world, commandId)).toBe('failed');

  for (const [says, time] of [
    ['pending', 2 * DAY],
    ['unknown', HOUR],
    ['succeeded', HOUR],
  ] as const) {
    provider.says = says;
    await world.pass(time);
  }
  expect(await stateOf(world, commandId)).toBe('executed');
});
