// What a run tests: three replicas and their PostgreSQL, with stand-ins for Meta and a bank.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import pg from 'pg';
import { runCli, type CliResult } from '../harness/cli.ts';
import { compile } from '../harness/compile.ts';
import {
  killablePrimaryOf,
  startFaultyPostgres,
  startKillableEmbedded,
  type FaultyPostgres,
} from '../harness/faulty-postgres.ts';
import { startPgBouncer } from '../harness/pgbouncer.ts';
import {
  startReplicatedPostgres,
  type ReplicatedPostgres,
} from '../harness/replicated-postgres.ts';
import { ServerProcess } from '../harness/server-process.ts';
import { shopSettings } from '../harness/settings.ts';
import { SIGNATURE_HEADER, startStandIns, type StandIns } from '../harness/stand-ins.ts';
import { writeRegistry } from './app/registry.ts';
import type { Options } from './options.ts';
import { randomStream } from './random.ts';

export interface Deployment {
  readonly standIns: StandIns;
  readonly postgres: FaultyPostgres;
  /** The servers behind `postgres`, in a run that has a standby. */
  readonly pair: ReplicatedPostgres | undefined;
  /** They have not been started. */
  readonly replicas: readonly ServerProcess[];
  /** Runs `onceward <args>` with the replicas' settings. */
  cli(...args: string[]): Promise<CliResult>;
  stop(): Promise<void>;
}

const CALLBACK_SECRET = 'a-secret-for-callbacks';

export async function deploy(options: Options, folder: string): Promise<Deployment> {
  const { seed, total, standby, sabotage, timeZone, connections } = options;
  const standIns = await startStandIns({ openingCents: total * 1000 });
  const pair =
    standby && (await startReplicatedPostgres({ synchronous: standby === 'synchronous' }));
  const postgres = await startFaultyPostgres(
    pair ? killablePrimaryOf(pair) : await startKillableEmbedded(join(folder, 'data')),
  );
  // As a setting of every role, so that it reaches a standby too.
  if (timeZone) await postgres.sql(`ALTER ROLE ALL SET TimeZone = ${pg.escapeLiteral(timeZone)}`);
  // In front of the faults, so that it is the pooler that loses its server and the answers to commits.
  const pooler = options.pgbouncer ? await startPgBouncer(postgres.url) : undefined;
  const database = pooler ? `${pooler.url}?pgbouncer=true` : postgres.url;

  const env = {
    ...shopSettings({ database, meta: standIns.meta.url, bank: standIns.bank.url }),
    ...(connections && { ONCEWARD_DATABASE_CONNECTIONS: connections }),
    ONCEWARD_RATE_LIMIT: '100000',
    ONCEWARD_CONFIRM_TTL: '12h',
    PROVIDER_BANK_CALLBACK_SECRET: CALLBACK_SECRET,
    PROVIDER_BANK_CALLBACK_HEADER: SIGNATURE_HEADER,
    ONCEWARD_REGISTRY: writeRegistry(join(folder, 'registry')),
    ONCEWARD_HANDLERS: compile('chaos/app/handlers.ts', folder),
  };
  const nodeFlags = sabotage
    ? ['--import', pathToFileURL(compile('chaos/app/sabotage.ts', folder)).href]
    : [];
  const replicas = [1, 2, 3].map((number) => {
    const logFile = join(folder, `replica-${number}.log`);
    return new ServerProcess({ env, nodeFlags, cwd: folder, logFile, stderr: 'log' });
  });
  const routes = randomStream(seed, 'routes');
  standIns.bank.callbacks.endpoint = {
    url: () => `${routes.oneOf(replicas).url}/webhooks/providers/bank`,
    secret: CALLBACK_SECRET,
  };

  return {
    standIns,
    postgres,
    pair,
    replicas,
    cli: (...args) => runCli(args, { url: routes.oneOf(replicas).url, cwd: folder, env }),
    async stop() {
      await Promise.all([...replicas.map((replica) => replica.stop('SIGKILL')), standIns.close()]);
      await pooler?.stop();
      await postgres.stop();
    },
  };
}
