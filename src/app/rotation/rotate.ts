// Rotates a database to `ONCEWARD_SECRET`. All progress is in the database, so a run that was
// interrupted is simply run again.
import { setTimeout as sleep } from 'node:timers/promises';
import { tenantIds } from '../../access/tenants.ts';
import { attest, type RecordContext } from '../../evidence/records.ts';
import { refreshKeys, storeKeys } from '../../keys/installation.ts';
import { finished, started, toStored, type KeyState } from '../../keys/key-history.ts';
import type { Keyring } from '../../keys/keyring.ts';
import type { Database } from '../../store/database.ts';
import { ExplainedError } from '../../store/explained-error.ts';
import type { Clock } from '../../values/time.ts';
import { PROTECTED_COLUMNS } from './columns.ts';
import { outlastTransactions } from './in-flight.ts';
import { moveColumn } from './move.ts';

const BUSY_ROWS_WAIT_MS = 200;
/** This process serves no metrics. */
const UNCOUNTED = { metrics: { countRecord: () => undefined } };

export interface Rotation {
  readonly db: Database;
  readonly keyring: Keyring;
  readonly clock: Clock;
  /** Finish though some rows were altered. Without the old secret they can never be put right. */
  readonly abandonsAltered: boolean;
  readonly progress: (stage: 'waiting' | 'moving', count: number) => void;
}

export interface AlteredRow {
  readonly table: string;
  readonly key: string;
}

export interface RotationResult {
  /** `unfinished`: only altered rows are left, and the old secret is still accepted. */
  readonly outcome: 'rotated' | 'unfinished' | 'not_needed';
  readonly moved: number;
  readonly altered: readonly AlteredRow[];
}

/** Changes the keys, with a record in each tenant's evidence, unless another run has done so. */
async function change(
  { db, keyring, clock }: Rotation,
  next: KeyState,
  record: (context: RecordContext) => void,
): Promise<void> {
  await db.transaction(async (tx) => {
    await tx.lock('tenants');
    await refreshKeys(tx, keyring);
    if (keyring.state.epoch >= next.epoch) return;
    await storeKeys(tx, toStored(next));
    for (const id of await tenantIds(tx))
      record({ tx, now: clock.now(), tenant: { id }, engine: UNCOUNTED });
  });
  await refreshKeys(db, keyring);
}

function start(rotation: Rotation): Promise<void> {
  const { state, newest } = rotation.keyring;
  const keys = { key_id: newest.id, previous_key_id: state.current.id };
  return change(rotation, started(state, newest), (context) =>
    attest(context, {}, 'secret.rotation_started', keys),
  );
}

/** Goes over the tables until a whole pass, begun after all earlier transactions, finds nothing to move. */
async function moveAll(
  { db, keyring, progress }: Rotation,
  from: string,
): Promise<Omit<RotationResult, 'outcome'>> {
  for (let moved = 0; ;) {
    await outlastTransactions(db, (count) => progress('waiting', count));
    const altered: AlteredRow[] = [];
    let [found, busy] = [0, 0];
    for (const column of PROTECTED_COLUMNS) {
      for await (const page of moveColumn(db, keyring, from, column)) {
        found += page.moved + page.busy;
        busy += page.busy;
        altered.push(...page.altered.map((key) => ({ table: column.table, key })));
        progress('moving', (moved += page.moved));
      }
    }
    if (found === 0) return { moved, altered };
    if (busy > 0) await sleep(BUSY_ROWS_WAIT_MS);
  }
}

export async function rotate(rotation: Rotation): Promise<RotationResult> {
  const { db, keyring } = rotation;
  await refreshKeys(db, keyring);
  if (keyring.id !== keyring.newest.id) {
    if (keyring.ids.includes(keyring.newest.id))
      throw new ExplainedError(
        'ONCEWARD_SECRET is one that this database has had before. Check that it is not swapped with ONCEWARD_PREVIOUS_SECRET, or generate a new one. Nothing was changed.',
      );
    await start(rotation);
  }
  const { state } = keyring;
  if (!state.previous) return { outcome: 'not_needed', moved: 0, altered: [] };

  const { moved, altered } = await moveAll(rotation, state.previous.id);
  if (altered.length > 0 && !rotation.abandonsAltered)
    return { outcome: 'unfinished', moved, altered };
  // A replica that read a row just before it wrote the row anew must still be able to check it.
  await outlastTransactions(db, (count) => rotation.progress('waiting', count));
  const data = {
    key_id: state.current.id,
    previous_key_id: state.previous.id,
    abandoned: altered.length,
  };
  await change(rotation, finished(state), (context) =>
    attest(context, {}, 'secret.rotation_finished', data),
  );
  return { outcome: 'rotated', moved, altered };
}
