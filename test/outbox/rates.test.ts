import { expect, test } from '@jest/globals';
import { en } from '../../src/conversation/languages/en.ts';
import { MINUTE } from '../../src/values/time.ts';
import { ago, batch, booked, items, texts } from '../support/traffic.ts';
import { startWorld } from '../support/world.ts';

const env = { ONCEWARD_RATE_LIMIT: '3' };
const times = <T>(length: number, make: (index: number) => T) =>
  Array.from({ length }, (_, index) => make(index));

test('a flood across replicas gets one notice and then silence, and shows in history', async () => {
  const world = await startWorld({ env });
  const urls = [world.url(), (await world.replica()).url];
  const [clerk, other] = [world.person(), world.person()];

  for (let index = 0; index < 8; index++)
    await clerk.deliver(clerk.compose(`book item${index}`), urls[index % 2]);
  await other.say('book tea');

  expect(items(clerk.unread())).toEqual(['ITEM0', 'ITEM1', 'ITEM2', en.chat.rateLimited]);
  expect((await booked(world)).sort()).toEqual(['ITEM0', 'ITEM1', 'ITEM2', 'TEA']);
  expect(await world.evidence('type=access.rate_limited')).toMatchObject([{ data: { limit: 3 } }]);

  await world.pass(MINUTE);
  const { text } = await clerk.say('history');
  expect(text).toContain(en.list.rate_limited);
  expect(text).toContain('book item7');
});

test('a backlog is no flood', async () => {
  const world = await startWorld({ env });
  const clerk = world.person();

  await clerk.exchange(batch(times(12, (n) => clerk.compose(`book item${n}`, ago(world, 30 * n)))));

  expect(await booked(world)).toEqual(times(12, (n) => `ITEM${11 - n}`));
});

test('a valid confirmation is never limited, but a spent one is', async () => {
  const world = await startWorld({ env });
  const clerk = world.person();
  const [tapped, typed] = [await clerk.say('seal one'), await clerk.say('seal two')];
  await clerk.say('ask three');
  expect((await clerk.say('history')).text).toBe(en.chat.rateLimited);

  await clerk.confirm(tapped);
  await clerk.say(/confirm \d+/.exec(typed.text)![0]);
  await clerk.say('yes');

  expect(await booked(world)).toEqual(['ONE', 'TWO', 'THREE']);
  expect(await clerk.exchange(clerk.composeTap(tapped.buttons[0]))).toEqual([]);
});

test("ten of a key's duplicates are answered in a minute, and the rest are counted", async () => {
  const world = await startWorld();
  const clerk = world.person();
  await clerk.say('book rent');

  const replies = await clerk.exchange(batch(times(40, () => clerk.compose('book rent'))));
  await world.pass(MINUTE);

  expect(replies).toHaveLength(10);
  expect(replies[9].text).toContain(en.command.lastDuplicate);
  expect(
    (await world.evidence('decision=duplicate_replayed')).map(({ data }) => data),
  ).toMatchObject([
    ...Array(10).fill({ count: 1, answered: true }),
    { count: 30, answered: false },
  ]);
  expect((await clerk.say('book rent')).text).toContain('already done');
});

test('a thousand redeliveries leave one reply and 21 records', async () => {
  const world = await startWorld();
  const clerk = world.person();
  const message = clerk.compose('book rent');

  for (let post = 0; post < 4; post++) await clerk.exchange(batch(Array(250).fill(message)));

  expect(items(clerk.received())).toEqual(['RENT']);
  expect(await world.evidence('decision=duplicate_replayed')).toHaveLength(21);
});

test('junk, bad tokens and reactions grow nothing past the limit, even when redelivered', async () => {
  const world = await startWorld({ env });
  const clerk = world.person();
  const [button] = (await world.person().say('seal rent')).buttons;
  const flood = () =>
    batch(
      times(15, () => [
        clerk.composeTap(button),
        clerk.compose('asdf qwer'),
        clerk.compose({ type: 'reaction' }),
      ]).flat(),
    );
  const { invalid_token } = en.objection;

  expect(texts(await clerk.exchange(flood()))).toEqual([
    invalid_token,
    en.chat.unknown,
    invalid_token,
    en.chat.rateLimited,
  ]);
  const evidence = await world.evidence();
  const more = flood();

  expect(await clerk.exchange(batch([more, more]))).toEqual([]);
  expect(await world.evidence()).toEqual(evidence);
});
