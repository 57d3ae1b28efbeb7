// One search: our ids first, then people, then commands by their own values and by their senders.
import { can, type Caller } from '../../access/caller.ts';
import type { Engine } from '../../engine/command/work.ts';
import { SCOPES } from '../../registry/built-ins.ts';
import type { Sql } from '../../store/sql.ts';
import { namedBy, type Named, type RecordHit } from './by-id.ts';
import { aboutCommand, commandFields, personFields } from './fields.ts';
import { byFit, matchOf, type Match } from './match.ts';
import { candidatesFor, useIndexesOnly } from './postings.ts';
import { RANKS, readingsOf, type Reading } from './query.ts';
import { figuresOf, peopleById, storedCommands, storedPeople, type Person } from './stored.ts';
import { unindexedOf, type Unindexed } from './unindexed.ts';

/** Of how many people who match a word the latest commands are read, and how many in all. */
const [MOST_SENDERS, MOST_OF_SENDERS] = [20, 300];

export type Hit<Item> = Match & { readonly item: Item };

export interface Findings {
  readonly people: readonly Hit<Person>[];
  /** Their ids. */
  readonly commands: readonly Hit<string>[];
  readonly records: readonly Hit<RecordHit>[];
  /** More may match than are listed. */
  readonly hasMore: boolean;
  /** The index is still being filled. */
  readonly isBehind: boolean;
}

interface Search {
  readonly engine: Engine;
  readonly sql: Sql;
  readonly tenantId: string;
  readonly caller: Caller;
  readonly limit: number;
}

interface Words extends Search {
  readonly readings: readonly Reading[];
  readonly unindexed: Unindexed;
}

interface Found<Item> {
  readonly hits: readonly Hit<Item>[];
  readonly isCut: boolean;
}

const NONE = { hits: [], isCut: false };

function once<Item>(hits: readonly Hit<Item>[]): Hit<Item>[] {
  return hits.filter((hit, at) => hits.findIndex(({ item }) => item === hit.item) === at);
}

function hitsAmong<Item extends { readonly seq: number }>(
  items: readonly Item[],
  match: (item: Item) => Match | undefined,
): Hit<Item>[] {
  return [...new Map(items.map((item) => [item.seq, item])).values()]
    .flatMap((item) => {
      const found = match(item);
      return found ? { ...found, item } : [];
    })
    .sort((a, b) => byFit(a, b) || b.item.seq - a.item.seq);
}

/** The `seq` and id of the latest commands of some people, under all the ids that they have had. */
async function latestOf(
  { sql, tenantId }: Search,
  people: readonly Person[],
): Promise<{ seq: number; id: string; actor_id: string }[]> {
  const ids = people.flatMap(({ id, former_ids }) => [id, ...former_ids]);
  if (ids.length === 0) return [];
  return sql.query(
    `SELECT latest.* FROM unnest($2::text[]) AS sender (id), LATERAL (
       SELECT seq::float8, id, actor_id FROM onceward.commands c
       WHERE tenant_id = $1 AND actor_id >= sender.id AND actor_id <= sender.id
       ORDER BY c.actor_id DESC, c.seq DESC LIMIT $3) latest ORDER BY seq DESC`,
    [tenantId, ids, Math.ceil(MOST_OF_SENDERS / people.length)],
  );
}

async function findByIds(
  search: Search,
  named: readonly Named[],
): Promise<Omit<Findings, 'isBehind'>> {
  const { sql, tenantId, caller, limit } = search;
  const hit = <Item>({ field, value }: Pick<Named, 'field' | 'value'>, item: Item): Hit<Item> => ({
    item,
    reasons: [{ field, value }],
    ignored: [],
    rank: RANKS.exact,
  });
  const actorIds = can(caller, SCOPES.readActors)
    ? named.flatMap((each) => each.actor_id ?? [])
    : [];
  const known = await peopleById(sql, tenantId, actorIds);
  const people = named.flatMap((each) => {
    const person = known.get(each.actor_id ?? '');
    return person ? hit(each, person) : [];
  });
  // An actor's id stands for the person, who may have had others.
  const asked = people.filter(({ reasons }) => reasons[0]?.field === 'actor_id');
  const sent = await latestOf(
    search,
    asked.map(({ item }) => item),
  );
  const commands = once([
    ...sent.map(({ id, actor_id }) => hit({ field: 'actor_id', value: actor_id }, id)),
    ...named.flatMap((each) => (each.command_id ? hit(each, each.command_id) : [])),
  ]).filter(() => can(caller, SCOPES.readCommands));
  return {
    people,
    commands: commands.slice(0, limit),
    records: named.flatMap((each) => (each.record ? hit(each, each.record) : [])),
    hasMore: commands.length > limit,
  };
}

