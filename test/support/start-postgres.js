import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';
import { startEmbedded } from '../../dist/store/embedded/server.js';

async function connected(url, use) {
  const client = new pg.Client(url);
  await client.connect();
  await use(client).finally(() => client.end());
}

const dropDatabases = (url, prefix) =>
  connected(url, async (client) => {
    const made = 'SELECT datname FROM pg_database WHERE starts_with(datname, $1)';
    for (const { datname } of (await client.query(made, [prefix])).rows)
      await client.query(`DROP DATABASE ${datname} WITH (FORCE)`);
  });

/** The tests open thousands of connections, and hashing the password was much of their time. */
const cheapenPassword = (url) =>
  connected(url, (client) =>
    client.query(
      `SET scram_iterations = 1; ALTER ROLE CURRENT_USER PASSWORD '${new URL(url).password}'`,
    ),
  );

/** One server for the whole run, unless DATABASE_URL names one. */
export default async function startPostgres() {
  const prefix = `onceward_test_${randomBytes(4).toString('hex')}`;
  process.env.TEST_DATABASE_PREFIX = prefix;
  if (process.env.DATABASE_URL) {
    process.env.TEST_DATABASE_URL = process.env.DATABASE_URL;
    globalThis.stopPostgres = () => dropDatabases(process.env.DATABASE_URL, prefix);
    return;
  }
  const folder = mkdtempSync(join(tmpdir(), 'onceward-test-'));
  const server = await startEmbedded(folder);
  process.env.TEST_DATABASE_URL = server.url;
  globalThis.stopPostgres = async () => {
    await server.stop();
    const made = server.folder.startsWith(folder) ? [folder] : [folder, join(server.folder, '..')];
    for (const path of made) rmSync(path, { recursive: true, force: true });
  };
  await cheapenPassword(server.url);
}
