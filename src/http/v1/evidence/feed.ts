import { z } from 'zod';
import { ack, intactEntries, lastAck } from '../../../evidence/feed.ts';
import { SCOPES } from '../../../registry/built-ins.ts';
import { ok } from '../../answer.ts';
import { CURSOR, LIMIT } from '../../lists.ts';
import { route, type Route } from '../../route.ts';
import { beyondLog } from './log.ts';
import { EVIDENCE_RECORD } from './records.ts';

const POSITION = CURSOR.transform(Number);
const refusals = { 400: ['beyond_log'], 409: ['log_tampered'] };

const read = route(
  {
    route: 'GET /v1/feed',
    summary: 'Follow the sealed log, in order and with no gaps',
    needs: SCOPES.readEvidence,
    query: z.strictObject({
      since: POSITION.optional().describe(
        "A next_cursor, or 0 for the start. By default, this caller's last ack",
      ),
      limit: LIMIT,
    }),
    answers: { 200: z.strictObject({ items: z.array(EVIDENCE_RECORD), next_cursor: z.string() }) },
    refusals,
  },
  async ({ db, sealer }, { tenantId, caller, query }) => {
    const start = query.since ?? (await lastAck(db, tenantId, caller.id));
    const { size } = await sealer.head(tenantId);
    if (start > size) throw beyondLog(size);
    const span = { start, end: Math.min(start + query.limit, size) };
    const entries = await intactEntries(sealer.tree(tenantId), span);
    return ok({
      items: entries.map(({ record }) => record),
      next_cursor: String(start + entries.length),
    });
  },
);

// An ack writes no evidence, or each one would add a record that needs another ack.
const acknowledge = route(
  {
    route: 'POST /v1/feed/ack',
    summary: "Move this caller's place in the feed forward. An older cursor changes nothing",
    needs: SCOPES.readEvidence,
    body: z.strictObject({ cursor: POSITION }),
    answers: { 200: z.strictObject({ cursor: z.string() }) },
    refusals,
  },
  async ({ db, sealer }, { tenantId, caller, body }) => {
    const { size } = await sealer.head(tenantId);
    if (body.cursor > size) throw beyondLog(size);
    return ok({ cursor: String(await ack(db, tenantId, caller.id, body.cursor)) });
  },
);

export const FEED_ROUTES: readonly Route[] = [read, acknowledge];
