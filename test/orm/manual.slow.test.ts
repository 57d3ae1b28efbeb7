import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from '@jest/globals';
import { example } from '../support/manual.js';
import { generatePrismaClient } from '../support/prisma.ts';
import { spawnNode } from '../support/process.ts';
import { startWorld } from '../support/world.ts';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const TSC = join(ROOT, 'node_modules/typescript/bin/tsc');
const FLAGS = '--noEmit --strict --skipLibCheck --module nodenext --types node'.split(' ');

/** Each client has its schema's types, and a unit test may still pass a `Db` of its own. */
const TYPES = `
  import { pgTable, text } from 'drizzle-orm/pg-core';
  import { done, handler, type Call, type Db, type EndsKeys } from 'onceward';
  import { drizzleInTurn } from 'onceward/drizzle';
  import { kyselyInTurn } from 'onceward/kysely';
  import { prisma } from './database.js';
  import module from './handlers.js';

  const db: Db = { query: async () => [] };
  declare const call: Omit<Call, 'db'> & EndsKeys;
  handler({ run: async ({ db }) => done(await db.execute('')) }).run({ ...call, db });
  module.setup?.(db);

  const drizzle = drizzleInTurn({ schema: { seats: pgTable('seats', { id: text() }) } });
  const kysely = kyselyInTurn<{ seats: { id: string } }>();
  drizzle(db).query.seats.findMany({ columns: { id: true } });
  kysely(db).selectFrom('seats').select('id');
  // @ts-expect-error
  drizzle(db).query.sofas;
  // @ts-expect-error
  kysely(db).selectFrom('sofas');
  // @ts-expect-error
  prisma(db).sofa;`;

test("the ORM page's example type-checks and runs as it is written", async () => {
  const world = await startWorld({
    start: false,
    files: { 'base.yaml': example('handlers.md', 'yaml') },
  });
  const at = (path: string) => join(world.folder, path);
  mkdirSync(at('node_modules'));
  symlinkSync(ROOT, at('node_modules/onceward'));
  for (const name of ['@prisma', '@types', 'pg', 'drizzle-orm', 'kysely'])
    symlinkSync(join(ROOT, 'node_modules', name), at(`node_modules/${name}`));
  writeFileSync(at('package.json'), '{ "type": "module" }');
  writeFileSync(at('schema.prisma'), example('orm.md', 'prisma'));
  writeFileSync(at('database.ts'), example('orm.md', 'ts', 0));
  writeFileSync(at('handlers.ts'), example('orm.md', 'ts', 1));
  writeFileSync(at('types.ts'), TYPES);
  generatePrismaClient(world.folder);
  const checking = spawnNode([TSC, ...FLAGS, 'types.ts'], {}, world.folder);
  await world.sql(`CREATE TABLE "Seat" AS SELECT '4B' AS id, NULL::text AS holder`);
  await world.spawn({ ONCEWARD_HANDLERS: at('handlers.ts') });

  for (const outcome of [/Seat 4B is yours/, /Someone has 4B already/]) {
    const guest = world.person();
    await guest.send('seat 4b');
    await guest.deliver(guest.composeTap((await guest.next()).buttons[0]));
    expect((await guest.next()).text).toMatch(outcome);
  }
  expect(await checking.exited).toEqual({ code: 0, output: '' });
});
