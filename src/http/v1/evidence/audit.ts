import { z } from 'zod';
import { SCOPES } from '../../../registry/built-ins.ts';
import { audit, STAGES, type Place } from '../../../reports/audit/audit.ts';
import { ok } from '../../answer.ts';
import { LIMIT } from '../../lists.ts';
import { route, type Route } from '../../route.ts';

const PLACE = z
  .string()
  .regex(new RegExp(`^(${STAGES.join('|')})-\\d{1,15}$`), 'pass a next_cursor as it was given')
  .transform((cursor): Place => {
    const [stage, from] = cursor.split('-');
    return { stage: stage as Place['stage'], from: Number(from) };
  });

const FINDING = z.strictObject({
  table: z.enum(['log', 'evidence', 'commands', 'effects']),
  id: z.string(),
  problem: z.enum(['changed', 'removed', 'added']),
  detail: z.string(),
});

const page = route(
  {
    route: 'GET /v1/audit',
    summary: 'Compare some of what is stored with the sealed log. Follow the cursor to its end',
    needs: SCOPES.readEvidence,
    query: z.strictObject({
      cursor: PLACE.prefault('log-0'),
      limit: LIMIT.describe('Rows to check'),
    }),
    answers: {
      200: z.strictObject({
        items: z.array(FINDING),
        checked: z.int(),
        next_cursor: z.string().nullable(),
      }),
    },
  },
  async (engine, { tenantId, query }) => {
    const { findings, checked, next } = await audit(engine, tenantId, query.cursor, query.limit);
    return ok({
      items: findings,
      checked,
      next_cursor: next ? `${next.stage}-${next.from}` : null,
    });
  },
);

export const AUDIT_ROUTES: readonly Route[] = [page];
