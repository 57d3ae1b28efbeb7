// The fixture holds the rows that commit c6ea3be wrote. `generate.mjs` says what each person had sent.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect } from '@jest/globals';
import { SECOND } from '../../src/values/time.ts';
import { startWorld, type World } from '../support/world.ts';

const read = (path: string) => readFileSync(new URL(path, import.meta.url));
export const released = JSON.parse(gunzipSync(read('released.json.gz')).toString());
export const { chats } = released;

const HISTORY = `
  CREATE SCHEMA onceward;
  CREATE TABLE onceward._prisma_migrations (
    id varchar(36) PRIMARY KEY, checksum varchar(64) NOT NULL, finished_at timestamptz,
    migration_name varchar(255) NOT NULL, logs text, rolled_back_at timestamptz,
    started_at timestamptz NOT NULL DEFAULT now(), applied_steps_count integer NOT NULL DEFAULT 0
  )`;

async function restore({ sql }: World) {
  await sql(HISTORY);
  for (const { name, checksum } of released.migrations) {
    const migration = read(`../../prisma/migrations/${name}/migration.sql`);
    expect(createHash('sha256').update(migration).digest('hex')).toBe(checksum);
    await sql(migration.toString());
  }
  for (const statement of released.shopSchema) await sql(statement);

  // One statement, so that foreign keys are checked once all the rows are in.
  const tables = Object.entries(released.tables).filter(([name]) => name !== 'onceward.unsealed');
  const inserts = tables.map(
    ([name], n) => `t${n} AS (INSERT INTO ${name} OVERRIDING SYSTEM VALUE
      SELECT * FROM json_populate_recordset(NULL::${name}, $${n + 1}))`,
  );
  const rows = tables.map(([, json]) => json);
  await sql(`WITH ${inserts.join(', ')} SELECT`, rows);
  // The trigger has queued every record, the sealed ones too.
  await sql('DELETE FROM onceward.unsealed WHERE seq IN (SELECT record_seq FROM onceward.log)');
  for (const { name, value } of released.sequences)
    await sql('SELECT setval($1, $2)', [name, value]);
}

/** Today's build and shop, started on the released rows half a minute after the last was written. */
export async function upgrade() {
  const { env, files } = released;
  const world = await startWorld({ shop: true, start: false, env, files });
  await restore(world);
  world.skip(released.time + 30 * SECOND - world.now().getTime());
  const service = await world.replica();
  const people = Object.fromEntries(
    Object.keys(chats).map((name) => [name, world.person({ phone: chats[name].phone })]),
  );
  const paid = () => world.bank.payments.map(({ to, cents }) => `${to} ${cents}`);
  return { world, service, people, paid };
}

export const codeIn = ({ text }) => /\*confirm (\w+)\*/.exec(text)![1];
export const doneAs = (name: string) => `*Done* · ${chats[name].last.commandId}`;
