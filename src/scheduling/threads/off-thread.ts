// Runs long, pure work on a worker thread, so that it holds up no request.
import { Worker } from 'node:worker_threads';
import { FairSemaphore } from '../fair-semaphore.ts';
import type { Outcome, Task } from './thread.ts';

export interface ThreadOptions {
  readonly seconds: number;
  /** The size of the thread's heap. Buffers lie outside it, so the work must bound those itself. */
  readonly megabytes: number;
  /** Work that others wait on names a queue of its own, and so never stands behind a long file. */
  readonly queue?: string;
  /** An error of this class keeps its class and its message. Any other arrives as a plain `Error`. */
  readonly rethrows?: new (message: string) => Error;
}

/** The work was ended, since it passed its limit of time or of memory. */
export class TooMuchWorkError extends Error {}

/** For each queue. */
const THREADS = 2;
const IDLE_MS = 30_000;
const ENTRY = new URL(
  import.meta.url.endsWith('.ts') ? './thread-from-source.mjs' : './thread.js',
  import.meta.url,
);

const queues = new Map<string | undefined, FairSemaphore>();
/** Kept for a while, since loading the modules often takes longer than the work. */
const idle = new Map<Worker, { readonly megabytes: number; readonly timer: NodeJS.Timeout }>();

function leaveIdle(thread: Worker): Worker {
  clearTimeout(idle.get(thread)?.timer);
  idle.delete(thread);
  return thread;
}

function takeThread(megabytes: number): Worker {
  for (const [thread, its] of idle) if (its.megabytes === megabytes) return leaveIdle(thread);
  // The process's own flags may preload an app's code, or not be allowed in a thread.
  const thread = new Worker(ENTRY, {
    execArgv: [],
    resourceLimits: { maxOldGenerationSizeMb: megabytes },
  });
  // An error that nobody listens for would end the process.
  return thread.on('error', () => leaveIdle(thread)).on('exit', () => leaveIdle(thread));
}

function keepThread(thread: Worker, megabytes: number): void {
  const [oldest] = idle.keys();
  if (oldest && idle.size >= THREADS) void leaveIdle(oldest).terminate();
  thread.unref();
  const timer = setTimeout(() => void leaveIdle(thread).terminate(), IDLE_MS).unref();
  idle.set(thread, { megabytes, timer });
}

async function run(task: Task, { seconds, megabytes }: ThreadOptions): Promise<Outcome> {
  const thread = takeThread(megabytes);
  let release = (): void => undefined;
  try {
    const outcome = await new Promise<Outcome>((resolve, reject) => {
      const onError = (error: NodeJS.ErrnoException): void =>
        reject(
          error.code === 'ERR_WORKER_OUT_OF_MEMORY'
            ? new TooMuchWorkError(`It needs more than ${megabytes} MB of memory.`)
            : error,
        );
      const timer = setTimeout(
        () => reject(new TooMuchWorkError(`It takes more than ${seconds} seconds.`)),
        seconds * 1000,
      );
      release = () => {
        clearTimeout(timer);
        thread.off('message', resolve).off('error', onError);
      };
      thread.on('message', resolve).on('error', onError).postMessage(task);
    });
    keepThread(thread, megabytes);
    return outcome;
  } catch (error) {
    void thread.terminate();
    throw error;
  } finally {
    release();
  }
}

/**
 * Makes a function that calls `work` on a thread. `work` must be exported under its own name by the
 * module at `moduleUrl`. Tenants take turns at the threads.
 *
 * Arguments and the result are copied, so they must be plain data. Copying does hold the event loop,
 * by about a second for a million objects: pass anything large as bytes or as one string.
 */
export function offThread<Args extends unknown[], Result>(
  moduleUrl: string,
  work: (...args: Args) => Result,
  options: ThreadOptions,
): (tenantId: string, ...args: Args) => Promise<Awaited<Result>> {
  const places = queues.get(options.queue) ?? new FairSemaphore({ quick: THREADS, most: THREADS });
  queues.set(options.queue, places);
  return async (tenantId, ...args): Promise<Awaited<Result>> => {
    const task = { moduleUrl, name: work.name, args };
    const outcome = await places.run(tenantId, () => run(task, options));
    if ('result' in outcome) return outcome.result as Awaited<Result>;
    const { rethrows: Known } = options;
    const { classes, message, stack } = outcome;
    if (Known && classes.includes(Known.name)) throw new Known(message);
    throw Object.assign(new Error(message), { stack });
  };
}
