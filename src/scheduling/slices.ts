// Long work on the main thread gives way to other work every few milliseconds.
import { setImmediate as nextTurn } from 'node:timers/promises';

const SLICE_MS = 10;

/** Await the function that this returns between steps. It waits only once a slice is used up. */
export function slices(): () => Promise<void> {
  let until = performance.now() + SLICE_MS;
  return async () => {
    if (performance.now() < until) return;
    await nextTurn();
    until = performance.now() + SLICE_MS;
  };
}

let lastInLine: Promise<unknown> = Promise.resolve();

/** Callers go on one at a time, each in a turn of the event loop of its own. */
export function ownTurn(): Promise<unknown> {
  return (lastInLine = lastInLine.then(() => nextTurn()));
}
