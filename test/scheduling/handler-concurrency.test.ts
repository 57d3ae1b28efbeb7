import { setImmediate } from 'node:timers/promises';
import { afterEach, beforeEach, expect, jest, test } from '@jest/globals';
import {
  HandlerBusyError,
  HandlerConcurrency,
  type Patience,
} from '../../src/scheduling/handler-concurrency.ts';

beforeEach(() => void jest.useFakeTimers({ doNotFake: ['setImmediate', 'nextTick'] }));
afterEach(() => void jest.useRealTimers());

/** Handlers that run until the test ends them. Each is named `tenant/handler`. */
function start() {
  const concurrency = new HandlerConcurrency();
  const running: { name: string; n: number; end: () => void }[] = [];
  const refused: unknown[] = [];
  let sent = 0;

  async function send(names: string[], patience: Patience = { kind: 'turn' }) {
    for (const name of names) {
      const n = sent++;
      const task = () => new Promise<void>((end) => running.push({ name, n, end }));
      concurrency
        .attempt(name.split('/')[0], patience, (gate) => gate.run(name, task))
        .catch((error) => refused.push(error));
    }
    await setImmediate();
  }

  /** Ends all that run, once they have taken this long. */
  async function endAfter(ms: number) {
    jest.advanceTimersByTime(ms);
    for (const { end } of running.splice(0)) end();
    await setImmediate();
  }

  const count = (prefix: string) => running.filter(({ name }) => name.startsWith(prefix)).length;
  return { send, endAfter, count, running, refused };
}

const times = (count: number, name: string) => Array<string>(count).fill(name);
const several = (tenant: string) => Array.from({ length: 40 }, (_, n) => `${tenant}/h${n % 3}`);

test('a burst is limited before it has shown itself slow, and more so afterwards', async () => {
  const { send, endAfter, count, running } = start();
  await send([...times(40, 'a/report'), 'a/order']);
  expect([count('a/report'), count('a/order')]).toEqual([6, 1]);

  await endAfter(1000);
  expect(running.map(({ n }) => n)).toEqual([6, 7, 8, 9]);

  await endAfter(1);
  expect(count('a/report')).toBe(6);
});

test("several slow handlers leave room for their tenant's quick one", async () => {
  const { send, endAfter, count } = start();
  await send(several('a'));
  expect(count('a/')).toBe(7);

  await endAfter(1000);
  await send(['a/order']);
  expect([count('a/h'), count('a/order')]).toEqual([5, 1]);
});

test('each tenant leaves room for the next', async () => {
  const { send, count } = start();
  await send(['a', 'b', 'c', 'd'].flatMap(several));
  expect(['a/', 'b/', 'c/', 'd/'].map(count)).toEqual([7, 3, 2, 1]);
});

test('a request gives up in time, and keeps no place', async () => {
  const { send, endAfter, count, refused } = start();
  await send(times(10, 'a/report'), { kind: 'request', waitMs: 500 });
  await endAfter(501);
  expect(refused).toEqual(Array(4).fill(expect.any(HandlerBusyError)));

  await send(times(10, 'a/report'));
  expect(count('a/')).toBe(4);
});

test.each([
  ['turn', 94],
  ['effect', 0],
] as const)('of 600 of the kind %s, %d are not let wait', async (kind, expected) => {
  const { send, refused } = start();
  await send(times(600, 'a/report'), { kind });
  expect(refused).toHaveLength(expected);
});
