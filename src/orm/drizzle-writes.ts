// Drizzle's builders are lazy: a write that is never awaited is never sent. So each is counted when
// it is built, and again when it is first run or turned into SQL, as for a WITH clause.
import type { Scope } from '../engine/handlers/db/scope.ts';
import { after } from './after.ts';

export function countWrites(orm: object, scope: Scope): void {
  const expect = (name: string) => (write: object) => {
    let isUsed = false;
    scope.countLazy(`Drizzle's ${name}`, 1);
    after(write, ['getSQL', 'execute'], () => {
      if (!isUsed) scope.countLazy(`Drizzle's ${name}`, -1);
      isUsed = true;
    });
  };
  after(orm, ['insert'], (builder: object) =>
    after(builder, ['values', 'select'], expect('insert')),
  );
  after(orm, ['update'], (builder: object) => after(builder, ['set'], expect('update')));
  after(orm, ['delete'], expect('delete'));
  after(orm, ['execute'], expect('execute'));
  after(orm, ['with'], (withClause: object) => countWrites(withClause, scope));
}
