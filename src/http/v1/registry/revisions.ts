import { z } from 'zod';
import type { Caller } from '../../../access/caller.ts';
import { loadTenant } from '../../../access/tenants.ts';
import { publish, review, surroundingsOf, whyInProgress } from '../../../admin/publish.ts';
import { adviceOn } from '../../../conversation/understand/advice.ts';
import { transact, type Work } from '../../../engine/command/work.ts';
import { SCOPES } from '../../../registry/built-ins.ts';
import { buildDraft } from '../../../registry/large/build.ts';
import { RegistryError } from '../../../registry/problem.ts';
import { isFileName, type RegistryFiles } from '../../../registry/registry.ts';
import { diffFiles } from '../../../registry/revisions/diff.ts';
import {
  filesAt,
  findRevision,
  listRevisions,
  type Revision,
} from '../../../registry/revisions/revisions.ts';
import type { Sql } from '../../../store/sql.ts';
import { ok, type Answer } from '../../answer.ts';
import { idempotent } from '../../idempotent.ts';
import { MOMENT } from '../../input.ts';
import { listOf, PAGE } from '../../lists.ts';
import { notFound, Problem, tokenOnly } from '../../problem.ts';
import { route, type Route } from '../../route.ts';

const MOST_PROBLEMS = 100;
const REVISION = z
  .int()
  .min(0)
  .max(2 ** 31 - 1);
const TEXTS = z.record(z.string(), z.string()).describe('The text of each file, by its name');

const FILES = TEXTS.superRefine((files, context) => {
  if (Object.keys(files).length === 0) context.addIssue('give at least one file');
  for (const name of Object.keys(files).filter((each) => !isFileName(each)))
    context.addIssue({
      code: 'custom',
      path: [name],
      message: 'name it like shop.yaml or finance/payouts.json',
    });
});

const EXPECTED = REVISION.optional().describe('Required: the revision that the edit was made from');
const WARNINGS = z.array(
  z.strictObject({ code: z.string(), about: z.string(), message: z.string() }),
);
const PUBLISHED = z.strictObject({
  revision: z.int(),
  changed: z.boolean(),
  warnings: WARNINGS,
  replay: z.boolean(),
});
const HISTORY = z.strictObject({
  revision: z.int(),
  digest: z.string(),
  created_by: z.string().nullable(),
  created_at: MOMENT,
});

const PUBLISHING = {
  needs: SCOPES.publishRegistry,
  answers: { 200: PUBLISHED },
  refusals: {
    403: ['beyond_rights', 'token_only'],
    409: ['stale_revision', 'commands_in_progress'],
    422: ['invalid_registry'],
    428: ['missing_expected_revision'],
  },
};

async function published(
  work: Work,
  caller: Caller,
  files: RegistryFiles,
  expected: number | undefined,
): Promise<Answer> {
  if (expected === undefined)
    throw new Problem(
      428,
      'missing_expected_revision',
      'Send expected_revision: the revision that you edited.',
    );
  const result = await publish(work, files, { caller, expected });
  switch (result.kind) {
    case 'published':
    case 'same':
      return ok({
        revision: result.revision,
        changed: result.kind === 'published',
        warnings: result.warnings,
        replay: false,
      });
    case 'stale': {
      const fields = { conflict_snapshot: { revision: result.revision, files: result.files } };
      throw new Problem(
        409,
        'stale_revision',
        `The live revision is ${result.revision}, not ${expected}.`,
        { fields },
      );
    }
    case 'token_only':
      throw tokenOnly(`The edit could get round the step-up of ${result.commands.join(', ')}`);
    case 'invalid': {
      const problems = result.problems.slice(0, MOST_PROBLEMS);
      throw new Problem(422, 'invalid_registry', new RegistryError(problems).message, {
        fields: { problems },
      });
    }
    case 'beyond_rights':
      throw new Problem(
        403,
        'beyond_rights',
        `The edit needs the scopes ${result.scopes.join(', ')}, which this token lacks.`,
      );
    case 'in_progress':
      throw new Problem(409, 'commands_in_progress', whyInProgress(result.commands), {
        fields: { commands: result.commands },
      });
  }
}

async function named(sql: Sql, tenantId: string, id: string | number): Promise<Revision> {
  const revision = /^\d{1,9}$/.test(String(id)) && (await findRevision(sql, tenantId, Number(id)));
  if (!revision) throw notFound('revision');
  return revision;
}

