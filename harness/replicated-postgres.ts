import { setTimeout as sleep } from 'node:timers/promises';
import { startCluster, type Cluster } from './cluster.ts';
import { startForwarder, type Forwarder } from './forwarder.ts';
import type { Sql } from './sql.ts';

/** What becomes of the old primary, and so of the connections to it. */
export type Failure =
  /** It dies, and they are closed. */
  | 'crash'
  /** Its host is gone, and they stay half open. */
  | 'vanish'
  /** It goes on, takes no writes, and they stay with it. */
  | 'demote';

export interface ReplicatedPostgres {
  /** The writer's address, which stays the same through a failover. */
  readonly url: string;
  /** Connects directly to the server that is the primary now. */
  readonly sql: Sql;
  /** The server that is the primary now. */
  primary(): Cluster;
  /** The standby gets nothing after what it has now. If it is asynchronous, a failover loses the rest. */
  stallStandby(): Promise<void>;
  /** Promotes the standby, and points the address at it. */
  failOver(failure: Failure): Promise<void>;
  /** Gives the new primary a standby, for the next failover. */
  addStandby(): Promise<void>;
  stop(): Promise<void>;
}

const SETTINGS = [
  'max_connections = 250',
  'wal_keep_size = 1GB',
  'shared_buffers = 512MB',
  // Only processes are killed, and what they wrote outlives them in the kernel. Waiting for the disk would test nothing.
  'fsync = off',
  'full_page_writes = off',
  // After the primary restarts, its commits wait until a synchronous standby is back.
  'wal_retrieve_retry_interval = 200ms',
];

interface Standby {
  readonly cluster: Cluster;
  /** What its stream from the primary goes through. */
  readonly link: Forwarder;
}

async function untilAnyRow({ sql }: Cluster, text: string): Promise<void> {
  const deadline = Date.now() + 60_000;
  while ((await sql(text)).length === 0) {
    if (Date.now() > deadline) throw new Error(`Waited a minute for: ${text}`);
    await sleep(50);
  }
}

/** A primary and a streaming standby behind one address, as a hosting provider runs them. */
export async function startReplicatedPostgres({
  synchronous,
}: {
  readonly synchronous: boolean;
}): Promise<ReplicatedPostgres> {
  let primary = await startCluster({ settings: SETTINGS });
  let standby: Standby | undefined;
  const clusters = [primary];
  const address = await startForwarder(primary.port);

  const postgres: ReplicatedPostgres = {
    url: Object.assign(new URL(primary.url), { port: String(address.port) }).href,
    sql: (text) => primary.sql(text),
    primary: () => primary,
    async addStandby() {
      if (standby) throw new Error('There is a standby already');
      const link = await startForwarder(primary.port);
      standby = { link, cluster: await startCluster({ standbyOf: link.port }) };
      clusters.push(standby.cluster);
      if (synchronous) await primary.set('synchronous_standby_names', '*');
      await untilAnyRow(
        primary,
        `SELECT FROM pg_stat_replication WHERE state = 'streaming' AND sync_state = '${synchronous ? 'sync' : 'async'}'`,
      );
    },
    async stallStandby() {
      const [now] = await primary.sql<{ lsn: string }>('SELECT pg_current_wal_flush_lsn() AS lsn');
      await untilAnyRow(
        primary,
        `SELECT FROM pg_stat_replication WHERE flush_lsn >= '${String(now?.lsn)}'`,
      );
      standby?.link.close();
    },
    async failOver(failure) {
      if (!standby) throw new Error('There is no standby. Call addStandby first');
      const { cluster, link } = standby;
      if (failure === 'vanish') address.silence();
      if (failure === 'demote') await primary.set('default_transaction_read_only', 'on');
      else await primary.destroy();
      link.close();
      // A copy of a synchronous primary would wait for a standby of its own.
      await cluster.set('synchronous_standby_names', '');
      await cluster.sql('SELECT pg_promote()');
      [primary, standby, address.target] = [cluster, undefined, cluster.port];
    },
    async stop() {
      address.close();
      standby?.link.close();
      await Promise.all(clusters.map((cluster) => cluster.destroy()));
    },
  };
  await postgres.addStandby();
  return postgres;
}
