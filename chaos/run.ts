// Sends commands to three replicas while injecting faults, all on loopback. docs/chaos.md has the method.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import pg from 'pg';
import { runCli, type CliResult } from '../harness/cli.ts';
import { compile } from '../harness/compile.ts';
import { startFaultyPostgres } from '../harness/faulty-postgres.ts';
import { startPgBouncer } from '../harness/pgbouncer.ts';
import { ServerProcess } from '../harness/server-process.ts';
import { shopSettings } from '../harness/settings.ts';
import { SIGNATURE_HEADER, startStandIns } from '../harness/stand-ins.ts';
import { mayStayPending, type PendingPayment } from './check-pending.ts';
import { check, OPENING_STOCK } from './check.ts';
import {
  injectNetworkFaults,
  injectProcessFaults,
  START_ATTEMPTS,
  type FaultOptions,
} from './faults.ts';
import { SimulatedPayers } from './payers.ts';
import { randomStream } from './random.ts';
import { writeRegistry } from './registry.ts';
import { SimulatedUsers } from './users.ts';
import { WebhookSender } from './webhooks.ts';

const { values: options } = parseArgs({
  options: {
    seed: { type: 'string', default: '1' },
    commands: { type: 'string', default: '10000' },
    sabotage: { type: 'boolean' },
    pgbouncer: { type: 'boolean' },
    'time-zone': { type: 'string' },
    connections: { type: 'string' },
  },
});
const [seed, total] = [options.seed, Number(options.commands)];
if (!(total >= 1 && total <= 30_000)) throw new Error('--commands is from 1 to 30,000');

const CALLBACK_SECRET = 'a-secret-for-callbacks';
/** A callback is looked at again after a minute, and one whose replica died waits a minute more. */
const DRAIN_TIMEOUT_MS = 300_000;
/** Finds work that the replicas have yet to do. An effect that only a person can settle has no `due_at`. */
const PENDING_WORK = `SELECT NULL AS effect FROM onceward.inbox WHERE handled < deliveries
  UNION ALL SELECT NULL FROM onceward.outbox WHERE state = 'queued'
  UNION ALL SELECT id::text FROM onceward.effects WHERE state NOT IN ('succeeded', 'failed', 'reversed') AND due_at IS NOT NULL
  UNION ALL SELECT NULL FROM onceward.callbacks WHERE due_at IS NOT NULL
  UNION ALL SELECT NULL FROM onceward.unsealed`;

const folder = mkdtempSync(join(tmpdir(), 'onceward-chaos-'));
const nodeFlags = options.sabotage
  ? ['--import', pathToFileURL(compile('chaos/sabotage.ts', folder)).href]
  : [];
const [standIns, postgres] = await Promise.all([
  startStandIns(),
  startFaultyPostgres(join(folder, 'data')),
]);
const { meta, bank } = standIns;
const { sql } = postgres;
if (options['time-zone']) {
  await sql(`ALTER SYSTEM SET TimeZone = ${pg.escapeLiteral(options['time-zone'])}`);
  await sql('SELECT pg_reload_conf()');
}
// In front of the faults, so that it is the pooler that loses its server and the answers to commits.
const pooler = options.pgbouncer ? await startPgBouncer(postgres.url) : undefined;
const database = pooler ? `${pooler.url}?pgbouncer=true` : postgres.url;
const env = {
  ...shopSettings({ database, meta: meta.url, bank: bank.url }),
  ...(options.connections && { ONCEWARD_DATABASE_CONNECTIONS: options.connections }),
  ONCEWARD_RATE_LIMIT: '100000',
  ONCEWARD_CONFIRM_TTL: '2h',
  PROVIDER_BANK_CALLBACK_SECRET: CALLBACK_SECRET,
  PROVIDER_BANK_CALLBACK_HEADER: SIGNATURE_HEADER,
  ONCEWARD_REGISTRY: writeRegistry(join(folder, 'registry')),
};
const newReplica = (number: number): ServerProcess =>
  new ServerProcess({
    env,
    nodeFlags,
    cwd: folder,
    logFile: join(folder, `replica-${number}.log`),
    stderr: 'log',
  });
const replicas = [newReplica(1), newReplica(2), newReplica(3)] as const;
const sendingDeadline = AbortSignal.timeout(300_000 + total * 120);
const webhooks = new WebhookSender(replicas, sendingDeadline);
const users = new SimulatedUsers({ seed, meta, webhooks, signal: sendingDeadline });
const payers = new SimulatedPayers(bank, seed);
const callbackRoutes = randomStream(seed, 'callbacks');
bank.callbacks.endpoint = {
  url: () => `${callbackRoutes.oneOf(replicas).url}/webhooks/providers/bank`,
  secret: CALLBACK_SECRET,
};
const stopFaults = new AbortController();
const faultCounts = new Map<string, number>();

async function sendCommandsUnderFaults(): Promise<void> {
  const faultOptions: FaultOptions = {
    seed,
    signal: stopFaults.signal,
    standIns,
    postgres,
    replicas,
    // A full run freezes a replica for longer than PostgreSQL lets its transactions stay open.
    longestFreezeMs: total < 5000 ? 5000 : 25_000,
    onFault: (name) => void faultCounts.set(name, (faultCounts.get(name) ?? 0) + 1),
  };
  injectNetworkFaults(faultOptions);
  const progress = setInterval(
    () => console.error(`${users.commands.length} of ${total} commands sent`),
    15_000,
  );
  await Promise.all([
    users.send(total).finally(() => stopFaults.abort()),
    injectProcessFaults(faultOptions),
  ]).finally(() => clearInterval(progress));
}

