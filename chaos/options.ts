import { parseArgs } from 'node:util';

export interface Options {
  readonly seed: string;
  readonly total: number;
  /** The kind of standby that is promoted partway, if any. */
  readonly standby: 'synchronous' | 'asynchronous' | undefined;
  readonly sabotage: boolean;
  readonly pgbouncer: boolean;
  readonly timeZone: string | undefined;
  readonly connections: string | undefined;
}

export function readOptions(): Options {
  const { values } = parseArgs({
    options: {
      seed: { type: 'string', default: '1' },
      commands: { type: 'string' },
      failover: { type: 'boolean', default: false },
      restore: { type: 'boolean', default: false },
      sabotage: { type: 'boolean', default: false },
      pgbouncer: { type: 'boolean', default: false },
      'time-zone': { type: 'string' },
      connections: { type: 'string' },
    },
  });
  const { seed, failover, restore, sabotage, pgbouncer, connections } = values;
  const total = Number(values.commands ?? (restore ? 2000 : 10_000));
  if (!(Number.isInteger(total) && total >= 1 && total <= 500_000))
    throw new Error('--commands is from 1 to 500,000');
  if (restore && (failover || sabotage))
    throw new Error('--restore goes with neither --failover nor --sabotage');
  const standby = restore ? 'asynchronous' : failover ? 'synchronous' : undefined;
  return { seed, total, standby, sabotage, pgbouncer, timeZone: values['time-zone'], connections };
}
