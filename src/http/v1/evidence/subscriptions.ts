import { randomBytes, randomUUID } from 'node:crypto';
import { z } from 'zod';
import { findTenant } from '../../../access/tenants.ts';
import { CATALOGUE } from '../../../evidence/catalogue.ts';
import { listDeadLetters, redrive } from '../../../evidence/dead-letters.ts';
import { topicOf } from '../../../evidence/kafka/topics.ts';
import { Tree } from '../../../evidence/log/tree.ts';
import { attest, type RecordContext } from '../../../evidence/records.ts';
import {
  addSubscription,
  endBackoff,
  findSubscription,
  listSubscriptions,
  ownerOf,
  removeSubscription,
  type Subscription,
} from '../../../evidence/subscriptions.ts';
import { SCOPES } from '../../../registry/built-ins.ts';
import type { Sql } from '../../../store/sql.ts';
import { isUuid } from '../../../values/ids.ts';
import { listed, ok } from '../../answer.ts';
import { idempotent } from '../../idempotent.ts';
import { HTTP_URL, ID, MOMENT } from '../../input.ts';
import { CURSOR, listOf, PAGE } from '../../lists.ts';
import { notFound } from '../../problem.ts';
import { OPERATOR_ONLY, route, type Input, type Route } from '../../route.ts';
import { claimTopic } from './kafka-topic.ts';
import { beyondLog } from './log.ts';

const needs = SCOPES.manageSubscriptions;
const TYPES = Object.keys(CATALOGUE).flatMap((type) => [type, type.replace(/\..*/, '.*')]);

const SUBSCRIPTION = z
  .strictObject({
    id: z.uuid(),
    tenant_id: z.string(),
    url: z.string().describe("The webhook's address, or `kafka:` and the topic"),
    topic: z.string().optional(),
    types: z.array(z.string()),
    cursor: z.string().describe('The position of the next record to push, as a cursor of the feed'),
    attempts: z.int().describe('Failed attempts to push the next record'),
    failing_since: MOMENT.nullable(),
    last_error: z.string().nullable(),
    created_at: MOMENT,
  })
  .meta({ id: 'Subscription' });

const DEAD_LETTER = z.strictObject({
  position: z.int(),
  record_id: z.uuid(),
  attempts: z.int(),
  last_error: z.string(),
  redriving: z.boolean(),
  created_at: MOMENT,
});

function show(subscription: Subscription): object {
  const { id, tenant_id, url, types, cursor, attempts, failing_since, last_error, created_at } =
    subscription;
  return {
    id,
    tenant_id,
    url,
    topic: topicOf(subscription),
    types,
    cursor: String(cursor),
    attempts,
    failing_since,
    last_error,
    created_at,
  };
}

/** The operator creates subscriptions for every tenant, and so may access any tenant's. */
async function subscriptionNamed(
  sql: Sql,
  { id, tenantId, isOperator }: Input<unknown, unknown>,
): Promise<Subscription> {
  const subscription = isUuid(id) && (await findSubscription(sql, id));
  if (!subscription || !(isOperator || subscription.tenant_id === tenantId))
    throw notFound('subscription');
  return subscription;
}

const inTenantOf = (
  context: Omit<RecordContext, 'tenant'>,
  { tenant_id: id }: Subscription,
): RecordContext => ({ ...context, tenant: { id } });

