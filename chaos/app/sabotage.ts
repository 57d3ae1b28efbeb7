// `--sabotage` loads this into each replica. It replaces the engine's `admit` with one that forgets
// a key once its command has an outcome. The checker must then find duplicates.
import { register, type LoadHook, type ResolveHook } from 'node:module';
import { isMainThread } from 'node:worker_threads';

const BROKEN_ADMIT = `export const admit = (_, original) => original?.ttl_expires_at === null ? 'duplicate_replayed' : 'first_seen';`;

let replacedUrl: string | undefined;

/** The module to replace is the one that this file imports, so the type checker verifies its path. */
export const resolve: ResolveHook = async (specifier, context, next) => {
  const resolved = await next(specifier, context);
  if (context.parentURL === import.meta.url) replacedUrl = resolved.url;
  return resolved;
};

export const load: LoadHook = (url, context, next) =>
  url === replacedUrl
    ? { format: 'module', source: BROKEN_ADMIT, shortCircuit: true }
    : next(url, context);

// Node loads this file a second time, on the thread that runs the hooks.
if (isMainThread) {
  register(import.meta.url);
  await import('../../dist/protocol/admission.js');
}
