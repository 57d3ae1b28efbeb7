// The SQL behind `overlaps.ts`. It only finds ids: the commands are then read with their MACs checked.
import { LINKS, NAME_IN_SQL } from '../../../protocol/envelope.ts';
import type { Sql } from '../../../store/sql.ts';
import { valuesOf, type Asked } from './same-args.ts';

/** Of each command and revision, only the newest that fit are looked at. */
const MOST_CANDIDATES = 100;

const REVISION = `(envelope -> 'registry_revision')::int`;
const VALUES = `lower(jsonb_path_query_array(
  (envelope -> 'args') - '{${LINKS.join(',')}}'::text[], 'strict $.* ? (@.type() != "null")')::text)::jsonb`;
/** A first sieve for `haveSameArgs`: it has all the values that were typed, or none but those given. */
const MAY_BE_THE_SAME = `changed_at IS NOT NULL
  AND (${VALUES} @> lower($2)::jsonb OR ${VALUES} <@ lower($3)::jsonb)`;

function sieveFor(asked: Asked): [typed: string, all: string] {
  const values = valuesOf(asked);
  const typed = values.filter(({ isDefault }) => !isDefault);
  const [ofTyped, ofAll] = [typed.map(({ value }) => value), values.map(({ value }) => value)];
  return [JSON.stringify(ofTyped), JSON.stringify(ofAll)];
}

export interface Listed {
  readonly command: string;
  readonly command_id: string;
  readonly corrected: boolean;
}

/** Commands of one id and revision. */
export interface Group {
  readonly command: string;
  readonly revision: number;
  readonly ids: readonly string[];
}

/** Those listed under a command's id that may have these arguments. */
export function listedLike(
  sql: Sql,
  tenantId: string,
  command: string,
  asked: Asked,
): Promise<Listed[]> {
  return sql.query(
    `SELECT o.command, o.command_id, o.corrected
     FROM onceward.overlapping_commands o,
          LATERAL (SELECT seq, envelope, changed_at FROM onceward.commands
                   WHERE tenant_id = $1 AND id = o.command_id LIMIT 1) c
     WHERE o.tenant_id = $1 AND o.command = $4 AND ${MAY_BE_THE_SAME}
     ORDER BY seq DESC LIMIT ${MOST_CANDIDATES}`,
    [tenantId, ...sieveFor(asked), command],
  );
}

export interface Search {
  readonly since: Date;
  /** Each of these narrows the search, if it is known. */
  readonly actorIds: readonly string[] | undefined;
  readonly actions: readonly string[] | undefined;
}

/** What was sent since a time, and may have these arguments. */
export function sentLike(
  sql: Sql,
  tenantId: string,
  asked: Asked,
  { since, actorIds, actions }: Search,
): Promise<Group[]> {
  return sql.query(
    `SELECT ${NAME_IN_SQL} AS command, ${REVISION} AS revision,
            (array_agg(id ORDER BY seq DESC))[1:${MOST_CANDIDATES}] AS ids
     FROM onceward.commands
     WHERE tenant_id = $1 AND created_at >= $4 ${actorIds ? 'AND actor_id = ANY($6)' : ''}
       AND ($5::text[] IS NULL OR envelope #>> '{intent,action}' = ANY($5)) AND ${MAY_BE_THE_SAME}
     GROUP BY 1, 2`,
    [tenantId, ...sieveFor(asked), since, actions ?? null, ...(actorIds ? [actorIds] : [])],
  );
}

/** The listed commands, and the retries, repeats and undos whose keys are live. */
export function liveSequels(
  sql: Sql,
  tenantId: string,
  now: Date,
): Promise<(Group & Pick<Listed, 'corrected'>)[]> {
  return sql.query(
    `SELECT ${NAME_IN_SQL} AS command, ${REVISION} AS revision, corrected, array_agg(id) AS ids
     FROM (SELECT id, envelope, false AS corrected FROM onceward.commands
           WHERE tenant_id = $1 AND family_id IS NOT NULL AND envelope -> 'args' ?| $3
             AND holds_key AND coalesce(ttl_expires_at > $2, true)
           UNION ALL
           SELECT id, envelope, corrected FROM onceward.overlapping_commands o
           JOIN onceward.commands c ON (c.tenant_id, c.id) = (o.tenant_id, o.command_id)
           WHERE o.tenant_id = $1) live
     GROUP BY 1, 2, 3`,
    [tenantId, now, LINKS],
  );
}

export async function addListed(
  sql: Sql,
  tenantId: string,
  rows: readonly Listed[],
): Promise<void> {
  if (rows.length === 0) return;
  // The tenant's row first, and even if it has these ids: its lock keeps `dropListed` from removing one.
  await sql.query(
    `UPDATE onceward.tenants SET overlapped = ARRAY(SELECT DISTINCT unnest(overlapped || $2::text[]))
     WHERE id = $1`,
    [tenantId, rows.map(({ command }) => command)],
  );
  await sql.query(
    `INSERT INTO onceward.overlapping_commands AS o
     SELECT $1, command, command_id, bool_or(corrected)
     FROM jsonb_populate_recordset(NULL::onceward.overlapping_commands, $2::jsonb) GROUP BY 2, 3
     ON CONFLICT (tenant_id, command, command_id) DO UPDATE SET corrected = o.corrected OR excluded.corrected`,
    [tenantId, JSON.stringify(rows)],
  );
}

/** Drops those that never started, and those whose windows ended before a time and that need nothing more. */
export async function dropListed(sql: Sql, tenantId: string, before: Date): Promise<void> {
  await sql.query('SELECT FROM onceward.tenants WHERE id = $1 FOR NO KEY UPDATE', [tenantId]);
  await sql.query(
    `DELETE FROM onceward.overlapping_commands o USING onceward.commands c
     WHERE o.tenant_id = $1 AND (c.tenant_id, c.id) = ($1, o.command_id)
       AND coalesce(c.ttl_expires_at < $2, c.outcome_ref IS NOT NULL)
       AND NOT EXISTS (SELECT FROM onceward.effects e WHERE e.tenant_id = $1 AND e.command_id = c.id
                         AND (e.next_step IS NOT NULL OR e.attention IS NOT NULL))`,
    [tenantId, before],
  );
  await sql.query(
    `UPDATE onceward.tenants
     SET overlapped = ARRAY(SELECT DISTINCT command FROM onceward.overlapping_commands WHERE tenant_id = $1)
     WHERE id = $1`,
    [tenantId],
  );
}
