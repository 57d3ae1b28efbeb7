import { expect, test } from '@jest/globals';
import { done, handler } from '../../src/index.ts';
import { FairSemaphore } from '../../src/scheduling/fair-semaphore.ts';
import { KeyedQueue, MOST_KEYS } from '../../src/scheduling/keyed-queue.ts';
import { held, isPost } from '../support/faults.ts';
import { addTenant } from '../support/http.ts';
import { holdLocks } from '../support/locks.ts';
import { gate, until } from '../support/until.ts';
import { startWorld, type World } from '../support/world.ts';

/** More people than a replica has connections. */
async function crowdSends(world: World, text: string) {
  const crowd = Array.from({ length: 40 }, () => world.person());
  await Promise.all(crowd.map((person) => person.send(text)));
  return crowd;
}

const lastWords = (crowd) =>
  new Set(crowd.map((person) => person.received().at(-1).text.slice(1, 5)));

test('a handler that hangs holds up no other command, and all who waited for it are served', async () => {
  const slow = gate();
  const world = await startWorld({
    handlers: { crawl: handler({ run: () => slow.pass().then(() => done()) }) },
    files: {
      'slow.yaml': `commands:
        - { id: job.crawl, summary: Crawl, phrases: [crawl], confirm: none, handler: crawl, reply: Crawled. }`,
    },
  });
  const crowd = await crowdSends(world, 'crawl');
  const clerk = world.person();

  await clerk.send('book rent');
  await clerk.next(/Booked/);
  expect(crowd.flatMap((person) => person.received())).toEqual([]);

  slow.open();
  await world.settle();
  expect(lastWords(crowd)).toEqual(new Set(['Done']));
});

test.each([
  ['one handler', 1, 'I1'],
  ['several handlers', 10, 'I1'],
  ['reads', 10, 'I0'],
])('a burst of API calls to %s that hang holds up no other tenant', async (_, kinds, type) => {
  const slow = gate();
  let runs = 0;
  const commands = Array.from({ length: kinds }, (_, n) => ({
    ...{ id: `job.crawl${n}`, summary: 'Crawl', phrases: [`crawl${n} {item}`] },
    ...{ args: { item: { type: 'id' } }, handler: 'crawl', reply: 'Crawled.' },
    ...(type === 'I0' ? { idempotency: { class: type } } : { confirm: 'none' }),
  }));
  const world = await startWorld({
    handlers: { crawl: handler({ run: () => (runs++, slow.pass().then(() => done())) }) },
    files: { 'slow.yaml': JSON.stringify({ commands }) },
    env: { ONCEWARD_HANDLER_WAIT: '1s' },
  });
  const theirClerk = (await addTenant(world)).person('+12025551234');
  // Pairs of duplicates, since the second of each waits for the first one's key.
  const crawl = (n: number) =>
    world.write(
      '/v1/commands',
      {
        command: `job.crawl${n % kinds}`,
        actor_id: world.admin.number,
        args: { item: `p${n % 20}` },
      },
      { 'idempotency-key': `key-${n}` },
    );

  const refused: number[] = [];
  const calls = Array.from({ length: 40 }, async (_, n) => {
    const { json, headers } = await crawl(n);
    if (json.code === 'handler_busy' && headers.has('retry-after')) refused.push(n);
  });
  await slow.reached;
  await theirClerk.send('book rent');
  await theirClerk.next(/Booked/);
  expect((await world.api('/readyz')).status).toBe(200);
  await until('the others to give up', () => refused.length >= 33);
  expect(runs).toBeLessThanOrEqual(7);

  slow.open();
  await Promise.all(calls);
  for (const n of refused) expect((await crawl(n)).json.status).toBe('executed');
  expect(runs).toBe(type === 'I0' ? 40 : 20);
});

test("a provider that hangs holds up neither other commands nor another tenant's payments", async () => {
  const world = await startWorld();
  const acme = await addTenant(world);
  const bank = held();
  world.bank.faults.always(isPost, bank.fault);
  const crowd = await crowdSends(world, 'wire 1 to acme');
  const [clerk, theirClerk] = [world.person(), acme.person('+12025551234')];

  await Promise.all([clerk.send('book rent'), theirClerk.send('wire 1 to acme')]);
  await Promise.all([clerk.next(/Booked/), theirClerk.next(/Paid/)]);
  expect(world.bank.payments).toEqual([]);

  bank.open();
  await world.settle();
  expect([world.bank.payments.length, lastWords(crowd)]).toEqual([40, new Set(['Done'])]);
});

test('the webhook goes on acknowledging while every turn is stuck, and nothing is lost', async () => {
  const world = await startWorld();
  const lock = await holdLocks(world, 'LOCK TABLE onceward.commands');
  const first = await crowdSends(world, 'book rent');
  await lock.blocks(14);

  const second = await crowdSends(world, 'book rent');
  expect(await world.sql('SELECT FROM entries')).toEqual([]);

  await lock.release();
  await world.settle();
  expect(lastWords([...first, ...second])).toEqual(new Set(['Done']));
  expect(await world.sql('SELECT FROM entries')).toHaveLength(80);
});

test('two replicas that get the same messages in opposite orders do not deadlock', async () => {
  const world = await startWorld({ start: false });
  const replicas = [await world.replica(), await world.replica()];
  const clerk = world.person();
  const values = ['a', 'b', 'c'].map(
    (item) => clerk.compose(`book ${item}`).entry[0].changes[0].value,
  );
  const batchOf = (some) =>
    world.meta.envelope({ ...values[0], messages: some.flatMap(({ messages }) => messages) });
  await clerk.exchange(batchOf(values));
  const lock = await holdLocks(
    world,
    `SELECT FROM onceward.inbox WHERE message::text LIKE '%book b%' FOR UPDATE`,
  );

  const posts = [values, values.toReversed()].map((some, index) =>
    clerk.deliver(batchOf(some), replicas[index].url),
  );
  await lock.blocks(2);
  const holders = await world.sql(`SELECT count(DISTINCT xmax::text)::int FROM onceward.inbox
    WHERE message::text NOT LIKE '%book b%' AND xmax::text IN (SELECT backend_xid::text FROM pg_stat_activity)`);
  await lock.release();
  await Promise.all(posts);

  // Had each taken a row before it met the lock, each would go on to want the other's.
  expect(holders[0].count).toBeLessThan(2);
  expect(clerk.received().map(({ text }) => /Booked (.)/.exec(text)![1])).toEqual(['A', 'B', 'C']);
});

test('a busy tenant queues only behind itself', async () => {
  const places = new FairSemaphore({ quick: 1, most: 1 });
  const order: string[] = [];
  const ask = (tenant: string) => places.run(tenant, async () => order.push(tenant));

  await Promise.all(['busy', 'busy', 'busy', 'busy', 'busy', 'quiet'].map(ask));

  expect(order).toEqual(['busy', 'busy', 'quiet', 'busy', 'busy', 'busy']);
});

test("only so many of a tenant's conversations are in memory, and that leaves room for another's", async () => {
  const [stuck, started] = [gate(), [] as string[]];
  const step = (name: string) => (started.push(name), stuck.pass().then(() => 'idle' as const));
  const queue = new KeyedQueue<string>(String, step, console.error, (name) => name.split('/')[0]);

  for (let index = 0; index < 3 * MOST_KEYS; index++) queue.wake(`busy/${index}`);
  queue.wake('quiet/1');

  expect([started.length, started.at(-1)]).toEqual([MOST_KEYS + 1, 'quiet/1']);
  stuck.open();
});
