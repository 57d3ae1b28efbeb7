// Sends a run's commands under faults, with its failover if it has one.
import { setTimeout as sleep } from 'node:timers/promises';
import {
  injectNetworkFaults,
  injectProcessFaults,
  type FaultOptions,
  type FaultPace,
} from './faults.ts';
import { showProgress } from './progress.ts';
import type { World } from './world.ts';

/**
 * A new process or connection is slow until it has warmed up, so a longer run spaces its faults out.
 * It also freezes a replica for longer than PostgreSQL lets its transactions stay open.
 */
function paceOf(total: number): FaultPace {
  if (total < 5000) return { longestFreezeMs: 5000, longestPauseMs: 4000, shareOfCommits: 0.004 };
  return total < 50_000
    ? { longestFreezeMs: 25_000, longestPauseMs: 30_000, shareOfCommits: 0.004 }
    : { longestFreezeMs: 25_000, longestPauseMs: 75_000, shareOfCommits: 0.001 };
}

/** Resolves once the condition holds, or no more can happen to make it hold. */
export type Until = (condition: () => boolean) => Promise<void>;
/** Runs in the second half of a run, while its commands are being sent. */
export type Failover = (world: World, until: Until) => Promise<void>;

export const promoteSynchronousStandby: Failover = async ({ pair, faults }) => {
  await faults.outage('primary killed and standby promoted', async () => pair?.failOver('crash'));
};

export async function sendUnderFaults(world: World, failover: Failover | undefined): Promise<void> {
  const { options, standIns, postgres, replicas, faults: log, users } = world;
  const { seed, total } = options;
  const faultsUntil = (signal: AbortSignal): FaultOptions => ({
    ...{ seed, signal, standIns, postgres, replicas, log },
    ...paceOf(total),
  });

  /** Every kind of process fault happens in each stage, after `first`. */
  async function stage(count: number, first?: Failover): Promise<void> {
    const allSent = new AbortController();
    const until: Until = async (condition) => {
      while (!condition() && !allSent.signal.aborted) await sleep(20);
    };
    const underWay = users.commands.length + count / 5;
    await Promise.all([
      users.send(count).finally(() => allSent.abort()),
      (async () => {
        if (first) await until(() => users.commands.length >= underWay);
        await first?.(world, until);
        await injectProcessFaults(faultsUntil(allSent.signal));
      })(),
    ]);
  }

  const ended = new AbortController();
  injectNetworkFaults(faultsUntil(ended.signal));
  const stopProgress = showProgress(world);
  try {
    const before = failover ? Math.floor(total * 0.4) : total;
    await stage(before);
    if (failover) await stage(total - before, failover);
  } finally {
    ended.abort();
    stopProgress();
  }
}
