import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { readSettings } from '../../src/app/settings/read.ts';
import { SETTING_NAMES } from '../../src/app/settings/schema.ts';
import { startWorld } from '../support/world.ts';

const read = (path: string) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');

test.each(['WHATSAPP_ACCESS_TOKEN', 'STRIPE_SECRET_KEY', 'PROVIDER_BANK_TOKEN'])(
  'a %s that no header could carry is refused at the start',
  (name) => {
    for (const value of ['broken\nin-two', '“quoted”'])
      expect(() => readSettings({ [name]: value })).toThrow(`${name}: paste the token alone`);
  },
);

test('the defaults are those of the manual, and .env.example has every setting', () => {
  const required = {
    WHATSAPP_APP_SECRET: 'a',
    WHATSAPP_VERIFY_TOKEN: 'b',
    WHATSAPP_ACCESS_TOKEN: 'c',
    WHATSAPP_PHONE_NUMBER_ID: '1',
  };
  expect(readSettings(required)).toMatchObject({
    HOST: '127.0.0.1',
    PORT: 3000,
    ONCEWARD_DATA_DIR: '.onceward',
    ONCEWARD_RATE_LIMIT: 60,
    ONCEWARD_CONFIRM_TTL: 300_000,
    ONCEWARD_APPROVAL_TTL: 14_400_000,
    WHATSAPP_API_VERSION: 'v26.0',
  });
  expect(SETTING_NAMES.filter((name) => !read('.env.example').includes(`${name}=`))).toEqual([]);
});

test('replicas may all start at once on an empty database, and it is migrated once, as Prisma records it', async () => {
  const world = await startWorld({ start: false });
  await Promise.all([world.replica(), world.replica(), world.replica()]);

  const migrations = await world.sql(
    'SELECT migration_name, checksum FROM onceward._prisma_migrations',
  );
  expect(new Set(migrations.map(({ migration_name }) => migration_name)).size).toBe(
    migrations.length,
  );
  for (const { migration_name, checksum } of migrations) {
    expect(checksum).toBe(
      createHash('sha256')
        .update(read(`prisma/migrations/${migration_name}/migration.sql`))
        .digest('hex'),
    );
  }
  expect((await world.evidence()).map(({ type }) => type)).toEqual([
    'registry.published',
    'access.granted',
  ]);
});

test('the Prisma schema has the tables and columns that the migrations make', async () => {
  const world = await startWorld();
  const TYPES = {
    text: 'String',
    uuid: 'String',
    bool: 'Boolean',
    int4: 'Int',
    int8: 'BigInt',
    jsonb: 'Json',
    bytea: 'Bytes',
    timestamptz: 'DateTime',
    _text: 'String[]',
    _int4: 'Int[]',
  };
  const columns = await world.sql(
    `SELECT * FROM information_schema.columns WHERE table_schema = 'onceward' AND table_name <> '_prisma_migrations'`,
  );
  const made = columns.map(
    (c) =>
      `${c.table_name}.${c.column_name} ${TYPES[c.udt_name as keyof typeof TYPES]}${c.is_nullable === 'YES' ? '?' : ''}`,
  );

  const declared = [
    ...read('prisma/schema.prisma').matchAll(/^model \w+ \{([^]*?)@@map\("(\w+)"\)/gm),
  ].flatMap(([, fields, table]) =>
    [...fields.matchAll(/^ {2}(\w+) +(\S+)/gm)].map(([, name, type]) => `${table}.${name} ${type}`),
  );
  expect(declared.sort()).toEqual(made.sort());
});

test('a secret that does not fit the database, or a port in use, stops the start with the reason', async () => {
  const world = await startWorld();

  await expect(world.replica({ ONCEWARD_SECRET: 'x'.repeat(32) })).rejects.toThrow(
    'ONCEWARD_SECRET is not the one',
  );
  await expect(world.replica({ PORT: new URL(world.url()).port })).rejects.toThrow('EADDRINUSE');
});

test('serve publishes the registry once, and later only warns of a difference', async () => {
  const world = await startWorld();
  writeFileSync(
    join(world.folder, 'registry/more.yaml'),
    'commands: [{ id: shop.hours, summary: Hours, phrases: [hours], idempotency: { class: I0 }, reply: Always }]',
  );
  await world.replica();

  expect(world.logged).toContainEqual(
    expect.objectContaining({ msg: expect.stringContaining('differ from the live registry') }),
  );
  expect((await world.person().say('hours')).text).toContain('did not understand');
});

test('a callback secret for a provider that has no address is refused at the start', () => {
  expect(() => readSettings({ PROVIDER_MERCADO_CALLBACK_SECRET: 'secret' })).toThrow(
    'PROVIDER_MERCADO_URL: write an address',
  );
});
