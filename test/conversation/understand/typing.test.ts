import { describe, expect, test } from '@jest/globals';
import { DAY, HOUR } from '../../../src/values/time.ts';
import { booked, BRAZILIAN, BRITON, paid, startDiary, titles } from '../../support/chat.ts';
import { startWorld } from '../../support/world.ts';

test('a payment is one payment however it is dressed up', async () => {
  const world = await startWorld();
  const clerk = world.person();
  const first = await clerk.say('wire 1234.50 to acme');

  for (const dressed of [
    'WIRE 1,234.50 TO ACME',
    '/wire $1234.5 to Acme!',
    '*wire* _1.234,50_ to *acme*.',
    '  wíre\u00a0USD 1234.50\n to\tacme ',
    '\u200ewi\u200bre 1234,50 to acme\ufeff',
    'wire ١٢٣٤.٥٠ to acme',
  ]) {
    await world.pass(HOUR);
    expect([dressed, (await clerk.say(dressed)).commandId]).toEqual([dressed, first.commandId]);
  }
  expect(paid(world)).toEqual([['ACME', 123450]]);
});

describe('an argument reaches its handler in canonical form, and its other spellings are repeats', () => {
  test.each([
    [['tip 2,5', 'tip $2.50'], { sum: { currency: 'USD', minor: 250 } }, '$2.50'],
    [['count 02', 'count ２'], { n: 2 }, '2'],
    [['ship #7', 'ship ord-7', 'ship 7'], { order: 'ORD-7' }, 'ORD-7'],
    [['paint Extra Big RED', 'paint large red'], { size: 'large', colour: 'red' }, 'large red'],
    [['memo Cafe\u0301   at  9', 'memo Café at 9'], { words: 'Café at 9' }, 'Entry 1: Café at 9'],
    [
      ['visit 3/4/2031', 'visit 4 march 2031', 'visit 2031-03-04'],
      { day: '2031-03-04' },
      'March 4, 2031',
    ],
    [['call (202) 555-0143', 'call +1 202 555 0143'], { who: '+12025550143' }, '+12025550143'],
  ])('%j', async ([typed, ...others], args, shown) => {
    const world = await startDiary();
    const clerk = world.person();

    const done = await clerk.say(typed);
    for (const other of others) expect((await clerk.say(other)).commandId).toBe(done.commandId);

    expect(done.text).toBe(`*Done* · ${done.commandId}\n${shown}`);
    expect(await booked(world)).toEqual([args]);
  });
});

test("day and month are read in the sender's order, and shown the reader's way", async () => {
  const world = await startDiary();

  expect((await world.person(BRITON).say('visit 3/4/2031')).text).toMatch(/\nApril 3, 2031$/);
  expect((await world.person(BRAZILIAN).say('visitar 3/4/2031')).text).toMatch(
    /\n3 de abril de 2031$/,
  );
  expect(await booked(world)).toEqual([{ day: '2031-04-03' }, { day: '2031-04-03' }]);
});

test("today is the day in the tenant's time zone on which the message was written", async () => {
  const world = await startDiary({ env: { ONCEWARD_TIME_ZONE: 'Asia/Tokyo' } });
  const [early, late] = [world.person(), world.person()];
  const utcDate = (days: number) =>
    new Date(world.now().getTime() + days * DAY).toISOString().slice(0, 10);

  // 14:00 UTC is 23:00 in Tokyo, and two hours later it is the next day there only.
  await world.pass(DAY - (world.now().getTime() % DAY) + 14 * HOUR);
  const beforeMidnight = early.compose('visit today');
  await world.pass(2 * HOUR);
  await late.say('visit today');
  await early.confirm((await early.exchange(beforeMidnight))[0]);

  expect(await booked(world)).toEqual([{ day: utcDate(1) }, { day: utcDate(0) }]);
});

