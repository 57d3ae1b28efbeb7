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

/** No verdict shows any part of the address, which may be part of the password. */
export function slipIn(url: string): Verdict | undefined {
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
