import { describe, expect, test } from '@jest/globals';
import { DAY, MINUTE, SECOND } from '../../../../src/values/time.ts';
import { BRAZILIAN, paid, titles } from '../../../support/chat.ts';
import { quoting } from '../../../support/questions.ts';
import { startWorld, type World } from '../../../support/world.ts';

// Nothing here asks first, so whatever is misread is paid.
const BY_NAME = `
commands:
  - id: gift.send
    summary: Send a gift
    phrases: ['gift {amount} to {name}', 'gift {name} {amount}', 'spent {amount} {name}']
    args: { amount: { type: money, currency: USD }, name: { type: text } }
    confirm: none
    idempotency: { class: I3, window: 24h, shield: [S3] }
    http:
      provider: bank
      method: POST
      path: /payouts
      body: { reference: '{effect_id}', to: '{name}', cents: '{amount.minor}' }
`;
const start = (more = '') => startWorld({ files: { 'gifts.yaml': BY_NAME + more } });
const PROMPT = ['Confirm', 'Discard'];

test('a payment is one payment, however politely and in whatever words it is asked for', async () => {
  const world = await start();
  const clerk = world.person();
  const first = await clerk.say('Hi, gift 25 to ana please');

  for (const same of ['gift 25 to ana', 'gift ana twenty-five dollars, thanks', 'gift 25 to ana?'])
    expect((await clerk.say(same)).commandId).toBe(first.commandId);
  expect(paid(world)).toEqual([['ana', 2500]]);
});

test('a message that doubts, hedges or takes itself back moves no money unasked', async () => {
  const world = await start();
  const clerk = world.person();

  for (const typed of ['gift 5 to ana?', 'gift 6 to ana if she asks', 'spent 2 lakh cement'])
    expect(titles((await clerk.say(typed)).buttons)).toEqual(PROMPT);
  for (const typed of ['gift 7 to ana, no wait', "don't gift 8 to ana"])
    expect(titles((await clerk.say(typed)).buttons)).not.toEqual(PROMPT);

  expect((await clerk.say('gift ana half of 100')).text).toMatch(
    /^“ana half of 100” may[^]*How much/,
  );
  await clerk.say('fifty, thanks');
  const prompt = await clerk.say('ana please');
  expect(paid(world)).toEqual([]);
  await clerk.confirm(prompt);
  expect(paid(world)).toEqual([['ana', 5000]]);
});

describe('a key that was stored from a word-for-word reading', () => {
  /** Quotes give the very arguments that an earlier release read from the words without them. */
  async function payAsBefore(world: World, quoted: string) {
    const clerk = world.person();
    return { clerk, first: await clerk.say(quoted) };
  }

  test.each([
    ['gift 50 to ana please', 'gift 50 to "ana please"', 'ana please', 5000],
    ['spent 2 lakh cement', 'spent 2 "lakh cement"', 'lakh cement', 200],
    ['spent 50 bucks lunch', 'spent 50 "bucks lunch"', 'bucks lunch', 5000],
    ['gift ana half of 100', 'gift "ana half of" 100', 'ana half of', 10000],
  ])('answers for %j until its window ends', async (typed, quoted, to, cents) => {
    const world = await start();
    const { clerk, first } = await payAsBefore(world, quoted);

    expect((await clerk.say(typed)).commandId).toBe(first.commandId);
    expect(paid(world)).toEqual([[to, cents]]);

    await world.pass(DAY + MINUTE);
    expect((await clerk.say(typed)).commandId).not.toBe(first.commandId);
    expect(paid(world).filter(([payee]) => payee === to)).toHaveLength(1);
  });

  test('answers for the same answer to a question', async () => {
    const world = await start();
    const { clerk, first } = await payAsBefore(world, 'gift 50 to "ana please"');

    await clerk.say('gift 50 to');
    expect((await clerk.say('ana please')).commandId).toBe(first.commandId);
  });
});

