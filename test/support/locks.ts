import { afterEach } from '@jest/globals';
import pg from 'pg';
import { until } from './until.ts';
import type { World } from './world.ts';

const holders: pg.Client[] = [];
afterEach(() => Promise.all(holders.splice(0).map((client) => client.end())));

/** Keeps the locks that `statement` takes until `release`. */
export async function holdLocks(world: World, statement: string) {
  const client = new pg.Client(world.database.url).on('error', () => {});
  holders.push(client);
  await client.connect();
  await client.query(`BEGIN; ${statement}`);
  const waiting = `SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`;
  return {
    blocks: (count: number) =>
      until(`${count} to wait for a lock`, async () => (await world.sql(waiting)).length >= count),
    release: () => client.query('ROLLBACK'),
  };
}
