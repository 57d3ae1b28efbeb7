import { describe, expect, test } from '@jest/globals';
import { done, handler, refuse, type Handlers } from '../../../../src/index.ts';
import { DAY } from '../../../../src/values/time.ts';
import { titles } from '../../../support/chat.ts';
import { example, general } from '../../../support/manual.js';
import type { Reply } from '../../../support/person.ts';
import { startWorld } from '../../../support/world.ts';

const choicesOf = ({ buttons, rows }: Reply) => [...buttons, ...rows];

test("the manual's library goes as the manual shows", async () => {
  const books = [
    { id: 'B1', title: 'The Sea Wolf', copies: 2 },
    { id: 'B2', title: 'The Cruel Sea', copies: 0 },
    { id: 'B3', title: 'Sea of Poppies', copies: 1 },
  ];
  const registry = example('replies.md', 'yaml').replace(/^default_role.*\n/, '');
  const world = await startWorld({
    files: { 'library.yaml': registry },
    handlers: {
      searchBooks: handler({ run: () => done({ books }) }),
      borrowBook: handler({ run: () => done({ loan: 'L1', renewable: true }) }),
      renewLoan: handler({ run: () => done() }),
    },
  });
  const [reader, chat] = [world.person(), example('replies.md', 'text')];

  const told: string[] = [];
  let reply: Reply | undefined;
  for (const [, words] of chat.matchAll(/^> (.*)$/gm)) {
    const choice = reply && choicesOf(reply).find(({ title }) => title === words);
    const choose = reply?.rows.length ? reader.pick : reader.tap;
    reply = (await (choice ? choose(choice) : reader.say(words))) as Reply;
    const offered = choicesOf(reply).map(({ title }) => `[${title}]`);
    told.push(`> ${words}\n${reply.text}\n${offered.join(' ')}`);
  }

  expect(general(told.join('\n\n'))).toBe(general(chat));
});

const STALL = `
roles: { packer: [parcels:pack] }
commands:
  - id: parcel.book
    summary: Book a parcel
    phrases: ['parcel {words}']
    args: { words: { type: text, max_length: 2000 } }
    confirm: none
    handler: book
    undo: parcel.drop
    reply: "Booked.\\n{result.things}"
    lists: { things: { item: '- {item.id}', page_size: 2 } }
    next:
      - { label: Stamp it, command: parcel.stamp, args: { parcel: '{result.id}', words: '{words}' } }
      - { label: Insure it, command: parcel.insure, args: { parcel: '{result.id}' }, when: result.id }
      - { label: Pack it, command: parcel.list }
  - { id: parcel.drop, summary: Drop a parcel, handler: note }
  - id: parcel.stamp
    summary: Stamp a parcel
    phrases: ['stamp {parcel} with {words}']
    args: { parcel: { type: id }, words: { type: text, max_length: 2000 } }
    confirm: none
    handler: note
  - id: parcel.insure
    summary: Insure a parcel
    phrases: ['insure {parcel} for {amount}']
    args: { parcel: { type: id }, amount: { type: money, currency: USD } }
    handler: note
  - id: parcel.list
    summary: List the things to pack
    phrases: [things]
    scopes: [parcels:pack]
    idempotency: { class: I0 }
    handler: things
    reply: '{result.things}'
    lists: { things: { item: '- {item.id} {item.about}', page_size: 2 } }
  - id: parcel.survey
    summary: List all things
    phrases: [survey]
    idempotency: { class: I0 }
    handler: things
    reply: '{result.things}'
    lists: { things: { item: '- {item.id} {item.about}' } }
  - id: courier.tip
    summary: Tip a courier
    phrases: ['reward {courier}']
    args: { courier: { type: id } }
    idempotency: { class: I3, shield: [S3, S4] }
    http:
      provider: bank
      method: POST
      path: /payouts
      body: { reference: '{effect_id}', to: '{courier}', cents: 100 }
      lookup: /payouts/{effect_id}
    next: [{ label: Insure it, command: parcel.insure, args: { parcel: '{courier}', amount: '5' } }]
`;

const thingsNamed = (ids: string, about = 'new') => [...ids].map((id) => ({ id, about }));

async function startStall(registry = STALL) {
  const stall = { things: thingsNamed('a'), isShut: false, booked: 0, noted: [] as unknown[] };
  const handlers: Handlers['handlers'] = {
    book: handler({ run: () => done({ id: `P${++stall.booked}`, things: stall.things }) }),
    note: handler({ run: ({ args }) => (stall.noted.push(args), done()) }),
    things: handler({
      check: () => (stall.isShut ? refuse('shut') : undefined),
      run: () => done({ things: stall.things }),
    }),
  };
  const world = await startWorld({ files: { 'stall.yaml': registry }, handlers });
  return { world, stall, sender: world.person() };
}

