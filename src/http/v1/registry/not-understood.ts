import { z } from 'zod';
import { SCOPES } from '../../../registry/built-ins.ts';
import { listNotUnderstood, MOST_MESSAGES_READ } from '../../../reports/not-understood.ts';
import { after, DAY } from '../../../values/time.ts';
import { ok } from '../../answer.ts';
import { MOMENT } from '../../input.ts';
import { CURSOR, LIMIT, listOf } from '../../lists.ts';
import { route, type Route } from '../../route.ts';

const DAYS = z.coerce.number().int().min(1).max(30, 'messages are kept for 30 days').default(7);

const GROUP = z.strictObject({
  text: z.string().describe('The latest of them, with codes, tokens and long numbers hidden'),
  language: z.string().describe('The language that it was answered in'),
  count: z.int(),
  people: z.int().describe('How many different people wrote them'),
  last_at: MOMENT,
});

const list = route(
  {
    route: 'GET /v1/not-understood',
    summary: `Group the latest ${MOST_MESSAGES_READ} messages that were not understood by their words, the most frequent first`,
    needs: SCOPES.readCommands,
    query: z.strictObject({
      days: DAYS.describe('How many days to look back'),
      limit: LIMIT,
      cursor: CURSOR.transform(Number).optional(),
    }),
    answers: { 200: listOf(GROUP) },
  },
  async ({ db, clock }, { tenantId, query: { days, limit, cursor = 0 } }) => {
    const groups = await listNotUnderstood(db, tenantId, after(clock.now(), -days * DAY));
    const end = cursor + limit;
    return ok({
      items: groups.slice(cursor, end),
      next_cursor: end < groups.length ? String(end) : null,
    });
  },
);

export const NOT_UNDERSTOOD_ROUTES: readonly Route[] = [list];
