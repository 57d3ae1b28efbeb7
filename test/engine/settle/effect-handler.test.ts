// An I3 command whose provider is the handler's own code.
import { expect, test } from '@jest/globals';
import {
  done,
  effectHandler,
  refuse,
  type CallAnswer,
  type EffectHandler,
  type LookupAnswer,
} from '../../../src/index.ts';
import { MINUTE } from '../../../src/values/time.ts';
import {
  effects,
  heldFor,
  lastTold,
  passBackoffs,
  registryOf,
  SETTLE,
  untilEffects,
} from '../../support/effects.ts';
import { gate } from '../../support/until.ts';
import { startWorld } from '../../support/world.ts';

type Parts = Partial<EffectHandler<{ item: string }, { item: string }>>;

async function startShipping(parts: Parts, { shield = ['S3'], timeout = '30s' } = {}) {
  const trouble = { inSettle: false };
  const ship = effectHandler<{ item: string }, { item: string }>({
    async prepare({ db, args, commandId }) {
      await db.query(`INSERT INTO entries (command_id, args) VALUES ($1, '"reserved"')`, [
        commandId,
      ]);
      return args.item === 'ANVIL' ? refuse('too_heavy') : done({ item: args.item });
    },
    call: async () => ({ kind: 'succeeded' }),
    async settle({ db, commandId, outcome }) {
      await db.query('INSERT INTO entries (command_id, args) VALUES ($1, to_jsonb($2::text))', [
        commandId,
        outcome,
      ]);
      if (trouble.inSettle) throw new Error('The books are closed');
    },
    ...parts,
  });
  const files = registryOf({
    id: 'parcel.ship',
    summary: 'Ship',
    phrases: ['ship {item}'],
    args: { item: { type: 'id' } },
    confirm: 'none',
    idempotency: { class: 'I3', shield },
    handler: 'ship',
    effect: { provider: 'bank', timeout, settle: '10m' },
    reply: 'Shipped {item} as {result.parcel}.',
  });
  const world = await startWorld({ files, handlers: { ship } });
  const books = async () =>
    (await world.sql('SELECT args FROM entries ORDER BY id')).map(({ args }) => args);
  return { world, clerk: world.person(), books, trouble };
}

const SHIPPED = { kind: 'succeeded', result: { parcel: 'P-1' } } as const;

test('what prepare reserves is committed before the call, and settled once after it', async () => {
  const calls: unknown[] = [];
  const { world, clerk, books } = await startShipping({
    async call({ effectId, request, number, keyed }) {
      calls.push({ effectId, request, number, keyed, books: await books() });
      return SHIPPED;
    },
  });
  expect((await clerk.say('ship anvil')).text).toMatch(/Not done/);
  expect((await clerk.say('ship box')).text).toMatch(/Shipped BOX as P-1/);
  await clerk.say('ship box');

  const [{ id }] = await effects(world);
  expect(calls).toEqual([
    { effectId: id, request: { item: 'BOX' }, number: 1, keyed: false, books: ['reserved'] },
  ]);
  expect(await books()).toEqual(['reserved', 'succeeded']);
});

test('a call that throws or answers nonsense is unknown, and keeps its reservation', async () => {
  const circular: Record<string, unknown> = {};
  circular.self = circular;
  const replies: Record<string, () => unknown> = {
    THROWS: () => Promise.reject(new Error('Broken')),
    NOTHING: () => undefined,
    NONSENSE: () => ({ kind: 'not_found' }),
    PENDING: () => ({ kind: 'pending' }),
    CIRCULAR: () => ({ kind: 'succeeded', result: circular }),
  };
  const { world, clerk, books } = await startShipping({
    call: async ({ request }) => replies[request.item]() as CallAnswer,
  });
  for (const item of Object.keys(replies)) await clerk.say(`ship ${item}`);

  // A result that cannot be stored does not make a success doubtful.
  expect((await effects(world)).map(({ state }) => state)).toEqual([
    ...Array(4).fill('unknown'),
    'succeeded',
  ]);
  expect(await books()).toEqual([...Array(5).fill('reserved'), 'succeeded']);
});

test('a pending effect is asked about, by its memo, until it is final', async () => {
  let finding: LookupAnswer = { kind: 'not_found' };
  const memos = new Set();
  const { world, clerk, books } = await startShipping({
    call: async ({ remember }) => (await remember('ticket-7'), { kind: 'pending' }),
    lookup: async ({ memo }) => (memos.add(memo), finding),
  });
  expect((await clerk.say('ship box')).text).toMatch(/provider is processing it/);
  await world.pass(2 * SETTLE);
  expect(await books()).toEqual(['reserved']);

  finding = SHIPPED;
  await world.pass(MINUTE);
  expect(clerk.unread().map(({ text }) => text)).toEqual([
    expect.stringMatching(/Shipped BOX as P-1/),
  ]);
  expect([...memos]).toEqual(['ticket-7']);
  expect(await books()).toEqual(['reserved', 'succeeded']);
});

