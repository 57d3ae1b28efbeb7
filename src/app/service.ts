// Wires one replica together, starts it and stops it.
import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Logger } from 'pino';
import { Connections, type Connection } from '../access/connections.ts';
import { DEFAULT_TENANT, saveTenant } from '../access/tenants.ts';
import { appointFirstAdmin } from '../admin/roles.ts';
import { prepareToRead } from '../conversation/understand/prepare.ts';
import { Metrics } from '../engine/command/monitoring/metrics.ts';
import { transact } from '../engine/command/work.ts';
import type { Handlers } from '../engine/handler-api.ts';
import { Sealer } from '../evidence/log/sealer.ts';
import { createApp, type Secrets } from '../http/app.ts';
import type { Simulator } from '../http/v1/chats/simulator.ts';
import { LanguageModel } from '../language-model/client.ts';
import { Revisions } from '../registry/revisions/revisions.ts';
import { Ticker } from '../scheduling/ticker.ts';
import { DatabaseClock } from '../store/clock.ts';
import type { Database } from '../store/database.ts';
import { ExplainedError } from '../store/explained-error.ts';
import { SECOND, type Clock } from '../values/time.ts';
import { Workers } from '../workers/workers.ts';
import { withStop, type Defer } from './cleanup.ts';
import { codeOf, replaceCode } from './handlers.ts';
import { RegistryFolder } from './registry-folder.ts';
import { rotationAdvice } from './rotation/advice.ts';
import { keyringOf, readOrGenerate } from './secrets.ts';
import { kafkaOf } from './settings/kafka.ts';
import { modelOf, voiceOf } from './settings/read.ts';
import type { Settings } from './settings/schema.ts';
import { setUp } from './setup.ts';
import { claimDatabase, openDatabase } from './storage.ts';
import { watchConnections } from './watch-connections.ts';

export interface ServiceOptions {
  readonly handlers: Handlers;
  readonly log: Logger;
  /** Set when Meta and the providers are stand-ins. The registry folder then replaces the live one. */
  readonly simulator?: Simulator;
  /** Refuse a database that has none of our tables, rather than make them. */
  readonly mustExist?: boolean;
  /** Called before the tables are first made. It may throw. */
  readonly ifDatabaseIsNew?: (() => void) | undefined;
  /** In place of ONCEWARD_PUBLIC_URL, for an address that is known only once the service listens. */
  readonly publicUrl?: () => string | undefined;
  /** In place of the database's clock. */
  readonly clock?: Clock;
}

interface Replica {
  readonly workers: Workers;
  readonly secrets: Secrets;
  /**
   * Publishes the registry folder as it is now, with other handlers if they are given and fit it.
   * Resolves to whether the registry changed.
   */
  readonly republish: (handlers?: Handlers) => Promise<boolean>;
}

export interface Service extends Omit<Replica, 'secrets'> {
  readonly url: string;
  readonly adminToken: string;
  /** Finishes what is in flight, then closes everything. */
  readonly stop: () => Promise<void>;
}

const SYNCHRONIZE_EVERY = 10 * SECOND;
const REQUESTS_MAY_FINISH = 5 * SECOND;

async function databaseClock(db: Database, defer: Defer): Promise<Clock> {
  const clock = new DatabaseClock(db);
  await clock.synchronize();
  // While the database is unavailable, the last known offset is used.
  const ticker = new Ticker(
    () => clock.synchronize(),
    () => undefined,
  );
  ticker.start(SYNCHRONIZE_EVERY);
  defer(() => ticker.stop());
  return clock;
}

function connectionOf(settings: Settings): Connection {
  return {
    phone_number_id: settings.WHATSAPP_PHONE_NUMBER_ID,
    access_token: settings.WHATSAPP_ACCESS_TOKEN,
    app_secret: settings.WHATSAPP_APP_SECRET,
    previous_app_secret: settings.WHATSAPP_PREVIOUS_APP_SECRET,
    business_account_id: settings.WHATSAPP_BUSINESS_ACCOUNT_ID,
    notice_template: settings.WHATSAPP_NOTICE_TEMPLATE,
    providers: Object.fromEntries(settings.providers),
  };
}

