// The records that a subscriber never acknowledged.
import type { Database } from '../store/database.ts';
import type { Page, PageRequest } from '../store/page.ts';
import { insertInto } from '../store/rows.ts';
import type { Sql } from '../store/sql.ts';
import type { Subscription } from './subscriptions.ts';

export interface DeadLetter {
  readonly position: number;
  readonly record_id: string;
  readonly attempts: number;
  readonly last_error: string;
  /** It waits for one more attempt. */
  readonly redriving: boolean;
  readonly created_at: Date;
}

type Of = Pick<Subscription, 'tenant_id' | 'id'>;

const ADD = insertInto('dead_letters', [
  'tenant_id',
  'subscription_id',
  'position',
  'record_id',
  'attempts',
  'last_error',
  'created_at',
]);
const OF_SUBSCRIPTION = 'onceward.dead_letters WHERE subscription_id = $1';

export async function addDeadLetter(
  sql: Sql,
  { tenant_id, id: subscription_id }: Of,
  letter: Omit<DeadLetter, 'redriving'>,
): Promise<void> {
  await sql.query(ADD, [JSON.stringify([{ ...letter, tenant_id, subscription_id }])]);
}

export function listDeadLetters(
  db: Database,
  { tenant_id: tenantId, id: subscription_id }: Of,
  page: PageRequest,
): Promise<Page<DeadLetter>> {
  const columns = 'record_id, attempts, last_error, redriving, created_at';
  const exact = { subscription_id };
  const list = { table: 'dead_letters', columns, tenantId, exact, orderedBy: 'position' };
  return db.page<Omit<DeadLetter, 'position'>, DeadLetter>(list, page, ({ seq, ...letter }) => ({
    position: Number(seq),
    ...letter,
  }));
}

/** Marks these letters, or all, for one more attempt. Returns how many there are. */
export async function redrive(
  sql: Sql,
  subscriptionId: string,
  recordIds: readonly string[] | undefined,
): Promise<number> {
  const marked = await sql.query(
    `UPDATE onceward.dead_letters SET redriving = true
     WHERE subscription_id = $1 AND ($2::uuid[] IS NULL OR record_id = ANY($2)) RETURNING 1`,
    [subscriptionId, recordIds ?? null],
  );
  return marked.length;
}

export async function nextToRedrive(sql: Sql, subscriptionId: string): Promise<number | undefined> {
  const [row] = await sql.query<{ position: number | null }>(
    `SELECT min(position)::float8 AS position FROM ${OF_SUBSCRIPTION} AND redriving`,
    [subscriptionId],
  );
  return row?.position ?? undefined;
}

export async function removeDeadLetter(
  sql: Sql,
  subscriptionId: string,
  position: number,
): Promise<void> {
  await sql.query(`DELETE FROM ${OF_SUBSCRIPTION} AND position = $2`, [subscriptionId, position]);
}

/**
 * Stops a redrive when a letter fails again. Later letters are not sent either, which keeps them in
 * order.
 */
export async function endRedrive(
  sql: Sql,
  subscriptionId: string,
  position: number,
  error: string,
): Promise<void> {
  await sql.query(
    `UPDATE onceward.dead_letters SET redriving = false, attempts = attempts + (position = $2)::int,
       last_error = CASE WHEN position = $2 THEN $3 ELSE last_error END
     WHERE subscription_id = $1 AND redriving`,
    [subscriptionId, position, error],
  );
}
