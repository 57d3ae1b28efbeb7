// Slips in DATABASE_URL that `pg` reads as something else, so that its error points elsewhere.
import { failed, type Verdict } from './finding.ts';

const SSL_MODES = [
  'disable',
  'allow',
  'prefer',
  'require',
  'verify-ca',
  'verify-full',
  'no-verify',
];
/** A second `@host/` follows the character at which the first host ends. */
const CUT_PASSWORD = /^[a-z]+:\/\/[^/?#:]*:[^/?#]*[/?#][^=]*@[\w.-]+(?::\d+)?\//;

/** No verdict shows any part of the address, which may be part of the password. */
export function slipIn(url: string): Verdict | undefined {
  if (CUT_PASSWORD.test(url))
    return failed(
      'The password in DATABASE_URL has a character that ends it early.',
      'Write its #, / and ? as %23, %2F and %3F.',
    );
  const query = /\?(.*)/.exec(url)?.[1] ?? '';
  if (/\?\w+=/.test(query))
    return failed('DATABASE_URL has a second ?.', 'Join its options with &, as in ?a=1&b=2.');
  const mode = new URLSearchParams(query).get('sslmode');
  return mode && !SSL_MODES.includes(mode)
    ? failed(
        'DATABASE_URL has an unknown sslmode.',
        'Write sslmode=verify-full, or verify-ca, no-verify or disable.',
      )
    : undefined;
}