/** Also gives those who match only some of the words, since a command of theirs may match the rest. */
async function findPeople(search: Words): Promise<Found<Person> & { senders: readonly Person[] }> {
  const { sql, tenantId, caller, limit, readings, unindexed } = search;
  if (!can(caller, SCOPES.readActors)) return { ...NONE, senders: [] };
  const { seqs, isCut } = await candidatesFor(sql, 'actor_terms', tenantId, readings, limit);
  const people = await storedPeople(sql, tenantId, { seq: [...seqs, ...unindexed.actorSeqs] });
  const hits = hitsAmong(people, (person) => matchOf(readings, personFields(person)));
  const whole = hits.filter(({ ignored }) => ignored.length === 0).map(({ item }) => item);
  const wordsMatched = (person: Person): number => {
    const fields = personFields(person);
    return readings.flat().filter((part) => matchOf([[part]], fields)).length;
  };
  const senders =
    whole.length > 0
      ? whole
      : people
          .map((person) => ({ person, words: wordsMatched(person) }))
          .filter(({ words }) => words > 0)
          .sort((a, b) => b.words - a.words)
          .map(({ person }) => person);
  return {
    hits,
    isCut: isCut || senders.length > MOST_SENDERS,
    senders: senders.slice(0, MOST_SENDERS),
  };
}

async function findCommands(search: Words, senders: readonly Person[]): Promise<Found<string>> {
  const { engine, sql, tenantId, caller, limit, readings, unindexed } = search;
  if (!can(caller, SCOPES.readCommands)) return NONE;
  const { seqs, isCut } = await candidatesFor(sql, 'command_terms', tenantId, readings, limit);
  const sent = (await latestOf(search, senders)).map(({ seq }) => seq);
  const commands = [
    ...(await storedCommands(engine, sql, tenantId, { seq: [...new Set([...seqs, ...sent])] })),
    ...(await storedCommands(engine, sql, tenantId, { id: unindexed.commandIds })),
  ];
  const actorIds = can(caller, SCOPES.readActors) ? commands.map(({ actor_id }) => actor_id) : [];
  const people = await peopleById(sql, tenantId, actorIds);
  const hits = hitsAmong(commands, (command) => {
    const sender = people.get(command.actor_id);
    const fields = [
      ...commandFields(command, figuresOf(engine, command, can(caller, SCOPES.readEffects))),
      ...(sender ? personFields(sender) : []).map((field) => ({
        ...field,
        name: `sender_${field.name}`,
        isSenders: true,
      })),
    ];
    return matchOf(readings, fields, aboutCommand(command.definition));
  });
  return {
    hits: hits.map((hit) => ({ ...hit, item: hit.item.id })),
    isCut: isCut || sent.length >= MOST_OF_SENDERS,
  };
}

async function findByWords(search: Words): Promise<Findings> {
  const people = await findPeople(search);
  const commands = await findCommands(search, people.senders);
  // What ignores a word is listed only if nothing does better.
  const fewest = Math.min(
    ...[...people.hits, ...commands.hits].map(({ ignored }) => ignored.length),
  );
  const best = <Item>({ hits }: Found<Item>): Hit<Item>[] =>
    hits.filter(({ ignored }) => ignored.length === fewest);
  const hasMore = (found: Found<unknown>): boolean =>
    best(found).length > search.limit || (found.isCut && found.hits.length > 0);
  return {
    people: best(people).slice(0, search.limit),
    commands: best(commands).slice(0, search.limit),
    records: [],
    hasMore: hasMore(people) || hasMore(commands),
    isBehind: search.unindexed.isBehind,
  };
}

/** Finds only what the caller's scopes can read elsewhere, and only by values that they can read. */
export function searchFor(
  engine: Engine,
  tenantId: string,
  caller: Caller,
  typed: string,
  limit: number,
): Promise<Findings> {
  return engine.db.snapshot(async (sql) => {
    await useIndexesOnly(sql);
    const search = { engine, sql, tenantId, caller, limit };
    const named = await namedBy(sql, tenantId, caller, typed);
    const byIds = await findByIds(search, named);
    // A correlation id is any text that an API caller chose, so it may be an order's number too.
    if (named.some(({ field }) => field !== 'correlation_id')) return { ...byIds, isBehind: false };
    const unindexed = await unindexedOf(sql, tenantId);
    const byWords = await findByWords({ ...search, readings: readingsOf(typed), unindexed });
    const commands = once([...byIds.commands, ...byWords.commands]);
    return {
      ...byWords,
      commands: commands.slice(0, limit),
      hasMore: byWords.hasMore || byIds.hasMore || commands.length > limit,
    };
  });
}
