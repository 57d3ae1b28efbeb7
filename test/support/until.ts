import { setTimeout as sleep } from 'node:timers/promises';

/** Waits for something that another process or a worker brings about. */
export async function until<T>(what: string, probe: () => T | Promise<T>, seconds = 30) {
  const deadline = Date.now() + seconds * 1000;
  for (;;) {
    const found = await probe();
    if (found) return found;
    if (Date.now() > deadline) throw new Error(`Waited ${seconds} s for ${what}`);
    await sleep(15);
  }
}

/** A point that a test holds something at: `reached` once it is there, and on after `open()`. */
export function gate() {
  let open = () => {};
  let arrive = () => {};
  const opened = new Promise<void>((resolve) => (open = resolve));
  const reached = new Promise<void>((resolve) => (arrive = resolve));
  return { reached, open, pass: () => (arrive(), opened) };
}
