// What each answer means, for a command as a registry declares it.
import { expect, test } from '@jest/globals';
import { httpOperation } from '../../src/effects/http.ts';
import { judgeCall, judgeLookup, judgeRead } from '../../src/effects/http/answer.ts';
import { findingIn } from '../../src/effects/http/finding.ts';
import { buildRegistry } from '../../src/registry/registry.ts';
import { payment, registryOf } from '../support/effects.ts';

function declare(http: object) {
  const { registry, problems } = buildRegistry(registryOf(payment('pay', ['S4'], http)));
  expect(problems).toEqual([]);
  return registry!.commands.get('shield.pay')!.http!;
}
const answered = (status: number, body: unknown) =>
  ({
    kind: 'answered',
    status,
    headers: {},
    body: typeof body === 'string' ? body : JSON.stringify(body),
  }) as const;
const brief = (answer) => [answer.kind, answer.reason].filter(Boolean).join(' ');

const OUTCOME = {
  field: 'data.status',
  succeeded: ['paid', 0, true],
  pending: ['queued'],
  failed: ['declined', '1032', false],
  reversed: ['returned'],
};
const data = (status: unknown) => ({ data: { status } });

test.each([
  [201, data('paid'), 'succeeded'],
  [200, data('0'), 'succeeded'],
  [200, data(true), 'succeeded'],
  [202, data('queued'), 'pending'],
  [201, data('declined'), 'refused'],
  [200, data(1032), 'refused'],
  [200, data(false), 'refused'],
  [200, data('returned'), 'refused reversed'],
  [200, data('PAID'), 'unknown unlisted_status'],
  [200, data(['paid']), 'unknown no_status'],
  [200, { status: 'paid' }, 'unknown no_status'],
  [204, '', 'unknown no_status'],
  [200, '<html>', 'unknown not_json'],
  [402, data('declined'), 'refused'],
  [400, data('queued'), 'unknown http_400'],
  [500, data('declined'), 'unknown http_500'],
])('under an outcome, a call answered %d %j is %s', (status, body, expected) => {
  expect(brief(judgeCall(declare({ outcome: OUTCOME }), answered(status, body)))).toBe(expected);
});

test('`no_status` speaks for the call alone, and only where the status is absent', () => {
  const request = declare({ outcome: { ...OUTCOME, no_status: 'pending' } });
  const link = { data: { url: 'https://pay.example/1' } };

  expect(judgeCall(request, answered(200, link))).toEqual({ kind: 'pending', result: link });
  expect(brief(judgeCall(request, answered(200, data('odd'))))).toBe('unknown unlisted_status');
  expect(brief(judgeLookup(request, answered(200, link)))).toBe('unknown no_status');
  expect(brief(findingIn(request, link))).toBe('unknown no_status');
});

test.each([
  [202, { status: 'queued' }, 'succeeded'],
  [200, { status: 'rejected', payment: { status: 'failed' } }, 'succeeded'],
  [200, { status: 'failed' }, 'unknown undeclared_failure'],
  [200, { status: true, ...data('FAILED') }, 'unknown undeclared_failure'],
  [423, {}, 'unknown http_423'],
  [424, {}, 'unknown http_424'],
  [429, { message: 'duplicate' }, 'unsent throttled'],
  [400, { error: { type: 'idempotency_error' } }, 'unknown duplicate'],
  [400, { error: { description: 'Different request with the same key' } }, 'unknown duplicate'],
  [400, { error_code: 'DUPLICATE_ERROR' }, 'unknown duplicate'],
  [400, { code: 'duplicate_transfer_reference' }, 'unknown duplicate'],
  [400, 'Duplicate Transaction Reference', 'unknown duplicate'],
  [404, { message: 'Duplicate reference(s) found' }, 'unknown duplicate'],
  [400, { message: 'Payout with this ref already exists' }, 'unknown duplicate'],
  [400, { error: { description: 'reference_id was already attempted' } }, 'unknown duplicate'],
  [400, { details: [{ field: 'SENDER_BATCH_ID' }] }, 'unknown duplicate'],
  [400, { duplicate: false, message: 'Refund already over the limit' }, 'refused'],
  [422, { message: 'reference is too long' }, 'refused'],
  [401, {}, 'refused'],
])('with no outcome, a call answered %d %j is %s', (status, body, expected) => {
  for (const http of [{}, { outcome: { no_status: 'succeeded' } }])
    expect(brief(judgeCall(declare(http), answered(status, body)))).toBe(expected);
});

const RULES = {
  errors: [
    { status: 400, field: 'error.code', is: 'rate_limit', means: 'send_again' },
    { status: 422, contains: 'Sent Before', means: 'duplicate' },
    { field: 'code', is: 17, means: 'refused' },
    { status: 200, field: 'ok', is: false, means: 'refused' },
    { status: 422, means: 'unknown' },
  ],
  lookup_errors: [
    { status: 400, field: 'message', contains: 'no transaction', means: 'not_found' },
    { status: 404, contains: 'no such route', means: 'unknown' },
    { status: 410, means: 'refused' },
  ],
};

