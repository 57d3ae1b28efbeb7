import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeEach, describe, expect, jest, test } from '@jest/globals';
import pg from 'pg';
import type { HandlerDb } from '../../../../src/index.ts';
import { useIsolation } from '../../../support/isolation.ts';

const ROLE = `app_${randomBytes(4).toString('hex')}`;
afterAll(() => sql(`DROP OWNED BY ${ROLE}; DROP ROLE ${ROLE}`));
const { handle, notes, sql, transaction, url, warnings, within } = useIsolation(`
  CREATE TABLE notes (name text PRIMARY KEY);
  CREATE TABLE tags (note text REFERENCES notes DEFERRABLE INITIALLY DEFERRED);

  CREATE ROLE ${ROLE}; GRANT ${ROLE} TO CURRENT_USER; GRANT USAGE ON SCHEMA public TO ${ROLE};
  CREATE TABLE files (tenant text);
  INSERT INTO files VALUES ('acme'), ('globex');
  ALTER TABLE files ENABLE ROW LEVEL SECURITY;
  CREATE POLICY own ON files USING (tenant = current_setting('app.tenant'));
  GRANT ALL ON files, notes TO ${ROLE};
  CREATE FUNCTION note_who() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
    IF NEW.tenant = 'slow' THEN PERFORM pg_sleep(60); END IF;
    INSERT INTO notes VALUES (current_user || ' for ' || current_setting('app.tenant'));
    RETURN NULL;
  END $$;
  CREATE CONSTRAINT TRIGGER who AFTER INSERT ON files INITIALLY DEFERRED
    FOR EACH ROW EXECUTE FUNCTION note_who()`);
beforeEach(() => ((warnings.length = 0), sql('DELETE FROM tags; DELETE FROM notes')));

type Run = (db: HandlerDb) => unknown;
const add = (db: HandlerDb, name: unknown) => db.query('INSERT INTO notes VALUES ($1)', [name]);
const failure = (words: RegExp) => ({
  error: expect.objectContaining({ message: expect.stringMatching(words) }),
});

test('execute tells how many rows a statement changed', async () => {
  const ending = await handle(async ({ execute }) => [
    await execute(`INSERT INTO notes VALUES ('a'), ('b'), ('c')`),
    await execute('UPDATE notes SET name = name WHERE name > $1', ['a']),
    await execute(`INSERT INTO notes VALUES ('a') ON CONFLICT DO NOTHING`),
    await execute('SELECT FROM notes'),
    await execute(`DELETE FROM notes WHERE name = 'a'; DELETE FROM notes`),
  ]);

  expect(ending).toEqual({ value: [3, 2, 0, 0, 3] });
});

describe('a forgotten await', () => {
  const both = async (db: HandlerDb) => (await add(db, 'a'), await add(db, 'b'));
  const unsendable = { toPostgres: () => JSON.parse('{') };

  test.each<[string, Run]>([
    ['on a helper', (db) => void both(db)],
    ['in forEach', (db) => ['a', 'b'].forEach(async (name) => await add(db, name))],
    ['on a chain', (db) => void add(db, 'a').then(() => add(db, 'b'))],
    [
      'on a helper that pauses',
      (db) => void add(db, 'a').then(() => sleep(20).then(() => add(db, 'b'))),
    ],
    ['on a helper that is half done', async (db) => (both(db), await db.query('SELECT'))],
    [
      'on a helper that has yet to start',
      async (db) => (await add(db, 'c'), void Promise.resolve().then(() => both(db))),
    ],
    ['on a query that fails', async (db) => (await add(db, 'a'), void add(db, 'a'))],
    [
      'on a query that cannot be sent',
      async (db) => (await add(db, 'a'), void add(db, unsendable)),
    ],
  ])('%s commits nothing', async (_, run) => {
    expect(await handle(run)).toEqual(failure(/An await is missing/));
    expect(await notes()).toEqual([]);
  });

  test('on queries that nothing follows commits them all, with a warning', async () => {
    await handle((db) => {
      add(db, 'a');
      add(db, 'b').catch(() => {});
    });

    expect(await notes()).toEqual(['a', 'b']);
    expect(warnings).toEqual([expect.stringContaining('An await is missing')]);
  });

  test('leaves a refusal a refusal', async () => {
    expect(await handle((db) => (both(db), 'refused'))).toEqual({ value: 'refused' });
    expect(await notes()).toEqual([]);
  });

  test('is not suspected of a handler that starts queries first and awaits them later', async () => {
    await handle(async (db) => {
      const started = [add(db, 'a'), add(db, 'b')];
      await sleep(5);
      await Promise.all(started);
    });

    expect([await notes(), warnings]).toEqual([['a', 'b'], []]);
  });
});

