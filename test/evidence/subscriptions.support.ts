import { serve } from '../../src/simulator/server.ts';
import { closedAfterTest } from '../simulator/support.ts';
import { addRecords } from '../support/evidence.ts';
import { type World } from '../support/world.ts';

/** A back office that takes the `query.*` records, each of which a test names. */
export async function subscriber(world: World, types = ['query.*']) {
  const server = closedAfterTest(
    await serve(
      (request, faults) => faults.run(request, () => ({ status: 204, body: '' })),
      String,
    ),
  );
  const { json } = await world.write('/v1/subscriptions', { url: `${server.url}/hook`, types });
  const path = `/v1/subscriptions/${json.id}`;
  return {
    ...server,
    path,
    secret: json.secret,
    got: () => server.requests.map(({ body }) => JSON.parse(body as string).data.command),
    letters: async () => (await world.api(`${path}/dead-letters`)).json.items,
  };
}

export async function emit(world: World, ...names: string[]) {
  for (const name of names) await world.sql(addRecords(1, name));
}

export async function pass(world: World, milliseconds: number) {
  await world.pass(milliseconds);
  await world.seal();
}
