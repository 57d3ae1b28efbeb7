// Judges a run by what people sent and received, the bank's payments and the app's tables.
// Each problem begins with its kind, such as `duplicate:`.
import { openBooks } from './books.ts';
import { checkClaims, checkRefusals } from './claims.ts';
import { checkEffects, checkIdentity, checkOutcome } from './commands.ts';
import { checkLedger, notOnLedger } from './ledger.ts';
import { checkNotifications } from './notifications.ts';
import type { Observations, Span } from './observations.ts';
import { wasEverTrue } from './pending.ts';
import { checkShop } from './shop.ts';
import { missingFrom, type Tables } from './tables.ts';

export function* check(seen: Observations, tables: Tables): Generator<string> {
  const books = openBooks(seen, tables);
  for (const command of seen.commands) {
    const effects = books(command);
    if (effects) yield* checkEffects(command, effects);
    if (effects) yield* checkClaims(command, effects);
    yield* checkIdentity(command);
    yield* checkOutcome(command, effects);
  }
  yield* checkRefusals(seen);
  yield* checkShop(tables, seen.commands);
  yield* checkLedger(tables.ledger, seen);
  yield* checkNotifications(seen, books);
  for (const { reference } of notOnLedger(tables.ledger, seen.payments))
    yield `untrue: the bank made ${reference}, which is not on the ledger`;
  const handled = tables.inbox.filter((row) => row.was_handled);
  for (const id of missingFrom(handled, seen.acknowledged))
    yield `lost: the message ${id} was acknowledged and never handled`;
}

/** What must hold even though commits were lost, and with them messages, replies and callbacks. */
export function* checkAfterRestore(
  seen: Observations,
  tables: Tables,
  lostTime: Span,
): Generator<string> {
  const books = openBooks(seen, tables);
  for (const command of seen.commands) {
    const effects = books(command) ?? [];
    yield* checkEffects(command, effects);
    yield* checkClaims(command, effects, lostTime);
  }
  yield* checkLedger(tables.ledger, seen, wasEverTrue);
}