describe('a query that hangs', () => {
  const LOCK = 'SELECT pg_advisory_xact_lock(7)';

  test.each<[string, Run]>([
    ['asleep', (db) => db.query('SELECT pg_sleep(60)')],
    ['behind a lock', (db) => db.query(LOCK)],
    ['with no timeout', (db) => db.query('SET statement_timeout = 0; SELECT pg_sleep(60)')],
    ['with nobody waiting', (db) => void db.query('SELECT pg_sleep(60)')],
    [
      'and outlives one request to cancel it',
      (db) =>
        db.query(`DO $$ BEGIN PERFORM pg_sleep(60);
          EXCEPTION WHEN query_canceled THEN PERFORM pg_sleep(60); END $$`),
    ],
    ['in a deferred trigger', (db) => db.query(`INSERT INTO files VALUES ('slow')`)],
  ])(
    '%s ends at the limit, and the transaction goes on',
    async (_, hang) => {
      const holder = new pg.Client(url());
      await holder.connect();
      await holder.query(`BEGIN; ${LOCK}`);
      const ending = await transaction(async (tx) => {
        const run = async (db: HandlerDb) => (await add(db, 'undone'), hang(db));
        const ended = await within(tx, run, { limitMs: 300 });
        await tx.query(`INSERT INTO notes VALUES ('ours')`);
        return ended;
      }).finally(() => holder.end());

      expect(ending).toEqual(failure(/took over 300 ms/));
      expect(await notes()).toEqual(['ours']);
    },
    7000,
  );

  test('until lock_timeout fails its handler, and is not run again', async () => {
    const holder = new pg.Client(url());
    await holder.connect();
    await holder.query(`BEGIN; ${LOCK}`);
    const run = jest.fn<Run>((db) => db.query(`SET LOCAL lock_timeout = 20; ${LOCK}`));

    expect(await handle(run).finally(() => holder.end())).toEqual(failure(/lock timeout/));
    expect(run).toHaveBeenCalledTimes(1);
  });

  test('until lock_timeout is the cause that is given, though the handler went on', async () => {
    const holder = new pg.Client(url());
    await holder.connect();
    await holder.query(`BEGIN; ${LOCK}`);
    const ending = handle(async (db) => {
      await db.query(`SET LOCAL lock_timeout = 20; ${LOCK}`).catch(() => undefined);
      await add(db, 'a');
    });

    expect(await ending.finally(() => holder.end())).toEqual(failure(/lock timeout/));
  });
});

