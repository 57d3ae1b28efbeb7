// How a request is filled in and written.
import { expect, test } from '@jest/globals';
import { fillRequest, lookupPath, toOutgoing } from '../../src/effects/http/request.ts';
import { parseExactJson, stringifyExactJson } from '../../src/values/exact-json.ts';
import { overlay, storable } from '../../src/values/json.ts';

const REQUEST = { method: 'POST', path: '/a', lookup: null, body: null };
const WIDE = '9007199254740993';
/** By way of the ledger, as every request goes. */
const sent = (http: object, values = {}, key?: string) =>
  toOutgoing(
    'https://bank.example/v1/',
    storable(fillRequest({ ...REQUEST, ...http }, values)) as never,
    key,
  );

test('the key goes in the declared header alone', () => {
  expect(sent({}, {}, 'k').headers).toEqual({ accept: 'application/json', 'idempotency-key': 'k' });
  expect(sent({ key_header: 'X-Key' }, {}, 'k').headers).toEqual({
    accept: 'application/json',
    'x-key': 'k',
  });
  expect(sent({ key_header: 'X-Key' }).headers).toEqual({ accept: 'application/json' });
});

test('a form names nested values with brackets, and a value cannot add a field', () => {
  const body = { a: { b: ['{name}', { c: true }] }, note: '{note}', id: '{original.result.id}' };
  const original = { result: parseExactJson(`{"id":${WIDE}}`) };
  const form = sent({ body, encoding: 'form' }, { name: 'x&y=1 é', note: null, original });

  expect(form.headers['content-type']).toBe('application/x-www-form-urlencoded');
  expect([...new URLSearchParams(form.body)]).toEqual([
    ['a[b][0]', 'x&y=1 é'],
    ['a[b][1][c]', 'true'],
    ['id', WIDE],
  ]);
});

test.each([
  ['BRL', 1999, '19.99'],
  ['BRL', 5000, '50'],
  ['JPY', 500, '500'],
  ['KWD', 1005, '1.005'],
  ['USD', Number.MAX_SAFE_INTEGER, '90071992547409.91'],
  ['USD', Number.MAX_SAFE_INTEGER - 4, '90071992547409.87'],
])('%s %d is the JSON number %s', (currency, minor, written) => {
  expect(sent({ body: { n: '{amount.number}' } }, { amount: { currency, minor } }).body).toBe(
    `{"n":${written}}`,
  );
});

test('a long number goes back as a number, and a string of digits as a string', () => {
  const result = parseExactJson(
    `{"id":${WIDE},"code":"${WIDE}","legs":[{"id":-${WIDE}},${WIDE}],"rate":0.1234567890123456789}`,
  );
  const body = {
    id: '{original.result.id}',
    code: '{original.result.code}',
    legs: '{original.result.legs}',
    list: ['{original.result.rate}'],
    text: 'of {original.result.id}',
  };
  const { url, body: text } = sent(
    { path: '/{original.result.id}', body },
    { original: { result } },
  );

  expect(url.pathname).toBe(`/v1/${WIDE}`);
  expect(text).toBe(
    `{"id":${WIDE},"code":"${WIDE}","legs":[{"id":-${WIDE}},${WIDE}],"list":[0.1234567890123456789],"text":"of ${WIDE}"}`,
  );
});

test('only a number that would be rounded becomes text', () => {
  const plain =
    '{"a":[9007199254740991,25.50,1e3,"1e999"],"a2":null,"b":1,"b":2,"__proto__":{"c":1}}';
  expect(JSON.stringify(parseExactJson(plain))).toBe(JSON.stringify(JSON.parse(plain)));
  expect(parseExactJson(`{"id":${WIDE},"n":[1,1e999]}`)).toEqual({
    id: WIDE,
    n: [1, '1e999'],
    $numbers: ['id', 'n.1'],
  });
  for (const text of ['', '{"a":01}', '[1,]', '['.repeat(100_000)])
    expect(parseExactJson(text)).toBeUndefined();
  expect(stringifyExactJson({ id: '1,"admin":true', $numbers: ['id'] })).toBe(
    '{"id":"1,\\"admin\\":true"}',
  );
});

test('long numbers of two answers stay numbers when one is laid over the other', () => {
  const [first, later] = ['a', 'b'].map((name) => parseExactJson(`{"${name}":${WIDE}}`)!);
  expect(stringifyExactJson(overlay(first, later))).toBe(`{"a":${WIDE},"b":${WIDE}}`);
});

test("a lookup is filled twice, and nobody's text is read as a placeholder", () => {
  const stored = (lookup: string, values: object) =>
    fillRequest({ ...REQUEST, lookup }, values as never)?.lookup;
  const lookup = stored('/{name}/{result.id}?q={name}', { name: '{result.secret}' })!;

  expect(lookupPath(lookup, { id: 'a/{result.secret}', secret: 's' })).toBe(
    '/%7Bresult.secret%7D/a%2F%7Bresult.secret%7D?q=%7Bresult.secret%7D',
  );
  expect(stored('/a?q={{name}}', { name: 'result.secret' })).toBeUndefined();
  expect(lookupPath(stored('/a?q={{name}}', { name: 'b' })!, null)).toBe('/a?q={b}');
  expect(stored('/a/{result}', { result: 'an argument' })).toBe('/a/an%20argument');
  for (const id of ['..', '', null]) expect(lookupPath('/a/{result.id}', { id })).toBeUndefined();
  expect(lookupPath('/a?id={result.id}', {})).toBeUndefined();
});