test('when settle throws the outcome stands, admins hear once, and it is booked later', async () => {
  let calls = 0;
  const { world, clerk, books, trouble } = await startShipping({
    call: async () => (calls++, SHIPPED),
  });
  trouble.inSettle = true;
  expect((await clerk.say('ship box')).text).toMatch(/Shipped BOX/);
  await passBackoffs(world, 2);
  expect(await books()).toEqual(['reserved']);

  trouble.inSettle = false;
  await world.pass(MINUTE);
  await world.pass(MINUTE);
  expect(await books()).toEqual(['reserved', 'succeeded']);
  expect(calls).toBe(1);
  expect(await heldFor(world.admin)).toEqual([
    expect.stringMatching(/records could not be updated/),
  ]);
  expect(await effects(world)).toMatchObject([{ attention: null, next_step: null }]);
});

test('when settle breaks a deferred constraint the outcome is recorded and told, with an alert', async () => {
  let calls = 0;
  const { world, clerk, books } = await startShipping({ call: async () => (calls++, SHIPPED) });
  await world.sql('ALTER TABLE entries ADD UNIQUE (command_id) DEFERRABLE INITIALLY DEFERRED');

  expect((await clerk.say('ship box')).text).toMatch(/Shipped BOX/);
  expect(await effects(world)).toMatchObject([{ state: 'succeeded', next_step: 'book' }]);
  expect([calls, await books()]).toEqual([1, ['reserved']]);
  expect(await heldFor(world.admin)).toEqual([
    expect.stringMatching(/records could not be updated/),
  ]);
});

/** A call that overran its deadline, and that an admin has since declared failed. */
async function overrun(answer: CallAnswer, parts: Parts = {}, whileResolving = false) {
  const provider = gate();
  const shipping = await startShipping(
    { call: async () => (await provider.pass(), answer), ...parts },
    { timeout: '1s' },
  );
  const { world, clerk, trouble } = shipping;
  const { commandId } = await clerk.say('ship box');
  await world.pass(SETTLE + MINUTE);
  trouble.inSettle = whileResolving;
  await world.admin.sayAndConfirm(`resolve ${commandId} failed`);
  expect(lastTold(clerk)).toMatch(/Failed/);
  return { ...shipping, commandId, answerLate: provider.open };
}

test('a late success corrects a failure, and acknowledging it does not lose its booking', async () => {
  const { world, clerk, books, trouble, commandId, answerLate } = await overrun(SHIPPED);
  trouble.inSettle = true;
  answerLate();
  await clerk.next(/Correction/);
  await world.settle();
  expect(world.admin.unread().at(-1)?.text).toMatch(/recorded as failed/);
  expect((await world.admin.sayAndConfirm(`resolve ${commandId} done`)).text).toMatch(
    /Done|could not be updated/,
  );

  trouble.inSettle = false;
  await world.pass(SETTLE);
  expect(await books()).toEqual(['reserved', 'failed', 'succeeded']);
  expect(await effects(world)).toMatchObject([{ state: 'succeeded', attention: null }]);
});

test('a late "pending" does not lose the booking of a failure', async () => {
  const lookup = async () => ({ kind: 'refused' }) as const;
  const { world, books, trouble, answerLate } = await overrun(
    { kind: 'pending' },
    { lookup },
    true,
  );
  answerLate();
  await world.admin.next(/recorded as failed/);

  trouble.inSettle = false;
  await world.pass(MINUTE);
  expect(await books()).toEqual(['reserved', 'failed']);
  expect(await effects(world)).toMatchObject([
    { state: 'failed', attention: null, next_step: null },
  ]);
});

test('a late refusal of the only attempt settles the unknown', async () => {
  const provider = gate();
  const { world, clerk, books } = await startShipping(
    { call: async () => (await provider.pass(), { kind: 'refused' }) },
    { timeout: '1s' },
  );
  expect((await clerk.say('ship box')).text).toMatch(/Not known yet/);
  provider.open();
  await untilEffects(world, 'failed', 1);

  expect((await clerk.next()).text).toMatch(/provider refused it/);
  expect(await books()).toEqual(['reserved', 'failed']);
});
