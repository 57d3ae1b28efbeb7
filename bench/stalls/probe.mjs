// Preloaded into a server. It appends to STALLS_FILE how long each turn of the event loop worked.
import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';

const SCHEDULER = '/proc/thread-self/schedstat';

/** On Linux the main thread's own processor time, which a busy machine does not inflate. */
const now = existsSync(SCHEDULER)
  ? () => parseInt(readFileSync(SCHEDULER, 'latin1'), 10) / 1e6
  : () => performance.now();

let last = now();
function note() {
  const held = now() - last;
  last += held;
  if (held >= 5) appendFileSync(process.env.STALLS_FILE, `${Math.round(held)}\n`);
}
if (isMainThread) setInterval(note, 2).unref();
