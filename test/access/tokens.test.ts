import { expect, test } from '@jest/globals';
import { CompactSign, compactVerify } from 'jose';
import { readToken, signToken } from '../../src/access/tokens.ts';
import { Keyring } from '../../src/keys/keyring.ts';

const keyring = new Keyring('a-secret-for-tests-0123456789abcdef');
const holder = { tenantId: 'default', actorId: 'A-000000000001' };
const claims = {
  answer: 'confirm',
  commandId: 'C-000000000001',
  key: 'ab'.repeat(32),
  challengeId: 'one',
  expiresAt: new Date(1_800_000_000_000),
  keyId: keyring.id,
} as const;
const token = signToken(keyring, holder, claims);

test('a token is the compact JWS that jose makes', async () => {
  const key = keyring.sign('token', holder);
  const { payload, protectedHeader } = await compactVerify(token, key, { algorithms: ['HS256'] });

  expect(await new CompactSign(payload).setProtectedHeader(protectedHeader).sign(key)).toBe(token);
  expect(readToken(keyring, holder, token)).toEqual(claims);
});

test("a token that is cut, extended, changed or someone else's has no claims", () => {
  const [header, , signature] = token.split('.');
  const [, other] = signToken(keyring, holder, { ...claims, answer: 'approve' }).split('.');
  const wrong = ['eyJ', token.slice(0, -1), `${token}.`, `${header}.${other}.${signature}`];

  for (const each of wrong) expect(readToken(keyring, holder, each)).toBeUndefined();
  expect(readToken(keyring, { ...holder, actorId: 'A-000000000002' }, token)).toBeUndefined();
});
