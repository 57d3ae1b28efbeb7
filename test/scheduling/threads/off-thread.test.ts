import { expect, test } from '@jest/globals';
import { offThread, TooMuchWorkError } from '../../../src/scheduling/threads/off-thread.ts';
import { RefusedError, work } from './work.ts';

const MODULE = new URL('./work.ts', import.meta.url).href;
const LIMITS = { seconds: 50, megabytes: 64, rethrows: RefusedError };
const run = offThread(MODULE, work, LIMITS);

test('work runs on another thread, which is kept through errors', async () => {
  const thread = await run('acme', 'answer');
  expect(thread).not.toBe(work('answer'));
  await expect(run('acme', 'refuse')).rejects.toStrictEqual(new RefusedError('Not this one.'));
  await expect(run('acme', 'fail')).rejects.toStrictEqual(new Error('A bug.'));
  expect(await run('acme', 'answer')).toBe(thread);
});

test('work that passes a limit is ended, and the next runs', async () => {
  const brief = offThread(MODULE, work, { ...LIMITS, seconds: 0.1 });
  await expect(brief('acme', 'spin')).rejects.toThrow(TooMuchWorkError);
  await expect(run('acme', 'hoard')).rejects.toThrow('more than 64 MB');
  expect(await run('acme', 'answer')).toBeGreaterThan(0);
});
