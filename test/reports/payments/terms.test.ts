import { expect, test } from '@jest/globals';
import { termsOf, type Asked } from '../../../src/engine/command/payment-terms.ts';
import { paymentDigest, referenceDigest, saltOf } from '../../../src/evidence/payment-digests.ts';
import { buildRegistry } from '../../../src/registry/registry.ts';
import type { Json, JsonObject } from '../../../src/values/json.ts';

const usd = (minor: number) => ({ currency: 'USD', minor });
const MONEY = { type: 'money', currency: 'USD' };
const HANDLER = { handler: 'pay', effect: { provider: 'bank' } };
const http = (body: object) => ({ http: { provider: 'bank', method: 'POST', path: '/p', body } });

function build(declared: object) {
  const base = { id: 'a.pay', summary: 'Pay', phrases: ['zahle'] };
  const command = { ...base, idempotency: { class: 'I3', shield: ['S3'] }, ...declared };
  return buildRegistry({ 'a.yaml': JSON.stringify({ commands: [command] }) });
}

type Given = { args?: JsonObject; facts?: JsonObject; request?: Json; labels?: Asked['labels'] };

function terms(declared: object, { args = {}, facts = {}, request = null, labels }: Given) {
  const { registry, problems } = build(declared);
  expect(problems).toEqual([]);
  const envelope = { args, intent: { entity: 'a', action: 'pay', target: args } };
  const asked = { envelope, labels, challenge: { facts: Object.entries(facts) } };
  return termsOf(registry!.commands.get('a.pay')!, asked, request, undefined);
}

const TWO = { args: { amount: MONEY, fee: MONEY } };
const BOTH = { args: { amount: usd(500), fee: usd(20) } };
const STRIPE = { ...HANDLER, effect: { provider: 'stripe' } };
const declares = (payment: object) => ({ ...HANDLER, payment });

// Sealed records depend on these answers. None may change.
test.each<[string, object, object, object | null, string]>([
  [
    'the argument that is sent',
    { ...TWO, ...http({ a: '{amount.minor}' }) },
    BOTH,
    usd(500),
    'args',
  ],
  ['two that are sent', { ...TWO, ...http({ a: '{amount}', f: '{fee}' }) }, BOTH, null, 'several'],
  [
    'the request before what was typed',
    { ...TWO, ...HANDLER },
    { ...BOTH, request: { sum: usd(520) } },
    usd(520),
    'request',
  ],
  [
    'a currency in small letters, as Stripe writes it',
    HANDLER,
    { request: { amount: { currency: 'jpy', minor: 1500 } } },
    { currency: 'JPY', minor: 1500 },
    'request',
  ],
  ['a request with two', HANDLER, { request: { a: usd(1), b: [usd(2)] } }, null, 'several'],
  [
    'the total that was shown',
    HANDLER,
    { facts: { total: usd(900) }, request: { cents: 900 } },
    usd(900),
    'facts',
  ],
  [
    'typed, and sent as a decimal',
    { ...HANDLER, args: { amount: MONEY } },
    { args: { amount: usd(550) }, request: { value: '5.50', account: 7 } },
    usd(550),
    'args',
  ],
  [
    'typed, and sent with a fee added',
    { ...HANDLER, args: { amount: MONEY } },
    { args: { amount: usd(500) }, request: { cents: 520 } },
    null,
    'none',
  ],
  [
    'a price that is sent beside a quantity',
    { args: { price: MONEY, bags: { type: 'integer' } }, ...http({ p: '{price}', n: '{bags}' }) },
    { args: { price: usd(500), bags: 3 } },
    null,
    'none',
  ],
  ['a fact that may be anything', HANDLER, { facts: { balance: usd(900) } }, null, 'none'],
  [
    'typed and shown differ',
    { ...HANDLER, args: { amount: MONEY } },
    { args: { amount: usd(5) }, facts: { total: usd(6) } },
    null,
    'several',
  ],
  [
    'a refund of all that is left',
    STRIPE,
    { facts: { total: usd(900) }, request: { payment: 'pi_1' } },
    null,
    'none',
  ],
  ['a declared one of two', { ...TWO, ...declares({ amount: 'args.fee' }) }, BOTH, usd(20), 'args'],
  [
    'minor units',
    declares({ amount: 'request.n', currency: 'JPY', in_minor_units: true }),
    { request: { n: 1500 } },
    { currency: 'JPY', minor: 1500 },
    'request',
  ],
  [
    'three decimals',
    declares({ amount: 'request.n', currency: 'request.c' }),
    { request: { n: '1.25', c: 'kwd' } },
    { currency: 'KWD', minor: 1250 },
    'request',
  ],
  [
    'one that would be rounded',
    declares({ amount: 'request.n', currency: 'USD' }),
    { request: { n: '1.255' } },
    null,
    'none',
  ],
])('the amount: %s', (_, declared, asked, amount, source) => {
  expect(terms(declared, asked)).toMatchObject({ amount, source });
});

test('an effect is no payment if it has no amount, or says so', () => {
  expect(terms(http({ text: 'hi' }), {})).toBeUndefined();
  expect(terms({ ...TWO, ...HANDLER, payment: false }, BOTH)).toBeUndefined();
});

test('the payee is named or declared, and a target is never taken for one', () => {
  const id = { type: 'id' };
  const labels = [{ arg: 'supplier', id: '7', label: 'Acme' }];
  const order = { ...declares({}), args: { order: id }, target: ['order'] };

  expect(terms(order, { args: { order: 'O-7' } })).toMatchObject({ payee: null, target: 'O-7' });
  expect(
    terms({ ...declares({}), args: { supplier: id } }, { args: { supplier: '7' }, labels })?.payee,
  ).toBe('Acme (7)');
  expect(terms(declares({ payee: 'request.iban' }), { request: { iban: 'DE1' } })?.payee).toBe(
    'DE1',
  );
});

test.each([
  [{ amount: 'args.sum' }, /sum is not an argument/],
  [{ amount: 'args.n' }, /add currency/],
  [{ amount: 'total' }, /args\.amount/],
  [{ currency: 'USD' }, /go with amount/],
])('payment: %j is refused', (payment, message) => {
  const { problems } = build({ ...declares(payment), args: { n: { type: 'integer' } } });
  expect(problems.map((problem) => problem.message).join()).toMatch(message);
});

test('adding payment: leaves open prompts as they are', () => {
  const digestOf = (declared: object) => build(declared).registry!.commands.get('a.pay')!.digest;
  expect(digestOf(declares({ direction: 'out' }))).toBe(digestOf(HANDLER));
});

test('the digests are fixed', () => {
  const salt = saltOf('e1', { cents: 2550 });
  const sealed = paymentDigest(salt, { amount: usd(2550), payee: 'ACME', target: null });
  expect([salt, sealed, referenceDigest('e1', 'po_1')]).toEqual([
    '4f7dd7e218c79bf013622ed5ed6e420a',
    'f08511d16229a31ac87f1a38e5637c74',
    '97d1d6aca6077a7a1943bbc7150fa8f7',
  ]);
});
