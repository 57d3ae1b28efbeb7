import { z } from 'zod';
import { redriveStuck } from '../../../inbox/redrive.ts';
import { SCOPES } from '../../../registry/built-ins.ts';
import { listStuck, PARKED, UNDELIVERABLE } from '../../../reports/stuck.ts';
import { ok } from '../../answer.ts';
import { idempotent } from '../../idempotent.ts';
import { MOMENT } from '../../input.ts';
import { listOf, PAGE } from '../../lists.ts';
import { withoutOpenCodes } from '../../open-codes.ts';
import { notFound } from '../../problem.ts';
import { route, type Route } from '../../route.ts';

const STUCK = z.strictObject({
  id: z.string(),
  actor_id: z.string(),
  text: z.string().nullable(),
  created_at: MOMENT,
});

function routesOf(path: string, noun: string, kind: typeof PARKED, item: z.ZodType): Route[] {
  const list = route(
    {
      route: `GET /v1/${path}`,
      summary: `List each ${noun} of the last 7 days`,
      needs: SCOPES.readCommands,
      query: PAGE,
      answers: { 200: listOf(item) },
    },
    async (engine, { tenantId, query }) => {
      const page = await listStuck(engine.db, kind, tenantId, engine.clock.now(), query);
      return ok(await withoutOpenCodes(engine, tenantId, page, ({ actor_id }) => actor_id));
    },
  );
  const redrive = idempotent(
    {
      route: `POST /v1/${path}/{id}/redrive`,
      summary: `Give one ${noun} another try`,
      needs: SCOPES.redriveMessages,
      answers: { 202: z.strictObject({ id: z.string(), replay: z.boolean() }) },
    },
    async (work, { caller, id }) => {
      if (!/^\d{1,15}$/.test(id) || !(await redriveStuck(work, caller, kind, id)))
        throw notFound(noun);
      return { status: 202, body: { id, replay: false } };
    },
  );
  return [list, redrive];
}

export const STUCK_ROUTES: readonly Route[] = [
  ...routesOf('parked-messages', 'parked message', PARKED, STUCK.extend({ attempts: z.int() })),
  ...routesOf(
    'undeliverable-replies',
    'undeliverable reply',
    UNDELIVERABLE,
    STUCK.extend({ command_id: z.string().nullable(), error_code: z.int().nullable() }),
  ),
];
