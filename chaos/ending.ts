// The steps after the last fault. Each resolves to the problems that it found.
import { setTimeout as sleep } from 'node:timers/promises';
import type { CliResult } from '../harness/cli.ts';
import { mayStayPending } from './check/pending.ts';
import type { World } from './world.ts';

/** A lookup backs off to one in ten minutes, and a payment whose callback was lost waits for the next. */
const DRAIN_MINUTES = 12;
/** A callback about a payment that a restore has lost names nothing, and is tried again for an hour. */
const NAMES_NOTHING = `looks = '{}' AND due_at > received_at + interval '2 minutes'`;

/** Finds work that the replicas have yet to do. An effect that only a person can settle has no `due_at`. */
const pendingWork = (hasLostCommits: boolean): string => `
  (SELECT 'message' AS kind, message_id AS id, NULL AS state FROM onceward.inbox WHERE handled < deliveries LIMIT 1)
  UNION ALL (SELECT 'reply', id::text, state FROM onceward.outbox WHERE state = 'queued' LIMIT 1)
  UNION ALL (SELECT 'notification', id::text, state FROM onceward.notifications WHERE state = 'queued' LIMIT 1)
  UNION ALL (SELECT 'callback', id, NULL FROM onceward.callbacks
    WHERE due_at IS NOT NULL AND NOT (${hasLostCommits} AND ${NAMES_NOTHING}) LIMIT 1)
  UNION ALL (SELECT 'unsealed record', '', NULL FROM onceward.unsealed LIMIT 1)
  UNION ALL SELECT 'effect', id::text, state FROM onceward.effects
    WHERE state NOT IN ('succeeded', 'failed', 'reversed', 'cancelled') AND due_at IS NOT NULL`;

/** Names something that has yet to happen. */
async function remainingWork(world: World): Promise<string | undefined> {
  const { poster, payers, customers, standIns, postgres, options } = world;
  const isBusy = (): boolean => poster.pending > 0 || payers.isBusy || customers.isBusy;
  if (isBusy()) return 'a post';
  const hasLostCommits = options.standby === 'asynchronous';
  const endless = new Set(
    standIns.bank.payments.flatMap((payment) => {
      const changes = payers.changes.get(payment.id);
      // A restore may have lost any callback.
      const mayStay = changes && (hasLostCommits || mayStayPending({ payment, changes }));
      return mayStay ? [payment.reference] : [];
    }),
  );
  const work = await postgres.sql<{ kind: string; id: string; state: string }>(
    pendingWork(hasLostCommits),
  );
  const waiting = work.find(({ id, state }) => !(endless.has(id) && state === 'pending'));
  // A reply that arrived during the query may have made a user tap a button.
  return waiting ? `the ${waiting.kind} ${waiting.id}` : isBusy() ? 'a post' : undefined;
}

export async function waitUntilDrained(world: World): Promise<string[]> {
  const deadline = Date.now() + DRAIN_MINUTES * 60_000;
  for (let round = 1, work; (work = await remainingWork(world)); round++) {
    if (Date.now() > deadline)
      return [`stuck: ${work} still waits, ${DRAIN_MINUTES} minutes after the last fault`];
    if (round % 15 === 0) console.error(`Waiting for ${work}`);
    await sleep(1000);
  }
  const sent = world.users.commands.length;
  return sent < world.options.total ? [`stuck: only ${sent} commands were sent`] : [];
}

export async function checkEvidence(world: World): Promise<string[]> {
  const evidence = (...args: string[]): Promise<CliResult> => world.cli('evidence', ...args);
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

export async function checkShutdown({ replicas }: World): Promise<string[]> {
  const problems = [];
  for (const replica of replicas) {
    if (replica.crashes > 0) problems.push('crash: a replica ended by itself');
    else if ((await replica.stop('SIGTERM')) !== 0)
      problems.push('crash: a replica did not exit cleanly on SIGTERM');
  }
  return problems;
}
