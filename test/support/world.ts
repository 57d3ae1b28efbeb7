import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterEach, expect } from '@jest/globals';
import { declaredTemplates } from '../../src/app/declared-templates.ts';
import { createLog } from '../../src/app/log.ts';
import { startService, type Service } from '../../src/app/service.ts';
import { readSettings } from '../../src/app/settings/read.ts';
import { RECORD_COLUMNS, toRecord } from '../../src/evidence/records.ts';
import type { Handlers } from '../../src/index.ts';
import shop from '../../src/shop/index.ts';
import type { Person as Identity } from '../../src/simulator/meta.ts';
import { startStandIns } from '../../src/simulator/stand-ins.ts';
import counters from '../fixtures/handlers.js';
import { brokenRules, findingsOf, unfitAnswer, unfitRecords } from './contracts.ts';
import { takeDatabase } from './database.ts';
import { personOf } from './person.ts';
import { runCli, spawnCli, type Env } from './process.ts';

const path = (relative: string) => fileURLToPath(new URL(relative, import.meta.url));
const TESTS = {
  registry: path('../fixtures/registry'),
  handlers: counters,
  module: path('../fixtures/handlers.js'),
};
const SHOP = {
  registry: path('../../registry'),
  handlers: shop,
  module: path('../../dist/shop/index.js'),
};
export const META = {
  appSecret: 'app-secret',
  accessToken: 'access-token',
  phoneNumberId: '100200300',
};
export const ADMIN_TOKEN = 'admin-token-0123456789abcdef';
const ADMIN_PHONE = '+12025550100';

export interface Options {
  /** The example shop, in place of the registry and handlers under `fixtures`. */
  shop?: boolean;
  /** More registry files, by name. One with a fixture's name replaces it. */
  files?: Record<string, string>;
  /** More handlers, for replicas in this process. */
  handlers?: Handlers['handlers'];
  setup?: Handlers['setup'];
  choices?: Handlers['choices'];
  callbackSchemes?: Handlers['callbackSchemes'];
  env?: Env;
  /** `false`: no replica is started, and the test starts its own. */
  start?: boolean;
  /** The test alters stored rows, so the checks that follow every other are left out. */
  tampers?: boolean;
  /** Meta enforces its rates. */
  rates?: boolean;
  /** Meta reports `sent` and `delivered` by itself. */
  statuses?: boolean;
}

const cleanups: (() => unknown)[] = [];
export const afterTest = (cleanup: () => unknown) => void cleanups.push(cleanup);
afterEach(async () => {
  const results = [];
  for (const cleanup of cleanups.splice(0).reverse())
    results.push(...(await Promise.allSettled([(async () => cleanup())()])));
  for (const result of results) if (result.status === 'rejected') throw result.reason;
});

