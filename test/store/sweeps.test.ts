import { expect, test } from '@jest/globals';
import { createLog } from '../../src/app/log.ts';
import { conversationsWaiting } from '../../src/inbox/messages.ts';
import { queuesOf } from '../../src/reports/figures.ts';
import { Database } from '../../src/store/database.ts';
import { migrate } from '../../src/store/migrate.ts';
import { takeDatabase } from '../support/database.ts';
import { afterTest } from '../support/world.ts';

async function connect(options = '') {
  const { url, release } = await takeDatabase();
  afterTest(release);
  const address = new URL(url);
  if (options) address.searchParams.set('options', options);
  const db = new Database(address.href, createLog('silent'), 1);
  afterTest(() => db.close());
  return db;
}

test('finding and counting the messages that wait reads none that were handled', async () => {
  const db = await connect();
  await migrate(db);
  await db.query(`INSERT INTO onceward.tenants (id) VALUES ('acme')`);
  await db.query(`INSERT INTO onceward.actors (tenant_id, id, created_at)
    SELECT 'acme', 'A-' || n, now() FROM generate_series(0, 499) n`);
  await db.query(`INSERT INTO onceward.inbox
      (tenant_id, message_id, actor_id, message, written_at, received_at, trace, deliveries, handled)
    SELECT 'acme', md5(n::text), 'A-' || n % 500, '{}', now(), now(), '{}', 1, (n > 2)::int
    FROM generate_series(1, 10000) n`);
  await db.query('ANALYZE onceward.inbox');

  await db.transaction(async (tx) => {
    const rowsRead = async () => {
      const [{ rows }] = await tx.query(`SELECT (seq_tup_read + idx_tup_fetch)::int AS rows
        FROM pg_stat_xact_user_tables WHERE relid = 'onceward.inbox'::regclass`);
      return rows;
    };
    const before = await rowsRead();
    const waiting = await conversationsWaiting(tx, new Date(), 1000);
    const queues = await queuesOf(tx, 'acme');

    expect(waiting.map(({ actor_id }) => actor_id)).toEqual(['A-1', 'A-2']);
    expect(queues).toContainEqual(expect.objectContaining({ queue: 'messages', count: 2 }));
    expect((await rowsRead()) - before).toBe(4);
  });
});

test('a server that would compile statements compiles none of ours', async () => {
  const db = await connect('-c jit=on');

  expect(await db.query('SHOW jit')).toEqual([{ jit: 'off' }]);
});
