import { expect, test } from '@jest/globals';
import { newEffect, type Effect } from '../../src/effects/effect.ts';
import { maybeSent } from '../../src/effects/progress/restore.ts';
import { booked, startAttempt, startLookup } from '../../src/effects/progress/steps.ts';
import { transition } from '../../src/effects/progress/transition.ts';
import { MINUTE, SECOND } from '../../src/values/time.ts';

const now = new Date('2026-01-01T00:00:00Z');
const ids = { tenant_id: 't', id: 'e', command_id: 'c', provider: 'bank', target_key: null };
const recorded = (...shields) =>
  newEffect({ ...ids, shields, timeout_ms: SECOND, settle_ms: MINUTE, request: null }, now);
const hear = (effect: Effect, word, link?: string[]) => transition(effect, word, { now, link });
const admin = (verdict: string) => ({ from: 'admin', verdict, by: 'C-1' });
const callback = (answer: object) => ({ from: 'callback', answer });

test("an admin's `done` that the provider has confirmed is not undone by a failure of an earlier try", () => {
  const sent = startAttempt(recorded('S3'), undefined, now);
  const unknown = hear(sent, { from: 'call', attempt: 1, answer: { kind: 'unknown' } });
  const resolved = hear(unknown, admin('done'));

  const confirmed = hear(resolved, callback({ kind: 'succeeded', reference: 'P-1' }));

  expect(hear(confirmed, callback({ kind: 'refused' }))).toMatchObject({
    state: 'succeeded',
    attention: 'disputed',
    reference: 'P-1',
  });
  expect(hear(confirmed, admin('failed')).state).toBe('reversed');
});

test.each([
  ['a failover', recorded('S1', 'S4'), { reason: 'link_lost', attention: 'unknown' }],
  [
    'a restore, under a key',
    maybeSent(recorded('S1', 'S4'), { from: now, until: now }, now),
    { next_step: 'send' },
  ],
])('a link whose answer was lost in %s is not waited for in silence', (_, effect, expected) => {
  const asked = startLookup(effect, now);
  const word = { from: 'lookup', asked, answer: { kind: 'pending' } };

  expect(hear(asked, word, ['result.url'])).toMatchObject(expected);
});

test('an effect that is stopped while a lookup has yet to rule it out is still looked for', () => {
  const stop = (effect: Effect) => booked(hear(effect, admin('failed')), now);
  const stopped = stop(startLookup(recorded('S4'), now));

  expect(stopped).toMatchObject({ state: 'cancelled', next_step: 'look_up' });
  expect(
    hear(stopped, { from: 'lookup', asked: stopped, answer: { kind: 'pending' } }).attention,
  ).toBe('contradicted');
  expect(stop(recorded('S4'))).toMatchObject({ state: 'cancelled', next_step: null });
});
