import { z } from 'zod';
import { can, scopesOf } from '../../access/caller.ts';
import { loadTenant } from '../../access/tenants.ts';
import { liveRegistry } from '../../engine/command/work.ts';
import { SCOPES } from '../../registry/built-ins.ts';
import { activityOf, attentionFigures, backlogFigures } from '../../reports/figures.ts';
import { DAY, HOUR, MINUTE } from '../../values/time.ts';
import { ok } from '../answer.ts';
import { MOMENT } from '../input.ts';
import { ANY_SCOPE, route, type Route } from '../route.ts';

const PERIODS = {
  '1h': [2 * MINUTE, 30],
  '24h': [HOUR, 24],
  '7d': [6 * HOUR, 28],
  '30d': [DAY, 30],
} as const;

const numbers = (...names: string[]): z.ZodObject =>
  z.strictObject(Object.fromEntries(names.map((name) => [name, z.int()])));

const me = route(
  {
    route: 'GET /v1/me',
    summary: 'See whose token this is, and what it may do',
    needs: ANY_SCOPE,
    answers: {
      200: z.strictObject({
        tenant_id: z.string(),
        caller_id: z.string(),
        scopes: z.array(z.string()).describe('`*` is every scope'),
        grantable_roles: z.array(z.string()).describe('The roles that have no scope that it lacks'),
        operator: z.boolean(),
        time_zone: z.string().describe("The tenant's, in which a date filter is read"),
        session: z
          .strictObject({ id: z.uuid(), name: z.string().nullable(), expires_at: MOMENT })
          .optional()
          .describe('For a person who signed in from chat'),
      }),
    },
  },
  async (engine, { tenantId, caller, isOperator, session }) => {
    const registry = await liveRegistry(engine, tenantId);
    const grantable_roles = [...registry.roles.keys()].filter((role) =>
      can(caller, ...scopesOf([role], registry)),
    );
    return ok({
      tenant_id: tenantId,
      caller_id: caller.id,
      scopes: caller.scopes,
      grantable_roles,
      operator: isOperator,
      time_zone: (await loadTenant(engine.db, tenantId)).time_zone,
      session: session && { id: session.id, name: session.name, expires_at: session.expires_at },
    });
  },
);

const overview = route(
  {
    route: 'GET /v1/overview',
    summary: 'Count commands, duplicates, the backlog and what needs a person',
    needs: SCOPES.readCommands,
    query: z.strictObject({ period: z.enum(['1h', '24h', '7d', '30d']).default('24h') }),
    answers: {
      200: z.strictObject({
        buckets: z.array(
          numbers('executed', 'in_progress', 'failed', 'rejected', 'compensated').extend({
            from: MOMENT,
          }),
        ),
        duplicates: z.int(),
        conflicts: z.int(),
        backlog: numbers('messages', 'replies', 'effects', 'unsealed'),
        attention: numbers(
          'effects',
          'parked_messages',
          'undeliverable_replies',
          'dead_letters',
          'held_roles',
        ),
      }),
    },
  },
  async ({ db, clock }, { tenantId, query }) => {
    const [now, [bucketMs, count]] = [clock.now(), PERIODS[query.period]];
    return ok({
      ...(await activityOf(db, tenantId, now, bucketMs, count)),
      backlog: await backlogFigures(db, tenantId),
      attention: await attentionFigures(db, tenantId, now),
    });
  },
);

export const OVERVIEW_ROUTES: readonly Route[] = [me, overview];
