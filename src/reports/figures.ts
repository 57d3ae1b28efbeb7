// A tenant's work in numbers.
import { statusOf, type State, type Status } from '../protocol/lifecycle.ts';
import { WAITING_MESSAGES } from '../store/rows.ts';
import type { Sql } from '../store/sql.ts';
import { after } from '../values/time.ts';
import { countStuck, PARKED, UNDELIVERABLE } from './stuck.ts';

export type Bucket = { readonly from: Date } & Record<Status, number>;

export interface Activity {
  /** Commands by when they were made, and by how they stand now. */
  readonly buckets: readonly Bucket[];
  readonly duplicates: number;
  readonly conflicts: number;
}

export type Backlog = Record<'messages' | 'replies' | 'effects' | 'unsealed', number>;
export type Attention = Record<
  'effects' | 'parked_messages' | 'undeliverable_replies' | 'dead_letters' | 'held_roles',
  number
>;

const NONE = { executed: 0, in_progress: 0, failed: 0, rejected: 0, compensated: 0 };

/** The last bucket is the one that `now` is in. */
export async function activityOf(
  sql: Sql,
  tenantId: string,
  now: Date,
  bucketMs: number,
  count: number,
): Promise<Activity> {
  const start = new Date((Math.floor(now.getTime() / bucketMs) - count + 1) * bucketMs);
  const rows = await sql.query<{ bucket: number; state: State; count: number }>(
    `SELECT floor(date_part('epoch', created_at - $2) * 1000 / $3)::int AS bucket, state, count(*)::int
     FROM onceward.commands WHERE tenant_id = $1 AND created_at >= $2 GROUP BY 1, 2`,
    [tenantId, start, bucketMs],
  );
  const buckets = Array.from({ length: count }, (_, index) => ({
    from: after(start, index * bucketMs),
    ...NONE,
  }));
  for (const row of rows) {
    const bucket = buckets[Math.min(row.bucket, count - 1)];
    if (bucket) bucket[statusOf(row.state)] += row.count;
  }
  const [decisions] = await sql.query<Omit<Activity, 'buckets'>>(
    `SELECT coalesce(sum((data -> 'count')::int), 0)::int AS duplicates,
            count(*) FILTER (WHERE decision = 'conflict_rejected')::int AS conflicts
     FROM onceward.evidence
     WHERE tenant_id = $1 AND at >= $2 AND decision IN ('duplicate_replayed', 'conflict_rejected')`,
    [tenantId, start],
  );
  return { buckets, duplicates: 0, conflicts: 0, ...decisions };
}

async function counts<Name extends string>(
  sql: Sql,
  tenantId: string,
  of: Record<Name, [table: string, where: string]>,
): Promise<Record<Name, number>> {
  const columns = Object.entries<[string, string]>(of).map(
    ([name, [table, where]]) =>
      `(SELECT count(*)::int FROM onceward.${table} WHERE tenant_id = $1 AND ${where}) AS ${name}`,
  );
  return (
    await sql.query<Record<Name, number>>(`SELECT ${columns.join(', ')}`, [tenantId])
  )[0] as Record<Name, number>;
}

/** Each queue: its table, which rows are in it, and since when a row has been. */
const QUEUES = {
  messages: [WAITING_MESSAGES, 'true', 'CASE WHEN handled = 0 THEN received_at END'],
  replies: ['onceward.outbox', `state = 'queued'`, 'created_at'],
  held_replies: ['onceward.outbox', `state = 'held'`, 'created_at'],
  effects: [
    'onceward.effects',
    `state IN ('recorded', 'sent', 'pending', 'unknown')`,
    'created_at',
  ],
  callbacks: ['onceward.callbacks', 'due_at IS NOT NULL AND tries = 0', 'received_at'],
  unknown: ['onceward.effects', `state = 'unknown'`, 'created_at'],
  attention: ['onceward.effects', 'attention IS NOT NULL', 'created_at'],
  unsealed: [
    'onceward.unsealed',
    'true',
    '(SELECT at FROM onceward.evidence WHERE tenant_id = t.id AND seq = q.seq)',
  ],
} as const;

export interface Queue {
  readonly tenant: string;
  readonly queue: keyof typeof QUEUES;
  readonly count: number;
  readonly oldest: Date | null;
}

/** Of one tenant, or of all. */
export function queuesOf(sql: Sql, tenantId?: string): Promise<Queue[]> {
  const each = Object.entries(QUEUES).map(
    ([
      name,
      [table, where, since],
    ]) => `SELECT '${name}' AS queue, count(*)::int, min(${since}) AS oldest
      FROM ${table} q WHERE tenant_id = t.id AND ${where}`,
  );
  const text = `SELECT id AS tenant, queues.* FROM onceward.tenants t, LATERAL (${each.join(' UNION ALL ')}) queues
    WHERE id = coalesce($1, id)`;
  return sql.query(text, [tenantId ?? null]);
}

export async function backlogFigures(sql: Sql, tenantId: string): Promise<Backlog> {
  const queues = await queuesOf(sql, tenantId);
  const size = (name: Queue['queue']): number =>
    queues.find(({ queue }) => queue === name)?.count ?? 0;
  return {
    messages: size('messages'),
    replies: size('replies') + size('held_replies'),
    effects: size('effects'),
    unsealed: size('unsealed'),
  };
}

export async function attentionFigures(sql: Sql, tenantId: string, now: Date): Promise<Attention> {
  return {
    ...(await counts(sql, tenantId, {
      effects: ['effects', 'attention IS NOT NULL'],
      dead_letters: ['dead_letters', 'NOT redriving'],
      held_roles: ['actors', `held_roles <> '{}' AND active`],
    })),
    parked_messages: await countStuck(sql, PARKED, tenantId, now),
    undeliverable_replies: await countStuck(sql, UNDELIVERABLE, tenantId, now),
  };
}
