import { expect, test } from '@jest/globals';
import { Keyring } from '../../src/protocol/keyring.ts';
import { Secret } from '../../src/protocol/secret.ts';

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
