import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { canonicalize } from 'json-canonicalize';
import { fingerprintOf, keyOf, type Meaning } from '../../src/protocol/key.ts';
import { canonical } from '../../src/values/digest.ts';
import { testWithData } from '../support/shared.ts';

const SEEDED = { seed: 10, numRuns: 1000 };

// Computed outside this code, with Python's json and hashlib. Stored keys depend on them.
const VECTORS: [Meaning, string, string][] = [
  [
    {
      tenant_id: 'default',
      effective_actor_id: 'A-0123456789AB',
      intent: { entity: 'payout', action: 'send', target: { supplier: 'ACME' } },
      args: { supplier: 'ACME', amount: { minor: 2550, currency: 'USD' } },
      command_kind: 'I3',
      note: null,
    },
    '47ee22185bdedd28a039ba4ae1e1dddd8d0024c6a0dd871c3bf6fc4521b976a8',
    'e40923be690e7da07ae3a55c1a184b4b10b32ffa88b7b991542869e8c404abcb',
  ],
  [
    {
      tenant_id: 'loja',
      effective_actor_id: 'tenant:loja',
      intent: { entity: 'order', action: 'place', target: {} },
      args: { quantity: 2, wish: 'pão de açúcar ☕', day: null, repeat_of: 'C-7K2M9QX4TB1R' },
      command_kind: 'I2',
      note: 'fatura nº 7',
    },
    '26afd2de9c7e388aa0db82a42580a2ddac89a09e6def8ed6090bd2edcb47571f',
    '3c8e543990ab56357285cde3808a32c447a68fe02dd246b20e35c980ef2adb4b',
  ],
];

test.each(VECTORS)('fixed vector %#', (meaning, key, fingerprint) => {
  expect(keyOf(meaning)).toBe(key);
  expect(fingerprintOf(meaning)).toBe(fingerprint);
});

testWithData('jcs', 'the RFC 8785 vectors give exactly their canonical bytes', (folder) => {
  const names = readdirSync(join(folder, 'input'));
  expect(names).toHaveLength(6);
  for (const name of names) {
    const input = JSON.parse(readFileSync(join(folder, 'input', name), 'utf8'));
    expect(Buffer.from(canonical(input)).equals(readFileSync(join(folder, 'output', name)))).toBe(
      true,
    );
  }
});

test('any value is written as the library that wrote the stored digests writes it', () => {
  const anything = fc.anything({
    key: fc.oneof(fc.string({ unit: 'binary' }), fc.constantFrom('toJSON', '__proto__', '1', '10')),
    values: [
      fc.string(),
      fc.string({ unit: 'binary' }),
      fc.double(),
      fc.constantFrom(null, undefined, true, '\ud800'),
    ],
    withDate: true,
  });
  const written = (write: (value: unknown) => string, value: unknown) => {
    try {
      return write([value]);
    } catch {
      return 'refused';
    }
  };
  fc.assert(
    fc.property(anything, (value) => written(canonical, value) === written(canonicalize, value)),
    { numRuns: 3000 },
  );
});

describe('meanings', () => {
  // Few and confusable values, so that two meanings often differ by no more than a boundary.
  const word = fc.constantFrom('a', 'b', 'ab', 'a","b', '1', '', 'null');
  const value = fc.oneof(
    word,
    fc.constantFrom(1, 10, null),
    fc.record({ currency: fc.constantFrom('USD', 'EUR'), minor: fc.constantFrom(1, 10) }),
  );
  const args = fc.dictionary(fc.constantFrom('a', 'b', 'ab'), value);
  const parts = {
    tenant_id: word,
    effective_actor_id: word,
    intent: fc.record({ entity: word, action: word, target: args }),
    args,
    command_kind: fc.constantFrom('I1', 'I2', 'I3'),
    note: fc.option(word),
  };
  const meaning = fc.record(parts) as fc.Arbitrary<Meaning>;
  const plain = (anything: unknown) => JSON.parse(JSON.stringify(anything));
  const reversed = (anything: unknown): unknown =>
    anything && typeof anything === 'object'
      ? Object.fromEntries(
          Object.entries(anything)
            .reverse()
            .map(([name, inner]) => [name, reversed(inner)]),
        )
      : anything;

  test('the order of fields, and what is ephemeral, never change a key', () => {
    fc.assert(
      fc.property(meaning, fc.uuid(), fc.nat(), (one, id, revision) => {
        const other = {
          ...(reversed(one) as Meaning),
          command_id: id,
          correlation_id: id,
          actor_id: id,
          registry_revision: revision,
        };
        expect(keyOf(other)).toBe(keyOf(one));
        expect(fingerprintOf(other)).toBe(fingerprintOf(one));
      }),
      SEEDED,
    );
  });

  test('keys are equal exactly when all but the note is, and fingerprints when that is too', () => {
    const field = fc.constantFrom(...(Object.keys(parts) as (keyof Meaning)[]));
    fc.assert(
      fc.property(meaning, meaning, fc.array(field, { maxLength: 2 }), (one, donor, taken) => {
        const other = { ...one, ...Object.fromEntries(taken.map((name) => [name, donor[name]])) };
        const same = (a: object, b: object) => isDeepStrictEqual(plain(a), plain(b));
        expect(keyOf(one) === keyOf(other)).toBe(
          same({ ...one, note: null }, { ...other, note: null }),
        );
        expect(fingerprintOf(one) === fingerprintOf(other)).toBe(same(one, other));
      }),
      SEEDED,
    );
  });
});
