// Every shield against every fault. One world carries a payment under each shield.
import { expect, test } from '@jest/globals';
import type { Fault } from '../../../src/simulator/faults.ts';
import { SECOND } from '../../../src/values/time.ts';
import {
  effects,
  freeze,
  holdCommitsOfSent,
  lastTold,
  passBackoffs,
  posts,
  postTo,
  SETTLE,
  SHIELDED,
  startShielded,
  untilEffects,
} from '../../support/effects.ts';
import { answers, isGet, losesAnswer } from '../../support/faults.ts';
import { holdLocks } from '../../support/locks.ts';
import { gate, until } from '../../support/until.ts';
import type { World } from '../../support/world.ts';

const WORDS = Object.keys(SHIELDED);
const ALL = WORDS.length;

const TOLD = {
  executed: /Done[^]*Paid /,
  failed: /Failed[^]*no money moved/,
  outcome_unknown: /Not known yet[^]*do not pay or do it another way/,
};

/** What we record, and how often the bank paid. */
type Cell = [keyof typeof TOLD, number];
const PAID: Cell = ['executed', 1];
const FAILED: Cell = ['failed', 0];
const UNKNOWN_PAID: Cell = ['outcome_unknown', 1];
const UNKNOWN_UNPAID: Cell = ['outcome_unknown', 0];

// In the order S1, S2, S3, S4, S1+S4.
const NEVER_ACTED = [PAID, UNKNOWN_UNPAID, UNKNOWN_UNPAID, FAILED, PAID];
const ACTED_UNHEARD = [PAID, UNKNOWN_PAID, UNKNOWN_PAID, PAID, PAID];
const ALL_PAID = WORDS.map(() => PAID);

interface Row {
  fault: string;
  cells: Cell[];
  timeout?: string;
  /** `false` where the payments are made by a process of its own. */
  start?: boolean;
  strike(world: World, pay: () => Promise<unknown>): Promise<unknown>;
}

function onFirstCalls(world: World, fault: Fault) {
  for (const word of WORDS) world.bank.faults.next(postTo(word), fault);
}

const once =
  (fault: Fault): Row['strike'] =>
  (world, pay) => (onFirstCalls(world, fault), pay());
const never = () => new Promise<never>(() => {});
const allArrived = (world: World) => until('every call', () => posts(world).length === ALL);

async function recoverPastDeadline(world: World) {
  await world.replica();
  await world.pass(35 * SECOND);
}

const ROWS: Row[] = [
  { fault: 'refused', cells: WORDS.map(() => FAILED), strike: once(answers(422)) },
  { fault: '429', cells: ALL_PAID, strike: once(answers(429)) },
  {
    fault: 'connection refused',
    cells: ALL_PAID,
    async strike(world, pay) {
      await world.bank.down();
      await pay();
      await passBackoffs(world, 2);
      expect((await effects(world)).filter(({ reason }) => reason === 'unreachable')).not.toEqual(
        [],
      );
      await world.bank.up();
    },
  },
  { fault: 'timeout before acting', timeout: '2s', cells: NEVER_ACTED, strike: once(never) },
  { fault: 'acts and the answer is lost', cells: ACTED_UNHEARD, strike: once(losesAnswer) },
  {
    fault: 'acts and answers 502',
    cells: ACTED_UNHEARD,
    strike: once((act) => (act(), { status: 502, body: 'Bad Gateway' })),
  },
  {
    fault: 'acts after our timeout',
    timeout: '2s',
    cells: ACTED_UNHEARD,
    async strike(world, pay) {
      const acts: (() => unknown)[] = [];
      onFirstCalls(world, (act) => (acts.push(act), never()));
      await pay();
      await world.settle();
      await passBackoffs(world);
      expect(acts).toHaveLength(ALL);
      for (const act of acts) act();
    },
  },
  {
    fault: 'acts and answers nonsense',
    cells: ACTED_UNHEARD,
    strike: once((act) => (act(), { status: 200, body: '<html>Welcome' })),
  },
  {
    fault: 'answers nonsense without acting',
    cells: NEVER_ACTED,
    strike: once(() => ({ status: 200, body: '<html>Welcome' })),
  },
  {
    fault: 'lookup down',
    cells: [PAID, UNKNOWN_PAID, UNKNOWN_PAID, UNKNOWN_PAID, PAID],
    strike(world, pay) {
      world.bank.faults.always(isGet, answers(503));
      return once(losesAnswer)(world, pay);
    },
  },
  {
    fault: 'killed before the call',
    start: false,
    cells: NEVER_ACTED,
    async strike(world, pay) {
      const child = await world.spawn();
      const commits = await holdCommitsOfSent(world);
      await pay();
      await commits.blocks(ALL);
      await child.kill();
      await commits.release();
      await untilEffects(world, 'sent', ALL);
      expect(posts(world)).toEqual([]);
      await recoverPastDeadline(world);
    },
  },
  {
    fault: 'killed during the call',
    start: false,
    cells: ACTED_UNHEARD,
    async strike(world, pay) {
      const child = await world.spawn();
      await once((act) => (act(), never()))(world, pay);
      await allArrived(world);
      await child.kill();
      await recoverPastDeadline(world);
    },
  },
  {
    fault: 'killed after the call',
    start: false,
    cells: ACTED_UNHEARD,
    async strike(world, pay) {
      const child = await world.spawn();
      const bank = gate();
      await once(async (act) => (await bank.pass(), act()))(world, pay);
      await allArrived(world);
      const recording = await holdLocks(world, 'SELECT FROM onceward.commands FOR UPDATE');
      bank.open();
      await recording.blocks(ALL);
      await child.kill();
      await recording.release();
      await recoverPastDeadline(world);
    },
  },
  {
    fault: 'a stale worker finishes late',
    start: false,
    cells: ALL_PAID,
    async strike(world, pay) {
      const child = await world.spawn();
      const bank = gate();
      await once(async (act) => (await bank.pass(), act()))(world, pay);
      await allArrived(world);
      await freeze(world, child);
      await recoverPastDeadline(world);
      await passBackoffs(world);
      await world.pass(SETTLE);
      await untilEffects(world, 'failed', 1);

      bank.open();
      child.signal('SIGCONT');
      await until('every late answer', async () => {
        const answered = await world.evidence('type=effect.answered');
        return answered.filter(({ data }: { data: { late: boolean } }) => data.late).length === ALL;
      });
      await child.kill('SIGTERM');
    },
  },
];

test.each(ROWS)('each shield holds: $fault', async ({ cells, strike, timeout, start }) => {
  const world = await startShielded({ timeout, start });
  const people = WORDS.map(() => world.person());

  await strike(world, () => Promise.all(WORDS.map((word, i) => people[i].send(`${word} ${word}`))));
  await world.settle();
  await passBackoffs(world);
  await world.pass(SETTLE);
  await world.pass(SETTLE);

  const ledger = await effects(world);
  const found = WORDS.map(async (word, i) => {
    const payee = word.toUpperCase();
    const { command_id } = ledger.find(({ request }) => request.body.to === payee);
    const { state } = await world.command(command_id);
    return { word, state, paid: world.bank.paidTo(payee).length, told: lastTold(people[i]) };
  });
  expect(await Promise.all(found)).toEqual(
    cells.map(([state, paid], i) => ({
      word: WORDS[i],
      state,
      paid,
      told: expect.stringMatching(TOLD[state]),
    })),
  );
});
