// The SQL that goes around a handler, and the SQL that it may not send.
import { randomBytes } from 'node:crypto';
import type pg from 'pg';
import { inOperatorsZone, restoringSettings } from '../../../store/connection/settings.ts';

const ENDS_TRANSACTION =
  /(^|;)\s*(begin|(start|prepare)\s+transaction|commit|end|abort|rollback)(\s+(work|transaction))?(\s+and(\s+no)?\s+chain)?\s*(;|$)/i;
const COMMENTS_AND_QUOTES =
  /--.*|\/\*[^]*?\*\/|\be'(?:\\[^]|[^'\\])*'|'[^']*'|"[^"]*"|(\$(?:[a-z_]\w*)?\$)[^]*?\1/gi;

const DEFINES = /(^|;)\s*(create(?!\s+temp)|alter|drop|grant|revoke|comment|do)\b/i;

/** No handler can name it, so none can release it and leave read-only mode. */
export const SAVEPOINT = `onceward_${randomBytes(4).toString('hex')}`;

export function endsTransaction(text: string): boolean {
  return ENDS_TRANSACTION.test(text.replace(COMMENTS_AND_QUOTES, ' '));
}

/** Whether it makes or changes tables and the like, which takes their owner. */
export function changesSchema(text: string): boolean {
  return DEFINES.test(text.replace(COMMENTS_AND_QUOTES, ' '));
}

export const CHECK = 'SET CONSTRAINTS ALL IMMEDIATE';

/** Deferred constraints are checked first, while the handler's role and settings still hold. */
export function checkingAndRestoring(client: pg.Client): string {
  return `${CHECK}; ${restoringSettings(client)}`;
}

/** `CHECK` lasts for the transaction, and no command puts constraints back as they were declared. */
const DEFER_AGAIN = `DO $$ DECLARE name text; BEGIN
  FOR name IN SELECT DISTINCT format('%s.%I', connamespace::regnamespace, conname)
              FROM pg_constraint WHERE condeferred LOOP
    BEGIN EXECUTE format('SET CONSTRAINTS %s DEFERRED', name);
    EXCEPTION WHEN wrong_object_type OR insufficient_privilege OR undefined_object THEN NULL; END;
  END LOOP; END $$`;

/**
 * `kept` counts the handlers whose writes the transaction has kept. If the check of one has failed,
 * its savepoint is still there, and a later handler's rollback must not take that for its own.
 */
function nameOf(kept: number): string {
  return `${SAVEPOINT}_${kept}`;
}

export function opening(client: pg.Client, kept: number, readOnly: boolean): string {
  const savepoint = [`SAVEPOINT ${nameOf(kept)}`, ...inOperatorsZone(client)].join('; ');
  // Within a savepoint, PostgreSQL refuses to go back to read-write.
  if (readOnly) return `${savepoint}; SET LOCAL transaction_read_only = on`;
  return kept === 0 ? savepoint : `${savepoint}; ${DEFER_AGAIN}`;
}

/** Nobody waits for this, so a deferred trigger that hangs is ended by the server. */
export function keeping(client: pg.Client, kept: number, limitMs: number): string {
  return `SET LOCAL statement_timeout = ${limitMs}; ${checkingAndRestoring(client)}; RELEASE ${nameOf(kept)}`;
}

/** It undoes settings too. */
export function undoing(kept: number): string {
  return `ROLLBACK TO ${nameOf(kept)}; RELEASE ${nameOf(kept)}`;
}
