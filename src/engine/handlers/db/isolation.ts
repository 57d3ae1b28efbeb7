// Keeps a handler's writes and settings behind a savepoint, so that they can be kept or undone whole.
import type pg from 'pg';
import { abortCause } from '../../../store/abort-cause.ts';
import { classify, isContention } from '../../../store/sql.ts';
import type { Transaction } from '../../../store/transaction.ts';
import type { HandlerDb } from '../../handler-api.ts';
import { inTime } from '../time-limit.ts';
import { ForgottenAwaitError } from './awaits.ts';
import { lend } from './lend.ts';
import { Session } from './session.ts';
import { CHECK, endsTransaction, keeping, opening, undoing } from './transaction-control.ts';

/** How many handlers' writes each transaction has kept. */
const keptIn = new WeakMap<Transaction, number>();

export interface Terms<T> {
  readonly readOnly: boolean;
  /** Work that it leaves behind is stopped, with a warning, and does not fail it. */
  readonly mayLeaveWork?: boolean | undefined;
  readonly limitMs: number;
  /** Whether a handler that returned this has its writes kept. */
  readonly keeps: (value: T) => boolean;
  /** Gets the mistakes that do not fail the handler. */
  readonly warn: (error: unknown) => void;
  /** Is told, besides, when something that the handler started goes on after its end. */
  readonly onLate?: () => void;
}

export type Ending<T> = { readonly value: T } | { readonly error: unknown };

type Run<T> = (db: HandlerDb) => T | Promise<T>;

function vet(text: string): void {
  if (endsTransaction(text))
    throw new Error('Onceward commits the transaction; a handler must not');
}

/** A lock that was waited for until `lock_timeout` is a hang, and no race to run again. */
function isRace(error: unknown): boolean {
  return isContention(error) && (error as pg.DatabaseError).routine !== 'ProcessInterrupts';
}

async function runWhole<T>(session: Session, terms: Terms<T>, run: Run<T>): Promise<T> {
  const { keeps, warn, mayLeaveWork } = terms;
  const { value, leftQueries } = await lend(session, run);
  const mistake = session.awaits.mistake();
  if (mistake && keeps(value) && !mayLeaveWork) throw mistake;
  if (mistake) warn(mistake);
  else if (leftQueries) warn(new ForgottenAwaitError('the handler returned before its query did'));
  return value;
}

/** Throws only what should repeat the turn: a deadlock, or a lost connection. */
export async function isolate<T>(
  tx: Transaction,
  terms: Terms<T>,
  run: Run<T>,
): Promise<Ending<T>> {
  const { readOnly, limitMs, keeps, warn, onLate } = terms;
  const { client, assumptions } = tx;
  const kept = keptIn.get(tx) ?? 0;
  const session = new Session(client, {
    opening: opening(client, kept, readOnly),
    vet,
    tooLate: "The handler's turn is over; await every query",
    onLate(error) {
      warn(error);
      onLate?.();
    },
  });

  let ending: Ending<T>;
  try {
    const value = await inTime(limitMs, () => runWhole(session, terms, run));
    const isInDoubt = session.errors.length > 0 || assumptions.waits;
    if (isInDoubt && session.hasSent && keeps(value))
      await inTime(limitMs, () => session.sendOurs(readOnly ? 'SELECT' : CHECK));
    ending = { value };
  } catch (error) {
    // The handler may have swallowed the error that matters.
    ending = { error: abortCause(client, error) };
    session.end();
    await session.cancel();
  }

  const race = session.errors.find(isRace) as Error | undefined;
  if (race) throw race;
  if (!session.hasSent) return ending;
  if ('value' in ending && keeps(ending.value) && !readOnly) {
    assumptions.send(keeping(client, kept, limitMs));
    keptIn.set(tx, kept + 1);
  } else if (session.errors.length === 0) {
    assumptions.send(undoing(kept));
  } else {
    // The connection may be lost, which is no failure of the handler's.
    await client.query(undoing(kept)).catch(classify);
  }
  return ending;
}
