import { randomBytes } from 'node:crypto';
import pg from 'pg';

export async function query(url: string, text: string, values: unknown[] = []) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return (await client.query(text, values)).rows;
  } finally {
    await client.end();
  }
}

/** An empty database on the run's server. */
export async function createDatabase() {
  const server = process.env.TEST_DATABASE_URL!;
  const name = `onceward_test_${randomBytes(6).toString('hex')}`;
  await query(server, `CREATE DATABASE ${name}`);
  const url = new URL(server);
  url.pathname = name;
  return {
    url: url.href,
    drop: () => query(server, `DROP DATABASE ${name} WITH (FORCE)`),
    /** Cuts every connection and refuses new ones, as a server that is down does. */
    async down() {
      await query(server, `ALTER DATABASE ${name} ALLOW_CONNECTIONS false`);
      await query(
        server,
        'SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = $1',
        [name],
      );
    },
    up: () => query(server, `ALTER DATABASE ${name} ALLOW_CONNECTIONS true`),
  };
}
