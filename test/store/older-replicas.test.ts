// Every release before poolers and rotation names its connections `onceward`.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { createLog } from '../../src/app/log.ts';
import { Database } from '../../src/store/database.ts';
import { migrate } from '../../src/store/migrate.ts';
import { takeDatabase } from '../support/database.ts';
import { afterTest } from '../support/world.ts';

const MIGRATIONS = new URL('../../prisma/migrations/', import.meta.url);
const [WORK, START] = [
  'DELETE FROM onceward.inbox',
  'DELETE FROM onceward.installation WHERE false',
];

/** A database in use whose last migration was this one, after today's build has upgraded it. */
async function upgradedFrom(last: string) {
  const { url, sql, release } = await takeDatabase();
  afterTest(release);
  await sql(`CREATE SCHEMA onceward; CREATE TABLE onceward._prisma_migrations (
    id text, checksum text, migration_name text, applied_steps_count integer,
    started_at timestamptz DEFAULT now(), finished_at timestamptz DEFAULT now(), rolled_back_at timestamptz)`);
  for (const name of readdirSync(MIGRATIONS).filter((name) => name <= last)) {
    await sql(readFileSync(new URL(`${name}/migration.sql`, MIGRATIONS), 'utf8'));
    await sql('INSERT INTO onceward._prisma_migrations (migration_name) VALUES ($1)', [name]);
  }
  await sql(`INSERT INTO onceward.installation (secret_check, simulated) VALUES ('', false)`);
  const db = new Database(url, createLog('silent'));
  await migrate(db).finally(() => db.close());
  const olderMay = (write: string) =>
    sql(`SET LOCAL application_name = onceward; ${write}`).then(
      () => true,
      (error) => (expect(error.code).toBe('57P03'), false),
    );
  return { sql, olderMay };
}

test('a replica of the first release neither works nor starts', async () => {
  const { olderMay } = await upgradedFrom('20261221000000_init');

  expect([await olderMay(WORK), await olderMay(START)]).toEqual([false, false]);
});

test('a later one works until it is replaced, or until a rotation moves rows that it could not check', async () => {
  const { sql, olderMay } = await upgradedFrom('20261227000400_takeover');

  expect([await olderMay(WORK), await olderMay(START)]).toEqual([true, false]);
  await sql('UPDATE onceward.installation SET key_epoch = 1');
  expect(await olderMay(WORK)).toBe(false);
});
