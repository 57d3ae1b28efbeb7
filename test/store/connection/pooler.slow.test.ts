import { expect, test } from '@jest/globals';
import { PGBOUNCER, startPgBouncer } from '../../../harness/pgbouncer.ts';
import { queryOnce } from '../../../harness/sql.ts';
import { createLog } from '../../../src/app/log.ts';
import { checkDatabase } from '../../../src/cli/subcommands/doctor/database.ts';
import { isolate } from '../../../src/engine/handlers/db/isolation.ts';
import type { HandlerDb } from '../../../src/index.ts';
import { APPLICATION_NAME } from '../../../src/store/connection/address.ts';
import { Database } from '../../../src/store/database.ts';
import type { Transaction } from '../../../src/store/transaction.ts';
import { takeDatabase } from '../../support/database.ts';
import { moved, startOffice } from '../../support/payouts.ts';
import { runCli } from '../../support/process.ts';
import { describeWith } from '../../support/programs.ts';
import { until } from '../../support/until.ts';
import { afterTest } from '../../support/world.ts';

const IGNORING = {
  ignore_startup_parameters: 'statement_timeout,lock_timeout,idle_in_transaction_session_timeout',
};
const SETTINGS = `SELECT concat_ws(' ', current_setting('statement_timeout'), current_setting('lock_timeout'),
  current_setting('idle_in_transaction_session_timeout'), current_setting('TimeZone'),
  current_setting('application_name')) AS all`;
const OURS = [{ all: `25s 8s 20s UTC ${APPLICATION_NAME}` }];
const ZONE = 'America/Sao_Paulo';

async function pooled(url: string, settings = {}) {
  const pooler = await startPgBouncer(url, settings);
  afterTest(() => pooler.stop());
  return pooler.url;
}

/** A database in São Paulo. Its pooler has one session, so whatever is left there is met again. */
async function open(query: string, settings?: object) {
  const { url: direct, sql, release } = await takeDatabase();
  const name = new URL(direct).pathname.slice(1);
  await sql(`ALTER DATABASE ${name} SET TimeZone = '${ZONE}'`);
  afterTest(() => sql(`ALTER DATABASE ${name} RESET TimeZone`).finally(release));
  const url = settings ? await pooled(direct, { default_pool_size: 1, ...settings }) : direct;
  const db = new Database(url + query, createLog('silent'), 2);
  afterTest(() => db.close());
  return { db, url, sql };
}

const handle = (tx: Transaction, run: (db: HandlerDb) => unknown, limitMs = 30_000) =>
  isolate(tx, { readOnly: false, limitMs, keeps: () => true, warn() {} }, run);