test('a message that is not read whole gets a question and moves nothing', async () => {
  const world = await startDiary();
  const clerk = world.person();

  for (const [typed, answer] of [
    [
      'wire 25 to acme next week',
      'I did not understand “next week”, so I did nothing. Please write it like this:\nwire <amount> to <supplier>',
    ],
    [
      'wire 25.5055 to acme',
      '“25.5055” has too many decimals, and I never round.\nHow much? For example: $25.00',
    ],
    ['wire €25 to acme', 'This takes amounts in USD only.\nHow much? For example: $25.00'],
    ['wire 1q to acme', 'I could not read “1q”.\nHow much? For example: $25.00'],
    ['wire 0 to acme', '“0” is too little. The least is $0.01.\nHow much? For example: $25.00'],
    ['tip 11', '“11” is too much. The most is $10.00.\nHow much? For example: $10.00'],
    ['visit 30/2/2031', expect.stringMatching(/^I could not read “30\/2\/2031”.\nWhat date\?/)],
    [
      'visit 25/12',
      expect.stringMatching(/^By “25\/12”, do you mean December 25, \d+ or December 25, \d+\?$/),
    ],
  ] as const)
    expect((await clerk.say(typed)).text).toEqual(answer);

  expect(paid(world)).toEqual([]);
  expect(await booked(world)).toEqual([]);
  expect((await clerk.say('history')).text).toBe('You have sent no commands yet.');
});

test('a doubtful amount is settled by a button, and then confirmed', async () => {
  const world = await startWorld();
  const clerk = world.person();

  const question = await clerk.say('wire 1.000 to acme');
  expect(titles(question.buttons).sort()).toEqual(['$1,000.00', '$1.00']);
  const prompt = await clerk.tap(question.buttons.find(({ title }) => title === '$1,000.00')!);
  expect(prompt.text).toContain('wire $1,000.00 to ACME');
  expect(paid(world)).toEqual([]);

  await clerk.confirm(prompt);
  expect(paid(world)).toEqual([['ACME', 100000]]);
});

test('yes answers a question with one reading, but not one with two', async () => {
  const world = await startWorld();
  const clerk = world.person();

  await clerk.say('wire 1.000 to acme');
  expect((await clerk.say('yes')).text).toMatch(/^Please answer my last question/);
  expect((await clerk.say('wire 5 to josé')).text).toBe('By “josé”, do you mean JOSE?');
  expect((await clerk.say('yes')).text).toMatch(/^\*To confirm\*[^]*wire \$5.00 to JOSE/);
  expect(paid(world)).toEqual([]);
});

describe('a typo', () => {
  test('gets "did you mean", which neither a yes nor a tap turns into a payment', async () => {
    const world = await startWorld();
    const clerk = world.person();

    const offer = await clerk.say('wrie 25 to acme');
    expect(offer.text).toBe(
      'I did not understand that, so I did nothing. Did you mean:\n• wire <amount> to <supplier>',
    );
    expect((await clerk.say('yes')).text).toMatch(/^How much\?/);
    expect((await clerk.tap(offer.buttons[0])).text).toMatch(/^How much\?/);
    expect(paid(world)).toEqual([]);
  });

  test('does not reveal a command that the person may not use', async () => {
    const world = await startWorld();

    expect((await world.admin.say('opne safe')).text).toContain('• open <item>');
    expect((await world.person().say('opne safe')).text).toMatch(/Send \*help\*/);
  });

  test('of yes leaves no button behind that would confirm some later command', async () => {
    const world = await startWorld();
    const clerk = world.person();

    const offer = await clerk.say('yse');
    expect(offer).toMatchObject({ text: expect.stringMatching(/• yes$/), buttons: [], rows: [] });
    await clerk.say('ask rent');
    await clerk.tap({ id: 'command:onceward.yes', title: 'Confirm' });
    expect(await booked(world)).toEqual([]);
  });
});

test('a message that fits two commands runs neither', async () => {
  const command = (id: string, type: string) =>
    `  - { id: ${id}, summary: Mark, phrases: ['mark {it}'], args: { it: ${type} }, scopes: [vault:open], confirm: none, handler: book }`;
  const marks = [
    'commands:',
    command('mark.count', '{ type: integer }'),
    command('mark.sum', '{ type: money, currency: USD }'),
  ];
  const world = await startWorld({ files: { 'marks.yaml': marks.join('\n') } });

  expect((await world.admin.say('mark 7')).text).toBe(
    'That can be read in more than one way, so I did nothing:\n• mark 7\n• mark $7.00',
  );
  expect((await world.person().say('mark 7')).text).toMatch(/^You are not allowed/);
  expect(await booked(world)).toEqual([]);
});
