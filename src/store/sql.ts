import { hash } from 'node:crypto';
import pg from 'pg';
import { abortCause } from './abort-cause.ts';
import { factsOf } from './connection/settings.ts';
import { queryOf } from './known-columns.ts';

/** Runs one of our own statements, prepared. Its text must come from a fixed set. */
export interface Sql {
  query<Row>(text: string, values?: readonly unknown[]): Promise<Row[]>;
  /**
   * The same, for a SELECT whose values are all of type text. A shared transaction runs one of these
   * for all its members at once, and can run no other statement.
   */
  read<Row>(text: string, values: readonly string[]): Promise<Row[]>;
}

const names = new Map<string, string>();

/** Statements that are issued before the next wait leave together, and so cost one round trip. */
export function corkUntilNextTick({ connection: { stream } }: pg.Client): void {
  if (stream.writableCorked) return;
  stream.cork();
  process.nextTick(() => stream.uncork());
}

export function runPrepared<Row>(
  client: pg.Client,
  text: string,
  values: readonly unknown[] = [],
): Promise<Row[]> {
  let name = names.get(text);
  if (!name) names.set(text, (name = `onceward_${lockId(text).replace('-', 'n')}`));
  corkUntilNextTick(client);
  return new Promise((resolve, reject) => {
    const keptAs = factsOf(client).isPooled ? undefined : name;
    client.query(
      queryOf(client, keptAs, text, values, (error, rows) =>
        error ? reject(classified(abortCause(client, error))) : resolve(rows as Row[]),
      ),
    );
  });
}

/**
 * Sends COMMIT behind the statements that are under way, and throws their error before its own. It
 * waits for the COMMIT's answer either way: a pooler may mislay what is sent between two transactions.
 */
export async function commitAfter(
  client: pg.Client,
  underWay: Promise<unknown> | undefined,
): Promise<void> {
  const [before, commit] = await Promise.allSettled([underWay, client.query('COMMIT')]);
  if (before.status === 'rejected') throw before.reason;
  if (commit.status === 'rejected') classify(commit.reason);
  // PostgreSQL answers the COMMIT of a transaction that has failed with ROLLBACK, not an error.
  if (commit.value.command !== 'COMMIT')
    throw new Error('The transaction had failed, and was rolled back');
}

/** A name as the 64-bit number that PostgreSQL's advisory locks take. */
export function lockId(name: string): string {
  return String(hash('sha256', name, 'buffer').readBigInt64BE() >> 1n);
}

/**
 * Whether the transaction lost a race (a deadlock, a serialization failure or a lock timeout) and
 * can be retried.
 */
export function isContention(error: unknown): boolean {
  if (!(error instanceof pg.DatabaseError)) return false;
  // The webhook makes an actor for a new number under no lock, and not every key is taken under one.
  const isSecond =
    error.code === '23505' &&
    error.schema === 'onceward' &&
    (error.table === 'actors' || error.constraint === 'commands_one_key_holder');
  return isSecond || ['40001', '40P01', '55P03'].includes(error.code ?? '');
}

/** For a race that we find ourselves. Thrown, it repeats the transaction as PostgreSQL's own would. */
export function lostRace(message: string): Error {
  return Object.assign(new pg.DatabaseError(message, 0, 'error'), { code: '40001' });
}

/** The database could not be reached, or the connection to it was lost. */
export class DatabaseDownError extends Error {
  constructor(cause: unknown, what = 'cannot be reached') {
    const { message, code } = cause as NodeJS.ErrnoException;
    super(`The database ${what}: ${message || String(code)}`, { cause });
  }
}

/** As good as down: it is a standby, or a primary that has been demoted. */
export class DatabaseReadOnlyError extends DatabaseDownError {
  constructor(cause: unknown) {
    super(cause, 'takes no writes');
  }
}

/** Whether the role lacks a right that a statement needs. */
export function isForbidden(error: unknown): error is Error {
  return error instanceof pg.DatabaseError && error.code === '42501';
}

function classified(error: unknown): Error {
  if (error instanceof pg.DatabaseError && error.code === '25006')
    return new DatabaseReadOnlyError(error);
  const refused =
    error instanceof pg.DatabaseError && !/^(08|53300|57P|25P03)/.test(error.code ?? '');
  return refused ? error : new DatabaseDownError(error);
}

/** Rethrows what `pg` threw, telling a statement that was refused from a database that is gone. */
export function classify(error: unknown): never {
  throw classified(error);
}

/**
 * Takes a named lock until the transaction ends, unless another holds it. It is a statement of its
 * own, so that the next read sees all that the last holder wrote.
 */
export async function tryLock(sql: Sql, name: string): Promise<boolean> {
  const text = 'SELECT pg_try_advisory_xact_lock($1::text::bigint) AS taken';
  return (await sql.read<{ taken: boolean }>(text, [lockId(name)]))[0]?.taken === true;
}