export async function listen(
  server: Server,
  { HOST, PORT }: Settings,
  defer: Defer,
): Promise<string> {
  await once(server.listen(PORT, HOST), 'listening').catch((error: unknown) => {
    throw new ExplainedError(
      `Cannot listen on ${HOST}:${PORT} (${String((error as NodeJS.ErrnoException).code)}). Set HOST or PORT to an address that is free.`,
    );
  });
  defer(async () => {
    const forceClose = setTimeout(() => server.closeAllConnections(), REQUESTS_MAY_FINISH);
    await once(server.close(), 'close');
    clearTimeout(forceClose);
  });
  const { address, port, family } = server.address() as AddressInfo;
  return `http://${family === 'IPv6' ? `[${address}]` : address}:${port}`;
}

/** A replica whose database is ready, and whose workers have yet to start. */
export async function assemble(
  settings: Settings,
  options: ServiceOptions,
  defer: Defer,
): Promise<Replica> {
  const { handlers, log, simulator, mustExist, ifDatabaseIsNew } = options;
  const simulated = simulator !== undefined;
  const { ONCEWARD_DATA_DIR: dataDir, ONCEWARD_ADMIN_PHONE: adminPhone } = settings;
  let folder = new RegistryFolder(settings, handlers);
  const files = await folder.load();
  const code = codeOf(handlers, settings.providers);

  const db = await openDatabase(
    settings,
    { simulated, mustExist, ifNew: ifDatabaseIsNew },
    log,
    defer,
  );
  const keyring = keyringOf(settings);
  const adminToken = settings.ONCEWARD_ADMIN_TOKEN ?? readOrGenerate(dataDir, 'admin-token');
  await claimDatabase(db, keyring, simulated);
  const rotation = rotationAdvice(keyring);
  if (rotation) log.warn(rotation.join(' '));
  const clock = options.clock ?? (await databaseClock(db, defer));
  const model = modelOf(settings);

  const workers = new Workers(
    {
      db,
      clock,
      connectedSince: watchConnections(db, clock),
      log,
      keyring,
      connections: new Connections(keyring, connectionOf(settings)),
      metrics: new Metrics(log),
      sealer: new Sealer(db, keyring),
      revisions: new Revisions(prepareToRead),
      ...code,
      languageModel: model && new LanguageModel(model, clock, log),
      kafka: kafkaOf(settings),
      confirmTtlMs: settings.ONCEWARD_CONFIRM_TTL,
      approvalTtlMs: settings.ONCEWARD_APPROVAL_TTL,
      publicUrl: options.publicUrl ?? (() => settings.ONCEWARD_PUBLIC_URL),
      sessionTtlMs: settings.ONCEWARD_SESSION_TTL,
      handlerWaitMs: settings.ONCEWARD_HANDLER_WAIT,
    },
    { url: settings.WHATSAPP_API_URL, version: settings.WHATSAPP_API_VERSION },
    {
      rateLimit: settings.ONCEWARD_RATE_LIMIT,
      keepRepliesMs: settings.ONCEWARD_KEEP_REPLIES,
      providerCalls: settings.ONCEWARD_PROVIDER_CALLS,
      metaSends: settings.ONCEWARD_META_SENDS,
      showsTyping: settings.ONCEWARD_TYPING === 'on',
      voice: voiceOf(settings),
    },
  );
  const { engine } = workers;
  defer(() => workers.stop());

  await saveTenant(db, {
    id: DEFAULT_TENANT,
    time_zone: settings.ONCEWARD_TIME_ZONE,
    phone_number_id: null,
    sealed_connections: null,
  });
  await setUp(db, handlers);
  await folder.publishAtStart(engine, files, { replace: simulated });
  if (adminPhone)
    await transact(engine, DEFAULT_TENANT, (work) => appointFirstAdmin(work, adminPhone));

  const secrets = {
    adminToken,
    verifyToken: settings.WHATSAPP_VERIFY_TOKEN,
  };
  async function republish(next?: Handlers): Promise<boolean> {
    const nextFolder = next ? new RegistryFolder(settings, next) : folder;
    const nextFiles = await nextFolder.load();
    if (next) {
      const nextCode = codeOf(next, settings.providers);
      await setUp(db, next);
      replaceCode(code, nextCode);
      folder = nextFolder;
    }
    return folder.republish(engine, nextFiles);
  }
  return { workers, secrets, republish };
}

/** A replica with a port of its own. */
export function startService(settings: Settings, options: ServiceOptions): Promise<Service> {
  return withStop(async (defer) => {
    const { workers, secrets, republish } = await assemble(settings, options, defer);
    const app = createApp(workers, secrets, options.simulator);
    const url = await listen(createServer(app), settings, defer);
    workers.start();
    return { url, adminToken: secrets.adminToken, workers, republish };
  });
}
