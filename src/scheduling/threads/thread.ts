// What a worker thread runs: one task after another, each a call of an exported function.
import { parentPort } from 'node:worker_threads';

export interface Task {
  readonly moduleUrl: string;
  readonly name: string;
  readonly args: readonly unknown[];
}

export type Outcome =
  | { readonly result: unknown }
  | { readonly classes: readonly string[]; readonly message: string; readonly stack?: string };

function classesOf(value: object): string[] {
  const parent = Object.getPrototypeOf(value) as object | null;
  return parent ? [parent.constructor.name, ...classesOf(parent)] : [];
}

async function perform({ moduleUrl, name, args }: Task): Promise<Outcome> {
  try {
    const exported = (await import(moduleUrl)) as Record<string, (...args: unknown[]) => unknown>;
    const work = exported[name];
    if (!work) throw new Error(`${moduleUrl} does not export ${name}`);
    return { result: await work(...args) };
  } catch (thrown) {
    const error = thrown instanceof Error ? thrown : new Error(String(thrown));
    return { classes: classesOf(error), message: error.message, stack: error.stack };
  }
}

parentPort?.on('message', (task: Task) => {
  void perform(task).then((outcome) => parentPort?.postMessage(outcome));
});
