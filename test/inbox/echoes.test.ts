import { expect, test } from '@jest/globals';
import { DAY, HOUR, MINUTE } from '../../src/values/time.ts';
import { startDesk, texts } from '../support/takeover.ts';
import { startWorld, type World } from '../support/world.ts';

const ago = (world: World, milliseconds: number) => ({
  timestamp: String(Math.floor((world.now().getTime() - milliseconds) / 1000)),
});

test('a message from the Business app quiets the bot for a time, with no takeover block too', async () => {
  const world = await startWorld();
  const ana = world.person({ phone: '+12025550177', userId: 'US.177' });
  const prompt = await ana.say('ask rent');
  const echo = ana.composeEcho('Shall I call you?', { to: undefined });

  expect(await ana.exchange(echo)).toEqual([]);
  expect(await ana.write('yes')).toEqual([]);
  expect((await world.command(prompt.commandId)).state).toBe('awaiting_confirmation');
  await world.pass(MINUTE);
  await ana.exchange(ana.composeEcho('Calling now'));
  await world.pass(HOUR);
  expect(await ana.exchange(echo)).toEqual([]);

  expect((await ana.say('book tea')).text).toMatch(/Done/);
  expect(await world.evidence('type=conversation.answered')).toHaveLength(2);
});

test('an echo that comes late undoes no Hand back, and answers no later request', async () => {
  const { world, ana, act, thread, write } = await startDesk();
  await ana.say('hi');
  await ana.exchange(ana.composeEcho('Long ago', ago(world, DAY)));
  expect((await thread()).state).toBe('bot');

  await ana.say('agent');
  await ana.exchange(ana.composeEcho('Before', ago(world, 2 * HOUR)));
  expect(await thread()).toMatchObject({ state: 'waiting', needs_answer: true });
  const during = ana.composeEcho('During');
  await world.pass(MINUTE);
  await act('hand-back');
  ana.unread();
  await ana.exchange(during);
  expect(await write('book tea')).toEqual([expect.stringMatching(/Done/)]);
});

test('an echo opens no window, and its edits and deletions show in any order until it is erased or old', async () => {
  const { world, ana, act, thread } = await startDesk();
  const edit = (id: string, body: string, age: number) =>
    ana.composeEcho(
      {
        type: 'edit',
        edit: { original_message_id: id, message: { type: 'text', text: { body } } },
      },
      ago(world, age),
    );
  for (const body of [
    edit('one', 'At 5', 1000),
    edit('one', 'At 4', 2000),
    ana.composeEcho({ type: 'revoke', revoke: { original_message_id: 'two' } }),
    ana.composeEcho('Wrong chat', { id: 'two', ...ago(world, 8000) }),
    ana.composeEcho('At 3', { id: 'one', ...ago(world, 9000) }),
  ])
    await ana.exchange(body);
  await act('messages', { text: 'Hello?' });
  await world.pass(MINUTE);

  const { messages, window_closes_at, actor_id } = await thread();
  expect([window_closes_at, texts(ana.unread())]).toEqual([null, []]);
  expect(messages).toMatchObject([
    { from: 'app', text: 'At 5', state: 'edited' },
    { from: 'app', text: null, state: 'deleted' },
    { from: 'staff', text: 'Hello?', state: 'held' },
  ]);

  await world.write(`/v1/actors/${actor_id}/erase`);
  expect(await world.sql('SELECT DISTINCT text FROM onceward.echoes')).toEqual([{ text: null }]);
  expect(await world.sql('SELECT FROM onceward.actors WHERE takeover IS NOT NULL')).toEqual([]);
  expect(await world.sql('SELECT FROM onceward.outbox WHERE actor_id = $1', [actor_id])).toEqual(
    [],
  );
  world.skip(31 * DAY);
  await world.service.workers.cleanUp();
  expect(await world.sql('SELECT FROM onceward.echoes')).toEqual([]);
});

test('a takeover follows two actors that prove to be one person', async () => {
  const { world, ana, thread } = await startDesk();
  await ana.say('hi');
  const [byId, both] = [{ userId: 'US.177' }, { userId: 'US.177', phone: ana.number }].map((each) =>
    world.person(each),
  );
  await byId.exchange(byId.composeEcho('Hello'));
  await ana.say('help');
  both.unread();

  expect(await both.write('hello to you')).toEqual([]);
  const merged = await thread();
  expect(merged.state).toBe('open');
  expect(texts(merged.messages)).toEqual(expect.arrayContaining(['hi', 'Hello', 'hello to you']));
  expect((await world.api('/v1/conversations')).json.items).toHaveLength(1);
});
