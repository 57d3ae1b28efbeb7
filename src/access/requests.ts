// The answers to writes of the HTTP API, kept under their idempotency keys.
import type { Keyring } from '../keys/keyring.ts';
import { sealedColumn, type ProtectedColumn } from '../keys/protected-column.ts';
import type { ExpiringRows } from '../store/delete-expired.ts';
import type { Sql } from '../store/sql.ts';

export const EXPIRED_ANSWERS: ExpiringRows = { table: 'requests', column: 'expires_at' };

export const SEALED_ANSWERS: ProtectedColumn = sealedColumn<
  Record<'tenant_id' | 'scope' | 'sealed_answer', string>
>('requests', ['tenant_id', 'scope'], 'sealed_answer', ({ scope }) => scope);

export interface RequestKey {
  readonly tenantId: string;
  /** A digest of the caller, the route and the key. */
  readonly scope: string;
}

export interface StoredAnswer {
  readonly bodyDigest: string;
  /** Null once it has been erased along with someone whom it named. */
  readonly text: string | null;
}

export async function findAnswer(
  sql: Sql,
  keyring: Keyring,
  { tenantId, scope }: RequestKey,
  now: Date,
): Promise<StoredAnswer | undefined> {
  const [row] = await sql.query<{ body_digest: string; sealed_answer: string | null }>(
    `SELECT body_digest, sealed_answer FROM onceward.requests
     WHERE tenant_id = $1 AND scope = $2 AND expires_at > $3`,
    [tenantId, scope, now],
  );
  if (!row) return undefined;
  const { body_digest: bodyDigest, sealed_answer: sealed } = row;
  return { bodyDigest, text: sealed === null ? null : keyring.open(sealed, scope) };
}

/** Sealed, since some answers hold a secret. */
export async function storeAnswer(
  sql: Sql,
  keyring: Keyring,
  { tenantId, scope }: RequestKey,
  { bodyDigest, text }: StoredAnswer & { readonly text: string },
  expiresAt: Date,
): Promise<void> {
  const mentions = [...new Set(text.match(/\b[AC]-[0-9A-Z]{12}\b/g))];
  await sql.query(
    `INSERT INTO onceward.requests (tenant_id, scope, body_digest, sealed_answer, mentions, expires_at)
     VALUES ($1, $2, $3, $4, $5, $6) ON CONFLICT (tenant_id, scope)
     DO UPDATE SET body_digest = $3, sealed_answer = $4, mentions = $5, expires_at = $6`,
    [tenantId, scope, bodyDigest, keyring.seal(text, scope), mentions, expiresAt],
  );
}

/** Their keys stay taken, so that a retry still runs nothing. */
export async function eraseAnswers(
  sql: Sql,
  tenantId: string,
  ids: readonly string[],
): Promise<void> {
  await sql.query(
    'UPDATE onceward.requests SET sealed_answer = NULL WHERE tenant_id = $1 AND mentions && $2',
    [tenantId, ids],
  );
}
