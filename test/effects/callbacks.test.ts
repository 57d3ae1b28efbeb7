import { createHmac, randomUUID } from 'node:crypto';
import { describe, expect, test } from '@jest/globals';
import Stripe from 'stripe';
import { checkedSchemes } from '../../src/app/handlers.ts';
import { readProviders } from '../../src/app/settings/providers.ts';
import { declaredContent, pickedContent } from '../../src/effects/callbacks/content.ts';
import { MOST_NAMES, namesIn } from '../../src/effects/callbacks/names.ts';
import { nextFor } from '../../src/effects/callbacks/schedule.ts';
import { schemeOf } from '../../src/effects/callbacks/schemes.ts';
import { DAY, HOUR, MINUTE, SECOND } from '../../src/values/time.ts';

const now = new Date('2026-03-02T12:00:00Z');
const [OURS, OTHER] = [randomUUID(), randomUUID()];

describe('schemes', () => {
  const text = '{ "name": "Jos\\u00e9 ☕" }\n';
  const check = (settings: object, headers: Record<string, string>, body = text) => {
    const provider = { url: 'http://127.0.0.1', callback_secret: 'whsec_1', ...settings };
    const request = { body: Buffer.from(body), headers, query: new URLSearchParams(), provider };
    return schemeOf(provider, new Map())!({ ...request, now });
  };
  const byStripe = (age: number, more = {}) =>
    Stripe.webhooks.generateTestHeaderString({
      payload: text,
      secret: 'whsec_1',
      timestamp: now.getTime() / SECOND - age,
      ...more,
    });
  const signed = { bodyIsSigned: true };

  test.each([
    ["the header of Stripe's own client", byStripe(0), signed],
    ['one of several v1', byStripe(0).replace(',', ',v1=00,') + ',v1=11,v0=22', signed],
    ['five minutes old', byStripe(300), signed],
    ['older', byStripe(301), false],
    ['from the future', byStripe(-301), false],
    ['a fresh time on an old signature', byStripe(400).replace(/t=\d+/, `t=${+now / 1000}`), false],
    ['another secret', byStripe(0, { secret: 'whsec_2' }), false],
    ['only v0', byStripe(0, { scheme: 'v0' }), false],
    ['nothing', '', false],
  ])('stripe: %s', (_, header, verdict) => {
    expect(check({ callback_scheme: 'stripe' }, { 'stripe-signature': header })).toEqual(verdict);
  });

  test.each([
    ['Razorpay', undefined, undefined, ''],
    ['Paystack', 'sha512', undefined, ''],
    ['Flutterwave v4', undefined, 'base64', ''],
    ['a prefix', undefined, undefined, 'sha256='],
  ] as const)('hmac: %s', (_, callback_algorithm, callback_encoding, prefix) => {
    const settings = { callback_header: 'X-Sig', callback_algorithm, callback_encoding };
    const hmac = createHmac(callback_algorithm ?? 'sha256', 'whsec_1').update(text);
    const headers = { 'x-sig': prefix + hmac.digest(callback_encoding ?? 'hex') };

    expect(check(settings, headers)).toEqual(signed);
    expect(check(settings, headers, text.trim())).toBe(false);
    expect(check(settings, {})).toBe(false);
  });

  test('a shared token is accepted, and signs nothing', () => {
    const settings = { callback_scheme: 'token', callback_header: 'verif-hash' };

    expect(check(settings, { 'verif-hash': 'whsec_1' })).toEqual({ bodyIsSigned: false });
    expect([check(settings, { 'verif-hash': 'whsec_' }), check(settings, {})]).toEqual([
      false,
      false,
    ]);
  });
});

describe('settings', () => {
  test.each([
    [{ SECRET: 's' }, 'HEADER: is required by the callback scheme hmac, which is the default'],
    [{ HEADER: 'h', PATH: 'p'.repeat(24) }, 'SECRET: is required'],
    [{ SCHEME: 'stripe' }, 'SECRET: is required by the callback scheme stripe'],
    [{ SCHEME: 'stripe', SECRET: 's', HEADER: 'h' }, 'HEADER: is not used'],
    [{ SCHEME: 'token', SECRET: 's', HEADER: 'h', ENCODING: 'hex' }, 'ENCODING: is not used'],
    [{ PATH: 'short' }, 'PATH: write 24 to 128'],
  ])('%j is refused', (given, problem) => {
    const values = Object.entries(given).map(([name, v]) => [`PROVIDER_X_CALLBACK_${name}`, v]);
    const all = { PROVIDER_X_URL: 'http://127.0.0.1', ...Object.fromEntries(values) };

    expect(readProviders(all, undefined).problems).toEqual([
      expect.stringContaining(`PROVIDER_X_CALLBACK_${problem}`),
    ]);
  });

  test.each([
    [{}, /PROVIDER_X_CALLBACK_SCHEME: there is no scheme mine; use one of stripe, hmac, token/],
    [{ mine: true }, /callbackSchemes.mine: is not a function/],
    [{ mine: () => false, hmac: () => false }, /callbackSchemes.hmac: has the name of a built-in/],
  ])('the schemes %j are refused', (callbackSchemes, problem) => {
    const providers = new Map([['x', { url: 'http://127.0.0.1', callback_scheme: 'mine' }]]);

    expect(() => checkedSchemes({ handlers: {}, callbackSchemes } as never, providers)).toThrow(
      problem,
    );
  });
});

