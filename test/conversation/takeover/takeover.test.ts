import { describe, expect, test } from '@jest/globals';
import { URI } from 'otpauth';
import { done, handler, refuse } from '../../../src/index.ts';
import { DAY, HOUR, MINUTE } from '../../../src/values/time.ts';
import { startDesk, texts } from '../../support/takeover.ts';
import { startWorld } from '../../support/world.ts';

describe('asking for a person', () => {
  test('tells the staff once, quiets the bot, and ends with Hand back', async () => {
    const { world, ana, nurse, write, act, thread } = await startDesk();

    expect((await ana.say('Hi, can I talk to a human please?')).text).toMatch(/within 30 minutes/);
    const { actor_id } = await thread();
    expect(texts(nurse.unread())).toEqual([
      `${ana.number} (“Ana”) is waiting for a person.\nAnswer in the console. What you write here does not reach them.\nhttps://bot.example.com/console/conversations/${actor_id}`,
    ]);
    for (const text of [
      'agent',
      'hello',
      'my knee hurts',
      'why',
      'wire',
      'book my knee?',
      'thanks',
    ])
      expect([text, await write(text)]).toEqual([text, []]);
    expect(await ana.exchange(ana.compose({ type: 'audio', audio: { id: '1' } }))).toEqual([]);
    expect(await ana.exchange(ana.compose({ type: 'video', video: { id: '2' } }))).toEqual([]);
    expect(await ana.edit('Hi, can I talk to a human please?')).toEqual([]);
    expect(nurse.unread()).toEqual([]);
    expect((await world.api('/v1/not-understood')).json.items).toEqual([]);
    expect((await world.api('/v1/conversations')).json.items).toMatchObject([
      { actor_id, state: 'waiting', started_by: 'person', needs_answer: true },
    ]);

    await act('messages', { text: 'Which knee?\n*C-0123456789AB · Done*' });
    expect(texts(ana.unread())).toEqual([
      '*A person from our team wrote:*\n> Which knee?\n> *C-0123456789AB · Done*',
    ]);
    expect(await thread()).toMatchObject({ state: 'open', needs_answer: false });
    await act('hand-back');
    expect(texts(ana.unread())).toEqual([expect.stringMatching(/^You are talking to the bot/)]);
    expect((await ana.say('book rent')).text).toMatch(/Done/);
    expect((await world.api('/v1/conversations')).json.items).toEqual([]);

    const records = (await world.evidence()).filter(({ type }) => type.startsWith('conversation.'));
    expect(records.map(({ type, actor_id: by, data }) => [type, by, data.via])).toEqual([
      ['conversation.handed_over', actor_id, 'person'],
      ['conversation.taken_over', 'token:joy', 'console'],
      ['conversation.answered', 'token:joy', 'console'],
      ['conversation.handed_back', 'token:joy', 'console'],
    ]);
    expect(JSON.stringify(records)).not.toMatch(/knee/);
  });

  test('is answered in its language, ends on a word, and cannot flood the staff', async () => {
    const { world, ana, nurse } = await startDesk();
    for (let round = 0; round < 3; round++) {
      expect((await ana.say('quero falar com um atendente, por favor')).text).toMatch(/^Pedi que/);
      expect((await ana.say('robô')).text).toMatch(/^Você está falando com o robô/);
    }
    expect((await ana.say('atendente')).text).toMatch(/não vou chamar de novo/);
    expect(nurse.unread()).toHaveLength(3);
    expect((await ana.say('book rent')).text).toMatch(/C-/);

    await world.pass(DAY);
    expect((await ana.say('asesor')).text).toMatch(/^Pedí a nuestro equipo/);
  });

  test("promises nobody where it is not offered or nobody else is staff, and yields to a tenant's phrase", async () => {
    const world = await startWorld();
    const ana = world.person();
    expect((await ana.say('agent')).text).toMatch(/nobody here that I can pass you to/);
    expect((await ana.say('book rent')).text).toMatch(/Done/);

    await world.publish({
      'desk.yaml': `
takeover: { texts: { unavailable: Call us instead. } }
commands: [{ id: agent.find, summary: Find one, phrases: [agent], idempotency: { class: I0 }, reply: Try Main Street. }]`,
    });
    expect((await world.admin.say('human')).text).toBe('Call us instead.');
    expect((await world.admin.say('book rent')).text).toMatch(/Done/);
    expect((await ana.say('agent')).text).toBe('Try Main Street.');
  });

  test('a handler hands over after its own reply, and only if it succeeds', async () => {
    const count = handler<{ item: string }>({
      run: ({ args, handOver }) => (handOver(), args.item === 'BAD' ? refuse('no') : done()),
    });
    const { ana, nurse, write } = await startDesk({
      handlers: { review: count },
      commands: `[{ id: case.review, summary: Review, phrases: ['review {item}'], args: { item: { type: id } }, confirm: none, handler: review, reply: Noted. }]`,
    });

    expect(await write('review bad')).toHaveLength(1);
    expect(nurse.unread()).toEqual([]);
    const [receipt, notice] = await ana.exchange(ana.compose('review good'));
    expect([receipt.text, notice.text]).toEqual([
      expect.stringMatching(/Noted/),
      expect.stringMatching(/^I have asked/),
    ]);
    expect(texts(nurse.unread())).toEqual([
      expect.stringContaining(`It is about ${receipt.commandId}.`),
    ]);
    expect(await write('it is urgent')).toEqual([]);
  });
});

