import { openBooks } from './books.ts';
import { checkClaims } from './claims.ts';
import { notOnLedger } from './ledger.ts';
import type { Observations, Span } from './observations.ts';
import { missingFrom, type Tables } from './tables.ts';
import { headlineOf } from './wording.ts';

/** What the world has seen, and the database lacks. */
export interface Losses {
  /** That a replica acknowledged. */
  readonly messages: number;
  /** That their senders were shown, in no attempt that is still on record. */
  readonly commands: number;
  /** That the bank made. */
  readonly payments: number;
}

export function countLosses(seen: Observations, tables: Tables): Losses {
  const stored = new Set(tables.commands.map(({ id }) => id));
  const shown = seen.commands.filter(({ replies }) => replies.length > 0);
  return {
    messages: missingFrom(tables.inbox, seen.acknowledged).length,
    commands: shown.filter(
      ({ replies }) => !replies.some(({ text }) => stored.has(headlineOf(text)?.id ?? '')),
    ).length,
    payments: notOnLedger(tables.ledger, seen.payments).length,
  };
}

/** A failure that is forgotten is tried afresh when its Confirm comes again, and may then be paid. */
export function countPaidAfterFailing(seen: Observations, tables: Tables, lostTime: Span): number {
  const books = openBooks(seen, tables);
  return seen.commands.filter((command) => {
    const falseReplies = (excused?: Span): number =>
      [...checkClaims(command, books(command) ?? [], excused)].length;
    return falseReplies() > falseReplies(lostTime);
  }).length;
}