const create = idempotent(
  {
    route: 'POST /v1/subscriptions',
    summary: 'Have records pushed to an address, as Standard Webhooks, or to a Kafka topic',
    // Only the operator may say where the service connects to.
    needs: OPERATOR_ONLY,
    body: z
      .strictObject({
        url: HTTP_URL.optional(),
        topic: ID.optional().describe('In place of `url`: one that ONCEWARD_KAFKA_TOPICS allows'),
        types: z
          .array(
            z.enum(
              [...new Set(TYPES)],
              'name a type such as execution.executed, or a group such as execution.*',
            ),
          )
          .default([])
          .describe('By default, every record'),
        since: CURSOR.transform(Number)
          .optional()
          .describe('A cursor of the feed, or 0. By default, the end of the log'),
        tenant_id: ID.optional(),
      })
      .refine(({ url, topic }) => (url === undefined) !== (topic === undefined), {
        path: ['url'],
        error: 'give either url or topic',
      }),
    answers: {
      201: SUBSCRIPTION.extend({
        secret: z.string().optional().describe('Of a webhook. Shown only here'),
        replay: z.boolean(),
      }),
    },
    refusals: {
      400: ['beyond_log'],
      404: ['not_found'],
      409: ['topic_in_use'],
      422: ['kafka_not_set', 'client_missing', 'topic_not_allowed'],
    },
  },
  async (work, { caller, tenantId, body }) => {
    const { tx, now, engine } = work;
    const { topic = '', types, since, tenant_id = tenantId } = body;
    if (!(await findTenant(tx, tenant_id))) throw notFound('tenant');
    const { size } = await new Tree(tx, engine.keyring, tenant_id).head();
    if (since !== undefined && since > size) throw beyondLog(size);
    const url = body.url ?? (await claimTopic(work, tenant_id, topic));

    const [id, secret] = [randomUUID(), `whsec_${randomBytes(32).toString('base64')}`];
    const subscription = {
      tenant_id,
      id,
      url,
      types,
      cursor: since ?? size,
      due_at: now,
      created_at: now,
      attempts: 0,
      failing_since: null,
      last_error: null,
      lease: null,
      sealed_secret: engine.keyring.seal(secret, ownerOf({ tenant_id, id, url })),
    };
    await addSubscription(tx, subscription);
    attest(inTenantOf(work, subscription), { actor_id: caller.id }, 'subscription.created', {
      subscription_id: id,
    });
    return {
      status: 201,
      body: { ...show(subscription), secret: body.url && secret, replay: false },
    };
  },
);

const list = route(
  {
    route: 'GET /v1/subscriptions',
    summary: 'List subscriptions',
    needs,
    query: PAGE.extend({ tenant_id: ID.optional().describe('For the operator') }),
    answers: { 200: listOf(SUBSCRIPTION) },
  },
  async ({ db }, { tenantId, isOperator, query: { tenant_id = tenantId, ...page } }) => {
    if (tenant_id !== tenantId && !isOperator) throw notFound('tenant');
    return listed(await listSubscriptions(db, tenant_id, page), show);
  },
);

const get = route(
  {
    route: 'GET /v1/subscriptions/{id}',
    summary: 'See how a subscription is doing',
    needs,
    answers: { 200: SUBSCRIPTION },
  },
  async ({ db }, input) => ok(show(await subscriptionNamed(db, input))),
);

const remove = route(
  {
    route: 'DELETE /v1/subscriptions/{id}',
    summary: 'End a subscription, and drop its dead letters',
    needs,
    answers: { 200: SUBSCRIPTION },
  },
  (engine, input) =>
    engine.db.transaction(async (tx) => {
      const subscription = await subscriptionNamed(tx, input);
      const context = inTenantOf({ engine, tx, now: engine.clock.now() }, subscription);
      if (await removeSubscription(tx, subscription.id))
        attest(context, { actor_id: input.caller.id }, 'subscription.deleted', {
          subscription_id: subscription.id,
        });
      return ok(show(subscription));
    }),
);

const deadLetters = route(
  {
    route: 'GET /v1/subscriptions/{id}/dead-letters',
    summary: 'List the records that were not acknowledged in 24 hours',
    needs,
    query: PAGE,
    answers: { 200: listOf(DEAD_LETTER) },
  },
  async ({ db }, input) =>
    ok(await listDeadLetters(db, await subscriptionNamed(db, input), input.query)),
);

const redriveLetters = idempotent(
  {
    route: 'POST /v1/subscriptions/{id}/dead-letters/redrive',
    summary: 'Push dead letters once more, in order, and end any backoff',
    needs,
    body: z.strictObject({ record_ids: z.array(z.uuid()).optional().describe('By default, all') }),
    answers: { 202: z.strictObject({ count: z.int(), replay: z.boolean() }) },
  },
  async (work, input) => {
    const subscription = await subscriptionNamed(work.tx, input);
    await endBackoff(work.tx, subscription.id, work.now);
    const count = await redrive(work.tx, subscription.id, input.body.record_ids);
    const data = { subscription_id: subscription.id, count };
    attest(
      inTenantOf(work, subscription),
      { actor_id: input.caller.id },
      'subscription.redriven',
      data,
    );
    return { status: 202, body: { count, replay: false } };
  },
);

export const SUBSCRIPTION_ROUTES: readonly Route[] = [
  create,
  list,
  get,
  remove,
  deadLetters,
  redriveLetters,
];
