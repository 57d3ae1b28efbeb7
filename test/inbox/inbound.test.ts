import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { en } from '../../src/conversation/languages/en.ts';
import type { Json } from '../../src/values/json.ts';
import { readWebhook } from '../../src/whatsapp/webhook.ts';
import { testWithData } from '../support/shared.ts';
import { ago, batch, booked, items, messageOf, texts } from '../support/traffic.ts';
import { startWorld, type World } from '../support/world.ts';

const ignored = (world: World) => Object.fromEntries(world.service.workers.intake.ignored);

/** By file and case name. Any other case gets no answer. */
const ANSWERS: [RegExp, string][] = [
  [/^message\/(audio|voice)$/, en.chat.voice],
  [
    /^message\/(image|media_with_url|video|document|\w+_sticker|\w+_location|contacts|order)$/,
    en.chat.media,
  ],
  [
    /^message\/(unsupported\w*|interactive_message_with_err)$|^flow_completion\//,
    en.chat.unreadable,
  ],
  [/^message\/(text|reply|forwarded\w*|referral)$|^callback_/, en.chat.unknown],
  [/^edited_message\//, en.chat.edited],
];

testWithData(
  'whatsapp-pywa',
  'every payload of pywa gets one helpful answer, or none',
  async (folder) => {
    const world = await startWorld();
    const cases = readdirSync(folder)
      .filter((file) => file.endsWith('.json'))
      .flatMap((file) =>
        Object.entries(JSON.parse(readFileSync(join(folder, file), 'utf8'))).map(
          ([name, body]) => [`${file.replace('.json', '')}/${name}`, JSON.stringify(body)] as const,
        ),
      );
    expect(cases).toHaveLength(74);

    const people = [];
    for (const [index, [name, text]] of cases.entries()) {
      // A person each, since one of the cases moves its sender to another number.
      const person = world.person();
      const body = JSON.parse(
        text
          .replace(/972987654321|16505551234|<WHATSAPP_USER_PHONE_NUMBER>/g, person.number.slice(1))
          .replaceAll('US.13491208655302741918', `US.${index}`),
      );
      const { value } = body.entry[0].changes[0];
      if (value.metadata) value.metadata.phone_number_id = world.env.WHATSAPP_PHONE_NUMBER_ID;
      for (const message of value.messages ?? [])
        Object.assign(message, { id: name }, ago(world, 0));
      await person.deliver(body);
      people.push(person);
    }
    await world.settle();

    const expected = cases.map(([name]) => [
      name,
      ANSWERS.filter(([pattern]) => pattern.test(name)).map(([, answer]) => answer),
    ]);
    expect(people.map((person, index) => [cases[index][0], texts(person.unread())])).toEqual(
      expected,
    );
    expect(world.meta.sent).toHaveLength(expected.flatMap(([, answers]) => answers).length);
    expect(world.meta.refused).toEqual([]);
    expect(ignored(world)).toEqual({ other_field: 23, other_status: 6, group: 1 });
  },
);

test('history, echoes and groups never run, and what is unknown is counted and logged', async () => {
  const world = await startWorld();
  const clerk = world.person();
  const messages = () => [messageOf(clerk.compose('book rent'))];
  const { envelope } = world.meta;

  const replies = await clerk.exchange(
    batch([
      envelope({ messages: messages() }, 'history'),
      envelope({ messages: messages(), message_echoes: messages() }, 'smb_message_echoes'),
      clerk.compose('book rent', { group_id: 'a-group' }),
      envelope({ messages: messages(), metadata: { phone_number_id: '999' } }),
      envelope({ messages: messages(), metadata: undefined }),
      envelope({ novelties: [] }),
      clerk.compose('book tea'),
    ]),
  );

  expect(items(replies)).toEqual(['TEA']);
  expect(await booked(world)).toEqual(['TEA']);
  expect(ignored(world)).toEqual({ other_field: 1, group: 1, unknown_number: 2, malformed: 2 });
  expect(world.logged.filter(({ why }) => why)).toMatchObject([
    { why: 'other_field', count: 1 },
    { why: 'malformed', count: 2 },
    { why: 'group', count: 1 },
    { why: 'unknown_number', count: 2, number_ids: ['999', null] },
  ]);
});

test('an odd item never costs the rest of its batch', async () => {
  const world = await startWorld();
  const [clerk, odd] = [world.person(), world.person()];
  const oddities = [
    ...[undefined, {}, 'x'.repeat(100_000), 'nul\0', 'half\ud800', '語'.repeat(512)].map((id) => ({
      id,
    })),
    ...[undefined, [], '-1', '9999999999', '1e99'].map((timestamp) => ({ timestamp })),
    ...[undefined, 7, { body: {} }, { body: 'a\0b' }, { body: '\udc00' }].map((text) => ({ text })),
    ...[undefined, 'interactive', 'button', 'system', 'edit', 'new'].map((type) => ({ type })),
    { from: 'nobody\0', from_user_id: 'x'.repeat(10_000) },
    { context: 'forwarded' },
  ];
  const statuses = [null, { id: 'a\0', status: 'failed', biz_opaque_callback_data: '\0' }];

  const replies = await clerk.exchange(
    batch([
      clerk.compose('book first'),
      ...oddities.map((oddity) => odd.compose('hm', oddity)),
      world.person({ phone: '+12025559999', name: 'A\0\ud800' }).compose('hm'),
      world.meta.envelope({ messages: [null, 1, 'text', []], contacts: 5, statuses }),
      clerk.compose('book last'),
    ]),
  );

  expect(items(replies)).toEqual(['FIRST', 'LAST']);
  expect(ignored(world)).toEqual({ malformed: 8, other_status: 1 });
  expect(await world.sql('SELECT message_id FROM onceward.inbox WHERE handled = 0')).toEqual([]);
});

test('an item that is nested without end does not cost its batch either', async () => {
  const world = await startWorld();
  const clerk = world.person();
  const context = JSON.parse('['.repeat(100) + ']'.repeat(100));

  const body = batch([world.person().compose('hm', { context }), clerk.compose('book rent')]);

  expect(items(await clerk.exchange(body))).toEqual(['RENT']);
});

test('whatever stands beside a good message, it is read, and nothing unstorable comes out', () => {
  const leaf = fc.oneof(
    fc.jsonValue({ maxDepth: 2 }),
    fc.constantFrom('\0', '\ud800', '15550001', 'US.1', 'text', 'system', 'edit', 'failed'),
  );
  const keys = fc.constantFrom(
    ...'id from from_user_id type text body system wa_id user_id timestamp status errors context profile name'.split(
      ' ',
    ),
  );
  const junk = fc.oneof(leaf, fc.dictionary(keys, fc.oneof(leaf, fc.dictionary(keys, leaf))));
  const good = {
    id: 'good',
    from: '12025550001',
    from_user_id: 'US.9',
    type: 'text',
    text: { body: 'hi' },
  };

  fc.assert(
    fc.property(junk, junk, junk, junk, (message, status, change, entry) => {
      const value = { messages: [message, good, message], statuses: [status], contacts: [entry] };
      const body = { entry: [entry, { changes: [change, { field: 'messages', value }] }] };
      const updates = readWebhook(body as Json);

      expect(updates).toHaveLength(6);
      expect(updates[3]).toMatchObject({
        id: 'good',
        message: { sender: { phone: '+12025550001', user_id: 'US.9' }, content: { text: 'hi' } },
      });
      JSON.stringify(updates, (_, inner) => {
        if (typeof inner === 'string') expect(inner).not.toMatch(/[\0\p{Surrogate}]/u);
        return inner;
      });
    }),
    { seed: 4, numRuns: 500 },
  );
});

test('the real message runs after its placeholder, and silences one that comes after it', async () => {
  const world = await startWorld();
  const clerk = world.person();
  const placeholder = (id: string) =>
    clerk.compose({ type: 'unsupported', errors: [{ code: 131060 }] }, { id });

  expect(texts(await clerk.exchange(placeholder('one')))).toEqual([en.chat.unreadable]);
  expect(await clerk.exchange(placeholder('one'))).toEqual([]);
  expect(items(await clerk.exchange(clerk.compose('book rent', { id: 'one' })))).toEqual(['RENT']);

  await clerk.say('book tea', { id: 'two' });
  expect(await clerk.exchange(placeholder('two'))).toEqual([]);
});

test('old, forwarded, edited and out-of-order messages do no surprising thing', async () => {
  const world = await startWorld();
  const clerk = world.person();
  const swapped = [clerk.compose('book second'), clerk.compose('book first', ago(world, 5))];
  expect(items(await clerk.exchange(batch(swapped)))).toEqual(['FIRST', 'SECOND']);

  expect((await clerk.say('book old', ago(world, 4 * 86_400))).text).toContain(
    en.cause.old_message,
  );
  const context = { frequently_forwarded: true };
  const prompt = await clerk.say('book passed', { id: 'passed', context });
  expect(prompt.text).toContain(en.cause.forwarded);
  const message = { type: 'text', text: { body: 'book edited' } };
  await clerk.say({ type: 'edit', edit: { original_message_id: 'passed', message } });
  await clerk.confirm(prompt);

  expect(await booked(world)).toEqual(['FIRST', 'SECOND']);
});

test('each contact of a batch is read once, however many messages there are', () => {
  let reads = 0;
  const phones = Array.from({ length: 50 }, (_, index) => String(12_025_550_100 + index));
  const value = {
    contacts: phones.map((phone) => ({
      get wa_id() {
        reads++;
        return phone;
      },
      profile: { name: `Clerk ${phone}` },
    })),
    messages: phones.map((from) => ({ from, id: from, type: 'reaction' })),
  };

  const updates = readWebhook({ entry: [{ changes: [{ field: 'messages', value }] }] });

  expect(updates).toMatchObject(phones.map((phone) => ({ message: { name: `Clerk ${phone}` } })));
  expect(reads).toBe(phones.length);
});

test('a pin, a kept message or a reaction gets no answer in any shape, and takes back nothing', async () => {
  const world = await startWorld();
  const clerk = world.person();
  await clerk.exchange(clerk.compose('book rent', ago(world, 3600)));
  const shapes = ['pin', 'keep_in_chat', 'reaction'].flatMap((type) => [
    { type },
    { type: 'unsupported', unsupported: { type }, errors: [{ code: 131051 }] },
  ]);

  for (const shape of shapes) expect(await clerk.exchange(clerk.compose(shape))).toEqual([]);

  expect(items([await clerk.say('yes')])).toEqual(['RENT']);
});
