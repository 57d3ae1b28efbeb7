import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { inspect } from 'node:util';
import { beforeEach, describe, expect, test } from '@jest/globals';
import pg from 'pg';
import { pino } from 'pino';
import { setUp } from '../../src/app/setup.ts';
import { isolate } from '../../src/engine/handlers/db/isolation.ts';
import { done, guardPool } from '../../src/index.ts';
import { prismaInTurn } from '../../src/orm/prisma.ts';
import { Database } from '../../src/store/database.ts';
import type { Orm } from '../fixtures/orm/orms.ts';
import { useIsolation } from '../support/isolation.ts';
import { holdLocks } from '../support/locks.ts';
import { generatePrismaClient } from '../support/prisma.ts';
import { gate } from '../support/until.ts';
import { afterTest, startWorld } from '../support/world.ts';

const FIXTURE = fileURLToPath(new URL('../fixtures/orm/', import.meta.url));
const TABLES = readFileSync(`${FIXTURE}tables.sql`, 'utf8');
generatePrismaClient(FIXTURE);
const { ORMS, prisma, drizzleOf, kyselyOf, schema } = await import('../fixtures/orm/orms.ts');
const { PrismaClient } = await import('../fixtures/orm/generated/client.ts');
const NAMES = ['prisma', 'drizzle', 'kysely'] as const;

const { handle, notes, sql, url } = useIsolation(TABLES, 2);
beforeEach(() => sql('DELETE FROM tags; DELETE FROM notes'));

const failure = (words: RegExp) => ({
  error: expect.objectContaining({ message: expect.stringMatching(words) }),
});
const ignore = () => {};

function openPool() {
  const pool = new pg.Pool({ connectionString: url(), options: '-c search_path=public' });
  afterTest(() => pool.end());
  return pool;
}

describe.each(NAMES)('%s', (name) => {
  const { inTurn, ordinary } = ORMS[name];
  const run = (work: (orm: Orm) => unknown, options?: Parameters<typeof handle>[1]) =>
    handle((db) => work(inTurn(db)), options);
  const addAndFail = (note: string) => async (tx: Orm) => {
    await tx.add(note);
    throw new Error('No');
  };

  test('writes are kept or undone with the handler', async () => {
    await run(async (orm) => orm.add('kept'));
    await run(async (orm) => (await orm.add('undone'), 'refused'));

    expect(await notes()).toEqual(['kept']);
  });

  test('values and errors are those of the ordinary driver', async () => {
    const probe = async (orm: Orm) => {
      const sample = inspect(await orm.sample(), { depth: 5 });
      const error = await orm.add('twice').then(ignore, (thrown) => thrown);
      return { sample, kind: error.constructor, code: error.code ?? error.cause.code };
    };
    await sql(`INSERT INTO notes VALUES ('twice')`);
    const expected = await probe(ordinary(openPool()));
    let found;
    await run(async (orm) => ((found = await probe(orm)), 'refused'));

    expect(found).toEqual(expected);
    expect(expected.sample).toContain('9007199254740993');
    expect(expected.code).toBe(name === 'prisma' ? 'P2002' : '23505');
  });

  test('nested transactions are savepoints, at any depth', async () => {
    await run(async (orm) => {
      await orm.transaction(async (tx) => {
        await tx.add('a');
        await tx.transaction(addAndFail('undone')).catch(ignore);
        await tx.transaction(async (inner) => inner.add('a')).catch(ignore);
        await tx.transaction(async (inner) => inner.add('b'));
      });
      await orm
        .transaction(async (tx) => {
          await tx.transaction(async (inner) => inner.add('undone with its parent'));
          await orm.add('undone, though sent by the outer client');
          throw new Error('No');
        })
        .catch(ignore);
    });
    await run(async (orm) => (await orm.transaction(async (tx) => tx.add('c')), 'refused'));

    expect(await notes()).toEqual(['a', 'b']);
  });

  test('the rollback of one transaction takes nothing along that ran beside it', async () => {
    const beside = (orm: Orm, prefix: string) =>
      Promise.allSettled([
        orm.transaction(async (tx) => (await sleep(10), addAndFail('undone')(tx))),
        orm.transaction(async (tx) => tx.add(`${prefix}1`)),
        sleep(5).then(() => orm.add(`${prefix}2`)),
      ]);
    await run(async (orm) => {
      await beside(orm, 'a');
      await orm.transaction((tx) => beside(tx, 'b'));
    });

    expect(await notes()).toEqual(['a1', 'a2', 'b1', 'b2']);
  });

  test('a stricter isolation level is refused, and not ignored', async () => {
    expect(await run((orm) => orm.serializable())).toEqual(failure(/cannot be stricter/));
  });

  test.each([
    'SELECT',
    'SET TRANSACTION READ WRITE',
    'SET transaction_read_only = off',
    'RELEASE SAVEPOINT onceward_handler',
    'COMMIT',
  ])('a read cannot write, even after %s', async (text) => {
    const write = async (orm: Orm) => (await orm.raw(text), orm.add('no'));

    expect(await run(write, { readOnly: true })).toHaveProperty('error');
    expect(await run((orm) => orm.transaction(write), { readOnly: true })).toHaveProperty('error');
    expect(await notes()).toEqual([]);
  });

  test('two turns whose reads fall in one tick each see their own transaction', async () => {
    const [first, second] = [gate(), gate()];
    const turn = (own: string, { pass }: typeof first) =>
      run(async (orm) => {
        await orm.add(own);
        await pass();
        return Promise.all([orm.has('first'), orm.has('second')]).finally(() => ended());
      });
    const bothRead = gate();
    let reading = 2;
    const ended = () => (--reading ? bothRead.pass() : bothRead.open());
    const turns = Promise.all([turn('first', first), turn('second', second)]);
    await Promise.all([first.reached, second.reached]);
    first.open();
    second.open();

    expect(await turns).toEqual([{ value: [true, false] }, { value: [false, true] }]);
  });

  test.each<[string, (orm: Orm) => unknown]>([
    ['a write', (orm) => orm.add('b')],
    ['raw SQL', (orm) => orm.raw(`INSERT INTO notes VALUES ('b')`)],
    ['a helper', async (orm) => (await orm.add('b'), await orm.add('c'))],
    ['a transaction', (orm) => orm.transaction(async (tx) => tx.add('b'))],
  ])('without the await on %s, nothing is written', async (_, forgotten) => {
    const ending = await run(async (orm) => {
      await orm.add('a');
      forgotten(orm);
    });

    expect(ending).toEqual(failure(/An await is missing/));
    expect(await notes()).toEqual([]);
  });

  test("a client that outlives its turn cannot reach another's transaction", async () => {
    let kept: Orm;
    await run((orm) => void (kept = orm));

    expect(await run(async () => kept.add('late'))).toHaveProperty('error');
    expect(await notes()).toEqual([]);
  });

  test("the app's ordinary client fails in a handler once its pool is guarded", async () => {
    const app = ordinary(guardPool(openPool()));
    const inside = gate();
    const held = run(() => inside.pass());
    await inside.reached;
    await app.add('by the app');
    inside.open();
    await held;

    for (const habit of [async () => app.add('no'), () => app.transaction(addAndFail('no'))])
      expect(inspect(await run(habit))).toContain("used the app's own pool");
    expect(await notes()).toEqual(['by the app']);
  });
});

