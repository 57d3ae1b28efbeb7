// What Meta and providers post: a good body with any part replaced, and any text at all.
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { declaredContent } from '../../src/effects/callbacks/content.ts';
import { MOST_NAMES, namesIn, parseBody } from '../../src/effects/callbacks/names.ts';
import { stringifyExactJson } from '../../src/values/exact-json.ts';
import { readWebhook } from '../../src/whatsapp/webhook.ts';
import { check, TIMEOUT } from './runs.ts';

const odd = fc.oneof(
  fc.jsonValue({ maxDepth: 2, stringUnit: 'binary' }),
  fc.constantFrom(
    '',
    '\0',
    '\ud800',
    '-1',
    '1e400',
    1e308,
    '9'.repeat(400),
    '__proto__',
    [[]],
    `a${'👍'.repeat(600)}`,
  ),
);

const pathsIn = (value): string[][] =>
  Object.entries(typeof value === 'object' ? value : {}).flatMap(([name, part]) => [
    [name],
    ...pathsIn(part).map((path) => [name, ...path]),
  ]);

/** The value with up to three of its parts replaced. */
function damaged(good: object) {
  const change = fc.tuple(fc.constantFrom(...pathsIn(good)), odd);
  return fc.array(change, { maxLength: 3 }).map((changes) => {
    const copy = structuredClone(good);
    // The deepest first, so that each path still exists.
    for (const [path, value] of changes.sort(([a], [b]) => b.length - a.length))
      path.slice(0, -1).reduce((part, name) => part[name], copy)[path.at(-1)!] = value;
    return JSON.parse(JSON.stringify(copy));
  });
}

const from = { id: 'wamid.1', from: '12025550001', timestamp: '1797850000' };
const media = { id: '7', mime_type: 'image/jpeg', sha256: 'x', caption: 'hi', filename: 'a.pdf' };
const line = { product_retailer_id: 'a', quantity: 2, item_price: 3.5, currency: 'USD' };
const CONTENTS = {
  text: { body: 'pay 5 to acme' },
  interactive: { type: 'button_reply', button_reply: { id: 'a', title: 'Confirm' } },
  button: { payload: 'a', text: 'Confirm' },
  document: media,
  audio: media,
  location: { latitude: 1.5, longitude: 2.5, name: 'Home', address: 'A street' },
  order: { catalog_id: '1', text: 'hi', product_items: [line, line] },
  edit: { original_message_id: 'wamid.0', message: { type: 'text', text: { body: 'hi' } } },
  system: { wa_id: '12025550002', user_id: 'US.9' },
};
const VALUES = [
  ...Object.entries(CONTENTS).map(([type, content]) => [
    'messages',
    {
      contacts: [{ wa_id: from.from, user_id: 'US.1', profile: { name: 'Ana' } }],
      messages: [{ ...from, type, [type]: content, context: { id: 'wamid.0' } }],
    },
  ]),
  [
    'messages',
    { statuses: [{ ...from, status: 'failed', errors: [{ code: 131047, title: 'a' }] }] },
  ],
  [
    'smb_message_echoes',
    { message_echoes: [{ ...from, to: '1', type: 'text', text: CONTENTS.text }] },
  ],
  [
    'user_preferences',
    {
      user_preferences: [
        { wa_id: '1', category: 'marketing_messages', value: 'stop', timestamp: 1 },
      ],
    },
  ],
  ['message_template_status_update', { event: 'PAUSED', message_template_name: 'a', reason: 'b' }],
] as [string, object][];

const leavesOf = (value): unknown[] =>
  typeof value === 'object' && value !== null && !(value instanceof Date)
    ? Object.values(value).flatMap(leavesOf)
    : [value];

function isStorable(leaf: unknown) {
  if (leaf instanceof Date) return leaf.getUTCFullYear() > 0 && leaf.getUTCFullYear() < 10_000;
  if (typeof leaf === 'number') return Number.isFinite(leaf);
  return typeof leaf !== 'string' || (leaf.isWellFormed() && !leaf.includes('\0'));
}

test(
  'a damaged webhook never throws, is never passed over in silence, and gives only what can be stored',
  () => {
    const metadata = { phone_number_id: '100200300' };
    const bodies = VALUES.map(([field, value]) =>
      damaged({ entry: [{ id: '1', changes: [{ field, value: { metadata, ...value } }] }] }),
    );
    check(
      fc.property(fc.oneof(...bodies), (body) => {
        const updates = readWebhook(body);

        expect(updates.length).toBeGreaterThan(0);
        expect(leavesOf(updates).filter((leaf) => !isStorable(leaf))).toEqual([]);
      }),
      2000,
    );
  },
  TIMEOUT,
);

const effect = { id: '0b7c1f0e-5a52-4c3b-9d5e-0f6a7b8c9d0e', reference: 'BANK-7' };
const request = {
  method: 'POST',
  path: '/payouts',
  body: {},
  lookup: null,
  outcome: { field: 'status', succeeded: ['paid'], pending: [], failed: ['failed'], reversed: [] },
};

test(
  'a damaged callback never throws, and never gives one payment the status of another',
  () => {
    const event = {
      event: 'batch.done',
      data: [
        { id: 'BANK-7', reference: effect.id, status: 'failed', cents: 500 },
        { id: 'BANK-8', reference: 'another', status: 'paid', cents: 500 },
      ],
    };
    const text = damaged(event).map((body) => JSON.stringify(body));
    const cut = fc.tuple(text, fc.nat(200)).map(([whole, length]) => whole.slice(0, length));
    const form = fc.webQueryParameters();
    const verdicts = new Set();
    check(
      fc.property(fc.oneof(text, cut, form, fc.string({ unit: 'binary' })), (sent) => {
        const names = namesIn(sent, new URLSearchParams());
        verdicts.add(declaredContent(request, parseBody(sent) ?? null, effect, [])?.kind);

        expect(names.length).toBeLessThanOrEqual(MOST_NAMES);
        expect(names.filter((name) => !isStorable(name))).toEqual([]);
        expect(verdicts).not.toContain('succeeded');
      }),
      2000,
    );
    expect(verdicts).toContain('refused');
  },
  TIMEOUT,
);

test(
  'a provider’s number keeps every digit, however long it is',
  () => {
    const number = fc.stringMatching(/^-?[1-9]\d{0,24}(\.\d{0,20}[1-9])?$/, { size: 'max' });
    check(
      fc.property(number, (digits) => {
        const sent = `{"amount":${digits},"items":[${digits}]}`;
        expect(stringifyExactJson(parseBody(sent)!)).toBe(sent);
      }),
      2000,
    );
  },
  TIMEOUT,
);