describe('a next step', () => {
  test('asks first, has the key of the typed phrase, and carries arguments of any length', async () => {
    const { world, stall, sender } = await startStall();
    const words = 'fragile '.repeat(100).trim();
    const booked = await sender.say(`parcel ${words}`);
    expect(titles(booked.buttons)).toEqual(['Stamp it', 'Insure it']);
    await expect(sender.confirm(booked)).rejects.toThrow('This is no prompt');

    const prompt = await sender.tap(booked.buttons[0]);
    expect(stall.noted).toEqual([]);
    const stamped = await sender.confirm(prompt);
    const repeats = [
      await sender.tap(booked.buttons[0]),
      await sender.say(`stamp p1 with ${words}`),
    ];

    expect(stall.noted).toEqual([{ parcel: 'P1', words }]);
    for (const { text } of repeats)
      expect(text).toMatch(new RegExp(`${stamped.commandId}[^]*already done`));
    const [accepted] = await world.evidence(`command_id=${stamped.commandId}`);
    expect(accepted.data.proposed_by).toBe('button');
  });

  test('asks for what it lacks, and a yes after its reply confirms no earlier prompt', async () => {
    const { world, stall, sender } = await startStall();
    const earlier = await sender.say('insure x1 for 9');
    const booked = await sender.say('parcel socks');

    expect((await sender.say('yes')).text).toContain('I did nothing');
    expect((await world.command(earlier.commandId)).state).toBe('awaiting_confirmation');
    expect((await sender.tap(booked.buttons[1])).text).toContain('How much?');
    await sender.sayAndConfirm('7');
    expect(stall.noted).toEqual([{ parcel: 'P1', amount: { currency: 'USD', minor: 700 } }]);
  });

  test('starts nothing if it is altered, not theirs, too old, or its command has changed', async () => {
    const { world, sender } = await startStall();
    const [stamp, insure] = (await sender.say('parcel socks')).buttons;
    const altered = [
      stamp.id.replace(/0$/, '2'),
      stamp.id.replace(/0$/, 'x'),
      "step:';--:0",
      'rest:',
    ];

    for (const id of altered)
      expect((await sender.tap({ ...stamp, id })).text).toContain('no longer works');
    expect((await world.person().tap(stamp)).text).toContain('was not sent to you');
    await world.publish({
      'stall.yaml': STALL.replace('{ type: id }, words', '{ type: id, prefix: Q- }, words'),
    });
    expect((await sender.tap(stamp)).text).toContain('has changed since I sent it');
    await world.pass(DAY);
    expect((await sender.tap(insure)).text).toMatch(/over a day old.*insure <parcel> for <amount>/);
    expect(await world.evidence('type=command.accepted')).toHaveLength(1);
  });

  test('comes with a replay only while the command stands, and only to its sender', async () => {
    const { world, sender } = await startStall();
    const booked = await sender.say('parcel socks');
    expect(titles((await sender.say('parcel socks')).buttons)).toEqual(titles(booked.buttons));
    expect((await world.admin.say(`status ${booked.commandId}`)).buttons).toEqual([]);

    await sender.sayAndConfirm(`undo ${booked.commandId}`);

    expect((await sender.say('parcel socks')).buttons).toEqual([]);
    const tapped = await sender.tap(booked.buttons[0]);
    expect(tapped.text).toMatch(/Undone[^]*no longer applies/);
    expect(tapped.buttons).toEqual([]);
  });

  test('is offered by rights and pauses, which the tap checks again', async () => {
    const { world } = await startStall();
    const packer = await world.personWith('packer');
    const [stamp, , pack] = (await packer.say('parcel socks')).buttons;
    expect((await packer.tap(pack)).text).toBe('- a new');

    await world.admin.sayAndConfirm(`revoke packer from ${packer.number}`);
    await world.admin.sayAndConfirm('pause parcel.stamp');

    expect((await packer.tap(pack)).text).toContain('not allowed');
    expect((await packer.tap(stamp)).text).toContain('paused');
    expect(titles((await packer.say('parcel socks')).buttons)).toEqual(['Insure it']);
  });

  test("comes with a provider's late outcome, of a command sent through the API too", async () => {
    const { world, stall, sender } = await startStall();
    await sender.say('hello');
    await world.write('/v1/commands', {
      command: 'courier.tip',
      actor_id: sender.number,
      args: { courier: 'ana' },
    });
    await world.settle();

    const tipped = await sender.confirm(sender.unread()[0]);
    await sender.confirm(await sender.tap(tipped.buttons[0]));

    expect(stall.noted).toEqual([{ parcel: 'ANA', amount: { currency: 'USD', minor: 500 } }]);
  });
});

const GROCER = `
commands:
  - id: fruit.search
    summary: List the fruit
    phrases: [fruit]
    idempotency: { class: I0 }
    handler: search
    reply: '{result.fruit}'
    next: [{ label: Call the grocer, command: grocer.call, args: { phone: '{result.phone}' } }]
    lists:
      fruit:
        item: '• {item.label}'
        next: { label: '{item.label}', command: fruit.buy, args: { basket: [{ item: '{item.id}', quantity: 1 }] } }
  - id: fruit.buy
    summary: Buy fruit
    phrases: ['basket {basket}']
    args: { basket: { type: list, of: { type: choice, source: fruit } } }
    handler: buy
  - { id: grocer.call, summary: Call, phrases: ['ring {phone}'], args: { phone: { type: phone } }, handler: buy }
`;
const GROCERS_PHONE = '+12025550177';