describe('settings', () => {
  const STATE = `SELECT current_user, session_user, nullif(current_setting('app.tenant', true), '') AS tenant,
    (SELECT jsonb_object_agg(name, setting) FROM pg_settings) AS settings`;

  test.each([
    `SET LOCAL ROLE ${ROLE}`,
    `SET ROLE ${ROLE}`,
    `SET SESSION AUTHORIZATION ${ROLE}`,
    `SET LOCAL SESSION AUTHORIZATION ${ROLE}`,
    'SET search_path = nowhere',
    `SELECT set_config('app.tenant', 'acme', true)`,
    `SELECT set_config('app.tenant', 'acme', false)`,
    `SET statement_timeout = '1h'; SET LOCAL lock_timeout = 1`,
    `SET TIME ZONE 'Asia/Kathmandu'; SET DateStyle = German`,
    'SET LOCAL synchronous_commit = off',
    'SET TRANSACTION READ ONLY',
    'SET SESSION CHARACTERISTICS AS TRANSACTION READ ONLY',
  ])('%s holds in its handler, and nowhere else', async (text) => {
    const [{ rolsuper }] = await sql('SELECT rolsuper FROM pg_roles WHERE rolname = current_user');
    if (text.includes('AUTHORIZATION') && !rolsuper) return;
    const usual = await transaction((tx) => tx.query(STATE));

    for (const verdict of ['done', 'refused']) {
      let inside: unknown;
      const afterwards = await transaction(async (tx) => {
        await within(
          tx,
          async (db) => (await db.query(text), (inside = await db.query(STATE)), verdict),
        );
        const ours = await tx.query(STATE);
        await tx.query('INSERT INTO notes VALUES ($1)', [verdict]);
        return [ours, (await within(tx, (db) => db.query(STATE))).value];
      });
      const nextUser = await transaction((tx) => tx.query(STATE));

      expect(inside).toHaveLength(1);
      expect(inside).not.toEqual(usual);
      expect([...afterwards, nextUser]).toEqual([usual, usual, usual]);
    }
  });

  test("row-level security holds, and a deferred trigger runs under the handler's role", async () => {
    const asAcme = (text: string) =>
      handle(async (db) => {
        await db.query(`SET LOCAL ROLE ${ROLE}; SELECT set_config('app.tenant', 'acme', true)`);
        return db.query(text);
      });

    expect(await asAcme('SELECT * FROM files')).toEqual({ value: [{ tenant: 'acme' }] });
    expect(await asAcme(`INSERT INTO files VALUES ('globex')`)).toEqual(failure(/row-level/));
    await asAcme(`INSERT INTO files VALUES ('acme')`);
    expect(await notes()).toEqual([`${ROLE} for acme`]);
  });
});

describe('a deferred constraint', () => {
  const tag = (db: HandlerDb, note: string) => db.query('INSERT INTO tags VALUES ($1)', [note]);
  const mended = (note: string) => async (db: HandlerDb) => (await tag(db, note), add(db, note));
  const broken = async (db: HandlerDb) => (await add(db, 'undone'), tag(db, 'missing'));
  const refuses = async (db: HandlerDb) => (await add(db, 'undone').catch(() => {}), 'refused');

  test('fails the handler that broke it, and none before or after it', async () => {
    const endings = await transaction(async (tx) => {
      const all = [];
      for (const run of [mended('a'), broken, refuses, mended('b')])
        all.push(await within(tx, run));
      return all;
    });

    expect(endings).toEqual([
      { value: [] },
      failure(/tags_note_fkey/),
      { value: 'refused' },
      { value: [] },
    ]);
    expect(await notes()).toEqual(['a', 'b']);
  });

  test("is deferred again after another handler's SET CONSTRAINTS", async () => {
    await transaction(async (tx) => {
      await within(tx, (db) => db.query('SET CONSTRAINTS tags_note_fkey IMMEDIATE'));
      await within(tx, mended('a'));
    });

    expect(await notes()).toEqual(['a']);
  });
});

test.each([false, true])(
  'a handler that behaves costs no round trip but its own (read-only: %s)',
  async (readOnly) => {
    let roundTrips = 0;
    await transaction(async (tx) => {
      // The client is idle, and says so, each time that all it has sent is answered.
      const count = () => roundTrips++;
      tx.client.on('drain', count);
      tx.afterCommit(() => tx.client.off('drain', count));
      await within(tx, (db) => db.query('SELECT 1'), { readOnly });
    });

    expect(roundTrips).toBe(2);
  },
);