/** Onceward on a database of its own, between the stand-ins. It is taken down after the test. */
export async function startWorld(options: Options = {}) {
  let offset = 0;
  const now = () => new Date(Date.now() + offset);
  const base = options.shop ? SHOP : TESTS;
  const handlers = {
    ...base.handlers,
    handlers: { ...base.handlers.handlers, ...options.handlers },
    ...(options.setup && { setup: options.setup }),
    choices: options.choices,
    callbackSchemes: options.callbackSchemes,
  };

  const folder = mkdtempSync(join(tmpdir(), 'onceward-world-'));
  cleanups.push(() => rmSync(folder, { recursive: true, force: true }));
  const registry = join(folder, 'registry');
  const writeFiles = (files: Record<string, string>) => {
    for (const [name, text] of Object.entries(files)) writeFileSync(join(registry, name), text);
  };
  mkdirSync(registry);
  cpSync(base.registry, registry, { recursive: true });
  writeFiles(options.files ?? {});

  const database = await takeDatabase({ keepTables: options.start !== false && !options.tampers });
  cleanups.push(() => database.release());
  const { rates = false, statuses } = options;
  const standIns = await startStandIns({ ...META, secretKey: 'sk_test_key', now, rates, statuses });
  const { meta, bank, stripe } = standIns;
  const services: Service[] = [];
  const logged: Record<string, unknown>[] = [];
  const { sql } = database;
  let url = '';

  // The stand-ins close first, which ends any call that a test still holds.
  cleanups.push(async () => {
    await standIns.close();
    await database.up();
    const audits = !options.tampers && services.length > 0;
    const findings = await (audits ? findingsOf(services[0]) : Promise.resolve([])).finally(() =>
      Promise.all(services.map((service) => service.stop())),
    );
    if (!url || options.tampers) return;
    const records = (await sql(`SELECT ${RECORD_COLUMNS} FROM onceward.evidence ORDER BY seq`)).map(
      toRecord,
    );
    expect([...unfitRecords(records), ...brokenRules(records), ...findings]).toEqual([]);
  });

  const env = {
    PORT: '0',
    DATABASE_URL: database.url,
    ONCEWARD_SECRET: 'a-secret-for-tests-0123456789abcdef',
    ONCEWARD_ADMIN_TOKEN: ADMIN_TOKEN,
    ONCEWARD_ADMIN_PHONE: ADMIN_PHONE,
    ONCEWARD_REGISTRY: registry,
    ONCEWARD_HANDLERS: base.module,
    ONCEWARD_RATE_LIMIT: '100000',
    // On a slow machine it would add requests to those that tests count.
    ONCEWARD_TYPING: 'off',
    ...standIns.settings,
    WHATSAPP_VERIFY_TOKEN: 'verify-token',
    ...options.env,
  };

  /** Webhooks and API calls go to the replica that was started last. */
  function use(address: string) {
    url = address;
    meta.webhookUrl = `${address}/webhooks/whatsapp`;
  }

  /** A replica in this process, on the world's clock. */
  async function replica(changes: Env = {}) {
    const log = createLog(options.env?.ONCEWARD_LOG_LEVEL ?? 'info', {
      write: (line) => void logged.push(JSON.parse(line)),
    });
    const service = await startService(readSettings({ ...env, ...changes }), {
      handlers,
      log,
      clock: { now },
    });
    services.push(service);
    meta.templates.source = () => declaredTemplates(service.workers.engine);
    use(service.url);
    return {
      ...service,
      stop: () => (services.splice(services.indexOf(service), 1), service.stop()),
    };
  }

  /** `onceward serve` as a process of its own, on the database's clock. */
  async function spawn(changes: Env = {}) {
    const child = spawnCli(['serve'], { ...env, ...changes }, folder);
    cleanups.push(() => child.kill());
    use(await child.prints(/"url":"([^"]+)"/));
    return { ...child, url };
  }

  /** Waits until the replicas in this process have done all that is due. */
  async function settle() {
    for (const service of services.length > 1 ? [...services, ...services] : services)
      await service.workers.drain();
  }

  async function api(
    route: string,
    init: { body?: unknown; headers?: Record<string, string>; method?: string; url?: string } = {},
  ) {
    const { body, headers, method = body === undefined ? 'GET' : 'POST' } = init;
    const response = await fetch((init.url ?? url) + route, {
      method,
      body: typeof body === 'string' ? body : JSON.stringify(body),
      headers: { authorization: `Bearer ${ADMIN_TOKEN}`, ...headers },
    });
    const text = await response.text();
    const json = response.headers.get('content-type')?.includes('json')
      ? JSON.parse(text)
      : undefined;
    expect(unfitAnswer(method, route, response.status, json)).toBeUndefined();
    return { status: response.status, headers: response.headers, text, json };
  }

  /** A write under a new idempotency key. */
  const write = (route: string, body: unknown = {}, headers = {}, method = 'POST') =>
    api(route, { method, body, headers: { 'idempotency-key': crypto.randomUUID(), ...headers } });

  let people = 0;
  const person = (identity: Identity = { phone: `+${12025551000 + people++}` }) =>
    personOf(meta, identity, settle);
  const admin = person({ phone: ADMIN_PHONE });
  const first = options.start === false ? undefined : await replica();

  return {
    meta,
    bank,
    stripe,
    database,
    env,
    folder,
    logged,
    admin,
    now,
    replica,
    spawn,
    use,
    settle,
    api,
    write,
    sql,
    person,
    /** The replica that the world started with. */
    service: first!,
    url: () => url,
    now,
    skip: (milliseconds: number) => void (offset += milliseconds),
    /** Moves the clock on, and does what that makes due. */
    async pass(milliseconds: number) {
      offset += milliseconds;
      await settle();
    },
    /** A new person whom the admin has given a role. */
    async personWith(role: string, identity?: Identity) {
      const someone = person(identity);
      expect((await admin.sayAndConfirm(`grant ${role} to ${someone.number}`)).text).toMatch(
        /Done/,
      );
      return someone;
    },
    /** Edits the registry folder and publishes it. */
    publish: (files: Record<string, string>) => (writeFiles(files), services[0].republish()),
    /** The records of decisions. Those of replies come only when asked for by type. */
    evidence: async (filter = '') =>
      (await api(`/v1/evidence?limit=1000&${filter}`)).json.items.filter(
        ({ type }) => type !== 'reply.queued' || filter.includes(type),
      ),
    /** Seals all that is committed, and pushes what is due of it. */
    async seal() {
      for (const service of services) await service.workers.drainLog();
    },
    /** A new token with these roles, as the headers of a request. */
    async token(name: string, ...roles: string[]) {
      return { authorization: `Bearer ${(await write('/v1/tokens', { name, roles })).json.token}` };
    },
    command: async (id: string) => (await api(`/v1/commands/${id}`)).json,
    /** Runs a subcommand against the running service. */
    cli: (...args: string[]) => runCli(args, { ...env, ONCEWARD_URL: url }, folder),
  };
}

export type World = Awaited<ReturnType<typeof startWorld>>;