test('a greeting gets the menu, and thanks a word that leaves the prompt open', async () => {
  const world = await startWorld();
  const clerk = world.person();

  expect((await clerk.say('Hi there, good morning 👋')).rows).not.toEqual([]);
  await clerk.say('ask rent');
  expect((await clerk.say('thanks a lot')).text).toBe('You are welcome.');
  expect((await clerk.say('yes but 50')).text).not.toMatch(/^\*Done/);
  await clerk.say('ask water');
  await clerk.say('thank you');
  expect((await clerk.say('Yes please!')).text).toMatch(/^\*Done/);
  await clerk.say('ask gas');
  expect((await clerk.say('no thanks')).text).toMatch(/^\*Discarded/);
  expect((await world.person(BRAZILIAN).say('muchas gracias')).text).toBe('De nada.');
  expect((await world.person(BRAZILIAN).say('xyzzy')).text).toMatch(/^No entendí/);
});

test('cancel ends a question or a prompt, and is never a value', async () => {
  const world = await start();
  const clerk = world.person();

  for (const word of ['cancel', 'STOP', 'cancelar', 'parar', 'never mind, thanks']) {
    await clerk.say('gift 40 to');
    expect((await clerk.say(word)).text).toMatch(/^All right, I dropped that. Nothing was done./);
  }
  await clerk.say('gift 40 to ana?');
  expect((await clerk.say('cancel')).text).toMatch(/^\*Discarded/);
  expect(paid(world)).toEqual([]);
});

test('"hello, yes?" is a question, and confirms nothing', async () => {
  const world = await start();
  const clerk = world.person();

  await clerk.say('gift 40 to ana?');
  for (const typed of ['hello, yes?', '¿sí? hola']) await clerk.say(typed);
  expect(paid(world)).toEqual([]);
});

test('a cancel that quotes a payment does not say that nothing was done', async () => {
  const world = await start();
  const clerk = world.person();

  const done = await clerk.say('gift 40 to ana');
  await clerk.say('gift 50 to');
  expect((await clerk.say('cancel', quoting(done))).text).not.toMatch(/I dropped that/);
});

test("a tenant's own phrases win over cancel and thanks", async () => {
  const world = await start(`
  - { id: own.stop, summary: Stop, phrases: [stop, thanks], idempotency: { class: I0 }, reply: Ours }
  - { id: own.cancel, summary: Cancel, phrases: ['cancel {order}'], args: { order: { type: id, ask: 'Which order?' } }, handler: book }
`);
  const clerk = world.person();

  expect((await clerk.say('thanks')).text).toBe('Ours');
  await clerk.say('gift 40 to');
  expect((await clerk.say('stop')).text).toBe('Ours');
  expect((await clerk.say('cancel')).text).toBe('Which order?');
  expect((await clerk.say('cancel')).text).toMatch(/^All right, I dropped that/);
});

