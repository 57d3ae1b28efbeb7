// Subscribers to the sealed log, and the position that each has reached.
import { randomUUID } from 'node:crypto';
import { sealedColumn, type ProtectedColumn } from '../keys/protected-column.ts';
import type { Database } from '../store/database.ts';
import type { Page, PageRequest } from '../store/page.ts';
import { insertInto } from '../store/rows.ts';
import type { Sql } from '../store/sql.ts';

export interface Subscription {
  readonly tenant_id: string;
  readonly id: string;
  /** A webhook's address, or `kafka:` and a topic. */
  readonly url: string;
  /** Types such as `execution.executed`, or groups such as `execution.*`. None: every record. */
  readonly types: readonly string[];
  readonly sealed_secret: string;
  /** The position of the next record to push. */
  readonly cursor: number;
  /** Failed attempts to push the record at the cursor. */
  readonly attempts: number;
  readonly failing_since: Date | null;
  readonly last_error: string | null;
  /** A fencing token: only the worker that holds it may record progress. */
  readonly lease: string | null;
  readonly due_at: Date;
  readonly created_at: Date;
}

export type Progress = Pick<
  Subscription,
  'cursor' | 'attempts' | 'failing_since' | 'last_error' | 'lease' | 'due_at'
>;

const COLUMNS = `tenant_id, id, url, types, sealed_secret, cursor::float8, attempts, failing_since,
  last_error, lease, due_at, created_at`;
const ADD = insertInto('subscriptions', [
  'tenant_id',
  'id',
  'url',
  'types',
  'sealed_secret',
  'cursor',
  'due_at',
  'created_at',
]);

/**
 * What the secret's encryption is bound to. It includes the URL, so editing the row cannot divert
 * records.
 */
export function ownerOf({
  tenant_id,
  id,
  url,
}: Pick<Subscription, 'tenant_id' | 'id' | 'url'>): string {
  return `subscription/${tenant_id}/${id}/${url}`;
}

export const SEALED_SUBSCRIPTIONS: ProtectedColumn = sealedColumn<Subscription>(
  'subscriptions',
  ['id'],
  'sealed_secret',
  ownerOf,
);

export function wants({ types }: Subscription, type: string): boolean {
  return types.length === 0 || types.includes(type) || types.includes(type.replace(/\..*/, '.*'));
}

export async function addSubscription(sql: Sql, subscription: Subscription): Promise<void> {
  await sql.query(ADD, [JSON.stringify([subscription])]);
}

/** Of any tenant. */
export async function findSubscription(sql: Sql, id: string): Promise<Subscription | undefined> {
  const text = `SELECT ${COLUMNS} FROM onceward.subscriptions WHERE id = $1`;
  return (await sql.query<Subscription>(text, [id]))[0];
}

/** In any tenant. */
export async function isSubscribed(sql: Sql, url: string): Promise<boolean> {
  return (await sql.query('SELECT FROM onceward.subscriptions WHERE url = $1', [url])).length > 0;
}

export interface Lag extends Pick<Subscription, 'tenant_id' | 'id' | 'url'> {
  /** The sealed records that it has yet to pass. */
  readonly records: number;
  /** When the next of them was made. */
  readonly since: Date | null;
}

/** Of every tenant. */
export function subscriptionLags(sql: Sql): Promise<Lag[]> {
  return sql.query(
    `SELECT s.tenant_id, s.id, s.url, greatest(h.size - s.cursor, 0)::float8 AS records, (
       SELECT e.at FROM onceward.log l JOIN onceward.evidence e ON e.tenant_id = l.tenant_id AND e.seq = l.record_seq
       WHERE l.tenant_id = s.tenant_id AND l.position = s.cursor) AS since
     FROM onceward.subscriptions s LEFT JOIN onceward.log_heads h USING (tenant_id)`,
    [],
  );
}

export function listSubscriptions(
  db: Database,
  tenantId: string,
  page: PageRequest,
): Promise<Page<Subscription>> {
  const list = { table: 'subscriptions', columns: COLUMNS, tenantId };
  return db.page<Subscription>(list, page, (row) => row);
}

export async function removeSubscription(sql: Sql, id: string): Promise<boolean> {
  const text = 'DELETE FROM onceward.subscriptions WHERE id = $1 RETURNING id';
  return (await sql.query(text, [id])).length > 0;
}

const REDRIVING = `EXISTS (SELECT FROM onceward.dead_letters WHERE subscription_id = s.id AND redriving)`;
/**
 * Whether a worker may claim it at the time `$1`. A redrive also ends the backoff of a push that
 * was under way when it came.
 */
const IS_FREE = `(due_at <= $1 OR lease IS NULL AND ${REDRIVING})`;

/** Those with records to push or to redrive, that no worker has and that are not backing off. */
export async function subscriptionsDue(sql: Sql, now: Date): Promise<string[]> {
  const rows = await sql.query<{ id: string }>(
    `SELECT id FROM onceward.subscriptions s JOIN onceward.log_heads h USING (tenant_id)
     WHERE ${IS_FREE} AND (cursor < h.size OR ${REDRIVING})`,
    [now],
  );
  return rows.map(({ id }) => id);
}

/** Takes a subscription until `leaseEnds`. If this process dies, it falls due again. */
export async function claimSubscription(
  sql: Sql,
  id: string,
  now: Date,
  leaseEnds: Date,
): Promise<Subscription | undefined> {
  const [claimed] = await sql.query<Subscription>(
    `UPDATE onceward.subscriptions s SET lease = $3, due_at = $4 WHERE id = $2 AND ${IS_FREE}
     RETURNING ${COLUMNS}`,
    [now, id, randomUUID(), leaseEnds],
  );
  return claimed;
}

/** The subscription as it then is, or `undefined` if its lease has gone to another worker. */
export async function recordProgress(
  sql: Sql,
  held: Subscription,
  changes: Partial<Progress>,
): Promise<Subscription | undefined> {
  const { cursor, attempts, failing_since, last_error, lease, due_at } = { ...held, ...changes };
  const [saved] = await sql.query<Subscription>(
    `UPDATE onceward.subscriptions
     SET cursor = $3, attempts = $4, failing_since = $5, last_error = $6, lease = $7, due_at = $8
     WHERE id = $1 AND lease = $2 RETURNING ${COLUMNS}`,
    [held.id, held.lease, cursor, attempts, failing_since, last_error, lease, due_at],
  );
  return saved;
}

/** Ends a backoff. A worker that has the subscription keeps it. */
export async function endBackoff(sql: Sql, id: string, now: Date): Promise<void> {
  const text = 'UPDATE onceward.subscriptions SET due_at = $2 WHERE id = $1 AND lease IS NULL';
  await sql.query(text, [id, now]);
}
