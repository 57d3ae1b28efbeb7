import { createHmac, hash, pbkdf2Sync, randomBytes } from 'node:crypto';
import { readFile, writeFile } from 'node:fs/promises';
import pg from 'pg';
import { startTemporary } from '../../dist/store/embedded/temporary.js';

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

/** A password as PostgreSQL stores it (RFC 5803), hashed once in place of 4,096 times. */
function quickVerifier(password) {
  const salt = randomBytes(16);
  const salted = pbkdf2Sync(password, salt, 1, 32, 'sha256');
  const key = (name) => createHmac('sha256', salted).update(`${name} Key`).digest();
  const keys = `${hash('sha256', key('Client'), 'base64')}:${key('Server').toString('base64')}`;
  return `SCRAM-SHA-256$1:${salt.toString('base64')}$${keys}`;
}

/** The tests open thousands of connections and make thousands of tables, and none crashes this server. */
const cheapen = (url) =>
  connected(url, async (client) => {
    const { password } = new URL(url);
    await client.query(`ALTER ROLE CURRENT_USER PASSWORD '${quickVerifier(password)}'`);
    // The password is still checked, but without the several exchanges of SCRAM.
    const [{ hba_file: rules }] = (await client.query('SHOW hba_file')).rows;
    await writeFile(rules, (await readFile(rules, 'utf8')).replaceAll('scram-sha-256', 'password'));
    for (const setting of ['fsync', 'full_page_writes'])
      await client.query(`ALTER SYSTEM SET ${setting} = off`);
    await client.query('SELECT pg_reload_conf()');
  });

/** One server for the whole run, unless DATABASE_URL names one. */
export default async function startPostgres() {
  const prefix = `onceward_test_${randomBytes(4).toString('hex')}`;
  process.env.TEST_DATABASE_PREFIX = prefix;
  if (process.env.DATABASE_URL) {
    process.env.TEST_DATABASE_URL = process.env.DATABASE_URL;
    globalThis.stopPostgres = () => dropDatabases(process.env.DATABASE_URL, prefix);
    return;
  }
  const server = await startTemporary();
  process.env.TEST_DATABASE_URL = server.url;
  globalThis.stopPostgres = server.stop;
  await cheapen(server.url);
}
