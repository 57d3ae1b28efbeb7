import { threadId } from 'node:worker_threads';

export class RefusedError extends Error {}

export function work(what: 'answer' | 'refuse' | 'fail' | 'spin' | 'hoard'): number {
  if (what === 'refuse') throw new RefusedError('Not this one.');
  if (what === 'fail') throw new TypeError('A bug.');
  const hoard: number[][] = [];
  while (what !== 'answer') if (what === 'hoard') hoard.push(new Array<number>(10_000).fill(1));
  return threadId;
}
