import { expect, test } from '@jest/globals';
import { batch, items } from '../support/traffic.ts';
import { startWorld } from '../support/world.ts';

test('a POST of 1,000 updates is all processed', async () => {
  const world = await startWorld();
  const clerks = Array.from({ length: 100 }, () => world.person());
  const round = (clerk: (typeof clerks)[number]) => [
    clerk.compose('book rent'),
    clerk.compose('book tea'),
    ...Array.from({ length: 8 }, () => clerk.compose({ type: 'reaction' })),
  ];
  for (const clerk of clerks) await clerk.deliver(clerk.compose({ type: 'reaction' }));

  expect(await world.meta.post(batch(clerks.flatMap(round)))).toBe(200);
  await world.settle();

  expect(clerks.map((clerk) => items(clerk.unread()))).toEqual(clerks.map(() => ['RENT', 'TEA']));
  expect(await world.sql('SELECT FROM onceward.inbox WHERE handled = 1')).toHaveLength(1100);
}, 60_000);
