import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from '@jest/globals';
import { createLog } from '../../src/app/log.ts';
import { Database } from '../../src/store/database.ts';
import { migrate } from '../../src/store/migrate.ts';
import type { Transaction } from '../../src/store/transaction.ts';
import { takeDatabase } from '../support/database.ts';
import { afterTest } from '../support/world.ts';

test("lists read and compare times rightly, whatever the server's time zone", async () => {
  const { url, release } = await takeDatabase();
  afterTest(release);
  const inSaoPaulo = new URL(url);
  inSaoPaulo.searchParams.set('options', '-c timezone=America/Sao_Paulo');
  const db = new Database(inSaoPaulo.href, createLog('silent'), 1);
  afterTest(() => db.close());
  await migrate(db);
  const noon = new Date('2026-12-21T12:00:00Z');
  await db.query(`INSERT INTO onceward.tenants (id) VALUES ('acme')`);
  await db.query(
    `INSERT INTO onceward.registry_revisions (tenant_id, revision, files, digest, created_at)
     VALUES ('acme', 1, '{}', '', $1)`,
    [noon],
  );

  const list = {
    table: 'registry_revisions',
    columns: 'created_at',
    tenantId: 'acme',
    orderedBy: 'revision',
    exact: { created_at: noon },
  };
  const { items } = await db.page(list, { limit: 1, order: 'asc' }, (row) => row.created_at);

  expect(items).toEqual([noon]);
  expect(await db.query(`SELECT to_json($1::timestamptz) AS at`, [noon])).toEqual([
    { at: '2026-12-21T12:00:00+00:00' },
  ]);
});

test('a staged write that fails gives its own error, and not that of the query behind it', async () => {
  const { url, release } = await takeDatabase();
  afterTest(release);
  const db = new Database(url, createLog('silent'), 1);
  afterTest(() => db.close());
  const write = {
    table: 'none',
    sql: `SELECT 1 / (jsonb_array_length($1::jsonb) - 1) AS n`,
    committed() {},
  };
  const attempt = () =>
    db.transaction((tx) => (tx.stage(write, {}), tx.query('SELECT'))).catch(({ code }) => code);

  const codes = await Promise.all(Array.from({ length: 50 }, attempt));

  expect(new Set(codes)).toEqual(new Set(['22012']));
});

test.each<[string, (tx: Transaction) => Promise<unknown>]>([
  ['is caught', (tx) => tx.lock('held').catch(() => tx.query('SELECT'))],
  [
    'is noticed after the statement behind it',
    (tx) => Promise.all([tx.lock('held').finally(() => sleep(20)), tx.query('SELECT')]),
  ],
])('a lock timeout that %s is tried again, and is the error that is given', async (_, work) => {
  const { url, release } = await takeDatabase();
  afterTest(release);
  const db = new Database(url, createLog('silent'), 2);
  afterTest(() => db.close());
  let tries = 0;

  const error = await db.transaction(async (holder) => {
    await holder.lock('held');
    const waiting = db.transaction(async (tx) => {
      tries++;
      await tx.query('SET LOCAL lock_timeout = 5');
      await work(tx);
    });
    return waiting.catch((thrown: unknown) => thrown);
  });

  expect([error, tries]).toEqual([expect.objectContaining({ code: '55P03' }), 4]);
});
