import { z } from 'zod';
import { findActor } from '../../../access/actors.ts';
import type { Caller } from '../../../access/caller.ts';
import { Reader } from '../../../conversation/languages/reader.ts';
import { sinceThen } from '../../../conversation/say/outcome/standing.ts';
import { summaryOf } from '../../../conversation/say/outcome/summary.ts';
import { followerOf, storyOf, storyOfOne } from '../../../engine/command/history/story.ts';
import type { Story, View } from '../../../engine/command/outcome.ts';
import { findCommands, type CommandFilter } from '../../../engine/command/queries.ts';
import type { CommandRecord } from '../../../engine/command/record.ts';
import { transact, viewOf, type Engine, type Work } from '../../../engine/command/work.ts';
import { TamperedError } from '../../../keys/keyring.ts';
import { CLASSES, nameOf } from '../../../protocol/envelope.ts';
import { STATES, statusOf } from '../../../protocol/lifecycle.ts';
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
import { PARTICULARS, particularsOf } from './particulars.ts';

const needs = SCOPES.readCommands;

export const ENVELOPE = z.strictObject({
  command_id: z.string(),
  tenant_id: z.string(),
  actor_id: z.string(),
  effective_actor_id: z.string(),
  intent: z.strictObject({ entity: z.string(), action: z.string(), target: z.looseObject({}) }),
  args: z.looseObject({}),
  command_kind: z.enum(CLASSES),
  note: z.string().nullable(),
  correlation_id: z.string(),
  source: z.strictObject({
    channel: z.enum(['whatsapp', 'api']),
    written_at: MOMENT,
    forwarded: z.boolean(),
  }),
  registry_revision: z.int(),
  created_at: MOMENT,
});

const STATUS = z.enum([...new Set(STATES.map(statusOf))]);

const STORY = z
  .strictObject({
    command_id: z
      .string()
      .describe(
        'The attempt that decides the status: this command, a later attempt, or the repeat of one that was taken back',
      ),
    status: STATUS,
    state: z.enum(STATES),
    reason: z.string().nullable(),
    summary: z.string().describe('The summary of that attempt'),
    since: z.string().nullable().describe("What has happened since this command's own outcome"),
    followed_by: z.string().nullable().describe("That attempt's newest undo or repeat"),
    undo: z
      .strictObject({ command_id: z.string(), state: z.enum(STATES) })
      .nullable()
      .describe(
        'Where the undo of that attempt stands. Until it has executed, `state` stays `executed`',
      ),
  })
  .describe('Where the thing that was asked for stands now, counting retries, resends and undos');

export const COMMAND = z
  .strictObject({
    command_id: z.string(),
    command: z.string(),
    idempotency_key: z.string(),
    status: STATUS,
    state: z.enum(STATES),
    reason: z.string().nullable(),
    summary: z.string(),
    result: z.unknown(),
    outcome_ref: z.uuid().nullable(),
    envelope: ENVELOPE,
    labels: z
      .array(
        z.strictObject({
          arg: z.string(),
          id: z.string(),
          label: z.string(),
          details: z
            .strictObject({
              filename: z.string().nullish(),
              mime_type: z.string().optional(),
              size: z.int().optional(),
              name: z.string().nullish(),
              address: z.string().nullish(),
            })
            .optional()
            .describe('Of a file or a location'),
          in_cart: z
            .strictObject({ currency: z.string(), minor: z.int() })
            .nullish()
            .describe("What the person's cart said that this line costs. It is not trusted"),
        }),
      )
      .describe(
        'What people are shown for its choices, files and locations, as they were when it was sent',
      ),
    created_at: MOMENT,
    updated_at: MOMENT,
    ttl_expires_at: MOMENT.nullable(),
    erased_at: MOMENT.nullable(),
    story: STORY,
  })
  .meta({ id: 'Command' });

export const LISTED_COMMAND = COMMAND.extend(PARTICULARS.shape).meta({ id: 'ListedCommand' });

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

export type Shown = z.output<typeof COMMAND>;
export type Listed = z.output<typeof LISTED_COMMAND>;

async function showStory(work: Work, view: View, findStory = storyOf): Promise<Shown['story']> {
  const story = await findStory(work, view);
  const { current, state, sequels } = story;
  const newestUndo = sequels.findLast(({ undo_of }) => undo_of === current.record.id);
  // An undo has a story too: an earlier attempt at it may be the one that is in doubt.
  const undo = newestUndo && (await findStory(work, await viewOf(work, newestUndo)));
  const reader = Reader.of(work, { language: null });
  return {
    command_id: current.record.id,
    status: statusOf(state),
    state,
    reason: current.record.reason,
    summary: summaryOf(reader, current),
    since: sinceThen(reader, view.record, story) || null,
    followed_by: followerOf(story)?.id ?? null,
    undo: undo ? { command_id: undo.attempt.id, state: undo.state } : null,
  };
}

/** For a list, in which a row that fails its MAC must not hide the others. */
function storyAsStored(work: Work, view: View): Promise<Story> {
  return storyOf(work, view).catch((error: unknown) => {
    if (error instanceof TamperedError) return storyOfOne(view);
    throw error;
  });
}

/** The stored answer to a write, with the story of its command as it stands by now. */
export async function withStoryNow(work: Work, body: object): Promise<object> {
  const id = 'envelope' in body && 'command_id' in body ? String(body.command_id) : undefined;
  const record = id === undefined ? undefined : await work.commands.find(id);
  if (!record) return body;
  const view = await viewOf(work, record);
  return { ...body, story: await showStory(work, view) };
}

export async function showCommand(work: Work, view: View, findStory = storyOf): Promise<Shown> {
  const { id, idempotency_key, state, reason, result, outcome_ref, envelope } = view.record;
  const { created_at, updated_at, ttl_expires_at, erased_at } = view.record;
  return {
    command_id: id,
    command: nameOf(envelope),
    idempotency_key,
    status: statusOf(state),
    state,
    reason,
    summary: summaryOf(Reader.of(work, { language: null }), view),
    result,
    outcome_ref,
    envelope,
    labels: [...(view.record.labels ?? [])],
    created_at: created_at.toISOString(),
    updated_at: updated_at.toISOString(),
    ttl_expires_at: ttl_expires_at?.toISOString() ?? null,
    erased_at: erased_at?.toISOString() ?? null,
    story: await showStory(work, view, findStory),
  };
}

export async function showListed(
  work: Work,
  caller: Caller,
  records: readonly CommandRecord[],
): Promise<Listed[]> {
  const particulars = await particularsOf(work, caller, records);
  const items: Listed[] = [];
  for (const record of records) {
    const shown = await showCommand(work, await viewOf(work, record), storyAsStored);
    items.push({ ...shown, ...particulars(record) });
  }
  return items;
}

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