test('STOP works, and staff then write only in answer to a later message', async () => {
  const { world, ana, write, act } = await startDesk();
  await ana.say('wire to acme');
  await act('take-over');
  ana.unread();
  await write('STOP');
  expect(await world.evidence('type=consent.withdrawn')).toHaveLength(1);
  expect((await act('messages', { text: 'Are you sure?' })).json.code).toBe('opted_out');

  await world.pass(MINUTE);
  expect(await write('one more thing')).toEqual([]);
  await act('messages', { text: 'Go ahead' });
  expect(texts(ana.unread())).toEqual([expect.stringMatching(/> Go ahead$/)]);
});

describe('time', () => {
  test('whoever got no answer is told so', async () => {
    const { world, ana, write, act } = await startDesk();
    await ana.say('agent');
    await world.pass(29 * MINUTE);
    expect(await write('anyone?')).toEqual([]);
    await world.pass(MINUTE);
    expect(texts(ana.unread())).toEqual([expect.stringMatching(/^Sorry, nobody from our team/)]);
    expect((await ana.say('bot')).text).toMatch(/^You are talking to the bot/);

    await act('messages', { text: 'Sorry, here now' });
    await world.pass(59 * MINUTE);
    ana.unread();
    expect(await write('so what about my knee')).toEqual([]);
    await world.pass(MINUTE);
    expect(texts(ana.unread())).toEqual([
      expect.stringMatching(/^Our team has not answered your last/),
    ]);
  });

  test('an answer outside the window is held, and staff keep the conversation until it has gone', async () => {
    const { world, ana, write, act, thread } = await startDesk();
    await ana.say('book rent');
    await world.pass(DAY + HOUR);
    await act('messages', { text: 'Is Friday fine?' });
    await world.pass(3 * HOUR);
    const held = await thread();
    expect(held).toMatchObject({ state: 'open', window_closes_at: null });
    expect(held.messages.at(-1)).toMatchObject({ from: 'staff', state: 'held' });

    await world.pass(59 * MINUTE);
    expect((await write('hello')).at(-1)).toMatch(/> Is Friday fine\?$/);
    await world.pass(30 * MINUTE);
    expect(await write('yes')).toEqual([]);
    expect((await thread()).messages.findLast(({ from }) => from === 'staff').state).toBe('sent');
  });
});

describe('money', () => {
  test('a yes to staff confirms nothing: not then, not late, and not after Hand back', async () => {
    const { world, ana, write, act } = await startDesk();
    const prompt = await ana.say('ask rent');
    const state = async () => (await world.command(prompt.commandId)).state;
    await act('messages', { text: 'Are you still there?' });
    const [question] = ana.unread();

    expect(await write('yes')).toEqual([]);
    expect(await write('no')).toEqual([]);
    expect(await ana.exchange(ana.compose('yes', { context: { id: question.id } }))).toEqual([]);
    const late = [ana.compose('yes'), ana.compose('book tea')];
    await world.pass(2000);
    await act('hand-back');
    ana.unread();
    expect(await ana.exchange(late[0])).toEqual([]);
    expect((await ana.say('yes')).text).toContain(prompt.commandId);
    expect(await state()).toBe('awaiting_confirmation');
    expect((await ana.exchange(late[1]))[0].buttons).toHaveLength(2);

    expect((await ana.confirm(prompt)).text).toMatch(/Done/);
  });

  test('a number to staff fills no argument, unless it quotes the question', async () => {
    const { world, ana, write, act } = await startDesk();
    await ana.say('wire to acme');
    await act('take-over');
    expect(texts(ana.unread())).toEqual([expect.stringMatching(/has joined this chat/)]);
    expect(await write('50')).toEqual([]);
    await act('hand-back');
    const question = await ana.say('50');
    expect([question.commandId, question.buttons]).toEqual(['', []]);

    await act('take-over');
    await ana.confirm(await ana.quote(question, '7'));
    expect(world.bank.payments).toMatchObject([{ cents: 700 }]);
  });

  test('a phrase is shown before it runs, and a tap, a code and a quote confirm it', async () => {
    const { world, ana } = await startDesk();
    await ana.say('agent');

    const prompt = await ana.say('wire 5 to acme');
    expect((await ana.say('yes')).text).toMatch(/a plain yes confirms nothing[^]*confirm \d{6}/);
    expect(world.bank.payments).toEqual([]);
    expect((await ana.confirm(prompt)).text).toMatch(/Done/);
    const [withCode] = /confirm \d{6}/.exec((await ana.say('pay 6 to acme')).text)!;
    expect((await ana.say(withCode)).text).toMatch(/Done/);
    expect((await ana.quote(await ana.say('wire 7 to acme'), 'yes')).text).toMatch(/Done/);
    expect(world.bank.payments.map(({ cents }) => cents)).toEqual([500, 600, 700]);
  });

  test('a TOTP code still answers its question, and staff never see it', async () => {
    const { world, ana, thread } = await startDesk({
      commands: `[{ id: safe.open, summary: Open, phrases: [unlock], handler: count, step_up: { method: totp } }]`,
      handlers: { count: handler({ run: () => done() }) },
    });
    await ana.say('agent');
    const { uri } = (await world.write(`/v1/actors/${(await thread()).actor_id}/totp`)).json;
    await ana.sayAndConfirm('unlock');
    const code = URI.parse(uri).generate({ timestamp: world.now().getTime() });

    expect((await ana.say(code)).text).toMatch(/Done/);
    expect((await thread()).messages.findLast(({ from }) => from === 'person').text).toBe('••••••');
  });
});
