import { z } from 'zod';
import type { Connection } from '../../../access/connections.ts';
import {
  DEFAULT_TENANT,
  findTenant,
  listTenants,
  loadTenant,
  saveTenant,
  tenantWithNumber,
  type Tenant,
} from '../../../access/tenants.ts';
import { lockRegistry } from '../../../admin/publish.ts';
import { releaseHold } from '../../../admin/restore.ts';
import { appointFirstAdmin } from '../../../admin/roles.ts';
import { openWork, type Engine, type Work } from '../../../engine/command/work.ts';
import { attest } from '../../../evidence/records.ts';
import { internationalPhone } from '../../../registry/args/types/phone.ts';
import { ADMIN } from '../../../registry/built-ins.ts';
import type { Sql } from '../../../store/sql.ts';
import { isTimeZone } from '../../../values/time.ts';
import { listed, ok } from '../../answer.ts';
import { idempotent } from '../../idempotent.ts';
import { listOf, PAGE } from '../../lists.ts';
import { notFound, Problem } from '../../problem.ts';
import { OPERATOR_ONLY as needs, route, type Route } from '../../route.ts';
import {
  appSecretsAfter,
  checkCallbacks,
  PROVIDER,
  PROVIDER_CHANGE,
  PROVIDER_NAME,
  WHATSAPP,
  withKept,
} from './tenant-connections.ts';
import { issue, ISSUED, NEW_TOKEN } from './tokens.ts';

const TIME_ZONE = z.string().refine(isTimeZone, 'write an IANA name such as America/Sao_Paulo');

const TENANT = z
  .strictObject({
    id: z.string(),
    time_zone: z.string(),
    registry_revision: z.int(),
    sending_held: z.boolean().describe('`onceward restore` holds its effects until the release'),
    whatsapp: z.strictObject({
      phone_number_id: z.string(),
      notice_template: z.string().nullable(),
      own_app_secrets: z
        .int()
        .describe("0 if it uses the service's Meta app, and 2 during a change"),
    }),
    providers: z.record(z.string(), z.strictObject({ url: z.string() })),
  })
  .meta({ id: 'Tenant' });

/** Never with a credential. */
function show({ connections }: Engine, tenant: Tenant): object {
  const { id, time_zone, registry_revision } = tenant;
  const connection = connections.of(tenant);
  const { phone_number_id, notice_template = null, providers, app_secret } = connection;
  const own_app_secrets = app_secret ? connections.appSecretsOf(connection).length : 0;
  const addresses = Object.entries(providers).map(([name, { url }]) => [name, { url }] as const);
  return {
    id,
    time_zone,
    registry_revision,
    sending_held: tenant.restore?.holding ?? false,
    whatsapp: { phone_number_id, notice_template, own_app_secrets },
    providers: Object.fromEntries(addresses),
  };
}

async function named(sql: Sql, id: string): Promise<Tenant> {
  const tenant = await findTenant(sql, id);
  if (!tenant) throw notFound('tenant');
  return tenant;
}

/** Returns work for that tenant. The caller holds the lock `tenants`. */
async function save(
  { engine, tx }: Work,
  id: string,
  time_zone: string,
  connection: Connection,
): Promise<Work> {
  const { phone_number_id: number } = connection;
  const isDefaults = number === engine.connections.ofDefault.phone_number_id;
  const holder = isDefaults ? DEFAULT_TENANT : (await tenantWithNumber(tx, number))?.id;
  if (holder !== undefined && holder !== id)
    throw new Problem(409, 'number_taken', `The tenant ${holder} has that number.`);
  await saveTenant(tx, { id, time_zone, ...engine.connections.seal(id, connection) });
  return openWork(engine, tx, await loadTenant(tx, id));
}

const create = idempotent(
  {
    route: 'POST /v1/tenants',
    summary: "Make a tenant, with an empty registry. Gives its first admin's token",
    needs,
    body: z.strictObject({
      id: z.string().regex(/^[a-z0-9][a-z0-9_-]{0,62}$/, 'use lower-case letters, digits, - and _'),
      whatsapp: WHATSAPP,
      time_zone: TIME_ZONE.default('UTC'),
      providers: z.record(PROVIDER_NAME, PROVIDER).default({}),
      admin_phone: z
        .string()
        .transform(internationalPhone)
        .pipe(z.string('write the number with its country code, such as +12025550123'))
        .optional()
        .describe('Its first admin in chat'),
    }),
    answers: { 201: TENANT.extend({ token: ISSUED.shape.token, replay: z.boolean() }) },
    refusals: { 409: ['tenant_exists', 'number_taken'] },
  },
  async (work, { caller, body: { id, whatsapp, time_zone, providers, admin_phone } }) => {
    checkCallbacks(work.engine, Object.entries(providers));
    await work.tx.lock('tenants');
    if (await findTenant(work.tx, id))
      throw new Problem(409, 'tenant_exists', `There is a tenant ${id} already.`);
    const theirs = await save(work, id, time_zone, {
      ...whatsapp,
      ...appSecretsAfter(whatsapp),
      providers,
    });
    attest(theirs, { actor_id: caller.id }, 'tenant.created', {});
    if (admin_phone) await appointFirstAdmin(theirs, admin_phone);
    const { token } = await issue(theirs, caller, { name: ADMIN, roles: [ADMIN] });
    return { status: 201, body: { ...show(work.engine, theirs.tenant), token, replay: false } };
  },
);

