// Replies to someone whose 24-hour window is shut, and the template that tells them so.
import { expect, test } from '@jest/globals';
import { graphError } from '../../src/simulator/meta.ts';
import { DAY, HOUR, MINUTE } from '../../src/values/time.ts';
import type { Person } from '../support/person.ts';
import { ago, alerts, batch, isTo, items, refuse, write } from '../support/traffic.ts';
import { startWorld, type World } from '../support/world.ts';

const NOTICE = { WHATSAPP_NOTICE_TEMPLATE: 'news_waiting' };
const isTemplate = ({ body }) => body.type === 'template';
const noticesTried = (world: World) =>
  world.meta.requests.filter(isTemplate).map(({ body }) => body.template.language.code);

/** Two messages that Meta delivers two days late. Each is answered with a prompt. */
async function backlog(world: World, clerk: Person) {
  const late = (text: string, seconds: number) =>
    clerk.compose(text, ago(world, 2 * 86_400 + seconds));
  return clerk.exchange(batch([late('book one', 1), late('book two', 0)]));
}

test.each([
  ['no template, nothing is sent', {}, []],
  ['a template, one notice is sent', NOTICE, [{ name: 'news_waiting', language: 'en' }]],
])('and %s, and all follows in order when they write', async (_, env, notices) => {
  const world = await startWorld({ env });
  const clerk = world.person();
  const before = await backlog(world, clerk);
  await world.pass(MINUTE);
  expect([...before, ...clerk.unread()].map(({ template }) => template)).toEqual(notices);

  const [one, two, tea] = await write(clerk, 'book tea');
  expect(items([await clerk.confirm(one), await clerk.confirm(two), tea])).toEqual([
    'ONE',
    'TWO',
    'TEA',
  ]);
});

test('a prompt that expired while it was held comes without its buttons', async () => {
  const world = await startWorld();
  const clerk = world.person();
  await backlog(world, clerk);
  await world.pass(DAY);

  const [first] = await write(clerk, 'book tea');

  expect(first).toMatchObject({
    text: expect.stringContaining('could not reach you'),
    buttons: [],
  });
});

test('a notice whose answer was lost is not sent twice, and holds nothing later', async () => {
  const world = await startWorld({ env: NOTICE });
  const clerk = world.person();
  world.meta.faults.next(isTo(clerk), (act) => (act(), 'cut'));
  const [notice] = await backlog(world, clerk);
  await world.meta.reportStatus(notice, 'delivered');
  await world.pass(MINUTE);
  expect(clerk.unread()).toEqual([]);

  const lift = refuse(world, clerk, 131056);
  await write(clerk, 'book tea');
  await world.meta.reportStatus(notice, 'read');
  lift();
  await world.pass(MINUTE);
  expect(clerk.unread()).toHaveLength(3);
});

test('a notice that fails later is sent again if that can help, and the replies are kept', async () => {
  const world = await startWorld({ env: NOTICE });
  const clerk = world.person();
  await backlog(world, clerk);
  for (const code of [131000, 132001]) {
    await world.meta.reportStatus(clerk.received().at(-1)!, 'failed', code);
    await world.pass(MINUTE);
  }

  expect(clerk.unread().map(({ template }) => template?.name)).toEqual(['news_waiting']);
  expect(await write(clerk, 'book tea')).toHaveLength(3);
});

test.each([131042, 131048, 131064, 190])(
  'a notice refused with %i holds back other notices, and no reply to anyone who has written',
  async (code) => {
    const world = await startWorld({ env: NOTICE });
    const [first, second, other] = [world.person(), world.person(), world.person()];
    world.meta.faults.next(isTemplate, () => graphError(code));
    await backlog(world, first);
    await backlog(world, second);

    expect(items(await write(other, 'book tea'))).toEqual(['TEA']);
    expect(await write(first, 'book tea')).toHaveLength(3);
    expect([noticesTried(world).length, (await alerts(world)).length]).toEqual([1, 1]);
    await world.pass(HOUR);
    expect(second.unread().map(({ template }) => template?.name)).toEqual(['news_waiting']);
  },
);

test('a notice that Meta holds back as marketing waits a day', async () => {
  const world = await startWorld({ env: NOTICE });
  const [notice] = await backlog(world, world.person());
  await world.meta.reportStatus(notice, 'failed', 131049);

  await world.pass(DAY - MINUTE);
  expect(noticesTried(world)).toHaveLength(1);
  await world.pass(2 * MINUTE);
  expect(noticesTried(world)).toHaveLength(2);
});

test("a notice is in the person's language, else in the registry's, and alerts if Meta has neither", async () => {
  const world = await startWorld({ env: NOTICE, files: { 'language.yaml': 'language: pt-BR' } });
  const [stranger, known] = [world.person(), world.person()];
  await write(known, 'ayuda');
  world.skip(3 * DAY);
  await stranger.exchange(stranger.compose('???', ago(world, 2 * 86_400)));
  world.meta.faults.always(isTemplate, () => graphError(132001));
  await known.exchange(known.compose('???', ago(world, 2 * 86_400)));
  await world.pass(HOUR);

  expect(noticesTried(world)).toEqual(['pt_BR', 'es', 'pt_BR']);
  expect(await alerts(world)).toEqual(['template_refused']);
});

test('several replies that fail late, in any order, make one notice', async () => {
  const world = await startWorld({ env: NOTICE });
  const clerk = world.person();
  const replies = [];
  for (const item of ['one', 'two', 'three']) replies.push(await clerk.say(`book ${item}`));
  world.skip(DAY);

  for (const n of [1, 2, 0]) {
    await world.meta.reportStatus(replies[n], 'failed', 131047);
    await world.pass(MINUTE);
  }

  expect(clerk.unread().map(({ template }) => template?.name)).toEqual(['news_waiting']);
  expect(items(await write(clerk, 'book tea'))).toEqual(['ONE', 'TWO', 'THREE', 'TEA']);
});
