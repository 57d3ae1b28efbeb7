// The faults of a run. To add one, add it to a table here: its name is what the report prints.
import { setTimeout as sleep } from 'node:timers/promises';
import type { FaultyPostgres } from '../harness/faulty-postgres.ts';
import type { ServerProcess } from '../harness/server-process.ts';
import {
  graphError,
  type Fault,
  type ReceivedRequest,
  type StandIns,
} from '../harness/stand-ins.ts';
import type { Span } from './check/observations.ts';
import { randomStream } from './random.ts';

/** The faults that have happened. */
export class FaultLog {
  /** One entry for each. */
  readonly names: string[] = [];
  /** The ids of the messages that Meta sent, and whose answer it lost. */
  readonly lostAnswers = new Set<string>();
  readonly outages: Span[] = [];

  async outage(name: string, cause: () => Promise<void>): Promise<void> {
    const span = { from: performance.now(), to: Infinity };
    this.names.push(name);
    this.outages.push(span);
    await cause();
    span.to = performance.now();
  }
}

export interface FaultPace {
  readonly longestFreezeMs: number;
  readonly longestPauseMs: number;
  /** That go unacknowledged. */
  readonly shareOfCommits: number;
}

export interface FaultOptions extends FaultPace {
  readonly seed: string;
  /** Faults end when this aborts. */
  readonly signal: AbortSignal;
  readonly standIns: StandIns;
  readonly postgres: FaultyPostgres;
  readonly replicas: readonly ServerProcess[];
  readonly log: FaultLog;
}

/** A replica cannot start while PostgreSQL is down, so it is tried again, as a supervisor would. */
export const START_ATTEMPTS = 20;

const delay = (milliseconds: number): Promise<null> => sleep(milliseconds, null, { ref: false });

const BANK_FAULTS: Record<string, Fault> = {
  'bank lost its answer': (act) => (act(), 'cut'),
  'bank dropped a call': () => 'cut',
  'bank acted, and said 502': (act) => (act(), { status: 502, body: 'Bad Gateway' }),
  // The bank acts after the `timeout` in payouts.yaml, but within `settle`, as a provider must.
  'bank timed out': async (act) => (await delay(4000), act()),
  'bank throttled': () => ({ status: 429, body: {}, headers: { 'retry-after': '1' } }),
};

const metaFaults = ({ lostAnswers }: FaultLog): Record<string, Fault> => ({
  'Meta lost its answer'(act) {
    const { messages = [] } = act().body as { messages?: { id: string }[] };
    for (const { id } of messages) lostAnswers.add(id);
    return 'cut';
  },
  'Meta dropped a call': () => 'cut',
  'Meta throttled': () => graphError(130429),
  'Meta timed out': () => delay(16_000).then(() => 'cut' as const),
});

/** There are few notifications, so they need a larger share to meet each fault. */
function shareAtMeta({ body }: ReceivedRequest): number {
  const { biz_opaque_callback_data: data } = body as { biz_opaque_callback_data?: string };
  return data?.startsWith('notification') ? 0.05 : 0.005;
}

function* cycle<T>(items: readonly T[], first: number): Generator<T, never> {
  yield* items.slice(first);
  for (;;) yield* items;
}

/** Makes a share of the calls to the stand-ins fail, and a share of the commits go unacknowledged. */
export function injectNetworkFaults(options: FaultOptions): void {
  const { seed, signal, standIns, postgres, shareOfCommits, log } = options;
  for (const [service, table, shareOf] of [
    ['bank', BANK_FAULTS, () => 0.15],
    ['meta', metaFaults(log), shareAtMeta],
  ] as const) {
    const random = randomStream(seed, service);
    const entries = Object.entries(table);
    // Taken in turn and not at random, so that a short run also meets every kind.
    const faults = cycle(entries, random.between(0, entries.length - 1));
    standIns[service].faults.always(
      (request) => !signal.aborted && random.happens(shareOf(request)),
      (act) => {
        const [name, fault] = faults.next().value;
        log.names.push(name);
        return fault(act);
      },
    );
  }
  const random = randomStream(seed, 'commits');
  postgres.dropsCommitAck = () => {
    const drops = !signal.aborted && random.happens(shareOfCommits);
    if (drops) log.names.push('commit unacknowledged');
    return drops;
  };
}

/** Kills or freezes one process at a time. Each kind of fault happens at least once. */
export async function injectProcessFaults({
  seed,
  signal,
  replicas,
  postgres,
  longestFreezeMs,
  longestPauseMs,
  log,
}: FaultOptions): Promise<void> {
  const random = randomStream(seed, `processes ${log.outages.length}`);
  const faults = {
    async 'replica killed'(replica: ServerProcess) {
      await replica.stop('SIGKILL');
      await replica.start(START_ATTEMPTS);
    },
    async 'replica frozen'(replica: ServerProcess) {
      replica.signal('SIGSTOP');
      await sleep(random.between(1000, longestFreezeMs));
      replica.signal('SIGCONT');
    },
    'PostgreSQL killed': () => postgres.killAndRestart(),
  };
  const names = Object.keys(faults) as (keyof typeof faults)[];
  const weightedNames = [...names, 'replica killed', 'replica killed'] as const;
  for (let round = 0; round < names.length || !signal.aborted; round++) {
    await sleep(random.between(500, longestPauseMs));
    const name = names[round] ?? random.oneOf(weightedNames);
    await log.outage(name, () => faults[name](random.oneOf(replicas)));
  }
}
