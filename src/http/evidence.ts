import { Router } from 'express';
import { z } from 'zod';
import { findEvidence } from '../evidence/query.ts';
import { SCOPES } from '../registry/built-ins.ts';
import { authorized, type Api } from './auth.ts';
import { checked, ID, PAGE } from './input.ts';

const TIME = z
  .union(
    [z.iso.datetime({ offset: true }), z.iso.date()],
    'write a time such as 2026-12-21T10:00:00Z, or a date',
  )
  .transform((text) => new Date(text));

const QUERY = z.strictObject({
  ...PAGE,
  command_id: ID.optional(),
  idempotency_key: ID.optional(),
  correlation_id: ID.optional(),
  actor_id: ID.optional(),
  type: ID.optional(),
  decision: z.enum(['first_seen', 'duplicate_replayed', 'conflict_rejected']).optional(),
  from: TIME.optional(),
  to: TIME.optional(),
});

export function evidenceRoutes(api: Api): Router {
  return Router().get('/', async (request, response) => {
    const { tenantId } = authorized(api, request, SCOPES.readEvidence);
    const { limit, order, cursor, ...filter } = checked(QUERY, request.query);
    response.json(await findEvidence(api.engine.db, tenantId, filter, { limit, order, cursor }));
  });
}
