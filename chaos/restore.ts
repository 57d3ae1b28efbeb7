// A failover that loses commits, and then the steps of docs/restore.md.
import { setTimeout as sleep } from 'node:timers/promises';
import type { WebhookBody } from '../harness/stand-ins.ts';
import { countLosses, type Losses } from './check/losses.ts';
import type { Span } from './check/observations.ts';
import { readTables } from './check/tables.ts';
import { START_ATTEMPTS } from './faults.ts';
import { randomStream } from './random.ts';
import type { Until } from './traffic.ts';
import { observe, type World } from './world.ts';

/** The rest stay lost, since Meta need not send again what was acknowledged. */
const SHARE_REDELIVERED = 0.7;
/** Long enough for most redeliveries and taps to arrive while sending is held. */
const HOLD_MS = 5000;

export interface Restore {
  readonly lostTime: Span;
  /** What the promoted standby lacked. */
  readonly lost: Losses;
  /** What `onceward restore` expects of each command that it listed. */
  readonly prospects: readonly string[];
}

async function output(world: World, ...args: string[]): Promise<string> {
  const { code, stdout, stderr } = await world.cli(...args);
  if (code !== 0) throw new Error(`onceward ${args.join(' ')} failed: ${stdout}${stderr}`);
  return stdout;
}

/** A subcommand is not expected to survive a cut connection: whoever runs it would run it again. */
async function withoutCuts<T>({ postgres }: World, work: () => Promise<T>): Promise<T> {
  const { dropsCommitAck } = postgres;
  postgres.dropsCommitAck = () => false;
  return work().finally(() => (postgres.dropsCommitAck = dropsCommitAck));
}

export async function loseCommitsAndRestore(world: World, until: Until): Promise<Restore> {
  const { options, pair, postgres, replicas, standIns, users, webhooks, faults } = world;
  const { payments } = standIns.bank;
  const random = randomStream(options.seed, 'restore');

  const atRisk = (webhooks.recording = new Set<WebhookBody>());
  const stalledAt = performance.now();
  await pair?.stallStandby();
  const enough = payments.length + options.total / 8;
  await until(() => payments.length >= enough);

  await faults.outage('primary killed and lagging standby promoted', async () => {
    await Promise.all(replicas.map((replica) => replica.stop('SIGKILL')));
    await pair?.failOver('crash');
  });
  webhooks.recording = undefined;
  const lostTime = { from: stalledAt, to: performance.now() };
  const lost = countLosses(observe(world), await readTables(postgres.sql));
  const listed = await withoutCuts(world, () => output(world, 'restore', '--json'));
  await Promise.all(replicas.map((replica) => replica.start(START_ATTEMPTS)));

  for (const chat of users.chats)
    chat.confirmAgain(({ replies }) => replies.some(({ at }) => at > stalledAt));
  for (const body of atRisk) if (random.happens(SHARE_REDELIVERED)) webhooks.send(body, random);
  await sleep(HOLD_MS);
  await withoutCuts(world, () => output(world, 'restore', 'release'));

  const { items } = JSON.parse(listed) as { items: { prospect: string }[] };
  return { lostTime, lost, prospects: items.map(({ prospect }) => prospect) };
}
