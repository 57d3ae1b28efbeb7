// Drizzle's builders are lazy: a write that is never awaited is never sent. So each is counted when
// it is built, and again when it is first run or turned into SQL, as for a WITH clause.
import type { Scope } from '../engine/handlers/db/scope.ts';

type Methods = Record<string, ((...args: unknown[]) => object) | undefined>;

/** Calls `observe` with the result of each of these methods that the object has. */
function after(object: object, names: readonly string[], observe: (result: object) => void): void {
  const methods = object as Methods;
  for (const name of names) {
    const method = methods[name];
    if (!method) continue;
    methods[name] = (...args) => {
      const result = method.apply(object, args);
      observe(result);
      return result;
    };
  }
}

export function countWrites(orm: object, scope: Scope): void {
  const expect = (name: string) => (write: object) => {
    let isUsed = false;
    scope.countLazy(`Drizzle's ${name}`, 1);
    after(write, ['getSQL', 'execute'], () => {
      if (!isUsed) scope.countLazy(`Drizzle's ${name}`, -1);
      isUsed = true;
    });
  };
  after(orm, ['insert'], (builder) => after(builder, ['values', 'select'], expect('insert')));
  after(orm, ['update'], (builder) => after(builder, ['set'], expect('update')));
  after(orm, ['delete'], expect('delete'));
  after(orm, ['execute'], expect('execute'));
  after(orm, ['with'], (withClause) => countWrites(withClause, scope));
}