describeWith('pgbouncer', PGBOUNCER, 'through PgBouncer', () => {
  test.each([
    ['transaction', true],
    ['session', false],
  ])('doctor judges pgbouncer=false in %s mode', async (pool_mode, isWrong) => {
    const { url } = await open('', { pool_mode, default_pool_size: 5 });
    const { status, detail } = await checkDatabase({ DATABASE_URL: `${url}?pgbouncer=false` });

    expect([status === 'failed', detail.startsWith('The pooler is in transaction mode')]).toEqual([
      isWrong,
      isWrong,
    ]);
  });

  test.each([
    ['with the flag', '?pgbouncer=true', {}],
    ['without the flag', '', {}],
    ['where it drops startup parameters', '', IGNORING],
    ['in session mode', '?pgbouncer=false', { pool_mode: 'session', default_pool_size: 5 }],
    ['and with no pooler', '', undefined],
  ])('every statement has our settings, %s', async (_, query, settings) => {
    const { db } = await open(query, settings);
    const aroundHandler = () =>
      db.transaction(async (tx) => {
        const before = await tx.query(SETTINGS);
        const within = await handle(tx, async (handlers) => {
          const seen = await handlers.query(SETTINGS);
          await handlers.query('SET statement_timeout = 0; SET LOCAL lock_timeout = 0');
          return seen;
        });
        return [before, within, await tx.query(SETTINGS)];
      });
    const expected = [OURS, { value: [{ all: `25s 8s 20s ${ZONE} ${APPLICATION_NAME}` }] }, OURS];

    expect(await aroundHandler()).toEqual(expected);
    // The second connection is opened knowing what the first has found.
    expect(await Promise.all([aroundHandler(), aroundHandler()])).toEqual([expected, expected]);
    expect(await db.query(SETTINGS)).toEqual(OURS);
    expect(await db.planned({ text: SETTINGS, values: [] })).toEqual(OURS);
    expect(await db.spare.snapshot((tx) => tx.query(SETTINGS))).toEqual(OURS);
    expect(await db.together([(tx) => tx.read(`${SETTINGS} WHERE $1 = ''`, [''])])).toEqual([
      [{ all: `25s 50ms 20s UTC ${APPLICATION_NAME}` }],
    ]);
  });

  test("the pooler's next client inherits nothing of ours or of a handler's", async () => {
    const { db, url } = await open('', {});
    const state = `SELECT current_user, current_setting('search_path') AS path, (${SETTINGS}),
      (SELECT count(*) FROM pg_prepared_statements) AS prepared, pg_backend_pid() AS session`;
    const before = await queryOnce(url, state);

    const ending = await db.transaction((tx) =>
      handle(tx, (handlers) =>
        handlers.query(`SET search_path = elsewhere; SET lock_timeout = 1; SET ROLE pg_monitor`),
      ),
    );
    await db.query('SELECT $1::int', [1]);

    expect(ending).toHaveProperty('value');
    expect(await queryOnce(url, state)).toEqual(before);
  });

  test('the server ends a slow statement, a wait for a lock and an idle transaction', async () => {
    const limits =
      'statement_timeout=600&lock_timeout=100&idle_in_transaction_session_timeout=1500';
    const { db } = await open(`?${limits}`, { ...IGNORING, default_pool_size: 2 });
    const lock = () => db.query('SELECT pg_advisory_xact_lock(7)');

    await expect(db.query('SELECT pg_sleep(20)')).rejects.toMatchObject({ code: '57014' });
    const frozen = db.transaction(async (tx) => {
      await tx.query('SELECT pg_advisory_xact_lock(7)');
      await expect(lock()).rejects.toMatchObject({ code: '55P03' });
      await until('the lock', () => lock().catch(() => false));
    });
    await expect(frozen).rejects.toThrow(/cannot be reached/);
  });

  test("a handler's hung statement is cancelled, and its transaction goes on", async () => {
    const { db } = await open('?statement_timeout=0', {});

    const seen = await db.transaction(async (tx) => [
      await handle(tx, (handlers) => handlers.query('SELECT pg_sleep(600)'), 300),
      await tx.query('SELECT 1 AS one'),
    ]);

    expect(seen).toEqual([{ error: new Error('The handler took over 300 ms') }, [{ one: 1 }]]);
  });

  test('two replicas migrate through it, and pay each payout once', async () => {
    const { world } = await startOffice({ start: false });
    const DATABASE_URL = await pooled(world.database.url, { default_pool_size: 4 });
    const replicas = await Promise.all([1, 2].map(() => world.replica({ DATABASE_URL })));
    afterTest(() => Promise.all(replicas.map((replica) => replica.stop())));
    const people = Array.from({ length: 6 }, () => world.person());

    await Promise.all(
      people.flatMap((person, n) =>
        replicas.map(({ url }) => person.deliver(person.compose(`remit 5 to s${n}`), url)),
      ),
    );
    await Promise.all(people.map((person) => person.next(/Paid/)));
    await world.settle();

    expect(moved(world)).toEqual(people.map(() => '/payouts 500'));
    const { output } = await runCli(['doctor'], { ...world.env, DATABASE_URL }, world.folder);
    expect(output).toMatch(/database: .*\n.*pooler in transaction mode/);
  });

  test.each([
    ['?options=-c%20search_path=shop', {}, /pooler, which takes no `options`/],
    ['', { pool_mode: 'statement' }, /pooler in statement mode/],
  ])('one that cannot work is named (%s %j)', async (query, settings, words) => {
    const { world } = await startOffice({ start: false });
    const url = await pooled(world.database.url, settings);

    await expect(world.replica({ DATABASE_URL: url + query })).rejects.toThrow(words);
  });
});
