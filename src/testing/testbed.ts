import { randomBytes } from 'node:crypto';
import { DEFAULT_TENANT } from '../access/tenants.ts';
import { appoint } from '../admin/roles.ts';
import { withStop, type Defer } from '../app/cleanup.ts';
import { declaredTemplates } from '../app/declared-templates.ts';
import { createLog } from '../app/log.ts';
import { startService, type Service, type ServiceOptions } from '../app/service.ts';
import { readSettings } from '../app/settings/read.ts';
import type { Settings } from '../app/settings/schema.ts';
import { transact, type Engine } from '../engine/command/work.ts';
import type { TypedRecord } from '../evidence/catalogue.ts';
import { latestEvidence } from '../evidence/query.ts';
import type { ProviderSettings } from '../protocol/provider/settings.ts';
import { startStandIns } from '../simulator/stand-ins.ts';
import { startTranscriber } from '../simulator/transcriber.ts';
import { parseDuration } from '../values/time.ts';
import { callbackUrl, sendCallback } from './callbacks.ts';
import { emptyDatabase } from './database.ts';
import { startHosted } from './host.ts';
import { personOf } from './person.ts';
import { payLink, startProviders } from './providers.ts';
import { staffOf } from './staff.ts';
import type { Testbed, TestbedOptions } from './types.ts';

/** From the 555-01xx range, which is reserved for fiction. */
const FIRST_PHONE = 12025550100;
const MOST_RECORDS = 10_000;

function giveRoles(engine: Engine, phone: string, roles: readonly string[]): Promise<void> {
  return transact(engine, DEFAULT_TENANT, async (work) => {
    for (const role of roles) {
      if (!work.registry.roles.has(role)) throw new Error(`The registry has no role ${role}`);
      await appoint(work, role, phone);
    }
  });
}

function timeOf(startAt: Date | string): number {
  const isInstant = typeof startAt !== 'string' || /T.*(Z|[+-]\d\d:\d\d)$/.test(startAt);
  const time = isInstant ? new Date(startAt).getTime() : NaN;
  if (Number.isNaN(time))
    throw new Error('Write startAt with its offset, such as 2027-03-01T09:00:00-05:00');
  return time;
}

async function startAlone(
  settings: Settings,
  options: ServiceOptions,
  defer: Defer,
): Promise<Service> {
  const service = await startService(settings, options);
  defer(service.stop);
  return service;
}

async function assemble(options: TestbedOptions, defer: Defer): Promise<Omit<Testbed, 'stop'>> {
  const { handlers = { handlers: {} }, host, registry, startAt, timeZone } = options;
  let passed = startAt === undefined ? 0 : timeOf(startAt) - Date.now();
  let people = 0;
  const now = (): Date => new Date(Date.now() + passed);
  const standIns = await startStandIns({ now, rates: false });
  defer(() => standIns.close());
  const transcriber = await startTranscriber();
  defer(() => transcriber.close());
  const providers = await startProviders(standIns, options, defer);
  const databaseUrl = await emptyDatabase(options.postgres, defer);
  const named = {
    ONCEWARD_LOG_LEVEL: 'error',
    ONCEWARD_VOICE_URL: `${transcriber.url}/v1`,
    ...providers.settings,
    ...(timeZone !== undefined && { ONCEWARD_TIME_ZONE: timeZone }),
    HOST: '127.0.0.1',
    PORT: '0',
    ONCEWARD_REGISTRY: registry ?? 'registry',
    DATABASE_URL: databaseUrl,
    ONCEWARD_SECRET: randomBytes(32).toString('hex'),
    ONCEWARD_ADMIN_TOKEN: randomBytes(32).toString('hex'),
  };
  const settings = { ...readSettings(named), DATABASE_URL: databaseUrl };
  await options.prepareDatabase?.(databaseUrl);
  const parts = { handlers, log: createLog(settings.ONCEWARD_LOG_LEVEL), clock: { now } };
  const { url, adminToken, workers } = await (host
    ? startHosted(host, settings, parts, defer)
    : startAlone(settings, parts, defer));
  const { meta, bank, stripe } = standIns;
  const { engine } = workers;

  function settingsOf(name: string): ProviderSettings {
    const found = settings.providers.get(name.toLowerCase());
    if (!found) throw new Error(`The settings have no provider ${name}`);
    return found;
  }
  meta.templates.source = () => declaredTemplates(engine);
  meta.webhookUrl = `${url}/webhooks/whatsapp`;
  // Stripe calls back only when the test says so, or no test would know when its work is done.
  stripe.webhooks.timing = 'never';
  stripe.webhooks.endpoint = {
    url: callbackUrl(url, 'stripe', settingsOf('stripe')),
    secret: settings.STRIPE_WEBHOOK_SECRET ?? '',
  };

  return {
    url,
    adminToken,
    databaseUrl,
    settings: named,
    now,
    payments: bank.payments,
    staff: staffOf({ url, adminToken, meta, settle: () => workers.drain() }),
    provider: (name) => ({
      ...providers.controlsOf(name),
      async callback(body, more = {}) {
        await sendCallback(url, { name, settings: settingsOf(name), now: now() }, body, more);
        await workers.drain();
      },
    }),
    async payLink({ text, link }) {
      await payLink(stripe, link ? `${text}\n${link.url}` : text);
      await workers.drain();
    },
    async person(...roles) {
      const phone = `+${FIRST_PHONE + people++}`;
      await giveRoles(engine, phone, roles);
      const person = personOf(meta, { phone }, () => workers.drain());
      // Meta lets us write only to those who have written, and an approver must be reachable.
      await person.exchange(person.compose({ type: 'reaction', reaction: {} }));
      return person;
    },
    async pass(duration) {
      const milliseconds = parseDuration(duration);
      if (milliseconds === undefined) throw new Error('Write a duration such as 30s, 10m or 24h');
      passed += milliseconds;
      await workers.drain();
    },
    query: (text, values = []) => engine.db.planned({ text, values }),
    evidence: async (id) =>
      (await latestEvidence(
        engine.db,
        DEFAULT_TENANT,
        'command_id',
        id,
        MOST_RECORDS,
      )) as TypedRecord[],
  };
}

export function startTestbed(options: TestbedOptions = {}): Promise<Testbed> {
  return withStop((defer) => assemble(options, defer));
}