async function startGrocer() {
  // Their labels hold other ids, which a search for an id would find.
  const fruit = Array.from({ length: 12 }, (_, id) => ({ id, label: `Pear no ${11 - id}` }));
  const bought: unknown[] = [];
  const world = await startWorld({
    files: { 'grocer.yaml': GROCER },
    handlers: {
      search: handler({ run: () => done({ fruit, phone: GROCERS_PHONE }) }),
      buy: handler({ run: ({ args }) => (bought.push(args.basket), done()) }),
    },
    choices: {
      fruit: {
        search: ({ words }) => fruit.filter(({ label }) => label.includes(words)),
        find: (call) => fruit.find(({ id }) => String(id) === call.id),
      },
    },
  });
  return { world, fruit, bought, buyer: world.person() };
}

test("a row passes a choice's id, which its source verifies and labels", async () => {
  const { fruit, bought, buyer } = await startGrocer();
  const { rows, text } = await buyer.say('fruit');
  expect(text).toContain('Items 1 to 8 of 12.');
  expect(titles(rows).slice(-3)).toEqual(['Pear no 4', 'Call the grocer', 'More']);

  const prompt = await buyer.pick(rows[2]);
  expect(prompt.text).toContain('Pear no 9');
  await buyer.confirm(prompt);
  fruit.shift();

  expect((await buyer.pick(rows[0])).text).toContain('no longer available');
  expect(bought).toEqual([[{ item: '2', quantity: 1 }]]);
});

test("erasing a person removes a button that holds their number in someone else's chat", async () => {
  const { world, buyer } = await startGrocer();
  await world.person({ phone: GROCERS_PHONE }).say('hello');
  const { rows } = await buyer.say('fruit');

  await world.write(`/v1/actors/${GROCERS_PHONE}/erase`);

  expect((await buyer.pick(rows.at(-2)!)).text).toContain('no longer works');
});

describe('a long result', () => {
  test('is paged by the button and by the word, and a mutation does not run again', async () => {
    const { world, stall } = await startStall();
    const packer = await world.personWith('packer');
    stall.things = thingsNamed('abcde');
    const first = await packer.say('parcel socks');
    stall.things = [];

    expect(first.text).toMatch(/Booked.\n- a\n- b\n\nItems 1 to 2 of 5.$/);
    expect(titles(first.rows)).toEqual(['Stamp it', 'Insure it', 'Pack it', 'More']);
    expect((await packer.pick(first.rows[3])).text).toMatch(/- c\n- d\n\nItems 3 to 4 of 5.$/);
    expect((await packer.say('More, please')).text).toMatch(/- e\n\nItem 5 of 5.$/);
    expect((await packer.say('more')).text).toBe('That was the whole list.');
    expect((await packer.quote(first, 'más')).text).toContain('- c\n- d');
    expect(stall.booked).toBe(1);
  });

  test('of a read starts again if going on could skip an item, and checks rights on each page', async () => {
    const { world, stall } = await startStall();
    const packer = await world.personWith('packer');
    stall.things = thingsNamed('abcde');
    const [more] = (await packer.say('things')).buttons;

    stall.things = thingsNamed('abxcde', 'used');
    expect((await packer.tap(more)).text).toBe('- x used\n- c used\n\nItems 3 to 4 of 6.');
    stall.things = thingsNamed('bcde');
    expect((await packer.tap(more)).text).toMatch(/^- b new\n- c new\n\nThe list has changed/);

    stall.isShut = true;
    expect((await packer.tap(more)).text).toBe('It was refused: shut.');
    await world.admin.sayAndConfirm(`revoke packer from ${packer.number}`);
    expect((await packer.tap(more)).text).toContain('not allowed');
  });

  test('with no page size comes a message at a time, and no run of "more" is taken for an echo', async () => {
    const { stall, sender } = await startStall();
    stall.things = Array.from({ length: 34 }, (_, id) => ({
      id: `t${id}`,
      about: 'x'.repeat(2000),
    }));

    const shown: string[] = [];
    for (let page = 0; page < 17; page++) {
      const replies = await sender.exchange(sender.compose(page === 0 ? 'survey' : 'more'));
      shown.push(...replies.flatMap(({ text }) => text.match(/t\d+/g) ?? []));
    }

    expect(shown).toEqual(stall.things.map(({ id }) => id));
  });

  test('leaves the word "more" to a phrase of the registry', async () => {
    const { stall, sender } = await startStall(STALL.replace('[survey]', '[more]'));
    stall.things = thingsNamed('abc');
    await sender.say('parcel socks');

    expect((await sender.say('more')).text).toBe('- a new\n- b new\n- c new');
  });
});
