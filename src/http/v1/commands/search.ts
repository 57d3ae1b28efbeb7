// The search box, and the two lists that lead from one command to others.
import { z } from 'zod';
import type { Caller } from '../../../access/caller.ts';
import { relatedCommands } from '../../../engine/command/history/story.ts';
import { findCommands } from '../../../engine/command/listing.ts';
import { transact, type Engine } from '../../../engine/command/work.ts';
import { SCOPES } from '../../../registry/built-ins.ts';
import type { Match } from '../../../reports/search/match.ts';
import { LONGEST_QUERY, MOST_WORDS } from '../../../reports/search/query.ts';
import { onSameTarget } from '../../../reports/search/same-target.ts';
import { searchFor } from '../../../reports/search/search.ts';
import { wordsOf } from '../../../reports/search/terms.ts';
import { ok } from '../../answer.ts';
import { MOMENT } from '../../input.ts';
import { listOf, PAGE } from '../../lists.ts';
import { notFound } from '../../problem.ts';
import { ANY_SCOPE, route, type Route } from '../../route.ts';
import { PERSON, showPerson } from './particulars.ts';
import { LISTED_COMMAND, type Listed } from './schemas.ts';
import { showListed } from './show.ts';

const MOST_HITS = 100;

const WHY = z.strictObject({
  matched: z
    .array(z.strictObject({ field: z.string(), value: z.string() }))
    .describe('The values that the words matched'),
  ignored: z.array(z.string()).describe('Words that nothing matched along with the others'),
});

const RECORD = z.strictObject({
  id: z.uuid(),
  type: z.string(),
  at: MOMENT,
  command_id: z.string().nullable(),
});

function why({ reasons, ignored }: Match): object {
  return { matched: reasons, ignored };
}

/** In the order of their ids. */
async function commandsWith(
  engine: Engine,
  tenantId: string,
  caller: Caller,
  ids: readonly string[],
): Promise<Listed[]> {
  if (ids.length === 0) return [];
  const page = { limit: ids.length, order: 'asc' } as const;
  const { items } = await findCommands(engine.db, tenantId, { ids }, page);
  const records = ids.flatMap((id) => items.find((record) => record.id === id) ?? []);
  return transact(engine, tenantId, (work) => showListed(work, caller, records));
}

const search = route(
  {
    route: 'GET /v1/search',
    summary: 'Find people, commands and records by a number, a name, a phone, an amount or an id',
    needs: ANY_SCOPE,
    query: z.strictObject({
      q: z
        .string('say what to look for')
        .trim()
        .min(1, 'say what to look for')
        .max(LONGEST_QUERY, `a search has at most ${LONGEST_QUERY} characters`)
        .refine((typed) => !typed.includes('\0'), 'leave out the null character')
        .refine(
          (typed) => wordsOf(typed).length <= MOST_WORDS,
          `a search has at most ${MOST_WORDS} words`,
        ),
      limit: z.coerce.number().int().min(1).max(MOST_HITS).default(20).describe('Of each kind'),
    }),
    answers: {
      200: z.strictObject({
        people: z.array(WHY.extend({ person: PERSON })).describe('With actors:read'),
        commands: z.array(WHY.extend({ command: LISTED_COMMAND })).describe('With commands:read'),
        records: z.array(WHY.extend({ record: RECORD })).describe('With evidence:read'),
        has_more: z.boolean().describe('More may match. Raise the limit, or add a word'),
        indexing: z.boolean().describe('The index is behind, so some matches may be missing'),
      }),
    },
  },
  async (engine, { tenantId, caller, query: { q, limit } }) => {
    const found = await searchFor(engine, tenantId, caller, q, limit);
    const ids = found.commands.map(({ item }) => item);
    const shown = await commandsWith(engine, tenantId, caller, ids);
    return ok({
      people: found.people.map((hit) => ({ ...why(hit), person: showPerson(hit.item) })),
      commands: found.commands.flatMap((hit) => {
        const command = shown.find(({ command_id }) => command_id === hit.item);
        return command ? { ...why(hit), command } : [];
      }),
      records: found.records.map((hit) => ({ ...why(hit), record: hit.item })),
      has_more: found.hasMore,
      indexing: found.isBehind,
    });
  },
);

const story = route(
  {
    route: 'GET /v1/commands/{id}/story',
    summary: 'List a command with its retries, resends, repeats and undos, oldest first',
    needs: SCOPES.readCommands,
    answers: { 200: z.strictObject({ items: z.array(LISTED_COMMAND) }) },
    refusals: { 409: ['row_tampered'] },
  },
  (engine, { tenantId, caller, id }) =>
    transact(engine, tenantId, async (work) => {
      const record = await work.commands.find(id);
      if (!record) throw notFound('command');
      const others = (await relatedCommands(work, record)).filter((other) => other.id !== id);
      const nearest = [...others.slice(1 - MOST_HITS), record].sort(
        (a, b) => a.created_at.getTime() - b.created_at.getTime(),
      );
      return ok({ items: await showListed(work, caller, nearest) });
    }),
);

const sameTarget = route(
  {
    route: 'GET /v1/commands/{id}/same-target',
    summary: "List the other commands on a command's target, newest first",
    needs: SCOPES.readCommands,
    query: PAGE.omit({ order: true }),
    answers: { 200: listOf(LISTED_COMMAND) },
  },
  async (engine, { tenantId, caller, id, query }) => {
    if (!(await transact(engine, tenantId, ({ commands }) => commands.exists(id))))
      throw notFound('command');
    const page = await onSameTarget(engine, tenantId, id, query);
    return ok({ ...page, items: await commandsWith(engine, tenantId, caller, page.items) });
  },
);

export const SEARCH_ROUTES: readonly Route[] = [search, story, sameTarget];
