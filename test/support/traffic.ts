import { graphError, type WebhookBody } from '../../src/simulator/meta.ts';
import type { Person } from './person.ts';
import type { World } from './world.ts';

export const texts = (replies: readonly { text: string }[]) => replies.map(({ text }) => text);

/** The item of each reply that tells of a booking, and the whole text of any other. */
export const items = (replies: readonly { text: string }[]) =>
  texts(replies).map((text) => /Booked (\w+)/.exec(text)?.[1] ?? text);

export const booked = async (world: World) =>
  (await world.sql('SELECT args FROM entries ORDER BY id')).map(({ args }) => args.item);

export const messageOf = (body: WebhookBody) =>
  (body.entry[0].changes[0].value.messages as Record<string, unknown>[])[0];

/** Several webhooks as one POST. */
export const batch = (bodies: readonly WebhookBody[]) => ({
  ...bodies[0],
  entry: bodies.flatMap(({ entry }) => entry),
});

/** The field that dates a message, so many seconds ago. */
export const ago = (world: World, seconds: number) => ({
  timestamp: String(Math.floor(world.now().getTime() / 1000) - seconds),
});

export const isTo =
  (person: Person) =>
  ({ body }: { body: unknown }) =>
    (body as { to?: string }).to === person.number;

/** Meta refuses all that is sent to a person, until the returned function is called. */
export const refuse = (world: World, person: Person, code: number) =>
  world.meta.faults.always(isTo(person), () => graphError(code));

export const tries = (world: World, person: Person) =>
  world.meta.requests.filter(isTo(person)).length;

export const replyStates = async (world: World) =>
  (await world.sql('SELECT state FROM onceward.outbox ORDER BY seq')).map(({ state }) => state);

export const alerts = async (world: World) =>
  (await world.evidence('type=alert.raised')).map(({ data }) => data.alert);

/** Gives the replies that the text brought at once, which may be none. */
export const write = (person: Person, text: string) => person.exchange(person.compose(text));
