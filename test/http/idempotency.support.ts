import { type World } from '../support/world.ts';

export const KEY = { 'idempotency-key': 'one' };
export const book = (
  world: World,
  actor_id: string,
  more: { url?: string; headers?: object } = {},
) =>
  world.api('/v1/commands', {
    body: { command: 'entry.book', actor_id, args: { item: 'tea' } },
    ...more,
    headers: { ...KEY, ...more.headers },
  });
