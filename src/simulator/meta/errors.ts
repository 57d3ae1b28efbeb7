import type { Answer } from '../faults.ts';

const TITLES: Readonly<Record<number, string>> = {
  100: 'Invalid parameter',
  190: 'Invalid access token',
  130429: 'Rate limit hit',
  131009: 'Parameter value is not valid',
  131047: 'Re-engagement message',
  131056: 'Pair rate limit hit',
};

/** Any other code, throttling included, comes with HTTP 400. */
const STATUSES: Readonly<Record<number, number>> = { 0: 401, 190: 401, 2: 503, 131000: 500 };

export function titleOf(code: number): string {
  return TITLES[code] ?? 'Request failed';
}

export function graphError(code: number, details: string = titleOf(code)): Answer {
  const error = {
    message: `(#${code}) ${titleOf(code)}`,
    type: 'OAuthException',
    code,
    error_data: { messaging_product: 'whatsapp', details },
    fbtrace_id: 'simulated',
  };
  return { status: STATUSES[code] ?? 400, body: { error } };
}
