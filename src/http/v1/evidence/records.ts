import { z } from 'zod';
import { RECORD } from '../../../evidence/catalogue.ts';
import { findEvidence } from '../../../evidence/query.ts';
import type { EvidenceRecord } from '../../../evidence/records.ts';
import { SCOPES } from '../../../registry/built-ins.ts';
import { csvOf, ok } from '../../answer.ts';
import { ID } from '../../input.ts';
import { FORMAT, listOf, downloadPage, PAGE, splitPage } from '../../lists.ts';
import { PERIOD, withPeriod } from '../../period.ts';
import { route, type Route } from '../../route.ts';

export const EVIDENCE_RECORD: z.ZodType = RECORD.meta({
  id: 'EvidenceRecord',
  description: '`/schemas/evidence.json` has the `data` of each type',
});

const COLUMNS = [
  'at',
  'type',
  'decision',
  'reason',
  'command_id',
  'actor_id',
  'idempotency_key',
  'correlation_id',
  'id',
  'data',
] as const;

function rowOf(record: EvidenceRecord): Record<(typeof COLUMNS)[number], unknown> {
  return { ...record, decision: record.data.decision, reason: record.data.reason };
}

const list = route(
  {
    route: 'GET /v1/evidence',
    summary: 'Find records, sealed or not yet',
    needs: SCOPES.readEvidence,
    query: PAGE.extend({
      command_id: ID.optional(),
      idempotency_key: ID.optional(),
      correlation_id: ID.optional(),
      actor_id: ID.optional(),
      type: RECORD.shape.type.optional(),
      decision: z.enum(['first_seen', 'duplicate_replayed', 'conflict_rejected']).optional(),
      ...PERIOD,
      format: FORMAT,
    }),
    answers: { 200: listOf(EVIDENCE_RECORD) },
  },
  async ({ db }, { tenantId, query }) => {
    const [{ format, ...filter }, page] = splitPage(await withPeriod(db, tenantId, query));
    if (format === 'json') return ok(await findEvidence(db, tenantId, filter, page));
    return csvOf('evidence', COLUMNS, async (cursor) => {
      const found = await findEvidence(db, tenantId, filter, downloadPage(page, cursor));
      return { ...found, items: found.items.map(rowOf) };
    });
  },
);

export const EVIDENCE_ROUTES: readonly Route[] = [list];
