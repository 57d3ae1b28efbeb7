import { describe, expect, test } from '@jest/globals';
import { done, handler } from '../../src/index.ts';
import { graphError } from '../../src/simulator/meta.ts';
import { MINUTE, SECOND } from '../../src/values/time.ts';
import { batch, isTo, items, replyStates, texts, tries, write } from '../support/traffic.ts';
import { gate } from '../support/until.ts';
import { startWorld } from '../support/world.ts';

test('replies keep their order across replicas, and one slow person delays nobody', async () => {
  const world = await startWorld();
  const urls = [world.url(), (await world.replica()).url];
  const [slow, other] = [world.person(), world.person()];
  const call = gate();
  world.meta.faults.next(isTo(slow), (act) => call.pass().then(act));
  const wanted = Array.from({ length: 12 }, (_, index) => `ITEM${index}`);

  for (const [index, item] of wanted.entries())
    await slow.deliver(slow.compose(`book ${item}`), urls[index % 2]);
  await call.reached;
  await other.send('book tea');
  await other.next(/TEA/);
  expect(slow.unread()).toEqual([]);
  call.open();
  await world.settle();

  expect(items(slow.unread())).toEqual(wanted);
});

test('a 200 without a message id is no acceptance', async () => {
  const world = await startWorld();
  const clerk = world.person();
  for (const body of ['<html>OK</html>', { messages: [] }])
    world.meta.faults.next(isTo(clerk), () => ({ status: 200, body }));

  expect(await write(clerk, 'book rent')).toEqual([]);
  for (let round = 0; round < 3; round++) await world.pass(MINUTE);

  expect(items(clerk.unread())).toEqual(['RENT']);
  expect(tries(world, clerk)).toBe(3);
});

test('a lost answer waits for its status, and the reply is not sent twice', async () => {
  const world = await startWorld();
  const clerk = world.person();
  world.meta.faults.next(isTo(clerk), (act) => (act(), 'cut'));

  const reply = await clerk.say('book rent');
  expect(await write(clerk, 'book tea')).toEqual([]);
  await world.meta.reportStatus(reply, 'sent');
  await world.pass(MINUTE);

  expect(items(clerk.received())).toEqual(['RENT', 'TEA']);
});

test('statuses come in any order, and delivered beats failed', async () => {
  const world = await startWorld();
  const clerk = world.person();
  const orders = [
    ['read', 'delivered', 'sent'],
    ['played', 'failed'],
    ['delivered', 'failed', 'sent'],
    ['failed', 'delivered'],
    ['failed', 'sent', 'failed'],
  ] as const;
  for (const [index, order] of orders.entries()) {
    const reply = await clerk.say(`book item${index}`);
    for (const status of order) await world.meta.reportStatus(reply, status, 131056);
  }
  expect(await replyStates(world)).toEqual(['read', 'read', 'delivered', 'delivered', 'queued']);

  await world.pass(MINUTE);
  expect(items(clerk.unread())).toEqual(['ITEM4']);
});

test('a long reply arrives whole, whatever characters it holds', async () => {
  const book = handler({ run: () => done({ entry: 'word '.repeat(30) }) });
  const words = '😀 long '.repeat(700);
  const long = `commands: [{ id: long.book, summary: Long, phrases: [long], confirm: none, handler: book, reply: "${words}" }]`;
  const world = await startWorld({ handlers: { book }, files: { 'long.yaml': long } });

  const replies = texts(await write(world.person(), 'long'));

  expect(replies).toHaveLength(2);
  expect(replies.join(' ')).toContain(words.trim());
});

describe("at Meta's rates", () => {
  test('a burst to one person arrives whole and in order', async () => {
    const world = await startWorld({ rates: true });
    const clerk = world.person();
    const wanted = Array.from({ length: 50 }, (_, index) => `ITEM${index}`);

    await clerk.exchange(batch(wanted.map((item) => clerk.compose(`book ${item}`))));
    await world.pass(MINUTE);

    expect(items(clerk.received())).toEqual(wanted);
    expect(world.meta.refused[0].code).toBe(131056);
  });

  test('a backlog is let out every second for as long as some of it gets through', async () => {
    const world = await startWorld({ rates: true });
    const clerks = Array.from({ length: 12 }, () => world.person());
    let allowed = 0;
    world.meta.faults.always(
      () => true,
      (act) => (allowed-- > 0 ? act() : graphError(130429)),
    );
    await Promise.all(clerks.map((clerk) => clerk.send('book rent')));
    await world.settle();

    // The first round may follow several in which nothing got through.
    for (const wait of [MINUTE, ...Array(5).fill(2 * SECOND)]) {
      allowed = Math.max(allowed, 0) + 2;
      await world.pass(wait);
    }

    expect(clerks.map((clerk) => items(clerk.unread()))).toEqual(clerks.map(() => ['RENT']));
  });
});
