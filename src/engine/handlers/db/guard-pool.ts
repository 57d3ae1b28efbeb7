import { currentScope, followHandlers } from './scope.ts';

type Method = (...args: never[]) => unknown;

/**
 * Makes the app's ordinary `pg` pool throw when a handler uses it, directly or through an ORM. Such
 * a write would be outside the command's transaction, and could happen twice. Returns the pool.
 */
export function guardPool<Pool extends { connect: Method; query: Method }>(pool: Pool): Pool {
  followHandlers();
  const guarded = (method: Method): Method =>
    function (this: unknown, ...args): unknown {
      if (!currentScope()?.isLive) return method.apply(this, args);
      const error = new Error(
        "A handler used the app's own pool, which is outside the command's transaction. Use the handler's db, or an ORM client made from it",
      );
      const callback = (args as unknown[]).at(-1);
      if (typeof callback !== 'function') return Promise.reject(error);
      process.nextTick(callback, error);
      return undefined;
    };
  return Object.assign(pool, { connect: guarded(pool.connect), query: guarded(pool.query) });
}
