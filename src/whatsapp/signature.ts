import { createHmac } from 'node:crypto';
import { isSameSecret } from '../keys/keyring.ts';

/** Checks `X-Hub-Signature-256` against the bytes as received: parsed and rewritten, they differ. */
export function isSignedByMeta(
  body: Buffer,
  header: string | undefined,
  appSecret: string,
): boolean {
  const expected = `sha256=${createHmac('sha256', appSecret).update(body).digest('hex')}`;
  return isSameSecret(header ?? '', expected);
}
