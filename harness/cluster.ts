// A server of the machine's own PostgreSQL, for what the embedded one cannot be: a standby, or one with TLS.
import { appendFileSync, existsSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { chownTo } from '../dist/store/embedded/account.js';
import {
  ACCOUNT,
  findProgram,
  freePort,
  newFolder,
  removeFolder,
  runProgram,
  startDaemon,
  type Daemon,
} from './daemon.ts';
import { queryOnce, type Sql } from './sql.ts';

export interface Cluster {
  readonly port: number;
  /** Of the superuser. No role needs a password. */
  readonly url: string;
  readonly sql: Sql;
  /** Changes a setting, and tells the running sessions. */
  set(name: string, value: string): Promise<void>;
  /** Uses SIGKILL, and starts it again on the same port. */
  killAndRestart(): Promise<void>;
  /** Stops it at once, with no checkpoint and no last word to a standby, and deletes its data. */
  destroy(): Promise<void>;
}

export interface ClusterOptions {
  /** The port of the server that it starts as a copy of, and then follows. */
  readonly standbyOf?: number;
  /** Lines for `postgresql.conf`. */
  readonly settings?: readonly string[];
  /** Files for its data folder, such as `server.key` or `pg_hba.conf`. */
  readonly files?: Readonly<Record<string, string>>;
}

const RESTART_ATTEMPTS = 300;
const DEBIAN = '/usr/lib/postgresql';

/** The folder of the programs of the machine's PostgreSQL. The npm build cannot make a standby. */
export function findPostgres(): string | undefined {
  const versions = existsSync(DEBIAN) ? readdirSync(DEBIAN).sort().reverse() : [];
  const onPath = findProgram('pg_basebackup');
  return [
    ...versions.map((version) => join(DEBIAN, version, 'bin')),
    ...(onPath ? [dirname(onPath)] : []),
  ].find((bin) => ['postgres', 'pg_basebackup'].every((name) => existsSync(join(bin, name))));
}

const urlAt = (port: number): string => `postgresql://postgres@127.0.0.1:${port}/postgres`;

export async function startCluster(options: ClusterOptions = {}): Promise<Cluster> {
  const { standbyOf, settings = [], files = {} } = options;
  const bin = findPostgres();
  if (!bin) throw new Error('PostgreSQL is not installed');
  const folder = await newFolder();
  const data = join(folder, 'data');
  const [program, ...args] =
    standbyOf === undefined
      ? ['initdb', '--username=postgres', '--auth=trust', '--encoding=UTF8', '--locale=C']
      : ['pg_basebackup', '-d', urlAt(standbyOf), '--write-recovery-conf', '--checkpoint=fast'];
  await runProgram(join(bin, program), ['-D', data, '--no-sync', ...args]);
  appendFileSync(join(data, 'postgresql.conf'), `${settings.join('\n')}\n`);
  for (const [name, text] of Object.entries(files)) {
    writeFileSync(join(data, name), text, { mode: 0o600 });
    await chownTo(ACCOUNT, join(data, name));
  }

  const port = await freePort();
  const flags = ['--listen_addresses=127.0.0.1', '--unix_socket_directories=', `--port=${port}`];
  const start = (): Promise<Daemon> =>
    startDaemon(
      join(bin, 'postgres'),
      ['-D', data, ...flags],
      join(folder, 'log'),
      /ready to accept (read-only )?connections/,
    );
  let daemon = await start();
  const sql: Sql = (text) => queryOnce(urlAt(port), text);
  return {
    port,
    url: urlAt(port),
    sql,
    async set(name, value) {
      await sql(`ALTER SYSTEM SET ${name} = '${value}'`);
      await sql('SELECT pg_reload_conf()');
    },
    async killAndRestart() {
      await daemon.stop('SIGKILL');
      // It refuses to start until the last of its old sessions has noticed, and has ended.
      for (let attempt = 1; ; attempt++) {
        try {
          daemon = await start();
          return;
        } catch (error) {
          if (attempt === RESTART_ATTEMPTS) throw error;
          await sleep(200);
        }
      }
    },
    async destroy() {
      await daemon.stop('SIGQUIT');
      removeFolder(folder);
    },
  };
}
