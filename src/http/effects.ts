import { Router } from 'express';
import { z } from 'zod';
import { Reader } from '../conversation/reader.ts';
import { reasonText } from '../conversation/summary.ts';
import { EFFECT_STATES, type Effect } from '../effects/effect.ts';
import { findEffects } from '../effects/ledger.ts';
import { submit } from '../engine/submit.ts';
import { storable, type JsonObject } from '../protocol/json.ts';
import { canonicalText } from '../registry/args/text.ts';
import { SCOPES } from '../registry/built-ins.ts';
import { authorized, type Api } from './auth.ts';
import { commandJson } from './commands.ts';
import { idempotent, type Write } from './idempotent.ts';
import { checked, ID, PAGE } from './input.ts';
import { Problem, type Answer } from './problem.ts';

const QUERY = z.strictObject({
  ...PAGE,
  state: z.enum(EFFECT_STATES).optional(),
  command_id: ID.optional(),
  needs_attention: z.stringbool().optional(),
});

const RESOLUTION = z.strictObject({
  outcome: z.enum(['done', 'failed']),
  note: z.string().max(500).nullish(),
});

function effectJson(effect: Effect): JsonObject {
  const {
    id,
    command_id,
    provider,
    shields,
    state,
    reason,
    attention,
    attempt,
    request,
    result,
    resolved_by,
  } = effect;
  const { settles_at, created_at, updated_at } = effect;
  const fields = {
    id,
    command_id,
    provider,
    shields,
    state,
    reason,
    attention,
    attempts: attempt,
    request,
    result,
    resolved_by,
  };
  return storable({ ...fields, settles_at, created_at, updated_at }) as JsonObject;
}

/** The same command as `resolve` in chat, under the same key. The effect may be named by its command. */
async function resolve({ work, principal: { caller }, request, body }: Write): Promise<Answer> {
  const { outcome, note } = checked(RESOLUTION, body);
  const named = checked(ID, request.params.id);
  const id = z.uuid().safeParse(named).success ? await work.ledger.commandOf(named) : named;
  const definition = work.registry.commands.get('onceward.resolve');
  if (!id || !definition || !(await work.ledger.ofCommand(id)))
    throw new Problem(404, 'not_found', 'There is no such effect.');

  const origin = { caller, channel: 'api', forwarded: false, unprompted: true } as const;
  const result = await submit(work, {
    ...origin,
    definition,
    args: { id, outcome },
    note: canonicalText(note ?? '') || null,
  });
  if (!('record' in result)) throw new Error(`A resolution ended as ${result.kind}`);
  const { state, reason } = result.record;
  if (state !== 'executed') {
    const detail =
      reason &&
      reasonText(Reader.of(work, { language: 'en' }), definition, reason, {
        result: result.record.result,
      });
    throw new Problem(
      409,
      reason ?? 'resolution_pending',
      detail ?? 'Another resolution of this effect waits for its confirmation in chat.',
    );
  }
  const effect = await work.ledger.ofCommand(id);
  return {
    status: 200,
    body: {
      ...(effect && effectJson(effect)),
      resolution: commandJson(work, result),
      replay: result.kind !== 'news',
    },
  };
}

export function effectRoutes(api: Api): Router {
  return Router()
    .get('/', async (request, response) => {
      const { tenantId } = authorized(api, request, SCOPES.readEffects);
      const { limit, order, cursor, ...filter } = checked(QUERY, request.query);
      const { items, next_cursor } = await findEffects(api.engine.db, tenantId, filter, {
        limit,
        order,
        cursor,
      });
      response.json({ items: items.map(effectJson), next_cursor });
    })
    .post('/:id/resolve', idempotent(api, SCOPES.resolveEffects, resolve));
}
