// Once a statement has failed, PostgreSQL refuses the rest of its transaction with an error that names no
// cause. That refusal may be the first to be noticed, or the only one that is not caught.
import pg from 'pg';

const causes = new WeakMap<pg.Client, Error>();

function isAborted(error: unknown): boolean {
  return error instanceof pg.DatabaseError && error.code === '25P02';
}

/** It listens to the connection, so it hears of every statement, whoever sent it. */
export function noteAbortCauses(client: pg.Client): void {
  client.connection.on('errorMessage', (error: Error) => {
    if (!isAborted(error)) causes.set(client, error);
  });
}

/** In place of "current transaction is aborted", the error that aborted it. Any other stays as it is. */
export function abortCause<Thrown>(client: pg.Client, error: Thrown): Thrown | Error {
  return isAborted(error) ? (causes.get(client) ?? error) : error;
}
