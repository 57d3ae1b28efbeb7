// Runs the handlers' `setup`. PostgreSQL refuses even `CREATE TABLE IF NOT EXISTS` to a role that may
// not create the table, so such a role leaves out the statements that `onceward migrate` has run for it.
import { hash } from 'node:crypto';
import type { Handlers } from '../engine/handler-api.ts';
import { lend } from '../engine/handlers/db/lend.ts';
import { Session } from '../engine/handlers/db/session.ts';
import { changesSchema, checkingAndRestoring } from '../engine/handlers/db/transaction-control.ts';
import { inOperatorsZone } from '../store/connection/settings.ts';
import type { Database } from '../store/database.ts';
import { ExplainedError } from '../store/explained-error.ts';
import { migrateAdvice, roleOf, usesOthersTables } from '../store/rights.ts';
import { isForbidden } from '../store/sql.ts';
import type { Transaction } from '../store/transaction.ts';

const digestOf = (text: string): string => hash('sha256', text);

async function runSetup(
  tx: Transaction,
  module: Handlers,
  skips: (text: string) => boolean,
): Promise<void> {
  // So that replicas may all start at once.
  await tx.lock('setup');
  const session = new Session(tx.client, {
    opening: inOperatorsZone(tx.client).join('; '),
    skips,
    tooLate:
      'The setup is over, so its db is closed. In a handler, use the db that the handler is given',
    onLate: (error) => process.emitWarning(String(error)),
  });
  await lend(session, (handlerDb) => module.setup?.(handlerDb));
  const mistake = session.awaits.mistake();
  if (mistake) throw new ExplainedError(`The handlers' setup failed. ${mistake.message}`);
  if (session.hasSent) await tx.client.query(checkingAndRestoring(tx.client));
}

/** As a replica starts, in one transaction. */
export async function setUp(db: Database, module: Handlers): Promise<void> {
  if (!module.setup) return;
  const rows = (await usesOthersTables(db))
    ? await db.query<{ digest: string }>('SELECT digest FROM onceward.setup_statements')
    : [];
  const done = new Set(rows.map(({ digest }) => digest));
  try {
    await db.transaction((tx) => runSetup(tx, module, (text) => done.has(digestOf(text))));
  } catch (error) {
    if (!isForbidden(error)) throw error;
    const role = await roleOf(db);
    throw new ExplainedError(
      `The role ${role} may not run the handlers' setup: ${error.message}. ${migrateAdvice(role, " --schema <your tables' schema>")}`,
    );
  }
}

/** For `onceward migrate`: runs all of it, and notes what other roles are to leave out. */
export async function setUpAsOwner(tx: Transaction, module: Handlers): Promise<void> {
  const digests: string[] = [];
  await runSetup(tx, module, (text) => {
    if (changesSchema(text)) digests.push(digestOf(text));
    return false;
  });
  await tx.query(
    'INSERT INTO onceward.setup_statements SELECT unnest($1::text[]) ON CONFLICT DO NOTHING',
    [digests],
  );
}
