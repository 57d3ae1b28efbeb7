import { z } from 'zod';
import { CONTACT, ITEM, RESULT } from '../../../people/sync/item.ts';
import {
  findJob,
  listJobs,
  resultsOf,
  startJob,
  STOP_REASONS,
  stopJob,
  type Job,
} from '../../../people/sync/jobs.ts';
import { COUNTRY } from '../../../people/sync/phone.ts';
import { syncPeople } from '../../../people/sync/sync.ts';
import { SCOPES } from '../../../registry/built-ins.ts';
import type { Sql } from '../../../store/sql.ts';
import { isUuid } from '../../../values/ids.ts';
import { listed, ok } from '../../answer.ts';
import { idempotent } from '../../idempotent.ts';
import { MOMENT } from '../../input.ts';
import { CURSOR, LIMIT, listOf, PAGE } from '../../lists.ts';
import { beyondRights, notFound, Problem } from '../../problem.ts';
import { route, type Route } from '../../route.ts';

const needs = SCOPES.syncActors;
const MOST_ITEMS = { batch: 1000, bulk: 100_000 };

// Each item is judged alone and later, so that a bad one spares the rest.
const { $schema, ...ITEM_SCHEMA } = z.toJSONSchema(z.union([ITEM, CONTACT]), { io: 'input' });

const JOB = z.strictObject({
  job_id: z.uuid(),
  status: z.enum(['running', 'done', 'stopped']),
  stop_reason: z.enum(STOP_REASONS).nullable(),
  total: z.int(),
  processed: z.int().describe('These are the first items, in order'),
  accepted: z.int(),
  replayed: z.int(),
  quarantined: z.int(),
  created_at: MOMENT,
  finished_at: MOMENT.nullable(),
});

const batch = idempotent(
  {
    route: 'POST /v1/actors/batch',
    summary: 'Sync people from an HR system or a CRM',
    needs,
    query: z.strictObject({ mode: z.literal('bulk').optional().describe('Run it as a job') }),
    body: z.strictObject({
      items: z.array(z.unknown().meta({ ...ITEM_SCHEMA })),
      country: COUNTRY.optional(),
    }),
    isBulk: ({ query }) => query.mode === 'bulk',
    answers: {
      200: z.strictObject({ results: z.array(RESULT), replay: z.boolean() }),
      202: z.strictObject({ job_id: z.uuid(), replay: z.boolean() }),
    },
    refusals: { 413: ['too_many_items'] },
  },
  async (work, { caller, tokenId, query: { mode }, body }) => {
    if (body.items.length > MOST_ITEMS[mode ?? 'batch'])
      throw new Problem(
        413,
        'too_many_items',
        'A batch has at most 1,000 items, or 100,000 with mode=bulk.',
      );
    const sent = { ...body, caller };
    if (!mode) return ok({ results: await syncPeople(work, sent), replay: false });
    return { status: 202, body: { job_id: await startJob(work, sent, tokenId), replay: false } };
  },
);

async function named(sql: Sql, tenantId: string, id: string): Promise<Job> {
  const job = isUuid(id) && (await findJob(sql, tenantId, id));
  if (!job) throw notFound('job');
  return job;
}

function show({ id: job_id, ...job }: Job): object {
  const processed = job.accepted + job.replayed + job.quarantined;
  const ending = job.stop_reason ? 'stopped' : 'done';
  return { job_id, status: job.finished_at ? ending : 'running', processed, ...job };
}

const jobs = route(
  {
    route: 'GET /v1/jobs',
    summary: 'List the imports of the last 30 days',
    needs,
    query: PAGE.extend({ status: z.literal('running').optional() }),
    answers: { 200: listOf(JOB) },
  },
  async ({ db }, { tenantId, query: { status, ...page } }) =>
    listed(await listJobs(db, tenantId, status && true, page), show),
);

const job = route(
  {
    route: 'GET /v1/jobs/{id}',
    summary: 'See how far an import has come',
    needs,
    answers: { 200: JOB },
  },
  async ({ db }, { tenantId, id }) => ok(show(await named(db, tenantId, id))),
);

const stop = idempotent(
  {
    route: 'POST /v1/jobs/{id}/stop',
    summary: 'Stop an import, and see how far it got. What it has done stays',
    needs,
    answers: { 200: JOB },
    refusals: { 403: ['beyond_rights'] },
  },
  async (work, { tenantId, caller, id }) => {
    await named(work.tx, tenantId, id);
    if ((await stopJob(work, caller, id)) === 'beyond_rights')
      throw beyondRights('The token that sent the import');
    return ok(show(await named(work.tx, tenantId, id)));
  },
);

const results = route(
  {
    route: 'GET /v1/jobs/{id}/results',
    summary: "List an import's results so far, in the order of its items",
    needs,
    query: z.strictObject({
      status: RESULT.shape.status.optional(),
      has_detail: z.literal('true').optional().describe('Only those with a problem or a remark'),
      limit: LIMIT,
      cursor: CURSOR.transform(Number).pipe(z.number().max(MOST_ITEMS.bulk)).optional(),
    }),
    answers: { 200: listOf(RESULT.extend({ index: z.int() })) },
  },
  async (engine, { tenantId, id, query }) =>
    ok(await resultsOf(engine.db, tenantId, (await named(engine.db, tenantId, id)).id, query)),
);

export const DIRECTORY_ROUTES: readonly Route[] = [batch, jobs, job, stop, results];
