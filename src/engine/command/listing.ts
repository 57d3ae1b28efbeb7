// Lists of commands that are read outside any command's transaction.
import type { State } from '../../protocol/lifecycle.ts';
import type { Database } from '../../store/database.ts';
import type { Page, PageRequest } from '../../store/page.ts';
import type { Sql } from '../../store/sql.ts';
import type { CommandRecord } from './record.ts';
import { LABELLED } from './rows.ts';

export interface CommandFilter {
  readonly command_id?: string;
  readonly idempotency_key?: string;
  readonly actor_id?: string;
  /** Any of these commands, and any of these senders. */
  readonly ids?: readonly string[];
  readonly actorIds?: readonly string[] | undefined;
  readonly state?: State;
  readonly from?: Date;
  readonly to?: Date;
}

/** As they are stored. Acting on a command checks its MAC, and so does the audit. */
export function findCommands(
  db: Database,
  tenantId: string,
  { from, to, command_id: id, ids, actorIds, ...rest }: CommandFilter,
  page: PageRequest,
): Promise<Page<CommandRecord>> {
  const list = {
    table: 'commands',
    columns: LABELLED.join(', '),
    tenantId,
    exact: { ...rest, id },
    conditions: {
      'id = ANY(?)': ids,
      // Only an equality lets the sender's index give the order too.
      ...(actorIds?.length === 1
        ? { 'actor_id = ?': actorIds[0] }
        : { 'actor_id = ANY(?)': actorIds }),
    },
  };
  const period = { column: 'created_at', from, to };
  return db.page<CommandRecord>({ ...list, period }, page, (row) => row);
}

export function dueCommands(
  sql: Sql,
  now: Date,
  limit: number,
): Promise<Pick<CommandRecord, 'tenant_id' | 'id'>[]> {
  return sql.query(
    'SELECT tenant_id, id FROM onceward.commands WHERE due_at <= $1 ORDER BY due_at LIMIT $2',
    [now, limit],
  );
}
