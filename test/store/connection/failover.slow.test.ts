import { expect, test } from '@jest/globals';
import { findPostgres } from '../../../harness/cluster.ts';
import { startForwarder } from '../../../harness/forwarder.ts';
import { PGBOUNCER, startPgBouncer } from '../../../harness/pgbouncer.ts';
import { startReplicatedPostgres } from '../../../harness/replicated-postgres.ts';
import { createLog } from '../../../src/app/log.ts';
import { Database } from '../../../src/store/database.ts';
import { hasCommitted, transactionIdOf } from '../../../src/store/lost-commit.ts';
import { DatabaseDownError } from '../../../src/store/sql.ts';
import { findingsOf } from '../../support/contracts.ts';
import { takeDatabase } from '../../support/database.ts';
import { moved, startOffice } from '../../support/payouts.ts';
import { describeWith } from '../../support/programs.ts';
import { until } from '../../support/until.ts';
import { afterTest } from '../../support/world.ts';

async function replicated(synchronous: boolean) {
  const postgres = await startReplicatedPostgres({ synchronous });
  afterTest(() => postgres.stop());
  return postgres;
}

function open(url: string) {
  const db = new Database(url, createLog('silent'));
  afterTest(() => db.close());
  return db;
}

/** Leaves several idle connections in both pools. */
const warm = (db: Database) =>
  Promise.all([db, db, db, db.spare, db.spare].map((pool) => pool.query('SELECT pg_sleep(0.05)')));

test('one half-open connection is waited for, and then none of the others', async () => {
  const { url, release } = await takeDatabase();
  afterTest(release);
  const forwarder = await startForwarder(Number(new URL(url).port || 5432));
  afterTest(() => forwarder.close());
  const db = open(
    `${Object.assign(new URL(url), { host: `127.0.0.1:${forwarder.port}` })}?query_timeout=2000`,
  );
  await warm(db);

  forwarder.silence();

  await expect(db.query('SELECT')).rejects.toThrow(DatabaseDownError);
  await expect(warm(db)).resolves.toHaveLength(5);
});

describeWith('PostgreSQL', findPostgres(), 'with a standby', () => {
  test('a replica follows three failovers, and pays nothing twice', async () => {
    const postgres = await replicated(true);
    // The world's own database stays empty, so its checks are made here.
    const { world, clerk, bank } = await startOffice({ start: false, tampers: true });
    const replica = await world.replica({ DATABASE_URL: `${postgres.url}?query_timeout=4000` });
    afterTest(() => replica.stop());
    const isReady = async () => (await world.api('/readyz')).status === 200;

    for (const [round, failure] of (['vanish', 'demote', 'crash'] as const).entries()) {
      if (round > 0) await postgres.addStandby();
      const first = await clerk.say(`remit 5 to s${round}`);
      await postgres.failOver(failure);
      await until('a write on the new primary', async () => {
        const name = `after-${failure}-${Date.now()}`;
        return (
          (await isReady()) &&
          (await world.write('/v1/tokens', { name, roles: ['admin'] })).status === 201
        );
      });

      clerk.unread();
      await clerk.send(`remit 5 to s${round}`);
      expect((await clerk.next(/already/i)).commandId).toBe(first.commandId);
      expect(bank.payments).toHaveLength(round + 1);
    }
    await clerk.send('remit 7 to last');
    await clerk.next(/Paid.*7/);
    expect(moved(world)).toEqual([500, 500, 500, 700].map((cents) => `/payouts ${cents}`));
    expect(await findingsOf(replica)).toEqual([]);
  }, 180_000);

  test('the first write that is refused ends the use of a demoted primary', async () => {
    const postgres = await replicated(true);
    const db = open(postgres.url);
    await db.query('CREATE TABLE public.notes (n int)');
    await warm(db);
    const write = (pool: Database) => pool.query('INSERT INTO public.notes VALUES (1)');

    await postgres.failOver('demote');

    await expect(write(db)).rejects.toThrow(/takes no writes/);
    await Promise.all([db, db, db.spare, db.spare].map(write));
    expect(await postgres.sql('SELECT FROM notes')).toHaveLength(4);
  });

  test('a commit that a failover lost is not taken for the one that got its id', async () => {
    const postgres = await replicated(false);
    const db = open(postgres.url);
    await postgres.stallStandby();
    const lost = await db.transaction(transactionIdOf);
    expect(await hasCommitted(db.spare, lost)).toBe(true);

    await postgres.failOver('vanish');
    for (let n = 0; n < 5; n++) await postgres.sql('SELECT pg_current_xact_id()');
    // One of these is on the old connection. The other opens a new one, which ends the wait.
    const both = await Promise.allSettled([db.query('SELECT'), db.query('SELECT')]);

    expect(both.map(({ status }) => status)).toEqual(['rejected', 'fulfilled']);
    expect(await db.query('SELECT pg_xact_status($1) AS status', [lost.id])).toEqual([
      { status: 'committed' },
    ]);
    expect(await hasCommitted(db.spare, lost)).toBe(false);
  });

  test('a commit that the synchronous standby never got is not taken for one that will last', async () => {
    const postgres = await replicated(true);
    const db = open(`${postgres.url}?query_timeout=2000`);
    await postgres.sql('CREATE TABLE notes (n int)');
    await postgres.stallStandby();
    const cutOff = await db.transaction(async (tx) => {
      // As visible, and as little on the standby, as one whose wait was ended.
      await tx.query('SET LOCAL synchronous_commit = local');
      await tx.query('INSERT INTO notes VALUES (1)');
      return transactionIdOf(tx);
    });

    expect(await hasCommitted(db.spare, cutOff)).toBe(false);
  });

  describeWith('pgbouncer', PGBOUNCER, 'behind PgBouncer', () => {
    test('a failover that breaks none of our connections is noticed all the same', async () => {
      const postgres = await replicated(false);
      const pooler = await startPgBouncer(postgres.url);
      afterTest(() => pooler.stop());
      const db = open(pooler.url);
      await warm(db);
      expect(db.connectionsLost).toBe(0);

      await postgres.failOver('crash');

      // By then a payment is decided, and one that predates the loss is looked up first.
      expect(await db.transaction(async () => db.connectionsLost)).toBe(1);
    });
  });
});
