// The console sessions of people who signed in from chat. Only hashes of their secrets are kept.
import { hash as hashWith, randomBytes, randomUUID } from 'node:crypto';
import type { Keyring } from '../keys/keyring.ts';
import { macColumn, type ProtectedColumn } from '../keys/protected-column.ts';
import type { Database } from '../store/database.ts';
import type { ExpiringRows } from '../store/delete-expired.ts';
import type { Page, PageRequest } from '../store/page.ts';
import { upsertInto } from '../store/rows.ts';
import type { Sql } from '../store/sql.ts';
import type { Transaction } from '../store/transaction.ts';
import type { Actor } from './actors.ts';

/** It begins as a link. Using the link starts it, under a secret of its own. Ending it deletes it. */
export interface Session {
  readonly tenant_id: string;
  readonly id: string;
  readonly actor_id: string;
  /** The person's, when they asked for the link. Any change of number, account or device moves theirs on. */
  readonly identity_version: number;
  readonly hash: string;
  readonly started_at: Date | null;
  readonly expires_at: Date;
}

type Row = Session & { readonly mac: string };
type Key = Pick<Session, 'tenant_id' | 'id'>;

const PREFIXES = { link: 'owl_', session: 'ows_' } as const;
const KEY = ['tenant_id', 'id'] as const;
const FIXED = ['actor_id', 'identity_version'] as const;
const CHANGING = ['hash', 'started_at', 'expires_at'] as const;
/** In this order for ever: stored MACs depend on it. */
const SIGNED = [...KEY, ...FIXED, ...CHANGING] as const;
const COLUMNS = [...SIGNED, 'mac'].join(', ');
const SAVE = upsertInto<Row>('console_sessions', KEY, FIXED, [...CHANGING, 'mac']);

export const SESSION_MACS: ProtectedColumn = macColumn<Row>('console_sessions', KEY, (row) => [
  row,
  SIGNED,
]);

export const EXPIRED_SESSIONS: ExpiringRows = { table: 'console_sessions', column: 'expires_at' };

const hashOf = (secret: string): string => hashWith('sha256', secret);

export function looksLike(kind: keyof typeof PREFIXES, secret: string): boolean {
  return secret.startsWith(PREFIXES[kind]) && secret.length === PREFIXES[kind].length + 64;
}

/** Derived, so that the outbox can put it into a message that is stored without it. */
export function linkSecret(keyring: Keyring, { tenant_id, id }: Key, keyId?: string): string {
  return PREFIXES.link + keyring.sign('token', ['sign-in', tenant_id, id], keyId).toString('hex');
}

export function newLink(
  keyring: Keyring,
  tenant_id: string,
  { id: actor_id, identity_version }: Actor,
  expires_at: Date,
): Session {
  const key = { tenant_id, id: randomUUID() };
  const hash = hashOf(linkSecret(keyring, key));
  return { ...key, actor_id, identity_version, hash, started_at: null, expires_at };
}

export function started(
  link: Session,
  started_at: Date,
  expires_at: Date,
): { readonly session: Session; readonly secret: string } {
  const secret = PREFIXES.session + randomBytes(32).toString('hex');
  return { secret, session: { ...link, hash: hashOf(secret), started_at, expires_at } };
}

export function saveSession(tx: Transaction, keyring: Keyring, session: Session): void {
  tx.stage(SAVE, { ...session, mac: keyring.mac('console_sessions', session, SIGNED) });
}

/** A row that fails its MAC is no session: writing to the table gives nobody a way in. */
async function select(
  sql: Sql,
  keyring: Keyring,
  where: string,
  values: readonly unknown[],
): Promise<Session[]> {
  const text = `SELECT ${COLUMNS} FROM onceward.console_sessions WHERE ${where}`;
  const rows = await sql.query<Row>(text, values);
  return rows.filter((row) => keyring.fits(row.mac, 'console_sessions', row, SIGNED));
}

/** The link or the session that this secret opens at the time `now`. */
export async function sessionWithSecret(
  sql: Sql,
  keyring: Keyring,
  secret: string,
  now: Date,
): Promise<Session | undefined> {
  return (await select(sql, keyring, 'hash = $1 AND expires_at > $2', [hashOf(secret), now]))[0];
}

export async function lockSession(
  sql: Sql,
  keyring: Keyring,
  { tenant_id, id }: Key,
  now: Date,
): Promise<Session | undefined> {
  const where = 'tenant_id = $1 AND id = $2 AND expires_at > $3 FOR UPDATE';
  return (await select(sql, keyring, where, [tenant_id, id, now]))[0];
}

export interface Held extends Pick<Session, 'id' | 'identity_version'> {
  readonly actor: Actor;
}

const PERSON = `(SELECT to_json(a) FROM onceward.actors a
  WHERE a.tenant_id = console_sessions.tenant_id AND a.id = console_sessions.actor_id) AS actor`;

/** All of a tenant's links and sessions, each with its person as they are now. */
export function heldSessions(sql: Sql, tenantId: string, now: Date): Promise<Held[]> {
  return sql.query(
    `SELECT id, identity_version, ${PERSON} FROM onceward.console_sessions
     WHERE tenant_id = $1 AND expires_at > $2 ORDER BY id`,
    [tenantId, now],
  );
}

/** Those that have started and not expired: of one person, or of everyone. */
export function listSessions(
  db: Database,
  tenantId: string,
  { actor_id, now }: { readonly actor_id: string | undefined; readonly now: Date },
  page: PageRequest,
): Promise<Page<Session & Held>> {
  const conditions = { 'started_at IS NOT NULL AND expires_at > ?': now };
  const columns = `${COLUMNS}, ${PERSON}`;
  const list = { table: 'console_sessions', columns, tenantId, exact: { actor_id }, conditions };
  return db.page<Session & Held>(list, page, (row) => row);
}

export async function hasSession(sql: Sql, { tenant_id, id }: Key, now: Date): Promise<boolean> {
  const text =
    'SELECT FROM onceward.console_sessions WHERE tenant_id = $1 AND id = $2 AND expires_at > $3';
  return (await sql.query(text, [tenant_id, id, now])).length > 0;
}

/** Returns what it was, unless someone else removed it first. */
export async function removeSession(sql: Sql, key: Key): Promise<Session | undefined> {
  const text = `DELETE FROM onceward.console_sessions WHERE tenant_id = $1 AND id = $2 RETURNING ${COLUMNS}`;
  return (await sql.query<Session>(text, [key.tenant_id, key.id]))[0];
}
