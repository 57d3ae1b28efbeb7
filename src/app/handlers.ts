import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { shapeOf, type Handlers } from '../engine/handler.ts';
import type { HandlerShape } from '../registry/rules.ts';
import type { Database } from '../store/database.ts';
import { ExplainedError } from '../store/explained-error.ts';

function isHandler(value: unknown): boolean {
  const { run, prepare, call } = (value ?? {}) as Partial<Record<string, unknown>>;
  return typeof run === 'function'
    ? !prepare && !call
    : typeof prepare === 'function' && typeof call === 'function';
}

export async function loadHandlers(path: string | undefined): Promise<Handlers> {
  if (path === undefined) return { handlers: {} };
  const wrong = (what: string): ExplainedError =>
    new ExplainedError(`ONCEWARD_HANDLERS: ${path} ${what}`);
  const module = (await import(pathToFileURL(resolve(path)).href).catch((error: unknown) => {
    throw wrong(`cannot be loaded: ${String(error)}`);
  })) as { default?: Partial<Handlers> };

  if (!module.default?.handlers)
    throw wrong('has no handlers; export default defineHandlers({ handlers: { … } })');
  for (const [name, handler] of Object.entries(module.default.handlers)) {
    if (!isHandler(handler))
      throw wrong(`has ${name}, which needs either run, or prepare and call`);
  }
  return module.default as Handlers;
}

export function shapesOf({ handlers }: Handlers): (name: string) => HandlerShape {
  return (name) => shapeOf(Object.hasOwn(handlers, name) ? handlers[name] : undefined);
}

/** In one transaction and under a lock, so that replicas may all start at once. */
export async function setUp(db: Database, module: Handlers): Promise<void> {
  await db.transaction(async (tx) => {
    await tx.lock('setup');
    await module.setup?.({
      query: async <Row>(text: string, values: readonly unknown[] = []) =>
        (await tx.client.query(text, [...values])).rows as Row[],
    });
  });
}
