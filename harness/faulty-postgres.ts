import { readFileSync, rmSync } from 'node:fs';
import { connect, createServer, type Socket } from 'node:net';
import { join } from 'node:path';
import { startEmbedded } from '../dist/store/embedded/server.js';
import { listenOnLoopback } from './listen.ts';
import type { ReplicatedPostgres } from './replicated-postgres.ts';
import { queryOnce, type Sql } from './sql.ts';

export interface KillablePostgres {
  /** The server's own address, which may change when it restarts or fails over. */
  url(): string;
  /** Uses SIGKILL, so whatever was not in the write-ahead log is lost. */
  killAndRestart(): Promise<void>;
  stop(): Promise<void>;
}

export interface FaultyPostgres extends Omit<KillablePostgres, 'url'> {
  /** The proxy's address, which stays the same. */
  readonly url: string;
  /** Connects directly, so the proxy's faults do not affect it. */
  readonly sql: Sql;
  /** Asked after each commit. If true, the connection is cut before the client learns of the commit. */
  dropsCommitAck: () => boolean;
}

export async function startKillableEmbedded(folder: string): Promise<KillablePostgres> {
  let server = await startEmbedded(folder);
  return {
    url: () => server.url,
    async killAndRestart() {
      process.kill(
        parseInt(readFileSync(join(server.folder, 'postmaster.pid'), 'utf8')),
        'SIGKILL',
      );
      await server.stop();
      server = await startEmbedded(folder);
    },
    async stop() {
      await server.stop();
      // Under root, the cluster may have been put outside the folder that the caller deletes.
      if (!server.folder.startsWith(folder))
        rmSync(join(server.folder, '..'), { recursive: true, force: true });
    },
  };
}

export const killablePrimaryOf = (pair: ReplicatedPostgres): KillablePostgres => ({
  url: () => pair.primary().url,
  killAndRestart: () => pair.primary().killAndRestart(),
  stop: () => pair.stop(),
});

/**
 * Matches PostgreSQL's answer to a COMMIT, or to a write that was a transaction of its own. Before
 * "ready" (Z), the server reports (S) each setting that the commit has put back.
 */
const COMMIT_ACK = /(COMMIT|(INSERT 0|UPDATE) [1-9]\d*)\0(S\0\0\0.\w+\0[^\0]*\0)*Z\0\0\0.I$/s;
const isCommitAck = (chunk: Buffer): boolean =>
  COMMIT_ACK.test(chunk.subarray(-200).toString('latin1'));

/** Puts the server behind a proxy that can cut connections. */
export async function startFaultyPostgres(server: KillablePostgres): Promise<FaultyPostgres> {
  const sockets = new Set<Socket>();

  const proxy = createServer({ noDelay: true }, (client) => {
    const backend = connect({
      host: '127.0.0.1',
      port: Number(new URL(server.url()).port),
      noDelay: true,
    });
    const cut = (): void => {
      for (const socket of [client, backend]) sockets.delete(socket.destroy());
    };
    for (const socket of [client, backend]) sockets.add(socket.on('error', cut).on('close', cut));
    client.pipe(backend);
    backend.on('data', (chunk) => {
      if (isCommitAck(chunk) && postgres.dropsCommitAck()) cut();
      else client.write(chunk);
    });
  });
  const url = new URL(server.url());
  url.port = String(await listenOnLoopback(proxy));

  const postgres: FaultyPostgres = {
    url: url.href,
    sql: (text) => queryOnce(server.url(), text),
    dropsCommitAck: () => false,
    killAndRestart: () => server.killAndRestart(),
    async stop() {
      proxy.close();
      for (const socket of sockets) socket.destroy();
      await server.stop();
    },
  };
  return postgres;
}
