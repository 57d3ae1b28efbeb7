// The database's word on which secret is in use, and how a replica keeps up with it.
import type { Sql } from '../store/sql.ts';
import { KeysError, type StoredKeys } from './key-history.ts';
import type { Keyring } from './keyring.ts';

/**
 * A subquery. Every transaction that writes a MAC or a sealed value reads this first. That tells it
 * which secret to use, and its lock on the table tells a rotation to wait for it.
 */
export const KEY_EPOCH = '(SELECT key_epoch FROM onceward.installation WHERE id)';

async function storedKeys(sql: Sql): Promise<StoredKeys> {
  // As JSON, since `doctor` also reads a table that has yet to get the newer columns.
  const [row] = await sql.query<{ keys: Partial<StoredKeys> & Pick<StoredKeys, 'secret_check'> }>(
    'SELECT to_json(i) AS keys FROM onceward.installation i',
  );
  if (!row) throw new KeysError('The table onceward.installation has lost its row.');
  return { key_epoch: 0, sealed_keys: null, ...row.keys };
}

export function refreshKeys(sql: Sql, keyring: Keyring): Promise<void> {
  return keyring.follow(() => storedKeys(sql));
}

/** Given `KEY_EPOCH` as it was just read, brings the keyring up to it, or throws a `KeysError`. */
export async function catchUp(sql: Sql, keyring: Keyring, epoch: number): Promise<void> {
  if (epoch !== keyring.state.epoch) await refreshKeys(sql, keyring);
}

export async function storeKeys(sql: Sql, keys: StoredKeys): Promise<void> {
  await sql.query(
    'UPDATE onceward.installation SET key_epoch = $1, secret_check = $2, sealed_keys = $3',
    [keys.key_epoch, keys.secret_check, keys.sealed_keys],
  );
}