function pendingPayments(): PendingPayment[] {
  return bank.payments.flatMap((payment) => {
    const changes = payers.changes.get(payment.id);
    return changes ? [{ payment, changes }] : [];
  });
}

async function isDrained(): Promise<boolean> {
  if (webhooks.pending > 0 || payers.isBusy) return false;
  const endless = new Set(
    pendingPayments()
      .filter(mayStayPending)
      .map(({ payment }) => payment.reference),
  );
  const work = await sql<{ effect: string | null }>(PENDING_WORK);
  // A reply that arrived during the query may have made a user tap a button.
  return (
    work.every(({ effect }) => effect !== null && endless.has(effect)) &&
    webhooks.pending === 0 &&
    !payers.isBusy
  );
}

// Each of the following steps resolves to the problems that it found.

async function waitUntilDrained(): Promise<string[]> {
  const deadline = Date.now() + DRAIN_TIMEOUT_MS;
  while (!(await isDrained())) {
    if (Date.now() > deadline)
      return ['stuck: work is still waiting, five minutes after the last fault'];
    await sleep(500);
  }
  const sent = users.commands.length;
  return sent < total ? [`stuck: only ${sent} commands were sent in time`] : [];
}

async function checkEvidence(): Promise<string[]> {
  const evidence = (...args: string[]): Promise<CliResult> =>
    runCli(['evidence', ...args], { url: replicas[0].url, cwd: folder, env });
  const failure = ({ stdout, stderr }: CliResult): string[] => [
    `evidence: ${(stdout + stderr).slice(0, 600)}`,
  ];
  const exported = await evidence('export', 'export');
  if (exported.code !== 0) return failure(exported);
  const key = await evidence('key');
  if (key.code !== 0) return failure(key);
  for (const args of [['verify', 'export', '--key', key.stdout], ['audit']]) {
    const result = await evidence(...args);
    if (result.code !== 0) return failure(result);
    process.stdout.write(result.stdout);
  }
  return [];
}

async function checkShutdown(): Promise<string[]> {
  const problems = [];
  for (const replica of replicas) {
    if (replica.crashes > 0) problems.push('crash: a replica ended by itself');
    else if ((await replica.stop('SIGTERM')) !== 0)
      problems.push('crash: a replica did not exit cleanly on SIGTERM');
  }
  return problems;
}

async function run(): Promise<string[]> {
  await Promise.all(replicas.map((replica) => replica.start(START_ATTEMPTS)));
  await sql(`UPDATE shop.products SET stock = ${OPENING_STOCK}`);
  await sendCommandsUnderFaults();
  return [
    ...(await waitUntilDrained()),
    ...(await check({
      commands: users.commands,
      acknowledged: webhooks.acknowledged,
      payments: bank.payments,
      pending: pendingPayments(),
      sql,
    })),
    ...(await checkEvidence()),
    ...(await checkShutdown()),
  ];
}

const started = Date.now();
let problems, outcomes, zone;
try {
  problems = await run();
  outcomes = await sql<{ state: string; count: number }>(
    'SELECT state, count(*)::int FROM onceward.commands GROUP BY 1 ORDER BY 2 DESC',
  );
  [zone] = await sql<{ TimeZone: string }>('SHOW TimeZone');
} finally {
  stopFaults.abort();
  await Promise.all([...replicas.map((replica) => replica.stop('SIGKILL')), standIns.close()]);
  await pooler?.stop();
  await postgres.stop();
}

const listOf = (counts: ReadonlyMap<string, number>): string =>
  [...counts]
    .map(([name, count]) => `${name} ${count}`)
    .sort()
    .join(', ');
const outcomeList = outcomes.map(({ state, count }) => `${state} ${count}`);
console.log(
  `Seed ${seed}: ${users.commands.length} commands in ${webhooks.posts} webhooks, ${Math.round((Date.now() - started) / 1000)} s.`,
);
console.log(`PostgreSQL ran in ${String(zone?.TimeZone)}${pooler ? ', behind PgBouncer' : ''}.`);
console.log(`Faults: ${listOf(faultCounts)}.`);
console.log(`${payers.changes.size} payments began as pending: ${listOf(payers.counts())}.`);
const refusedCallbacks = bank.callbacks.answers.filter((status) => status !== 200).length;
console.log(
  `The bank posted ${bank.callbacks.answers.length} callbacks, of which ${refusedCallbacks} had to be sent again.`,
);
console.log(`Outcomes: ${outcomeList.join(', ')}. The bank made ${bank.payments.length} payments.`);
console.log(
  problems.length === 0
    ? 'Every promise held.'
    : [`${problems.length} problems:`, ...problems.slice(0, 20)].join('\n  '),
);

const isAsExpected = options.sabotage
  ? problems.some((problem) => problem.startsWith('duplicate'))
  : problems.length === 0;
if (options.sabotage)
  console.log(
    isAsExpected ? 'The checker caught the sabotage.' : 'The checker missed the sabotage.',
  );
if (isAsExpected) rmSync(folder, { recursive: true, force: true });
else console.log(`The logs and the database are in ${folder}`);
process.exit(isAsExpected ? 0 : 1);
