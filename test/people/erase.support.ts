import { type World } from '../support/world.ts';

export const PERSON = { phone: '+12025559876', userId: 'US.5550001112223', name: 'Nameful' };
const TRACES = /5559876|555.9876|5550001112223|nameful|acmeful|noteful|strayful/i;
export const erase = (world: World, who = PERSON.phone) => world.write(`/v1/actors/${who}/erase`);

/** The tables in which any trace of the person can be read. */
export async function tablesWithTraces(world: World) {
  const found = [];
  for (const { tablename } of await world.sql(
    `SELECT tablename FROM pg_tables WHERE schemaname = 'onceward' ORDER BY 1`,
  ))
    if (TRACES.test(JSON.stringify(await world.sql(`TABLE onceward.${tablename}`))))
      found.push(tablename);
  return found;
}
