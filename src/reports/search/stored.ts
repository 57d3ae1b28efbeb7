// Commands and people as the search reads them: a batch in one statement, and no MAC is checked.
import { directionOf, termsOf, type Terms } from '../../engine/command/payment-terms.ts';
import type { CommandRecord } from '../../engine/command/record.ts';
import type { Engine } from '../../engine/command/work.ts';
import { nameOf } from '../../protocol/envelope.ts';
import type { Command } from '../../registry/command.ts';
import type { Registry } from '../../registry/registry.ts';
import type { Sql } from '../../store/sql.ts';
import { canonical } from '../../values/digest.ts';
import type { Json } from '../../values/json.ts';

export type Source = Pick<Engine, 'revisions' | 'handlers'>;

interface Row extends Pick<CommandRecord, 'id' | 'actor_id' | 'envelope' | 'result' | 'labels'> {
  readonly seq: number;
  readonly challenge: Pick<NonNullable<CommandRecord['challenge']>, 'facts'> | null;
  readonly effect: {
    readonly id: string;
    readonly request: Json;
    readonly reference: string | null;
  } | null;
}

export interface StoredCommand extends Row {
  readonly registry: Registry;
  readonly definition: Command;
}

/** How much a command is for, and to whom. It says nothing of whether money moved. */
export interface Figures extends Pick<Terms, 'amount' | 'payee'> {
  readonly reference: string | null;
}

export interface Person {
  readonly seq: number;
  readonly id: string;
  readonly name: string | null;
  readonly phone: string | null;
  readonly user_id: string | null;
  readonly former_ids: readonly string[];
}

export type Wanted = { readonly seq: readonly number[] } | { readonly id: readonly string[] };

/** One lookup for each, whatever the table's statistics say. */
function eachOf(table: string, wanted: Wanted): { from: string; values: readonly unknown[] } {
  const [column, type, values] =
    'seq' in wanted ? ['seq', 'bigint', wanted.seq] : ['id', 'text', wanted.id];
  return {
    from: `unnest($2::${type}[]) AS wanted (key), LATERAL (
      SELECT * FROM onceward.${table} WHERE tenant_id = $1 AND ${column} = wanted.key LIMIT 1) t`,
    values,
  };
}

/** Leaves out those that are erased, which have nothing to be found by. */
export async function storedCommands(
  { revisions }: Source,
  sql: Sql,
  tenantId: string,
  wanted: Wanted,
): Promise<StoredCommand[]> {
  const { from, values } = eachOf('commands', wanted);
  if (values.length === 0) return [];
  const rows = await sql.query<Row>(
    `SELECT seq::float8, id, actor_id, envelope, result, labels,
       CASE WHEN challenge -> 'facts' <> '[]' THEN challenge END AS challenge,
       CASE WHEN envelope ->> 'command_kind' = 'I3' THEN (
         SELECT json_build_object('id', id, 'request', request, 'reference', reference)
         FROM onceward.effects WHERE tenant_id = $1 AND command_id = t.id) END AS effect
     FROM ${from} WHERE erased_at IS NULL`,
    [tenantId, values],
  );
  const registries = new Map<number, Registry>();
  for (const revision of new Set(rows.map(({ envelope }) => envelope.registry_revision)))
    registries.set(revision, await revisions.at(sql, tenantId, revision));
  return rows.flatMap((row) => {
    const registry = registries.get(row.envelope.registry_revision);
    const definition = registry?.commands.get(nameOf(row.envelope));
    return registry && definition ? Object.assign(row, { registry, definition }) : [];
  });
}

/** Without `seesLedger`, only what the command itself says too. */
export function figuresOf(
  { handlers }: Source,
  command: StoredCommand,
  seesLedger: boolean,
): Figures {
  const { definition, effect } = command;
  const termsWith = (request: Json): Terms | undefined =>
    termsOf(definition, command, request, directionOf(definition, handlers));
  const { amount = null, payee = null } = termsWith(effect?.request ?? null) ?? {};
  if (seesLedger) return { amount, payee, reference: effect?.reference ?? null };
  const own = termsWith(null);
  return {
    amount: canonical(own?.amount ?? null) === canonical(amount) ? amount : null,
    payee: own?.payee === payee ? payee : null,
    reference: null,
  };
}

export function storedPeople(sql: Sql, tenantId: string, wanted: Wanted): Promise<Person[]> {
  const { from, values } = eachOf('actors', wanted);
  if (values.length === 0) return Promise.resolve([]);
  return sql.query(
    `SELECT seq::float8, id, name, phone, user_id, former_ids FROM ${from} WHERE merged_into IS NULL`,
    [tenantId, values],
  );
}

/** By each of these ids, the person who has it, or into whom it was merged. */
export async function peopleById(
  sql: Sql,
  tenantId: string,
  actorIds: readonly string[],
): Promise<Map<string, Person>> {
  const people = new Map<string, Person>();
  for (let ids = [...new Set(actorIds)]; ids.length > 0;) {
    for (const person of await storedPeople(sql, tenantId, { id: ids }))
      for (const id of [person.id, ...person.former_ids]) people.set(id, person);
    const { from, values } = eachOf('actors', { id: ids.filter((id) => !people.has(id)) });
    if (values.length === 0) break;
    const merged = await sql.query<{ id: string }>(
      `SELECT DISTINCT merged_into AS id FROM ${from} WHERE merged_into IS NOT NULL`,
      [tenantId, values],
    );
    ids = merged.map(({ id }) => id);
  }
  return people;
}
