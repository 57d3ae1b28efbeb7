// Our own ids need no index of terms: each has one already.
import { can, type Caller } from '../../access/caller.ts';
import { SCOPES } from '../../registry/built-ins.ts';
import type { Sql } from '../../store/sql.ts';
import { isUuid, normalizeId } from '../../values/ids.ts';

export interface RecordHit {
  readonly id: string;
  readonly type: string;
  readonly at: Date;
  readonly command_id: string | null;
}

/** What an id names, or leads to. */
export interface Named {
  readonly field: string;
  readonly value: string;
  readonly command_id?: string | null;
  readonly actor_id?: string | null;
  readonly record?: RecordHit;
}

interface Kind {
  readonly field: string;
  /** The scope with which such an id can be read elsewhere. */
  readonly needs: string;
  readonly read: (typed: string) => string | undefined;
  /** Selects `command_id` or `actor_id`, for the tenant `$1` and the id `$2`. */
  readonly sql: string;
}

const MOST = 101;

const prefixed = (letter: string) => (typed: string) => {
  const [, first = '', id] = /^([a-z])-?([a-z\d]{12})$/i.exec(typed) ?? [];
  return id && first.toUpperCase() === letter ? `${letter}-${normalizeId(id)}` : undefined;
};
const uuid = (typed: string): string | undefined =>
  isUuid(typed) ? typed.toLowerCase() : undefined;
const oneWord = (typed: string): string | undefined => (/^\S+$/.test(typed) ? typed : undefined);

const select = (columns: string, table: string, column: string, rest = ''): string =>
  `SELECT ${columns} FROM onceward.${table} WHERE tenant_id = $1 AND ${column} = $2 ${rest} LIMIT ${MOST}`;
const commandsBy = (column: string): string =>
  select('id AS command_id', 'commands', column, column === 'actor_id' ? 'ORDER BY seq DESC' : '');

const KINDS: readonly Kind[] = [
  { field: 'command_id', needs: SCOPES.readCommands, read: prefixed('C'), sql: commandsBy('id') },
  {
    field: 'actor_id',
    needs: SCOPES.readActors,
    read: prefixed('A'),
    sql: select('id AS actor_id', 'actors', 'id'),
  },
  {
    field: 'actor_id',
    needs: SCOPES.readCommands,
    read: (typed) => (typed.startsWith('token:') ? typed : prefixed('A')(typed)),
    sql: commandsBy('actor_id'),
  },
  {
    field: 'idempotency_key',
    needs: SCOPES.readCommands,
    read: (typed) => (/^[\da-f]{64}$/i.test(typed) ? typed.toLowerCase() : undefined),
    sql: commandsBy('idempotency_key'),
  },
  {
    field: 'correlation_id',
    needs: SCOPES.readCommands,
    read: (typed) => uuid(typed) ?? oneWord(typed),
    sql: `SELECT DISTINCT c.id AS command_id FROM (${select('command_id', 'evidence', 'correlation_id')}) e,
      LATERAL (SELECT id, envelope FROM onceward.commands WHERE tenant_id = $1 AND id = e.command_id LIMIT 1) c
      WHERE c.envelope ->> 'correlation_id' = $2`,
  },
  {
    field: 'effect_id',
    needs: SCOPES.readEffects,
    read: uuid,
    sql: select('command_id', 'effects', 'id'),
  },
  {
    field: 'message_id',
    needs: SCOPES.answerConversations,
    read: oneWord,
    sql: select('command_id, actor_id', 'inbox', 'message_id'),
  },
  {
    field: 'reply_id',
    needs: SCOPES.readCommands,
    read: uuid,
    sql: select('command_id', 'outbox', 'id'),
  },
  {
    field: 'reply_id',
    needs: SCOPES.answerConversations,
    read: uuid,
    sql: select('actor_id', 'outbox', 'id', 'AND command_id IS NULL'),
  },
  {
    field: 'notification_id',
    needs: SCOPES.notify,
    read: uuid,
    sql: select('command_id, actor_id', 'notifications', 'id'),
  },
];

/** Only the log has an index of records' ids, so one that is not sealed yet is looked for in its queue. */
const RECORD = `SELECT e.* FROM (
    SELECT record_seq AS seq FROM onceward.log WHERE tenant_id = $1 AND record_id = $2
    UNION ALL (SELECT seq FROM onceward.unsealed WHERE tenant_id = $1 ORDER BY seq DESC LIMIT 5000)
  ) places, LATERAL (
    SELECT id, type, at, command_id FROM onceward.evidence WHERE tenant_id = $1 AND seq = places.seq LIMIT 1
  ) e WHERE e.id = $2 LIMIT 1`;

export async function namedBy(
  sql: Sql,
  tenantId: string,
  caller: Caller,
  typed: string,
): Promise<Named[]> {
  const named: Named[] = [];
  for (const { field, needs, read, sql: text } of KINDS) {
    const value = can(caller, needs) ? read(typed) : undefined;
    if (value === undefined) continue;
    for (const row of await sql.query<Pick<Named, 'command_id' | 'actor_id'>>(text, [
      tenantId,
      value,
    ]))
      named.push({ field, value, ...row });
  }
  const value = can(caller, SCOPES.readEvidence) ? uuid(typed) : undefined;
  if (value === undefined) return named;
  for (const record of await sql.query<RecordHit>(RECORD, [tenantId, value]))
    named.push({ field: 'record_id', value, record, command_id: record.command_id });
  return named;
}
