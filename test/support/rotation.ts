import { rotate, type Rotation } from '../../src/app/rotation/rotate.ts';
import { Keyring } from '../../src/keys/keyring.ts';
import { Secret } from '../../src/keys/secret.ts';
import { createLog } from '../../src/app/log.ts';
import { Database } from '../../src/store/database.ts';
import { startWorld, type Options, type World } from './world.ts';

export const OLD = 'a-secret-for-tests-0123456789abcdef';
export const NEW = 'the-second-secret-0123456789abcdef';
export const BOTH = { ONCEWARD_SECRET: NEW, ONCEWARD_PREVIOUS_SECRET: OLD };
export const ONLY_NEW = { ONCEWARD_SECRET: NEW, ONCEWARD_PREVIOUS_SECRET: '' };

export const idOf = (secret: string) => new Secret(secret).id;

/** A database of the old secret, with a replica that has both. */
export async function startBeforeRotation(options: Options = {}) {
  const world = await startWorld({ ...options, start: false });
  await (await world.replica()).stop();
  return { ...world, service: await world.replica(BOTH) };
}

/** What the subcommand does, in this process. */
export async function rotateIn(
  world: World,
  {
    to = NEW,
    from = OLD,
    url = world.database.url,
    ...more
  }: Partial<Rotation> & { to?: string; from?: string; url?: string } = {},
) {
  const db = new Database(url, createLog('silent'));
  const keyring = new Keyring(to, from);
  const rotation = { db, keyring, clock: world, abandonsAltered: false, progress() {}, ...more };
  return rotate(rotation).finally(() => db.close());
}

/** The tables that hold a MAC or a sealed value of this secret, found with no list of columns. */
export async function tablesUnder(world: World, secret: string) {
  const tables = await world.sql(
    `SELECT tablename FROM pg_tables WHERE schemaname = 'onceward' ORDER BY 1`,
  );
  const found: string[] = [];
  for (const { tablename } of tables) {
    const text = `SELECT FROM onceward.${tablename} t WHERE to_json(t)::text LIKE $1 LIMIT 1`;
    if ((await world.sql(text, [`%"${idOf(secret)}.%`])).length > 0) found.push(tablename);
  }
  return found;
}