describe('prisma', () => {
  const data = (name: string) => ({ data: { name } });

  test('a list of queries is one savepoint, and so is a nested write', async () => {
    const { value } = await handle(async (db) => {
      const { note } = prisma(db);
      const lists = [
        ['a', 'b'],
        ['undone', 'a', 'never sent'],
      ];
      const results = [];
      for (const names of lists) {
        const batch = prisma(db).$transaction(names.map((name) => note.create(data(name))));
        results.push(await batch.catch(({ code }) => code));
      }
      const tags = { connect: { name: 'missing' } };
      await note.create({ data: { name: 'undone', tags } }).catch(ignore);
      results.push(
        await note.create({ data: { name: 'c', tags: { create: { name: 't' } } } }).tags(),
      );
      return results;
    });

    expect(value).toEqual([
      [{ name: 'a' }, { name: 'b' }],
      'P2002',
      [{ name: 't', note_name: 'c' }],
    ]);
    expect(await notes()).toEqual(['a', 'b', 'c']);
  });

  test('extensions work, whether they are added once or in the handler', async () => {
    const extended = prismaInTurn((adapter) => {
      const base = new PrismaClient({ adapter });
      const setTenant = () => base.$executeRaw`SELECT set_config('app.tenant', 'acme', true)`;
      return base.$extends({
        result: { note: { loud: { needs: { name: true }, compute: ({ name }) => `${name}!` } } },
        query: {
          note: {
            create: async ({ args, query }) =>
              (await base.$transaction([setTenant(), query(args)]))[1],
          },
        },
      });
    });
    const { value } = await handle(async (db) => {
      const client = extended(db).$extends({ client: { answer: () => 42 } });
      const { loud } = await client.$transaction((tx) => tx.note.create(data('a')));
      return [loud, client.answer(), ...(await db.query(`SHOW app.tenant`))];
    });

    expect(value).toEqual(['a!', 42, { 'app.tenant': 'acme' }]);
    expect(await notes()).toEqual(['a']);
  });

  test('a lazy query runs on the turn that built it, whoever awaits it', async () => {
    const [built, awaited] = [gate(), gate()];
    let query: PromiseLike<unknown>;
    const builder = handle(async (db) => {
      query = prisma(db).note.create(data('undone with its builder'));
      built.open();
      await awaited.pass();
      return 'refused';
    });
    await built.pass();
    await awaited.reached;
    await handle(async () => query);
    awaited.open();
    await builder;

    expect(await notes()).toEqual([]);
  });

  test('mistakes in the set-up are named', () => {
    let made: InstanceType<typeof PrismaClient>;
    prismaInTurn((adapter) => (made = new PrismaClient({ adapter })));

    expect(() => prismaInTurn(() => made)).toThrow('Make a new PrismaClient with the adapter');
    expect(() => prisma({ query: async () => [] })).toThrow('Pass the db that Onceward gave');
  });
});

