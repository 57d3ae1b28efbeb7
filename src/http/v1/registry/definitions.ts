// The registry's commands as the engine understands them.
import { z } from 'zod';
import { loadTenant } from '../../../access/tenants.ts';
import { train } from '../../../conversation/understand/free/classifier/classifier.ts';
import { trainedClassifier } from '../../../conversation/understand/free/classifier/trained.ts';
import { prepareToRead } from '../../../conversation/understand/prepare.ts';
import { tryPhrase } from '../../../conversation/understand/try-phrase.ts';
import { transact, type Work } from '../../../engine/command/work.ts';
import { CLASSES } from '../../../protocol/envelope.ts';
import { SHIELDS } from '../../../protocol/shields.ts';
import { SCOPES } from '../../../registry/built-ins.ts';
import type { Command } from '../../../registry/command.ts';
import { buildDraft } from '../../../registry/large/build.ts';
import { RegistryError } from '../../../registry/problem.ts';
import type { Registry, RegistryFiles } from '../../../registry/registry.ts';
import { inLanguage } from '../../../values/language.ts';
import { ok } from '../../answer.ts';
import { ID } from '../../input.ts';
import { listOf } from '../../lists.ts';
import { Problem } from '../../problem.ts';
import { route, type Route } from '../../route.ts';
import { ENVELOPE } from '../commands/schemas.ts';

const needs = SCOPES.readRegistry;

const DEFINITION = z.strictObject({
  id: z.string(),
  summary: z.string(),
  phrases: z.array(z.string()),
  args: z.record(z.string(), z.string()).describe('The type of each'),
  class: z.enum(CLASSES),
  window_ms: z.int().nullable(),
  shields: z.array(z.enum(SHIELDS)),
  scopes: z.array(z.string()),
  confirm: z.enum(['none', 'simple', 'strict']),
  step_up: z.enum(['totp', 'approval']).nullable(),
  paused: z.boolean(),
});

function show(
  { registry: { language }, tenant }: Work,
  command: Command,
): z.output<typeof DEFINITION> {
  const { id, confirm, shields, scopes } = command;
  return {
    id,
    summary: inLanguage(command.summary, language) ?? id,
    phrases: (inLanguage(command.phrases, language) ?? []).map(({ source }) => source),
    args: Object.fromEntries(Object.entries(command.args).map(([name, { type }]) => [name, type])),
    class: command.class,
    window_ms: command.class === 'I0' ? null : command.windowMs,
    shields: [...shields],
    scopes: [...scopes],
    confirm,
    step_up: command.stepUp?.method ?? null,
    paused: tenant.paused.includes(id),
  };
}

const list = route(
  {
    route: 'GET /v1/registry/commands',
    summary: "List the live registry's own commands, all on one page",
    needs,
    answers: { 200: listOf(DEFINITION) },
  },
  (engine, { tenantId }) =>
    transact(engine, tenantId, (work) => {
      const own = [...work.registry.commands.values()].filter(({ builtIn }) => !builtIn);
      return ok({ items: own.map((command) => show(work, command)), next_cursor: null });
    }),
);

async function draftOf(tenantId: string, files: RegistryFiles): Promise<Registry> {
  const { registry, problems } = await buildDraft(tenantId, files);
  if (!registry || problems.length > 0)
    throw new Problem(422, 'invalid_registry', new RegistryError(problems.slice(0, 3)).message);
  await prepareToRead(registry);
  return registry;
}

const READING = z
  .strictObject({
    starts: z
      .string()
      .nullable()
      .describe('The command that it would run, prompt for, or ask an argument of'),
    args: z
      .record(z.string(), z.unknown())
      .describe('Those that were read, in canonical form. A choice is still words'),
    offers: z.array(z.string()).max(3).describe('The commands that it would offer instead'),
  })
  .describe(
    'What chat would do, by phrases and the classifier, for someone who may run every command',
  );

const trial = route(
  {
    route: 'POST /v1/registry/try',
    summary: 'See the envelope and key that a message would get. It runs nothing',
    needs,
    body: z.strictObject({
      text: z.string().max(4096),
      actor_id: ID.default('A-000000000000').describe('The key depends on the sender'),
      files: z
        .record(z.string(), z.string())
        .optional()
        .describe('A draft, in the place of the live registry'),
    }),
    answers: {
      200: z.strictObject({
        command: z.string().nullable(),
        problem: z.string().nullable(),
        envelope: ENVELOPE.nullable(),
        idempotency_key: z.string().nullable(),
        fingerprint: z.string().nullable(),
        searches: z
          .array(z.strictObject({ arg: z.string(), source: z.string(), words: z.string() }))
          .describe(
            'What its choices would be searched for. The envelope and key depend on what is found',
          ),
        reading: READING,
      }),
    },
    refusals: { 422: ['invalid_registry'] },
  },
  async (engine, { tenantId, body: { text, actor_id, files } }) => {
    // Training may take seconds, so no transaction is open meanwhile.
    const tenant = await loadTenant(engine.db, tenantId);
    const registry = files
      ? await draftOf(tenantId, files)
      : await engine.revisions.at(engine.db, tenantId, tenant.registry_revision);
    const classifier = await (files
      ? train(registry)
      : trainedClassifier({ engine, tenant, registry }));
    return transact(engine, tenantId, (work) =>
      ok(tryPhrase({ ...work, tenant, registry }, classifier, text, actor_id)),
    );
  },
);

export const DEFINITION_ROUTES: readonly Route[] = [list, trial];
