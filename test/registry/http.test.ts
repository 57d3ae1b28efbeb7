// What the registry's checks say about `http:`.
import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { noticesOf } from '../../src/registry/checks/notices.ts';
import { buildRegistry } from '../../src/registry/registry.ts';
import { payment, registryOf } from '../support/effects.ts';

const outcome = { field: 'status', succeeded: ['paid'] };
const build = (http: object, shield = ['S4']) =>
  buildRegistry(registryOf(payment('pay', shield, { outcome, ...http })));

test.each([
  [{ outcome: { succeeded: ['paid'] } }, /http.outcome: needs the path of the status/],
  [{ outcome: { no_status: 'pending' } }, /http.outcome: needs the path of the status/],
  [{ outcome: { field: 'status' } }, /http.outcome: lists no status/],
  [{ outcome: { field: 'a', succeeded: [0], failed: ['0'] } }, /failed\[0\]: is under succeeded/],
  [{ outcome: { ...outcome, faild: [] } }, /did you mean failed\?/],
  [{ found_at: 'results..0' }, /found_at: write a dotted path/],
  [{ key_header: 'Authorization' }, /key_header: has another use/],
  [{ key_header: 'X Key' }, /key_header: write a header's name/],
  [{ encoding: 'form', body: ['a'] }, /body: a form has named fields/],
  [{ errors: [{ means: 'refused' }] }, /errors\[0\]: would fit every error/],
  [{ errors: [{ is: 'x', means: 'refused' }] }, /errors\[0\]: is compares one field/],
  [{ errors: [{ status: 400, means: 'not_found' }] }, /means: use one of refused/],
  [{ body: { id: '{result.id}' } }, /{result.id} has no value here/],
])('%j is a problem', (http, message) => {
  expect(build(http).problems.map((problem) => problem.message)).toEqual([
    expect.stringMatching(message),
  ]);
});

const unsent = { body: { to: '{payee}' } };

test.each([
  [{}, ['S4'], []],
  [{ outcome: undefined }, ['S3'], ['no_outcome']],
  [{ outcome: { no_status: 'succeeded' } }, ['S3'], []],
  [unsent, ['S4'], ['lookup_not_unique']],
  [unsent, ['S1', 'S4'], []],
  [{ ...unsent, path: '/payouts/{effect_id}' }, ['S4'], []],
  [{ ...unsent, lookup: '/payouts/{result.id}' }, ['S4'], []],
  [{ lookup: '/payouts?to={payee}' }, ['S4'], ['lookup_not_unique']],
  [{ lookup: '/payouts/{command_id}' }, ['S1', 'S4'], ['lookup_not_unique']],
  [{ body: ['ref {command_id}'], lookup: '/payouts/{command_id}' }, ['S4'], []],
  [{ outcome: { ...outcome, pending: ['queued'] } }, ['S3'], ['pending_without_lookup']],
  [{ key_header: 'X-Key' }, ['S3'], ['key_not_sent']],
])('%j under %j loads, with the notices %j', (http, shield, codes) => {
  const { registry, problems } = build(http, shield);
  expect([problems, noticesOf(registry!).map(({ code }) => code)]).toEqual([[], codes]);
});

test('a command that declares nothing new keeps the digest and the request of release 0.1.0', () => {
  const http = {
    method: 'POST',
    path: '/p',
    body: { r: '{effect_id}' },
    lookup: '/p/{effect_id}',
  };
  for (const more of [{}, { outcome: { no_status: 'succeeded' } }]) {
    const declared = {
      id: 'a.b',
      summary: 'Pay',
      idempotency: { class: 'I3', shield: ['S4'] },
      http: { provider: 'bank', ...http, ...more },
    };
    const command = buildRegistry(registryOf(declared)).registry!.commands.get('a.b')!;
    expect(command.digest).toBe('a0d42829c2eb36135865d02cfe444cec9339619e3e34c5e57cdbc828c23f1ef1');
    expect(Object.entries(command.http!)).toEqual(Object.entries(http));
  }
});

test.each(['registry/payouts.yaml', 'starter/registry/commands.yaml'])(
  '%s gets no notice',
  (path) => {
    const text = readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');
    expect(noticesOf(buildRegistry({ 'a.yaml': text }).registry!)).toEqual([]);
  },
);
