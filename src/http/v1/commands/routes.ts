import { z } from 'zod';
import { findActor } from '../../../access/actors.ts';
import type { Caller } from '../../../access/caller.ts';
import { findCommands, type CommandFilter } from '../../../engine/command/listing.ts';
import { transact, viewOf, type Engine } from '../../../engine/command/work.ts';
import { STATES } from '../../../protocol/lifecycle.ts';
import { SCOPES } from '../../../registry/built-ins.ts';
import { repliesAbout } from '../../../reports/replies.ts';
import { timelineOf } from '../../../reports/timeline.ts';
import type { Page, PageRequest } from '../../../store/page.ts';
import { csvOf, ok } from '../../answer.ts';
import { ID, MOMENT } from '../../input.ts';
import { downloadPage, FORMAT, listOf, PAGE, splitPage } from '../../lists.ts';
import { withoutOpenCodes } from '../../open-codes.ts';
import { PERIOD, withPeriod } from '../../period.ts';
import { notFound } from '../../problem.ts';
import { route, type Route } from '../../route.ts';
import { particularsOf } from './particulars.ts';
import { LISTED_COMMAND, type Listed, type Shown } from './schemas.ts';
import { showCommand, showListed } from './show.ts';

const needs = SCOPES.readCommands;

const REPLY = z.strictObject({
  id: z.uuid(),
  actor_id: z.string(),
  text: z.string(),
  digest: z.string().describe('As in its reply.queued record: hex(SHA-256(JCS({ id, text })))'),
  sent_instead: z
    .string()
    .nullable()
    .describe('The text that was sent instead, if this prompt expired before it could be sent'),
  state: z.enum(['queued', 'held', 'sent', 'delivered', 'read', 'failed']),
  error_code: z.int().nullable(),
  created_at: MOMENT,
});

const STEP = z.strictObject({
  at: MOMENT,
  type: z.string().describe("A record's type, or `message`"),
  record_id: z.uuid().nullable(),
  sentence: z.string(),
  text: z.string().nullable().describe('What was typed or told, while that is kept'),
  delivery: REPLY.shape.state.nullable(),
});

/** Every id that a person has had. */
async function idsOf({ db }: Engine, tenantId: string, id: string): Promise<string[]> {
  const person = await findActor(db, tenantId, id);
  return person ? [person.id, ...person.former_ids] : [id];
}

async function find(
  engine: Engine,
  tenantId: string,
  caller: Caller,
  filter: CommandFilter,
  page: PageRequest,
): Promise<Page<Listed>> {
  const found = await findCommands(engine.db, tenantId, filter, page);
  const items = await transact(engine, tenantId, (work) => showListed(work, caller, found.items));
  return { ...found, items };
}

const COLUMNS = [
  'created_at',
  'command_id',
  'command',
  'state',
  'reason',
  'actor_id',
  'summary',
  'note',
  'args',
  'idempotency_key',
  'story_state',
  'story_command_id',
  'story_undo_state',
] as const;

const list = route(
  {
    route: 'GET /v1/commands',
    summary: 'Find commands',
    needs,
    query: PAGE.extend({
      command_id: ID.optional(),
      idempotency_key: ID.optional(),
      actor_id: ID.optional(),
      person_id: ID.optional().describe('An actor, along with those who were merged into them'),
      state: z.enum(STATES).optional(),
      ...PERIOD,
      format: FORMAT,
    }),
    answers: { 200: listOf(LISTED_COMMAND) },
  },
  async (engine, { tenantId, caller, query: { format, person_id, ...query } }) => {
    const actorIds = person_id === undefined ? undefined : await idsOf(engine, tenantId, person_id);
    const [filter, page] = splitPage(await withPeriod(engine.db, tenantId, { ...query, actorIds }));
    if (format === 'json') return ok(await find(engine, tenantId, caller, filter, page));
    return csvOf<Record<(typeof COLUMNS)[number], unknown>>('commands', COLUMNS, async (cursor) => {
      const found = await find(engine, tenantId, caller, filter, downloadPage(page, cursor));
      return {
        ...found,
        items: found.items.map((command) => ({
          ...command.envelope,
          ...command,
          story_state: command.story.state,
          story_command_id: command.story.command_id,
          story_undo_state: command.story.undo?.state,
        })),
      };
    });
  },
);

function commandNamed(engine: Engine, tenantId: string, id: string): Promise<Shown> {
  return transact(engine, tenantId, async (work) => {
    const record = await work.commands.find(id);
    if (!record) throw notFound('command');
    return showCommand(work, await viewOf(work, record));
  });
}

const get = route(
  {
    route: 'GET /v1/commands/{id}',
    summary: 'See how a command stands',
    needs,
    answers: { 200: LISTED_COMMAND },
    refusals: { 409: ['row_tampered'] },
  },
  (engine, { tenantId, caller, id }) =>
    transact(engine, tenantId, async (work) => {
      const record = await work.commands.find(id);
      if (!record) throw notFound('command');
      const particulars = await particularsOf(work, caller, [record]);
      return ok({
        ...(await showCommand(work, await viewOf(work, record))),
        ...particulars(record),
      });
    }),
);

const replies = route(
  {
    route: 'GET /v1/commands/{id}/replies',
    summary: 'See what people were told of a command, for as long as replies are kept',
    needs,
    query: PAGE,
    answers: { 200: listOf(REPLY) },
  },
  async (engine, { tenantId, id, query }) => {
    await commandNamed(engine, tenantId, id);
    const page = await repliesAbout(engine.db, tenantId, id, query);
    return ok(await withoutOpenCodes(engine, tenantId, page, ({ actor_id }) => actor_id));
  },
);

const timeline = route(
  {
    route: 'GET /v1/commands/{id}/timeline',
    summary: "Read a command's story: its message, its records as sentences, and its replies",
    needs,
    query: PAGE.omit({ order: true }),
    answers: { 200: listOf(STEP) },
  },
  async (engine, { tenantId, id, query }) => {
    const { envelope } = await commandNamed(engine, tenantId, id);
    const page = await timelineOf(engine.db, envelope, { ...query, order: 'asc' });
    return ok(await withoutOpenCodes(engine, tenantId, page, () => envelope.actor_id));
  },
);

export const COMMAND_ROUTES: readonly Route[] = [list, get, replies, timeline];