describe('a command in several messages', () => {
  test.each([
    [['wire 25', 'to acme']],
    [['wire', '25 to acme please']],
    [['xyzzy', 'wire', 'twenty five', 'to', 'acme']],
  ])('%j, sent without waiting, is put together and asks first', async (pieces) => {
    const world = await startWorld();
    const clerk = world.person();

    const replies = [];
    // All are written before the first is delivered, so none can answer a question.
    const written = pieces.map((piece) => clerk.compose(piece));
    await world.pass(2 * SECOND);
    for (const body of written) replies.push(...(await clerk.exchange(body)));
    const prompt = replies.at(-1)!;
    expect(prompt.text).toMatch(/^\*To confirm\*[^]*wire \$25.00 to ACME/);
    expect(paid(world)).toEqual([]);
    await clerk.confirm(prompt);
    expect(paid(world)).toEqual([['ACME', 2500]]);
  });

  test('does not take the word that goes on with the phrase for a name', async () => {
    const world = await start();
    const clerk = world.person();

    await clerk.say('gift 25 note: birthday');
    expect((await clerk.say('to ana')).text).toContain('gift $25.00 to ana\nNote: birthday');
  });

  test('is not put together from a long message', async () => {
    const world = await start();
    const clerk = world.person();

    await clerk.say('spent 25');
    await clerk.say('x '.repeat(1000));
    expect(await world.sql('SELECT recent FROM onceward.conversations')).toEqual([
      { recent: { streak: expect.anything() } },
    ]);
  });

  test('keeps a yes from an older prompt, even if it gets no prompt of its own', async () => {
    const world = await start(`
  - { id: own.zap, summary: Zap, phrases: ['{name} zaps {count}'], args: { name: { type: id }, count: { type: integer } }, confirm: none, handler: book }
`);
    const clerk = world.person();

    const first = await clerk.say('ana zaps 5');
    await clerk.say('gift 40 to bob?');
    await clerk.say('ana');
    await world.pass(2 * SECOND);
    expect((await clerk.say('zaps 5')).commandId).toBe(first.commandId);
    await clerk.say('yes');
    expect(paid(world)).toEqual([]);
  });

  test('is not put together once its question is over', async () => {
    const world = await startWorld();
    const clerk = world.person();

    await clerk.say('wire 25');
    await world.pass(11 * MINUTE);
    expect(titles((await clerk.say('to acme')).buttons)).not.toEqual(PROMPT);
  });
});

describe('an auto-responder', () => {
  /** Answers every reply, until none comes. */
  async function loop(world: World, textOf: (round: number) => string) {
    const robot = world.person();
    const replies: string[] = [];
    while (replies.length < 25) {
      await world.pass(4 * SECOND);
      const [reply] = await robot.exchange(robot.compose(textOf(replies.length)));
      if (!reply) break;
      replies.push(reply.text);
    }
    return { robot, replies };
  }

  test.each<[string, (round: number) => string]>([
    ['a ticket number', (round) => `We are away. Your ticket is ${round}.`],
    ['new words each time', (round) => `Away: ${'z'.repeat(round + 3)}`],
    ['a greeting', () => 'Hello!'],
  ])('that writes %s is told once, and then not answered', async (_, textOf) => {
    const { replies } = await loop(await startWorld(), textOf);

    expect(replies.length).toBeLessThanOrEqual(16);
    expect(replies.at(-1)).toMatch(/^I will stop answering/);
  });

  const TRACK = `
  - { id: own.track, summary: Track, phrases: ['track {what}'], args: { what: { type: text } }, idempotency: { class: I0 }, reply: Found }
`;

  test('is not a person who looks up one number after another', async () => {
    const { replies } = await loop(await start(TRACK), (round) => `track BR ${round}`);

    expect(replies).toEqual(Array.from({ length: 25 }, () => 'Found'));
  });

  test('that begins like a read is told before it is not answered', async () => {
    const { replies } = await loop(await start(TRACK), (n) => `Track your ticket ${n} on our site`);

    expect(replies.length).toBeLessThanOrEqual(16);
    expect(replies.at(-1)).toMatch(/^I will stop answering/);
  });

  test('does not keep its owner from ending a question', async () => {
    const world = await start();
    const { robot } = await loop(world, (round) => (round === 0 ? 'gift ana' : 'We are away'));

    expect((await robot.say('cancel')).text).toMatch(/^All right, I dropped that/);
  });

  test('does not lock out its owner', async () => {
    const world = await startWorld();
    const { robot } = await loop(world, () => 'We are away');
    expect((await robot.say('wire 5 to acme')).text).toMatch(/^\*Done/);

    await loop(world, () => 'We are away');
    expect((await robot.say('hi')).rows).not.toEqual([]);

    await loop(world, () => 'We are away');
    await world.pass(2 * MINUTE);
    expect((await robot.say('We are away')).text).toMatch(/^I did not understand/);
  });
});
