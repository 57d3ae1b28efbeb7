import type { Command } from 'commander';
import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { destination } from 'pino';
import { DEFAULT_TENANT } from '../../access/tenants.ts';
import { appoint } from '../../admin/roles.ts';
import { withStop, type Defer } from '../../app/cleanup.ts';
import { declaredTemplates } from '../../app/declared-templates.ts';
import { layered, loadEnvironment, type Environment } from '../../app/environment.ts';
import { createLog } from '../../app/log.ts';
import { readOrGenerate } from '../../app/secrets.ts';
import { startService, type Service } from '../../app/service.ts';
import { readLocalSettings, readSettings } from '../../app/settings/read.ts';
import type { Settings } from '../../app/settings/schema.ts';
import { embeddedUrl } from '../../app/storage.ts';
import { transact } from '../../engine/command/work.ts';
import { ADMIN, BUILT_IN_ROLES } from '../../registry/built-ins.ts';
import { SimulatorApi } from '../../simulator/simulator-api.ts';
import { startStandIns } from '../../simulator/stand-ins.ts';
import { startTranscriber } from '../../simulator/transcriber.ts';
import { commandsOf } from '../shared/add-command.ts';
import { writeDevAddress, type DevAddress } from '../shared/dev-address.ts';
import { askedToStop, logUnhandledRejections } from '../shared/signals.ts';
import { runChat } from './chat.ts';
import { Reloader } from './dev/reloader.ts';

const SHOP_HANDLERS = fileURLToPath(new URL('../../shop/index.js', import.meta.url));
const SHOP_REGISTRY = fileURLToPath(new URL('../../../registry', import.meta.url));
/** From the range reserved for fiction, so it belongs to nobody. */
const FIRST_PHONE = 12025550101;

function settingsFor(environment: Environment, standIns: Environment): Settings {
  const { ONCEWARD_DATA_DIR: dataDir, ONCEWARD_REGISTRY: registry } =
    readLocalSettings(environment);
  const generated = (name: string, file: 'secret' | 'admin-token'): Environment =>
    environment[name] || environment[`${name}_FILE`]
      ? {}
      : { [name]: readOrGenerate(dataDir, file) };
  return readSettings(
    layered(environment, standIns, {
      HOST: '127.0.0.1',
      ONCEWARD_REGISTRY:
        environment.ONCEWARD_REGISTRY || existsSync(registry) ? registry : SHOP_REGISTRY,
      ...generated('ONCEWARD_SECRET', 'secret'),
      ...generated('ONCEWARD_ADMIN_TOKEN', 'admin-token'),
    }),
  );
}

/** Makes one simulated person for each role, the default role's first. */
function createPeople(
  { workers: { engine } }: Service,
  adminPhone: string | undefined,
): Promise<Record<string, string>> {
  return transact(engine, DEFAULT_TENANT, async (work) => {
    const { roles, defaultRole } = work.registry;
    const own = [...roles.keys()].filter((role) => !BUILT_IN_ROLES.has(role));
    const people: Record<string, string> = {};
    for (const [index, role] of [
      ...new Set([defaultRole ?? [], own, [...BUILT_IN_ROLES.keys()]].flat()),
    ].entries()) {
      const phone = (role === ADMIN && adminPhone) || `+${FIRST_PHONE + index}`;
      if (role !== defaultRole) await appoint(work, role, phone);
      people[role] = phone;
    }
    return people;
  });
}

/** Starts all that `dev` runs, and says where it is. */
async function start(isChatting: boolean, defer: Defer): Promise<{ address: DevAddress }> {
  const environment = loadEnvironment();
  const { ONCEWARD_DATA_DIR: dataDir } = readLocalSettings(environment);
  mkdirSync(dataDir, { recursive: true, mode: 0o700 });
  const standIns = await startStandIns({ folder: dataDir, statuses: true });
  defer(() => standIns.close());
  const transcriber = await startTranscriber();
  defer(() => transcriber.close());
  const simulator = new SimulatorApi(standIns.meta, standIns.bank, standIns.stripe);
  const secret = `whsec_${randomBytes(24).toString('hex')}`;
  const settings = settingsFor(environment, {
    ...standIns.settings,
    ONCEWARD_VOICE_URL: `${transcriber.url}/v1`,
    ONCEWARD_VOICE_KEY: '',
    ONCEWARD_VOICE_KEY_FILE: '',
    STRIPE_WEBHOOK_SECRET: secret,
  });
  const { ONCEWARD_HANDLERS: handlersPath } = settings;
  const logFile = join(dataDir, 'dev.log');
  const log = createLog(
    settings.ONCEWARD_LOG_LEVEL,
    isChatting ? destination({ dest: logFile, sync: true }) : undefined,
  );
  logUnhandledRejections(log);

  const DATABASE_URL = settings.DATABASE_URL ?? (await embeddedUrl(settings, true, log, defer));
  // Before the handlers load, since an app's modules read it to make their own clients.
  process.env.DATABASE_URL = DATABASE_URL;
  const reloader = new Reloader(settings.ONCEWARD_REGISTRY, handlersPath ?? SHOP_HANDLERS);
  // The simulated phones are on this machine, whatever address `.env` has for production.
  const local: { url?: string } = {};
  const service = await startService(
    { ...settings, DATABASE_URL },
    {
      log,
      publicUrl: () => local.url,
      simulator: (action) => simulator.handle(action),
      handlers: await reloader.load(),
    },
  );
  defer(service.stop);
  local.url = service.url;
  standIns.meta.templates.source = () => declaredTemplates(service.workers.engine);
  standIns.meta.webhookUrl = `${service.url}/webhooks/whatsapp`;
  standIns.stripe.webhooks.endpoint = { url: `${service.url}/webhooks/providers/stripe`, secret };
  const address = {
    api: { url: service.url, token: service.adminToken },
    people: await createPeople(service, settings.ONCEWARD_ADMIN_PHONE),
    shop: !handlersPath,
  };
  simulator.people = address.people;
  simulator.shop = address.shop;
  // Meta lets us write only to those who have written, and an approver must be reachable.
  for (const number of Object.values(address.people)) {
    const phone = standIns.meta.phone({ phone: number });
    await phone.deliver(phone.compose({ type: 'reaction', reaction: {} }));
  }
  const removeAddress = writeDevAddress(dataDir, address);
  defer(() => Promise.resolve().then(removeAddress));
  defer(reloader.watch(service));

  console.log(
    `Onceward is running at ${service.url}, with stand-ins for Meta, the bank and Stripe.`,
  );
  console.log(
    `The console: ${service.url}/console/#token=${encodeURIComponent(service.adminToken)}`,
  );
  if (handlersPath && !settings.DATABASE_URL) console.log(`Its database: ${DATABASE_URL}`);
  console.log(
    isChatting ? `Its log is ${logFile}.` : 'To chat with it, run `onceward chat` in this folder.',
  );
  return { address };
}

async function dev(): Promise<void> {
  const stopped = askedToStop();
  const isChatting = process.stdin.isTTY && process.stdout.isTTY;
  const { address, stop } = await withStop((defer) => start(isChatting, defer));
  await (isChatting ? Promise.race([stopped, runChat(address)]) : stopped).finally(stop);
  process.exit();
}

export function define(program: Command): void {
  commandsOf(program)(
    'dev',
    'run locally with a simulated Meta, bank and Stripe, and open a chat',
    'dev',
  )
    .addHelpText(
      'after',
      'It runs the example shop unless ONCEWARD_HANDLERS names your own module.',
    )
    .action(dev);
}
