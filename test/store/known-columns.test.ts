import { expect, test } from '@jest/globals';
import { createLog } from '../../src/app/log.ts';
import { Database } from '../../src/store/database.ts';
import { takeDatabase } from '../support/database.ts';
import { afterTest } from '../support/world.ts';

async function oneConnection() {
  const { url, release } = await takeDatabase();
  afterTest(release);
  const db = new Database(url, createLog('silent'), 1);
  afterTest(() => db.close());
  return db;
}

test('a statement reads the same when its columns are known as it did the first time', async () => {
  const db = await oneConnection();
  const text = `SELECT n, n::bigint AS big, n > 1 AS flag, nullif($1, 'none') AS word, ARRAY[n] AS list,
    json_build_object('n', n) AS doc, '2026-12-21T12:00:00Z'::timestamptz AS at FROM generate_series(1, 2) n`;
  const rowsFor = (word) =>
    [1, 2].map((n) => ({
      ...{ n, big: String(n), flag: n > 1, word, list: [n], doc: { n } },
      at: new Date('2026-12-21T12:00:00Z'),
    }));

  expect(await db.query(text, ['first'])).toEqual(rowsFor('first'));
  expect(await db.query(text, ['né'])).toEqual(rowsFor('né'));
  expect(await db.query(text, [''])).toEqual(rowsFor(''));
  expect(await db.query(text, ['none'])).toEqual(rowsFor(null));
  expect(await db.query(text, [7])).toEqual(rowsFor('7'));
});

test('a known statement that fails halfway gives its error and no rows, and works again', async () => {
  const db = await oneConnection();
  const text = 'SELECT 6 / ($1::int - n) AS share FROM generate_series(1, 2) n';
  await db.query(text, ['3']);

  await expect(db.query(text, ['2'])).rejects.toThrow('division by zero');
  expect(await db.query(text, ['4'])).toEqual([{ share: 2 }, { share: 3 }]);
});

test('a known statement is never read with columns that have changed since', async () => {
  const db = await oneConnection();
  await db.query('CREATE TEMP TABLE pairs AS SELECT 1 AS a, 2 AS b');
  await db.query('SELECT * FROM pairs');
  await db.query('ALTER TABLE pairs DROP COLUMN a');

  await expect(db.query('SELECT * FROM pairs')).rejects.toThrow('must not change result type');
});
