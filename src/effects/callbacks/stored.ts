// The table of callbacks. What a provider sent is sealed: it is personal data, and may be believed.
import { hash } from 'node:crypto';
import { KEY_EPOCH } from '../../keys/installation.ts';
import type { Keyring } from '../../keys/keyring.ts';
import { sealedColumn, type ProtectedColumn } from '../../keys/protected-column.ts';
import type { ExpiringRows } from '../../store/delete-expired.ts';
import type { Sql } from '../../store/sql.ts';
import type { Progress } from './schedule.ts';
import type { AcceptedCallback, CallbackRequest } from './schemes.ts';

export const FINISHED_CALLBACKS: ExpiringRows = {
  table: 'callbacks',
  column: 'received_at',
  where: 'due_at IS NULL',
};

/** One provider of one tenant. */
export interface Source {
  readonly tenant_id: string;
  readonly provider: string;
}

export interface Payload {
  readonly names: readonly string[];
  /** Kept only if it is signed. */
  readonly body?: string;
}

export interface NewCallback extends Source {
  readonly id: string;
  readonly sealed: string;
  /** The keyring's, when it was sealed. */
  readonly keyEpoch: number;
}

export interface StoredCallback extends Source, Progress {
  readonly id: string;
  /** Null once an erasure has removed it. */
  readonly sealed: string | null;
}

const ownerOf = ({ tenant_id, provider }: Source, id: string): string =>
  `callback/${tenant_id}/${provider}/${id}`;

export const SEALED_CALLBACKS: ProtectedColumn = sealedColumn<StoredCallback>(
  'callbacks',
  ['tenant_id', 'provider', 'id'],
  'sealed',
  (row) => ownerOf(row, row.id),
);

export function sealCallback(
  keyring: Keyring,
  source: Source,
  { body, query }: CallbackRequest,
  { bodyIsSigned, references }: AcceptedCallback,
  names: readonly string[],
): NewCallback {
  // A retry may be signed anew, so headers are left out. So is the query of a signed body: whoever
  // replays that body could vary it without end.
  const identity = [hash('sha256', body), references ?? null, bodyIsSigned || query.toString()];
  const id = keyring.derive('id', ['callback', ...identity]).toString('base64url');
  const payload: Payload = { names, ...(bodyIsSigned && { body: body.toString() }) };
  const sealed = keyring.seal(JSON.stringify(payload), ownerOf(source, id));
  return { ...source, id, sealed, keyEpoch: keyring.state.epoch };
}

/** Throws if the row was altered. */
export function openCallback(keyring: Keyring, callback: StoredCallback): Payload {
  if (callback.sealed === null) return { names: [] };
  return JSON.parse(keyring.open(callback.sealed, ownerOf(callback, callback.id))) as Payload;
}

/** A callback that is known gets no second row, and no second turn while it waits. */
export async function storeCallback(
  sql: Sql,
  { tenant_id, provider, id, sealed, keyEpoch }: NewCallback,
  now: Date,
): Promise<'stored' | 'duplicate' | 'keys_changed'> {
  const [row] = await sql.query<{ is_new: boolean }>(
    `INSERT INTO onceward.callbacks AS c (tenant_id, provider, id, sealed, received_at, due_at)
     SELECT $1, $2, $3, $4, $5::timestamptz, $5 WHERE ${KEY_EPOCH} = $6
     ON CONFLICT (tenant_id, provider, id) DO UPDATE SET
       sealed = coalesce(c.sealed, $4), due_at = coalesce(c.due_at, $5),
       received_at = greatest(c.received_at + interval '1 millisecond', $5)
     RETURNING xmax = 0 AS is_new`,
    [tenant_id, provider, id, sealed, now, keyEpoch],
  );
  if (!row) return 'keys_changed';
  return row.is_new ? 'stored' : 'duplicate';
}

export function sourcesWithDue(sql: Sql, now: Date): Promise<(Source & { count: number })[]> {
  return sql.query(
    `SELECT tenant_id, provider, count(*)::int FROM onceward.callbacks WHERE due_at <= $1 GROUP BY 1, 2`,
    [now],
  );
}

/** Takes the most overdue callback until `lease`, when it falls due again. `tries` is the fence. */
export async function claimCallback(
  sql: Sql,
  { tenant_id, provider }: Source,
  now: Date,
  lease: Date,
): Promise<StoredCallback | undefined> {
  const [row] = await sql.query<StoredCallback>(
    `UPDATE onceward.callbacks SET due_at = $4, tries = tries + 1
     WHERE tenant_id = $1 AND provider = $2 AND id = (
       SELECT id FROM onceward.callbacks WHERE tenant_id = $1 AND provider = $2 AND due_at <= $3
       ORDER BY due_at LIMIT 1 FOR UPDATE SKIP LOCKED)
     RETURNING tenant_id, provider, id, received_at, sealed, looks, tries`,
    [tenant_id, provider, now, lease],
  );
  return row;
}

const CLAIMED = 'tenant_id = $1 AND provider = $2 AND id = $3 AND tries = $4';

function progressOf({ tenant_id, provider, id, tries, looks }: StoredCallback): unknown[] {
  return [tenant_id, provider, id, tries, JSON.stringify(looks)];
}

/** Resolves to false if another worker has taken it over. */
export async function saveProgress(
  sql: Sql,
  callback: StoredCallback,
  due: Date,
): Promise<boolean> {
  const rows = await sql.query(
    `UPDATE onceward.callbacks SET looks = $5, due_at = $6 WHERE ${CLAIMED} RETURNING 1`,
    [...progressOf(callback), due],
  );
  return rows.length > 0;
}

/** Forgets what was sent. Resolves to false if it was taken over, or delivered again meanwhile. */
export async function finishCallback(sql: Sql, callback: StoredCallback): Promise<boolean> {
  const rows = await sql.query(
    `UPDATE onceward.callbacks SET looks = $5, due_at = NULL, sealed = NULL, tries = 0
     WHERE ${CLAIMED} AND received_at = $6 RETURNING 1`,
    [...progressOf(callback), callback.received_at],
  );
  return rows.length > 0;
}

/** Any other command that such a callback names is still looked up. */
export async function eraseCallbacks(
  sql: Sql,
  tenantId: string,
  commandIds: readonly string[],
): Promise<void> {
  await sql.query(
    `UPDATE onceward.callbacks SET sealed = NULL
     WHERE tenant_id = $1 AND due_at IS NOT NULL AND looks ?| $2::text[]`,
    [tenantId, commandIds],
  );
}
