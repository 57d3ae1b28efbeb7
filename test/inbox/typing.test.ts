import { expect, jest, test } from '@jest/globals';
import { Typing } from '../../src/inbox/typing.ts';
import { done, handler } from '../../src/index.ts';
import { graphError } from '../../src/simulator/meta.ts';
import { startDesk } from '../support/takeover.ts';
import { until } from '../support/until.ts';
import { afterTest, startWorld } from '../support/world.ts';

const isTyping = ({ body }) => body?.typing_indicator !== undefined;

test('a slow provider shows typing once for the tap, and a refusal of it harms nothing', async () => {
  const world = await startWorld({ env: { ONCEWARD_TYPING: 'on' } });
  const person = world.person();
  const asked = (id: string) =>
    world.meta.requests.filter(({ body }) => body?.['message_id'] === id).length;

  for (const [amount, id] of [
    [25, 'wamid.shown'],
    [26, 'wamid.refused'],
  ] as const) {
    const { buttons } = await person.say(`pay ${amount} to acme`);
    if (id === 'wamid.refused') world.meta.faults.always(isTyping, () => graphError(190));
    world.bank.faults.next(
      () => true,
      (act) => until('typing', () => asked(id) > 0).then(act),
    );
    const replies = await person.exchange(person.composeTap(buttons[0], { id }));
    expect(replies.at(-1)!.text).toMatch(/Done/);
    expect(asked(id)).toBe(1);
  }
  expect(world.meta.features.typing).toContain('wamid.shown');
  expect(await world.sql(`SELECT FROM onceward.inbox i WHERE i::text LIKE '%wamid%'`)).toEqual([]);
});

test('a slow handler shows typing, but not while staff have the conversation', async () => {
  let wait = async () => {};
  const slow = handler({ run: () => wait().then(() => done({})) });
  const { world, ana } = await startDesk({
    commands:
      '[{ id: slow.show, summary: Slow, phrases: [slow], idempotency: { class: I0 }, handler: slow }]',
    handlers: { slow },
    env: { ONCEWARD_TYPING: 'on' },
  });
  const { typing } = world.meta.features;
  wait = async () => void (await until('typing', () => typing.includes('wamid.alone')));
  await ana.say('slow', { id: 'wamid.alone' });
  expect(typing).toContain('wamid.alone');

  await ana.say('agent');
  const expecting = jest.spyOn(Typing.prototype, 'expect');
  afterTest(() => expecting.mockRestore());
  await ana.say('slow');
  expect(expecting).not.toHaveBeenCalled();
});

const TEXT = { kind: 'text', text: 'hi' } as const;
const CHAT = { tenant_id: 't', actor_id: 'a' };

test.each([
  ['slow work', TEXT, 1000, [], ['wamid.1']],
  ['quick work', TEXT, 999, [], []],
  ['a silent message', { kind: 'silent' } as const, 1000, [], []],
  ['work that another replica has answered', TEXT, 1000, [{}], []],
])('%s', async (_, content, takes, replies, expected) => {
  jest.useFakeTimers();
  afterTest(() => jest.useRealTimers());
  const shown: string[] = [];
  const typing = new Typing(
    { db: { spare: { query: async () => replies } } } as never,
    { ofTenant: async () => ({ api: { showTyping: (id) => shown.push(id) } }) } as never,
  );
  typing.heard(CHAT, 'wamid.1', content, new Date());
  typing.expect(CHAT, content, new Date());
  await jest.advanceTimersByTimeAsync(takes);
  typing.end(CHAT);
  await jest.advanceTimersByTimeAsync(5000);
  expect(shown).toEqual(expected);
});
