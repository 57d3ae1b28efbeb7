// Messages and replies that were given up, and that a person may give another try.
import { IS_OUTDATED } from '../outbox/statuses.ts';
import type { Database } from '../store/database.ts';
import { type List, type Page, type PageRequest } from '../store/page.ts';
import type { Sql } from '../store/sql.ts';
import { after, DAY } from '../values/time.ts';

/** After that, acting on it would surprise its sender more than it helps them. */
export const OF_INTEREST = 7 * DAY;

export interface Kind extends Pick<List, 'table' | 'columns'> {
  /** Which rows are stuck, with `?` for the earliest time of interest. */
  readonly where: string;
  /** The SQL assignments that give one another try, at the time `$4`. */
  readonly resetColumns: string;
  readonly record: 'message.redriven' | 'reply.redriven';
}

export interface Stuck {
  readonly id: string;
  readonly actor_id: string;
  readonly text: string | null;
}

export const PARKED: Kind = {
  table: 'inbox o',
  // Six digits alone may be a TOTP code that is still good.
  columns: `actor_id, regexp_replace(message -> 'content' ->> 'text', '^\\s*\\d{3} ?\\d{3}\\s*$', '••••••') AS text,
     failures + 1 AS attempts, received_at AS created_at`,
  where: `refusal = 'parked' AND message -> 'content' ->> 'kind' <> 'unreadable' AND received_at > ?`,
  resetColumns: 'refusal = NULL, handled = 0, deliveries = 1, failures = 0, retry_at = $4',
  record: 'message.redriven',
};

export const UNDELIVERABLE: Kind = {
  table: 'outbox o',
  columns: `actor_id, command_id, coalesce(message ->> 'masked', message ->> 'text') AS text, error_code, created_at`,
  where: `state = 'failed' AND NOT (${IS_OUTDATED}) AND created_at > ?`,
  resetColumns: `state = 'queued', failures = 0, outages = 0, error_code = NULL, due_at = $4`,
  record: 'reply.redriven',
};

export function listStuck(
  db: Database,
  { table, columns, where }: Kind,
  tenantId: string,
  now: Date,
  page: PageRequest,
): Promise<Page<Stuck>> {
  const list = { table, columns, tenantId, conditions: { [where]: after(now, -OF_INTEREST) } };
  return db.page<Omit<Stuck, 'id'>, Stuck>(list, page, ({ seq: id, ...row }) => ({ id, ...row }));
}

export async function countStuck(
  sql: Sql,
  { table, where }: Kind,
  tenantId: string,
  now: Date,
): Promise<number> {
  const text = `SELECT count(*)::int FROM onceward.${table} WHERE tenant_id = $1 AND ${where.replace('?', () => '$2')}`;
  return (
    (await sql.query<{ count: number }>(text, [tenantId, after(now, -OF_INTEREST)]))[0]?.count ?? 0
  );
}
