import { Router } from 'express';
import { Reader } from '../conversation/reader.ts';
import { summaryOf } from '../conversation/summary.ts';
import type { View } from '../engine/outcome.ts';
import { transact, viewOf, type Work } from '../engine/work.ts';
import { storable, type JsonObject } from '../protocol/json.ts';
import { statusOf } from '../protocol/lifecycle.ts';
import { SCOPES } from '../registry/built-ins.ts';
import { authorized, type Api } from './auth.ts';
import { checked, ID } from './input.ts';
import { Problem } from './problem.ts';

export function commandJson(work: Work, view: View): JsonObject {
  const {
    id,
    idempotency_key,
    state,
    reason,
    result,
    outcome_ref,
    envelope,
    created_at,
    updated_at,
    ttl_expires_at,
  } = view.record;
  const summary = summaryOf(Reader.of(work, { language: null }), view);
  const times = { created_at, updated_at, ttl_expires_at };
  const fields = {
    command_id: id,
    idempotency_key,
    status: statusOf(state),
    state,
    reason,
    summary,
    result,
    outcome_ref,
    envelope,
  };
  return storable({ ...fields, ...times }) as JsonObject;
}

export function commandRoutes(api: Api): Router {
  return Router().get('/:id', async (request, response) => {
    const { tenantId } = authorized(api, request, SCOPES.readCommands);
    const id = checked(ID, request.params.id);
    const command = await transact(api.engine, tenantId, async (work) => {
      const record = await work.commands.find(id);
      return record && commandJson(work, await viewOf(work, record));
    });
    if (!command) throw new Problem(404, 'not_found', 'There is no such command.');
    response.json(command);
  });
}
