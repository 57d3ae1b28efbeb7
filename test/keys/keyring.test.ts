import { describe, expect, test } from '@jest/globals';
import {
  finished,
  firstState,
  KeysError,
  started,
  toStored,
  type KeyState,
} from '../../src/keys/key-history.ts';
import { Keyring } from '../../src/keys/keyring.ts';
import { hmacOf, Secret } from '../../src/keys/secret.ts';

const keyring = new Keyring('a-secret-for-tests-0123456789abcdef');

// Computed outside this code, with Python's hmac. Stored rows depend on them.
test('the derived keys and the row MAC are pinned', () => {
  expect(keyring.id).toBe('b69165d6');
  expect(keyring.mac('commands', { id: 'C-1', at: new Date(0), n: null }, ['id', 'at', 'n'])).toBe(
    'b69165d6.MsWny0fum2dwuJCPWOH61pNvrhGxJrujUm_6HF28hMQ',
  );
});

test('a sealed text opens only for its owner and under its secret', () => {
  const sealed = keyring.seal('JBSWY3DP', 'alice');

  expect(sealed).not.toContain('JBSWY3DP');
  expect(keyring.open(sealed, 'alice')).toBe('JBSWY3DP');
  expect(() => keyring.open(sealed, 'bob')).toThrow('unable to authenticate');
  expect(() => new Secret('another').open(sealed, 'alice')).toThrow('unable to authenticate');
});

describe('in a rotation', () => {
  const [OLD, NEW] = ['a-secret-for-tests-0123456789abcdef', 'another'];
  const before = firstState(new Secret(OLD));
  const during = started(before, new Secret(NEW));
  const after = finished(during);
  const row = { id: 'C-1' };
  const [oldMac, newMac] = [OLD, NEW].map((secret) => new Secret(secret).mac('t', row, ['id']));
  const follow = (ring: Keyring, state: KeyState, altered = {}) =>
    ring.follow(async () => ({ ...toStored(state), ...altered })).then(() => ring);

  test.each([
    ['before', before, oldMac, true],
    ['during', during, newMac, true],
    ['after', after, newMac, false],
  ])(
    '%s it, the database says which secret writes and which are accepted',
    async (_, state, writes, takesOld) => {
      const ring = await follow(new Keyring(NEW, OLD), state);

      expect(ring.mac('t', row, ['id'])).toBe(writes);
      expect([oldMac, newMac].map((mac) => ring.fits(mac, 't', row, ['id']))).toEqual([
        takesOld,
        true,
      ]);
    },
  );

  test('afterwards a value of the old secret opens no more', async () => {
    const [ring, sealed] = [
      await follow(new Keyring(NEW, OLD), during),
      keyring.seal('x', 'alice'),
    ];

    expect(ring.open(sealed, 'alice')).toBe('x');
    await follow(ring, after);
    expect(() => ring.open(sealed, 'alice')).toThrow('unable to authenticate');
  });

  test('ids and digests stay as the first release made them', async () => {
    const ring = await follow(new Keyring(NEW), after);

    expect(ring.derive('id', 'x')).toEqual(hmacOf(new Secret(OLD).key('id'), 'x'));
    expect(ring.derive('digest', 'x')).toEqual(hmacOf(new Secret(OLD).key('row'), 'x'));
  });

  test('an unknown key counts as tampering only once the database has been asked', async () => {
    const ring = new Keyring(OLD);

    expect(() => ring.fits(newMac, 't', row, ['id'])).toThrow(KeysError);
    await follow(ring, before);
    expect(ring.fits(newMac, 't', row, ['id'])).toBe(false);
  });

  test('keys that were stripped, relabelled or set back are refused', async () => {
    await expect(follow(new Keyring(NEW), after, { sealed_keys: null })).rejects.toThrow('altered');
    await expect(follow(new Keyring(NEW), after, { key_epoch: 0 })).rejects.toThrow('not the one');
    await expect(follow(new Keyring(NEW, OLD), after, { key_epoch: 3 })).rejects.toThrow('altered');
    await expect(follow(await follow(new Keyring(NEW, OLD), after), during)).rejects.toThrow(
      'went back',
    );
  });
});