const update = idempotent(
  {
    route: 'PUT /v1/tenants/{id}',
    summary:
      "Change a tenant's number, credentials, providers or time zone. What is left out stays",
    needs,
    body: z.strictObject({
      whatsapp: WHATSAPP.partial().default({}),
      time_zone: TIME_ZONE.optional(),
      providers: z
        .record(PROVIDER_NAME, PROVIDER_CHANGE.nullable())
        .default({})
        .describe(
          'Null removes a provider, or one of its settings. One that moves to another host needs all its settings again',
        ),
    }),
    answers: { 200: TENANT.extend({ replay: z.boolean() }) },
    refusals: { 409: ['described_by_settings', 'number_taken', 'provider_in_use'] },
  },
  async (work, { caller, id, body }) => {
    if (id === DEFAULT_TENANT)
      throw new Problem(
        409,
        'described_by_settings',
        "The default tenant is configured by the service's settings; change those and restart.",
      );
    await work.tx.lock('tenants');
    const { tenant, registry } = await lockRegistry({ ...work, tenant: await named(work.tx, id) });
    const user = [...registry.commands.values()].find(
      ({ outside }) => outside && body.providers[outside.provider] === null,
    );
    if (user)
      throw new Problem(409, 'provider_in_use', `The command ${user.id} calls that provider.`);

    const before = work.engine.connections.of(tenant);
    const kept = Object.entries({ ...before.providers, ...body.providers }).flatMap(
      ([name, one]) =>
        one ? [[name, withKept(one, work.engine.connections.provider(tenant, name))] as const] : [],
    );
    checkCallbacks(
      work.engine,
      kept.filter(([name]) => Object.hasOwn(body.providers, name)),
    );
    const connection = {
      ...before,
      ...body.whatsapp,
      ...appSecretsAfter(body.whatsapp, before),
      providers: Object.fromEntries(kept),
    };
    const theirs = await save(work, id, body.time_zone ?? tenant.time_zone, connection);
    const changed = [
      ...Object.keys(body.whatsapp),
      ...Object.keys(body.providers).map((name) => `providers.${name}`),
    ];
    attest(theirs, { actor_id: caller.id }, 'tenant.changed', {
      fields: body.time_zone ? [...changed, 'time_zone'] : changed,
    });
    return ok({ ...show(work.engine, theirs.tenant), replay: false });
  },
);

const list = route(
  {
    route: 'GET /v1/tenants',
    summary: 'List tenants',
    needs,
    query: PAGE,
    answers: { 200: listOf(TENANT) },
  },
  async (engine, { query }) =>
    listed(await listTenants(engine.db, query), (tenant) => show(engine, tenant)),
);

const get = route(
  { route: 'GET /v1/tenants/{id}', summary: 'Get a tenant', needs, answers: { 200: TENANT } },
  async (engine, { id }) => ok(show(engine, await named(engine.db, id))),
);

const token = idempotent(
  {
    route: 'POST /v1/tenants/{id}/tokens',
    summary: 'Make a token for a tenant that has lost its own',
    needs,
    body: NEW_TOKEN,
    answers: { 201: ISSUED },
    refusals: { 422: ['unknown_role'] },
  },
  async ({ engine, tx }, { caller, id, body }) => {
    const issued = await issue(await openWork(engine, tx, await named(tx, id)), caller, body);
    return { status: 201, body: { ...issued, replay: false } };
  },
);

const release = idempotent(
  {
    route: 'POST /v1/restore/release',
    summary: 'Let every tenant send to its providers again, after `onceward restore` has held them',
    needs,
    body: z.strictObject({}),
    answers: { 200: z.strictObject({ released: z.array(z.string()), replay: z.boolean() }) },
  },
  async (work, { caller }) => ok({ released: await releaseHold(work, caller.id), replay: false }),
);

export const TENANT_ROUTES: readonly Route[] = [create, list, get, update, token, release];