test.each([
  [400, { error: { code: 'rate_limit' } }, 'unsent turned_away', 'unknown http_400'],
  [403, { error: { code: 'rate_limit' } }, 'refused', 'unknown http_403'],
  [422, 'It was sent before', 'unknown duplicate', 'unknown http_422'],
  [422, {}, 'unknown http_422', 'unknown http_422'],
  [409, { code: '17', message: 'duplicate payee' }, 'refused', 'unknown http_409'],
  [200, { code: 17 }, 'succeeded', 'succeeded'],
  [200, { ok: false }, 'refused', 'succeeded'],
  [400, { message: 'No transaction was found' }, 'refused', 'not_found'],
  [400, { message: 'Invalid key', hint: 'no transaction' }, 'refused', 'unknown http_400'],
  [404, 'No such route', 'refused', 'unknown http_404'],
  [410, {}, 'refused', 'refused'],
])('under declared rules, %d %j is %s to a call and %s to a lookup', (status, body, ...both) => {
  const [request, answer] = [declare(RULES), answered(status, body)];
  expect([judgeCall(request, answer), judgeLookup(request, answer)].map(brief)).toEqual(both);
});

const SEARCH = { outcome: OUTCOME, found_at: 'results.0' };

test.each([
  [{}, 200, { id: 1 }, 'succeeded'],
  [{}, 200, '', 'succeeded'],
  [{}, 202, { id: 1 }, 'unknown http_202'],
  [{}, 200, { status: 'failed' }, 'unknown undeclared_failure'],
  [{}, 200, { paging: { total: 0 }, results: [] }, 'not_found'],
  [{}, 200, { count: 0, items: [], links: [] }, 'not_found'],
  [{}, 200, { data: [] }, 'not_found'],
  [{}, 200, { results: [{ id: 1 }] }, 'succeeded'],
  [{}, 200, { fees: [] }, 'succeeded'],
  [{}, 200, { items: [], payouts: [{ id: 1 }] }, 'succeeded'],
  [{}, 200, { id: 'order_1', items: [] }, 'unknown unclear_search'],
  [{}, 404, '<html>', 'not_found'],
  [{}, 429, {}, 'unknown http_429'],
  [{}, 503, {}, 'unknown http_503'],
  [{ outcome: OUTCOME }, 200, { ...data('paid'), items: [] }, 'succeeded'],
  [{ outcome: OUTCOME }, 200, { ...data('odd'), items: [] }, 'unknown unlisted_status'],
  [{ outcome: OUTCOME }, 200, { data: [] }, 'not_found'],
  [{ outcome: OUTCOME }, 202, data('queued'), 'pending'],
  [SEARCH, 200, { results: [data('declined')] }, 'refused'],
  [SEARCH, 200, { results: [data('odd')] }, 'unknown unlisted_status'],
  [SEARCH, 200, { results: [] }, 'not_found'],
  [SEARCH, 200, { results: null }, 'not_found'],
  [SEARCH, 202, { results: [] }, 'unknown http_202'],
  [SEARCH, 200, '', 'unknown not_json'],
  [SEARCH, 200, '<html>', 'unknown not_json'],
])('under %j, a lookup answered %d %j is %s', (http, status, body, expected) => {
  expect(brief(judgeLookup(declare(http), answered(status, body)))).toBe(expected);
});

test('a lookup that got no answer says why, and one that has nothing to ask does not', async () => {
  const request = declare({ lookup: '/payouts/{result.id}' });
  const ask = (result) => httpOperation.lookup({ request, result } as never);

  expect(brief(judgeLookup(request, { kind: 'unknown', reason: 'timeout' }))).toBe(
    'unknown timeout',
  );
  expect(brief(judgeLookup(request, { kind: 'unsent', reason: 'no_token' }))).toBe(
    'unknown no_token',
  );
  expect(await ask(null)).toEqual({ kind: 'unknown' });
  expect(await ask({ url: 'x' })).toEqual({ kind: 'unknown', reason: 'not_in_result' });
});

test("the result is what was found, and the reference is the provider's id as text", () => {
  const found = { id: 'event', data: { id: 7, code: 'TRF_1', status: 'paid' } };
  const referenceIn = (http: object, body: unknown) =>
    judgeCall(declare(http), answered(200, body))['reference'];

  expect(judgeLookup(declare(SEARCH), answered(200, { results: [found] }))).toEqual({
    kind: 'succeeded',
    result: found,
    reference: '7',
  });
  expect(referenceIn({ outcome: OUTCOME, reference_at: 'data.code' }, found)).toBe('TRF_1');
  expect(referenceIn({}, '{"id":9007199254740993}')).toBe('9007199254740993');
  for (const id of ['x'.repeat(256), '', { a: 1 }]) expect(referenceIn({}, { id })).toBeUndefined();
});

test('a body alone settles nothing without an outcome', () => {
  expect(brief(findingIn(declare({}), data('paid')))).toBe('unknown no_outcome');
  expect(brief(findingIn(declare({ outcome: OUTCOME }), data('paid')))).toBe('succeeded');
});

test('a read may describe something that failed', () => {
  expect(brief(judgeRead(answered(200, { status: 'failed' })))).toBe('succeeded');
  expect(brief(judgeRead(answered(400, { message: 'duplicate' })))).toBe('refused');
});