describe('names', () => {
  const names = (body: string, query = '') => namesIn(body, new URLSearchParams(query));

  test.each([
    ['a wide number', '{"data":{"id":9007199254740993}}', '9007199254740993'],
    ['a list', '[{"ids":["tr_1"]}]', 'tr_1'],
    ['our id within a text, in capitals', `{"note":"order-${OURS.toUpperCase()}-1"}`, OURS],
    ['a form', 'id=tr%2F1&x=1', 'tr/1'],
    ['XML', '<a id="1"><ref>ws_CO_1</ref></a>', 'ws_CO_1'],
    ['JSON that nests too deeply', `${'['.repeat(50_000)}"tr_1"${']'.repeat(50_000)}`, 'tr_1'],
    ['a NUL, which PostgreSQL refuses', '{"id":"a\\u0000"}', 'a\uFFFD'],
  ])('finds %s', (_, body, name) => expect(names(body)).toContain(name));

  test('finds the query, and keeps our ids when there are too many values', () => {
    const found = names(JSON.stringify([...Array(9000).keys(), OURS]), 'data.id=pay_7');

    expect(found).toHaveLength(MOST_NAMES);
    expect(found.slice(0, 2)).toEqual([OURS, 'pay_7']);
  });
});

describe('a signed body', () => {
  const read = (body: object, reference: string | null, field = 'status') => {
    const outcome = { field, succeeded: ['paid'], pending: [], failed: ['failed'], reversed: [] };
    const request = { method: 'POST', path: '/', body: null, lookup: null, outcome };
    const others = [{ id: OTHER, reference: 'p2' }];
    return declaredContent(request, body as never, { id: OURS, reference }, others)?.kind;
  };
  const [paid, failed] = [{ status: 'paid' }, { status: 'failed' }];

  test.each([
    ['deep in an event', { payload: { entity: { id: 'p1', ...paid } } }, 'p1', 'succeeded'],
    ['by our id, when the answer was lost', { id: 'p1', ref: OURS, ...paid }, null, 'succeeded'],
    [
      'in a batch',
      {
        ...paid,
        items: [
          { ref: OTHER, ...paid },
          { ref: OURS, ...failed },
        ],
      },
      null,
      'refused',
    ],
    ["only in a batch's own status", { ...paid, items: [{ ref: OURS }] }, null, undefined],
    ['a refund of it', { id: 'r1', payment: 'p1', ref: OURS, ...failed }, 'p1', undefined],
    ['one status for two effects', { ref: OTHER, original: OURS, ...paid }, null, undefined],
    ['beside the reference of another', { id: 'p2', refund: OURS, ...paid }, null, undefined],
    ['two outcomes', { ref: OURS, ...paid, data: { ref: OURS, ...failed } }, null, undefined],
    ['a bare number', { id: 7, ...paid }, '7', undefined],
    ['a number, with our id', { id: 7, meta: { ref: OURS }, ...paid }, '7', 'succeeded'],
    ['a status that is not listed', { id: 'p1', status: 'otp' }, 'p1', 'unknown'],
  ])('%s', (_, body, reference, kind) => expect(read(body, reference)).toBe(kind));

  test('the status around the data describes only the event', () => {
    expect(read({ ref: OURS, ...paid, data: { id: 'p1', ...failed } }, 'p1', 'data.status')).toBe(
      'refused',
    );
  });

  test.each([
    [{ effectId: OURS }, true],
    [{ reference: 'p1' }, true],
    [{}, false],
    [{ effectId: OTHER, reference: 'p1' }, false],
    [{ effectId: OURS, reference: 'r1' }, false],
  ])("a handler's finding, case %#", (about, isOurs) => {
    const picked = pickedContent([{ kind: 'succeeded', ...about }], { id: OURS, reference: 'p1' });
    expect(picked !== undefined).toBe(isOurs);
  });
});

test.each([
  ['looked at once', { a: 0 }, 0, 1, 'due'],
  ['looked again a minute on', { a: MINUTE }, MINUTE, 2, 'heard'],
  ['unknown for less than an hour', {}, HOUR - 1, 20, 'due'],
  ['unknown for an hour', {}, HOUR, 20, 'unknown_reference'],
  ['first tried after a long outage', { a: null }, 2 * DAY, 1, 'due'],
  ['with the second look unanswered', { a: 0 }, HOUR, 20, 'due'],
  ['unanswered for a day', { a: MINUTE, b: null }, DAY, 20, 'unanswered'],
])('a callback that is %s', (_, looks, at, tries, expected) => {
  const next = nextFor({ received_at: new Date(0), looks, tries }, new Date(at), new Date(at));
  expect('due' in next ? next.due > new Date(at) && 'due' : next.ending).toBe(expected);
});