const needs = SCOPES.readRegistry;

const get = route(
  {
    route: 'GET /v1/registry',
    summary: 'Get the live registry',
    needs,
    answers: { 200: z.strictObject({ revision: z.int(), files: TEXTS }) },
  },
  async ({ db }, { tenantId }) => {
    const { registry_revision: revision } = await loadTenant(db, tenantId);
    return ok({ revision, files: await filesAt(db, tenantId, revision) });
  },
);

const put = idempotent(
  {
    route: 'PUT /v1/registry',
    summary: 'Publish the next revision',
    body: z.strictObject({ expected_revision: EXPECTED, files: FILES }),
    ...PUBLISHING,
  },
  (work, { caller, body }) => published(work, caller, body.files, body.expected_revision),
);

const rollback = idempotent(
  {
    route: 'POST /v1/registry/revisions/{id}/rollback',
    summary: "Publish an earlier revision's files as the next revision",
    body: z.strictObject({ expected_revision: EXPECTED }),
    ...PUBLISHING,
  },
  async (work, { tenantId, caller, id, body }) =>
    published(work, caller, (await named(work.tx, tenantId, id)).files, body.expected_revision),
);

const check = route(
  {
    route: 'POST /v1/registry/check',
    summary: 'See what publishing some files would do. It changes nothing',
    needs,
    body: z.strictObject({ files: FILES }),
    answers: {
      200: z.strictObject({
        revision: z.int().describe('The live one, which the files were compared with'),
        problems: z.array(z.strictObject({ file: z.string(), line: z.int(), message: z.string() })),
        warnings: WARNINGS,
        notices: WARNINGS.describe(
          'Commands that may misread their provider or a message, whether or not the edit touches them',
        ),
        in_progress: z
          .array(z.string())
          .describe(
            'Commands in progress that block publishing, because the edit changes their keys, or removes them while a pause holds their effects',
          ),
        diff: z.string(),
      }),
    },
  },
  async (engine, { tenantId, body: { files } }) => {
    const tenant = await loadTenant(engine.db, tenantId);
    const built = await buildDraft(tenantId, files, surroundingsOf({ engine, tenant }));
    const { revision, live, reviewed } = await transact(engine, tenantId, async (work) => ({
      revision: work.tenant.registry_revision,
      reviewed: await review(work, built),
      live: await filesAt(work.tx, tenantId, work.tenant.registry_revision),
    }));
    const { registry, problems, warnings, notices, inProgress: in_progress } = reviewed;
    // It trains classifiers, so the transaction has ended by now.
    const advice = registry ? await adviceOn(tenantId, files, registry) : [];
    return ok({
      revision,
      problems: problems.slice(0, MOST_PROBLEMS),
      warnings,
      notices: [...notices, ...advice],
      in_progress,
      diff: await diffFiles(tenantId, live, files),
    });
  },
);

const history = route(
  {
    route: 'GET /v1/registry/revisions',
    summary: 'List revisions',
    needs,
    query: PAGE,
    answers: { 200: listOf(HISTORY) },
  },
  async ({ db }, { tenantId, query }) => ok(await listRevisions(db, tenantId, query)),
);

const revision = route(
  {
    route: 'GET /v1/registry/revisions/{id}',
    summary: 'Get a revision with its files',
    needs,
    answers: { 200: HISTORY.extend({ files: TEXTS }) },
  },
  async ({ db }, { tenantId, id }) => ok(await named(db, tenantId, id)),
);

const diff = route(
  {
    route: 'GET /v1/registry/revisions/{id}/diff',
    summary: 'See what a revision changed',
    needs,
    query: z.strictObject({
      from: z.coerce.number().pipe(REVISION).optional().describe('By default, the one before'),
    }),
    answers: { 200: 'A unified diff' },
  },
  async ({ db }, { tenantId, id, query }) => {
    const { revision: to, files } = await named(db, tenantId, id);
    const from = query.from ?? to - 1;
    const before = from === 0 ? {} : (await named(db, tenantId, from)).files;
    return ok(await diffFiles(tenantId, before, files));
  },
);

export const REGISTRY_ROUTES: readonly Route[] = [
  get,
  put,
  check,
  history,
  revision,
  diff,
  rollback,
];
