// Lends our connection to other people's code, as its `db`, and takes it back.
import type { HandlerDb } from '../../handler-api.ts';
import { Level } from './nesting.ts';
import { placesIfFollowed, SCOPE, type Answer, type Scope } from './scope.ts';
import type { Session } from './session.ts';

function rowsChanged(answer: Answer | Answer[]): number {
  // Text with several statements has an answer for each.
  return [answer]
    .flat()
    .filter(({ command }) => ['INSERT', 'UPDATE', 'DELETE', 'MERGE'].includes(command))
    .reduce((sum, { rowCount }) => sum + (rowCount ?? 0), 0);
}

/** Its functions may be taken off it. */
function dbOf(scope: Scope): HandlerDb & { readonly [SCOPE]: Scope } {
  return {
    [SCOPE]: scope,
    query: <Row>(text: string, values?: readonly unknown[]) =>
      scope.watch(async () => (await scope.send({ text, values })).rows as Row[]),
    execute: (text, values) =>
      scope.watch(async () => rowsChanged(await scope.send({ text, values }))),
  };
}

export interface Returned<T> {
  readonly value: T;
  /** It left queries running that no code waits for. They have finished since. */
  readonly leftQueries: boolean;
}

/** Resolves once `run` has returned and all that it sent has been answered. */
export async function lend<T>(
  session: Session,
  run: (db: HandlerDb) => T | Promise<T>,
): Promise<Returned<T>> {
  const scope = new Level(session);
  const places = placesIfFollowed();
  let value: T;
  try {
    const db = dbOf(scope);
    value = await (places ? places.run({ scope, awaitsBegin: false }, run, db) : run(db));
  } catch (error) {
    session.awaits.threw();
    throw error;
  } finally {
    session.end();
  }
  const leftQueries = await session.awaits.returned();
  if (scope.hasOpenChild) session.awaits.note('the handler returned within a nested transaction');
  await session.answered();
  return { value, leftQueries };
}
