import { z } from 'zod';
import { loadTenant, type Tenant } from '../../../access/tenants.ts';
import type { Engine } from '../../../engine/command/work.ts';
import { attest } from '../../../evidence/records.ts';
import { hasEffects, layoutsOf, rememberLayout } from '../../../reconciliation/layouts.ts';
import { reconcile } from '../../../reconciliation/reconcile.ts';
import { EMPTY_LAYOUT, LAYOUT, type Layout } from '../../../reconciliation/statement/layout.ts';
import { MOST_MEGABYTES } from '../../../reconciliation/statement/limits.ts';
import { SCOPES } from '../../../registry/built-ins.ts';
import { TooMuchWorkError } from '../../../scheduling/threads/off-thread.ts';
import { ExplainedError } from '../../../store/explained-error.ts';
import type { Sql } from '../../../store/sql.ts';
import { ok } from '../../answer.ts';
import { idempotent } from '../../idempotent.ts';
import { ID } from '../../input.ts';
import { Problem } from '../../problem.ts';
import { route, type Route } from '../../route.ts';
import { REPORT } from './report.ts';

const DATE = z.iso.date('write a date such as 2026-12-21').regex(/^(19|20)/, 'check its year');
const REMEMBERED = z.strictObject({ provider: z.string(), layout: LAYOUT.nullable() });

async function layouts(
  { revisions }: Engine,
  sql: Sql,
  { id, registry_revision }: Tenant,
): Promise<Map<string, Layout | null>> {
  return layoutsOf(sql, id, await revisions.at(sql, id, registry_revision));
}

/** With a mistyped name, every line would be one that we lack. */
async function layoutOf(
  engine: Engine,
  sql: Sql,
  tenant: Tenant,
  provider: string,
): Promise<Layout | undefined> {
  const known = await layouts(engine, sql, tenant);
  if (known.has(provider) || (await hasEffects(sql, tenant.id, provider)))
    return known.get(provider) ?? undefined;
  const names = [...known.keys()].join(', ') || 'none';
  throw new Problem(422, 'unknown_provider', `There is no such provider. There are: ${names}.`);
}

function asProblem(error: unknown): never {
  if (error instanceof TooMuchWorkError)
    throw new Problem(413, 'statement_too_large', `Split the statement. ${error.message}`);
  throw error instanceof ExplainedError
    ? new Problem(422, 'invalid_statement', error.message)
    : error;
}

const compare = route(
  {
    route: 'POST /v1/reconciliations',
    summary: "Compare a provider's statement with the ledger. It changes and keeps nothing",
    needs: SCOPES.readEffects,
    body: z.strictObject({
      provider: ID,
      name: ID.default('The statement'),
      base64: z.string().describe("The file's bytes, as CSV or .xlsx"),
      layout: LAYOUT.optional().describe('Changes to the layout that is remembered or proposed'),
      from: DATE.optional().describe("The period's first day. By default that of the oldest row"),
      through: DATE.optional().describe('Its last day. By default that of the newest row'),
    }),
    isBulk: () => true,
    answers: { 200: REPORT },
    refusals: {
      413: ['statement_too_large'],
      422: ['unknown_provider', 'invalid_statement', 'statement_unclear'],
    },
  },
  async (engine, { tenantId, body: { name: file, base64, layout: changes, ...asked } }) => {
    if (Buffer.byteLength(base64, 'base64') > MOST_MEGABYTES * 2 ** 20) {
      const detail = `A statement is at most ${MOST_MEGABYTES} MB. Export a shorter period.`;
      throw new Problem(413, 'statement_too_large', detail);
    }
    const tenant = await loadTenant(engine.db, tenantId);
    const remembered = await layoutOf(engine, engine.db, tenant, asked.provider);
    const inspection = { ...asked, file, changes, remembered, timeZone: tenant.time_zone };
    const bytes = Buffer.from(base64, 'base64');
    const report = await reconcile(engine, tenantId, bytes, inspection).catch(asProblem);
    if (ArrayBuffer.isView(report)) return ok(report);
    const detail = report.questions.map(({ text }) => text).join(' ');
    throw new Problem(422, 'statement_unclear', detail, { fields: report });
  },
);

const list = route(
  {
    route: 'GET /v1/statement-layouts',
    summary: 'List the providers, each with the layout that is remembered for its statements',
    needs: SCOPES.readEffects,
    answers: { 200: z.strictObject({ items: z.array(REMEMBERED), next_cursor: z.null() }) },
  },
  async (engine, { tenantId }) => {
    const known = await layouts(engine, engine.db, await loadTenant(engine.db, tenantId));
    const items = [...known].map(([provider, layout]) => ({ provider, layout }));
    return ok({ items, next_cursor: null });
  },
);

// It decides how everyone's statements are read, and so what they resolve.
const remember = idempotent(
  {
    route: 'PUT /v1/statement-layouts',
    summary: "Remember how a provider's statements are read",
    needs: SCOPES.resolveEffects,
    body: z.strictObject({ provider: ID, layout: LAYOUT }),
    answers: { 200: REMEMBERED.extend({ replay: z.boolean() }) },
    refusals: { 422: ['unknown_provider'] },
  },
  async (work, { caller, body: { provider, layout: given } }) => {
    await layoutOf(work.engine, work.tx, work.tenant, provider);
    const layout = { ...EMPTY_LAYOUT, ...given };
    await rememberLayout(work.tx, work.tenant.id, provider, layout);
    const fields = [`statement_layouts.${provider}`];
    attest(work, { actor_id: caller.id }, 'tenant.changed', { fields });
    return ok({ provider, layout, replay: false });
  },
);

export const RECONCILIATION_ROUTES: readonly Route[] = [compare, list, remember];
