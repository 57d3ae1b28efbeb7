import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findProgram, freePort, newFolder, removeFolder, startDaemon } from './daemon.ts';

export interface PgBouncer {
  /** The server's address with the pooler's port, and with no `?pgbouncer=true`. */
  readonly url: string;
  stop(): Promise<void>;
}

export const PGBOUNCER: string | undefined = findProgram('pgbouncer');

/** The machine's PgBouncer in transaction mode, in front of every database of a server. */
export async function startPgBouncer(
  serverUrl: string,
  settings: Readonly<Record<string, string | number>> = {},
): Promise<PgBouncer> {
  if (!PGBOUNCER) throw new Error('pgbouncer is not installed');
  const [folder, port, url] = [await newFolder(), await freePort(), new URL(serverUrl)];
  const [users, config] = [join(folder, 'users'), join(folder, 'pgbouncer.ini')];
  const all = {
    listen_addr: '127.0.0.1',
    listen_port: port,
    unix_socket_dir: '',
    auth_type: 'trust',
    auth_file: users,
    pool_mode: 'transaction',
    max_client_conn: 500,
    // By default it would leave a server that has restarted alone for 15 s.
    server_login_retry: 1,
    // So that one client's transactions do land in different sessions.
    server_round_robin: 1,
    log_connections: 0,
    log_disconnections: 0,
    ...settings,
  };
  const lines = [
    '[databases]',
    `* = host=${url.hostname} port=${url.port || '5432'}`,
    '[pgbouncer]',
    ...Object.entries(all).map(([name, value]) => `${name} = ${value}`),
  ];
  const credentials = [url.username, url.password].map((part) => `"${decodeURIComponent(part)}"`);
  writeFileSync(users, `${credentials.join(' ')}\n`);
  writeFileSync(config, `${lines.join('\n')}\n`);
  const daemon = await startDaemon(PGBOUNCER, [config], join(folder, 'log'), /process up/);
  url.host = `127.0.0.1:${port}`;
  return {
    url: url.href,
    async stop() {
      await daemon.stop('SIGQUIT');
      removeFolder(folder);
    },
  };
}