test('Drizzle takes a write in a WITH clause, or a prepared one, for a write that was sent', async () => {
  const ending = await handle(async (db) => {
    const orm = drizzleOf(db);
    const added = orm.$with('added').as(orm.insert(schema.notes).values({ name: 'a' }).returning());
    await orm.with(added).select().from(added);
    await orm.insert(schema.notes).values({ name: 'b' }).prepare('add').execute();
    return db.query(`SELECT name FROM pg_prepared_statements WHERE name = 'add'`);
  });

  expect(ending).toEqual({ value: [] });
  expect(await notes()).toEqual(['a', 'b']);
});

test("Kysely's controlled transactions are savepoints, and one that is left open fails the handler", async () => {
  const add = (name: string, end?: 'commit' | 'rollback') =>
    handle(async (db) => {
      const tx = await kyselyOf(db).startTransaction().execute();
      await tx.insertInto('notes').values({ name }).execute();
      if (end) await tx[end]().execute();
    });
  await add('a', 'commit');
  await add('b', 'rollback');

  expect(await add('c')).toEqual(failure(/within a nested transaction/));
  expect(await notes()).toEqual(['a']);
});

test('`setup` can use each ORM, with nested transactions', async () => {
  const pool = new Database(url(), pino({ level: 'silent' }), 1);
  afterTest(() => pool.close());
  await setUp(pool, {
    handlers: {},
    async setup(db) {
      for (const name of NAMES) await ORMS[name].inTurn(db).transaction(async (tx) => tx.add(name));
    },
  });

  expect(await notes()).toEqual(NAMES.toSorted());
});

test('a turn that is repeated writes once through each ORM, even if the handler hides the error', async () => {
  const runs: string[] = [];
  const world = await startWorld({
    handlers: {
      book: {
        async run({ db, args }) {
          const name = args.item.toLowerCase();
          const orm = ORMS[name].inTurn(db);
          const isFirst = !runs.includes(name);
          runs.push(name);
          await orm.add(`${name} ${runs.length}`);
          const lose = async (tx: Orm) => tx.raw('DO $$ BEGIN RAISE deadlock_detected; END $$');
          if (isFirst) await orm.transaction(lose).catch(ignore);
          return done({ entry: name });
        },
      },
    },
  });
  await world.sql(TABLES);
  const clerk = world.person();
  for (const name of NAMES) expect((await clerk.say(`book ${name}`)).text).toContain('Booked');

  expect(await world.sql('SELECT name FROM notes ORDER BY name')).toEqual([
    { name: 'drizzle 4' },
    { name: 'kysely 6' },
    { name: 'prisma 2' },
  ]);
});

test('a process that is killed after its ORMs have written leaves each write once', async () => {
  const world = await startWorld({
    start: false,
    env: { ONCEWARD_HANDLERS: `${FIXTURE}handlers.ts` },
  });
  await world.sql(TABLES);
  const count = () =>
    world.sql(
      `SELECT split_part(name, ' ', 1) AS orm, count(*)::int FROM notes GROUP BY 1 ORDER BY 1`,
    );
  const doomed = await world.spawn();
  const lock = await holdLocks(world, 'SELECT pg_advisory_xact_lock(1)');
  const clerks = NAMES.map(() => world.person());
  await Promise.all(clerks.map((clerk, index) => clerk.send(`book ${NAMES[index]}`)));
  await lock.blocks(3);
  await doomed.kill('SIGKILL');
  await lock.release();
  expect(await count()).toEqual([]);

  await world.spawn();
  await Promise.all(clerks.map((clerk) => clerk.next(/Booked/)));

  expect(await count()).toEqual(NAMES.toSorted().map((orm) => ({ orm, count: 2 })));
});

test("Prisma reads and writes instants rightly in a time zone that the handler's own SQL keeps", async () => {
  const zoned = `${url()}?options=-c%20timezone=America/Sao_Paulo`;
  const pool = new Database(zoned, pino({ level: 'silent' }), 1);
  afterTest(() => pool.close());
  const terms = { readOnly: false, limitMs: 30_000, keeps: () => false, warn: ignore };
  const noon = new Date('2026-12-21T12:00:00Z');

  const ending = await pool.transaction((tx) =>
    isolate(tx, terms, async (db) => {
      const read = await prisma(db).sample.findFirst();
      await prisma(db).$transaction((nested) =>
        nested.sample.updateMany({ data: { instant: noon } }),
      );
      const [row] = await db.query(
        `SELECT instant, current_setting('TimeZone') AS zone FROM samples`,
      );
      return [read.instant, row];
    }),
  );

  expect(ending).toEqual({
    value: [new Date('2026-03-01T10:30:00.123Z'), { instant: noon, zone: 'America/Sao_Paulo' }],
  });
});
