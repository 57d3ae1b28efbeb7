import type { Person } from './person.ts';
import type { World } from './world.ts';

/** Only the links name it: nothing connects there. */
export const PUBLIC = { ONCEWARD_PUBLIC_URL: 'https://shop.example/ops/' };

export const bearer = (secret: string) => ({ authorization: `Bearer ${secret}` });

export const secretIn = ({ text }: { text: string }) => /#sign-in=(\w+)/.exec(text)?.[1] ?? '';

export const spend = (world: World, secret: string, url?: string) =>
  world.api('/v1/console-sessions', { body: {}, headers: bearer(secret), url });

export async function signIn(world: World, person: Person) {
  const { json } = await spend(world, secretIn(await person.say('console')));
  return { id: json.id, actorId: json.actor_id, headers: bearer(json.token) };
}
