import { z } from 'zod';
import { transact } from '../../../engine/command/work.ts';
import type { NotifyStatus } from '../../../engine/handler-api.ts';
import { notify, NOTIFY_RATE } from '../../../engine/notify/notify.ts';
import { LONGEST_KEY, readRequest } from '../../../engine/notify/request.ts';
import { withdrawById } from '../../../engine/notify/withdraw.ts';
import { findNotification } from '../../../outbox/notifications/rows.ts';
import { NOTIFICATION_STATES } from '../../../protocol/chat/notification.ts';
import { SCOPES } from '../../../registry/built-ins.ts';
import type { Sql } from '../../../store/sql.ts';
import { isUuid } from '../../../values/ids.ts';
import { MINUTE } from '../../../values/time.ts';
import { ok } from '../../answer.ts';
import { ID, MOMENT } from '../../input.ts';
import { notFound, Problem } from '../../problem.ts';
import { route, type Route } from '../../route.ts';

const NOTIFICATION = z
  .strictObject({
    id: z.uuid(),
    notification: z.string(),
    actor_id: z.string(),
    command_id: z.string().nullable().describe('The command whose handler asked for it'),
    state: z.enum(NOTIFICATION_STATES),
    sent_as: z.enum(['message', 'template']).nullable(),
    reason: z.string().nullable().describe('Why it was suppressed or given up'),
    error_code: z.int().nullable().describe("Meta's, for the last attempt that it refused"),
    created_at: MOMENT.describe('For one that was scheduled and has fallen due, when it did'),
    at: MOMENT.nullable().describe('When it is to go, while it is scheduled'),
  })
  .meta({ id: 'Notification' });

const QUEUED = NOTIFICATION.extend({ replay: z.boolean() });

async function show(sql: Sql, tenantId: string, id = ''): Promise<object> {
  const row = await findNotification(sql, tenantId, id);
  if (!row) throw notFound('notification');
  const { name, actor_id, command_id, state, error_code, created_at } = row;
  const reason = state === 'suppressed' || state === 'failed' ? row.reason : null;
  const sent_as = state === 'sent' || state === 'delivered' ? row.sent_as : null;
  const at = state === 'scheduled' ? row.due_at : null;
  const standing = { state, sent_as, reason, error_code };
  return { id, notification: name, actor_id, command_id, ...standing, created_at, at };
}

function refusalOf(status: Exclude<NotifyStatus, 'queued' | 'duplicate'>, id?: string): Problem {
  switch (status) {
    case 'conflict': {
      const detail = 'That person has a notification with this key and other content.';
      return new Problem(409, 'notification_conflict', detail, { fields: { notification_id: id } });
    }
    case 'opted_out':
      return new Problem(409, status, 'That person has asked for no such messages.');
    case 'unreachable':
      return new Problem(404, status, 'Nobody has that id, or they are erased or not active.');
    case 'rate_limited': {
      const detail = `One person gets at most ${NOTIFY_RATE.most} notifications in ${NOTIFY_RATE.within / MINUTE} minutes.`;
      return new Problem(429, 'too_many_notifications', detail);
    }
  }
}

// It needs no Idempotency-Key: its own key does that job, and a refusal must not be replayed after START.
const create = route(
  {
    route: 'POST /v1/notifications',
    summary: 'Notify a person, once for a key of yours',
    needs: SCOPES.notify,
    body: z.strictObject({
      notification: ID.describe('Its name in the registry'),
      to: ID.describe('An actor id, or a phone with + and its country code'),
      key: z.string().min(1).max(LONGEST_KEY).describe('The person gets one for each key'),
      values: z.record(z.string(), z.unknown()).default({}).describe('For its placeholders'),
      at: z.string().max(64).optional().describe('When to send it, in ISO 8601 with an offset'),
      until: z.string().max(64).optional().describe('It is given up if it has not gone by then'),
    }),
    answers: { 200: QUEUED, 202: QUEUED },
    refusals: {
      404: ['unreachable'],
      409: ['notification_conflict', 'opted_out'],
      422: ['unknown_notification', 'invalid_notification'],
      429: ['too_many_notifications'],
    },
  },
  async (engine, { tenantId, caller, body }) => {
    const { status, id } = await transact(engine, tenantId, (work) => {
      const request = readRequest(work, body.notification, body);
      if ('problem' in request) throw new Problem(422, request.problem, request.detail);
      return notify(work, { actorId: caller.id, commandId: null }, request);
    });
    if (status !== 'queued' && status !== 'duplicate') throw refusalOf(status, id);
    const replay = status === 'duplicate';
    return {
      status: replay ? 200 : 202,
      body: { ...(await show(engine.db, tenantId, id)), replay },
    };
  },
);

const get = route(
  {
    route: 'GET /v1/notifications/{id}',
    summary: 'See how a notification stands',
    needs: SCOPES.notify,
    answers: { 200: NOTIFICATION },
  },
  async ({ db }, { tenantId, id }) => ok(await show(db, tenantId, id)),
);

const withdraw = route(
  {
    route: 'POST /v1/notifications/{id}/withdraw',
    summary: 'Take back a notification, unless it has gone',
    needs: SCOPES.notify,
    answers: { 200: NOTIFICATION },
  },
  async (engine, { tenantId, id }) => {
    if (isUuid(id)) await transact(engine, tenantId, (work) => withdrawById(work, id));
    return ok(await show(engine.db, tenantId, id));
  },
);

export const NOTIFICATION_ROUTES: readonly Route[] = [create, get, withdraw];
