import { SECOND } from '../../src/values/time.ts';
import { payment, registryOf, SHIELDED } from '../support/effects.ts';
import { startWorld, type Options, type World } from '../support/world.ts';

export function startPaying(options: Options = {}, ...more: object[]) {
  const commands = Object.entries(SHIELDED).map(([word, shield]) => ({
    ...payment(word, shield, {
      body: { reference: '{effect_id}', to: '{payee}', cents: 100, of: '{command_id}' },
    }),
    confirm: 'simple',
  }));
  return startWorld({ files: registryOf(...commands, ...more), ...options });
}

/** Takes one snapshot of every table. The returned function stops the replica and puts it back. */
export async function backUp(world: World) {
  const tables = await world.sql(
    `SELECT tablename FROM pg_tables WHERE schemaname = 'onceward' AND tablename !~ '^_'`,
  );
  const each = (statement: (table: string) => string) =>
    tables.map(({ tablename }) => statement(tablename)).join(';');
  await world.sql(`BEGIN ISOLATION LEVEL REPEATABLE READ; CREATE SCHEMA backup;
    ${each((table) => `CREATE TABLE backup.${table} AS TABLE onceward.${table}`)}; COMMIT`);
  return async () => {
    await world.service.stop();
    world.skip(5 * SECOND);
    await world.sql(`BEGIN; SET LOCAL session_replication_role = replica;
      ${each((table) => `DELETE FROM onceward.${table}`)};
      ${each((table) => `INSERT INTO onceward.${table} OVERRIDING SYSTEM VALUE TABLE backup.${table}`)}; COMMIT`);
  };
}
