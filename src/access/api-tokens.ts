// Bearer tokens of the HTTP API. Only their hashes are kept.
import { createHash, randomBytes, randomUUID } from 'node:crypto';
import type { Keyring } from '../keys/keyring.ts';
import { macColumn, type ProtectedColumn } from '../keys/protected-column.ts';
import type { Database } from '../store/database.ts';
import type { Page, PageRequest } from '../store/page.ts';
import { upsertInto } from '../store/rows.ts';
import type { Sql } from '../store/sql.ts';
import type { Transaction } from '../store/transaction.ts';
import { callerWith, capped, type Caller, type Roles } from './caller.ts';

export interface ApiToken {
  readonly tenant_id: string;
  readonly id: string;
  readonly hash: string;
  /** The caller. Tokens of one name share their idempotency keys and their place in the feed. */
  readonly name: string;
  readonly roles: readonly string[];
  /** Its maker's scopes. It never has more, whatever a later registry gives its roles. */
  readonly ceiling: readonly string[];
  readonly created_by: string;
  readonly created_at: Date;
  readonly revoked_at: Date | null;
}

type Row = ApiToken & { readonly mac: string };

const PREFIX = 'ow_';
const KEY = ['tenant_id', 'id'] as const;
const FIXED = ['hash', 'name', 'roles', 'ceiling', 'created_by', 'created_at'] as const;
/** In this order for ever: stored MACs depend on it. */
const SIGNED = [...KEY, ...FIXED, 'revoked_at'] as const;
const COLUMNS = [...SIGNED, 'mac'].join(', ');
const SAVE = upsertInto<Row>('api_tokens', KEY, FIXED, ['revoked_at', 'mac']);

export const TOKEN_MACS: ProtectedColumn = macColumn<Row>('api_tokens', KEY, (row) => [
  row,
  SIGNED,
]);

/** A fast hash will do, since a token is 256 random bits. */
const hashOf = (secret: string): string => createHash('sha256').update(secret).digest('hex');

export function looksIssued(secret: string): boolean {
  return secret.startsWith(PREFIX) && secret.length === PREFIX.length + 64;
}

export function callerIdOf(name: string): string {
  return `token:${name}`;
}

export function callerOfToken({ name, roles, ceiling }: ApiToken, registry: Roles): Caller {
  const caller = callerWith(callerIdOf(name), roles, registry);
  return { ...caller, scopes: capped(caller.scopes, ceiling) };
}

export function newToken(facts: Omit<ApiToken, 'id' | 'hash' | 'revoked_at'>): {
  readonly token: ApiToken;
  readonly secret: string;
} {
  const secret = PREFIX + randomBytes(32).toString('hex');
  return { secret, token: { ...facts, id: randomUUID(), hash: hashOf(secret), revoked_at: null } };
}

export function saveToken(tx: Transaction, keyring: Keyring, token: ApiToken): void {
  tx.stage(SAVE, { ...token, mac: keyring.mac('api_tokens', token, SIGNED) });
}

/** A row that fails its MAC is no token: writing to the table gives nobody a way in. */
async function select(
  sql: Sql,
  keyring: Keyring,
  where: string,
  values: readonly unknown[],
): Promise<ApiToken[]> {
  const rows = await sql.query<Row>(
    `SELECT ${COLUMNS} FROM onceward.api_tokens WHERE ${where}`,
    values,
  );
  return rows.filter((row) => keyring.fits(row.mac, 'api_tokens', row, SIGNED));
}

export async function liveToken(
  sql: Sql,
  keyring: Keyring,
  secret: string,
): Promise<ApiToken | undefined> {
  return (await select(sql, keyring, 'hash = $1 AND revoked_at IS NULL', [hashOf(secret)]))[0];
}

export async function lockToken(
  sql: Sql,
  keyring: Keyring,
  tenantId: string,
  id: string,
): Promise<ApiToken | undefined> {
  return (await select(sql, keyring, 'tenant_id = $1 AND id = $2 FOR UPDATE', [tenantId, id]))[0];
}

/** If so, a revocation waits until this transaction has ended. */
export async function isUnrevoked(sql: Sql, tenantId: string, id: string): Promise<boolean> {
  const text =
    'SELECT FROM onceward.api_tokens WHERE tenant_id = $1 AND id = $2 AND revoked_at IS NULL FOR SHARE';
  return (await sql.query(text, [tenantId, id])).length > 0;
}

/** Revoked ones too. */
export function tokensNamed(
  sql: Sql,
  keyring: Keyring,
  tenantId: string,
  name: string,
): Promise<ApiToken[]> {
  return select(sql, keyring, 'tenant_id = $1 AND name = $2', [tenantId, name]);
}

export function listTokens(
  db: Database,
  tenantId: string,
  page: PageRequest,
): Promise<Page<ApiToken>> {
  return db.page<ApiToken>({ table: 'api_tokens', columns: COLUMNS, tenantId }, page, (row) => row);
}
