import { randomBytes } from 'node:crypto';
import { expect, test } from '@jest/globals';
import { queryOnce } from '../../harness/sql.ts';
import { createLog } from '../../src/app/log.ts';
import { checkDatabase } from '../../src/cli/subcommands/doctor/database.ts';
import { Database } from '../../src/store/database.ts';
import { beginMigrating } from '../../src/store/migrate.ts';
import { moved, startOffice } from '../support/payouts.ts';
import { runCli } from '../support/process.ts';
import { until } from '../support/until.ts';
import { afterTest, startWorld, type World } from '../support/world.ts';

/** A role with no rights, which the server lets have ten connections. */
async function newRole({ sql, database }: World) {
  const [username, password] = [`app_${randomBytes(4).toString('hex')}`, 'secret'];
  await sql(`CREATE ROLE ${username} LOGIN PASSWORD '${password}' CONNECTION LIMIT 10`);
  afterTest(() => sql(`DROP OWNED BY ${username}; DROP ROLE ${username}`));
  const url = Object.assign(new URL(database.url), { username, password }).href;
  return { role: username, url, env: { DATABASE_URL: url, ONCEWARD_DATABASE_CONNECTIONS: '10' } };
}

const migrate = ({ env, folder }: World, args: string, DATABASE_URL = env.DATABASE_URL) =>
  runCli(
    ['migrate', ...args.split(' ').filter(Boolean)],
    { DATABASE_URL, ONCEWARD_HANDLERS: env.ONCEWARD_HANDLERS },
    folder,
  );

test('a role that owns nothing is told each step, and then runs the shop', async () => {
  const world = await startWorld({ shop: true, start: false });
  const { role, url, env } = await newRole(world);
  const advice = `onceward migrate --grant ${role}`;
  const doctor = () => checkDatabase({ DATABASE_URL: url, ONCEWARD_DATABASE_CONNECTIONS: 10 });
  const refusal = { status: 'failed', fix: expect.stringContaining(advice) };

  await expect(world.replica(env)).rejects.toThrow(advice);
  expect(await doctor()).toMatchObject(refusal);
  expect((await migrate(world, '')).output).toMatch(/^Applied \d+ migrations.\nRan the handlers'/);
  await expect(world.replica(env)).rejects.toThrow(advice);
  expect(await doctor()).toMatchObject(refusal);
  expect(await migrate(world, `--grant ${role}`, url)).toMatchObject({
    code: 1,
    output: expect.stringContaining('does not own'),
  });
  expect(await migrate(world, `--grant ${role}`)).toEqual({
    code: 0,
    output: expect.stringContaining('run this again with: --schema shop'),
  });
  await expect(world.replica(env)).rejects.toThrow(`${advice} --schema`);
  expect(await migrate(world, `--grant ${role} --schema shop`)).toEqual({
    code: 0,
    output: expect.not.stringContaining('cannot use'),
  });

  const replica = await world.replica(env);
  afterTest(() => replica.stop());
  await world.person().sayAndConfirm('order 2 latte');
  await world.seal();
  expect(await world.sql('SELECT quantity FROM shop.orders')).toEqual([{ quantity: 2 }]);
  expect((await world.sql('SELECT FROM onceward.log')).length).toBeGreaterThan(0);
}, 120_000);

test('that role serves a burst on ten connections, and cannot change the evidence', async () => {
  const { world } = await startOffice({ start: false });
  const { role, url, env } = await newRole(world);
  await migrate(world, `--grant ${role} --schema public`);
  await world.sql('CREATE TABLE onceward.later (n serial)');
  await queryOnce(url, 'INSERT INTO onceward.later DEFAULT VALUES');
  for (const text of [
    'DELETE FROM onceward.evidence',
    'UPDATE onceward.log SET position = 0',
    'ALTER TABLE onceward.evidence DISABLE TRIGGER ALL',
    'DELETE FROM onceward._prisma_migrations',
  ])
    await expect(queryOnce(url, text)).rejects.toMatchObject({ code: '42501' });
  expect(await checkDatabase({ DATABASE_URL: url })).toMatchObject({
    status: 'failed',
    detail: expect.stringContaining('up to 24 connections, but the server allows only 10'),
  });

  const replica = await world.replica(env);
  afterTest(() => replica.stop());
  const people = Array.from({ length: 60 }, () => world.person());
  const [, answers] = await Promise.all([
    Promise.all(people.map((person, n) => person.send(`remit 5 to s${n}`))),
    Promise.all(
      people.map((_, n) => world.write('/v1/tokens', { name: `t${n}`, roles: ['admin'] })),
    ),
  ]);
  await Promise.all(people.map((person) => person.next(/Paid/)));

  expect(moved(world)).toHaveLength(60);
  expect(new Set(answers.map(({ status }) => status))).toEqual(new Set([201]));
  expect(world.logged.filter(({ level }) => level === 'error' || Number(level) >= 50)).toEqual([]);
  await until('statistics', async () => {
    await replica.workers.cleanUp();
    const analysed = `SELECT FROM pg_stat_user_tables WHERE relname = 'evidence' AND analyze_count > 0`;
    return (await world.sql(analysed)).length > 0;
  });
}, 120_000);

test('a wrong role, schema or address is named, and nothing is granted', async () => {
  const world = await startWorld({ start: false });
  const { role, url } = await newRole(world);

  for (const [args, address, code, words] of [
    ['--grant nobody_here', undefined, 1, 'There is no role nobody_here'],
    [`--grant ${role} --schema nowhere`, undefined, 1, 'There is no schema nowhere'],
    ['--schema public', undefined, 2, '--schema needs --grant'],
    ['', '', 1, 'Set DATABASE_URL'],
  ] as const)
    expect(await migrate(world, args, address)).toEqual({
      code,
      output: expect.stringContaining(words),
    });
  await expect(queryOnce(url, 'TABLE onceward.tenants')).rejects.toMatchObject({ code: '42501' });
}, 120_000);

test('a migration outlasts every timeout, and so does the replica that waits for it', async () => {
  const { database } = await startWorld({ start: false });
  const limits = 'statement_timeout=500&lock_timeout=100&query_timeout=800';
  const db = new Database(`${database.url}?${limits}`, createLog('silent'));
  afterTest(() => db.close());
  const slowly = () =>
    db.patiently((patient) =>
      patient.transaction(async (tx) => {
        await beginMigrating(tx);
        return tx.query(`SELECT current_setting('lock_timeout') AS wait FROM pg_sleep(1)`);
      }),
    );

  expect((await Promise.all([slowly(), slowly()])).flat()).toEqual([
    { wait: '100ms' },
    { wait: '100ms' },
  ]);
});
