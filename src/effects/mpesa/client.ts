// Requests to Daraja, Safaricom's API for M-Pesa.
import { z } from 'zod';
import { parseJson, valueAt } from '../../values/json.ts';
import { HOUR } from '../../values/time.ts';
import { exchangeAs } from '../credentials.ts';
import type { Exchange } from '../exchange.ts';
import type { ProviderCall } from '../provider.ts';

const number = z.string().regex(/^\d{5,10}$/);

const OPTIONS = z.object({
  shortcode: number,
  passkey: z.string().min(1),
  callback_url: z.url({ protocol: /^https?$/ }),
  /** For Buy Goods. `shortcode` is then the store's number. */
  till: number.optional(),
});

export type Business = z.infer<typeof OPTIONS>;

export type DarajaAnswer =
  | Exclude<Exchange, { kind: 'answered' }>
  | {
      readonly kind: 'answered';
      readonly status: number;
      /** A field of the body as text, since Daraja writes one code as a number here and a string there. */
      readonly field: (name: string) => string | undefined;
    };

/** Kenya keeps no summer time. */
const NAIROBI_OFFSET = 3 * HOUR;
/** Daraja answers a token that it no longer takes with a 404. */
const INVALID_TOKEN = '404.001.03';

/** Undefined if an option is missing or malformed. */
export function businessOf({ provider }: ProviderCall<unknown>): Business | undefined {
  return OPTIONS.safeParse(provider.options).data;
}

function fieldOf(body: string, name: string): string | undefined {
  const value = valueAt(parseJson(body), [name]);
  return typeof value === 'string' || typeof value === 'number' ? String(value) : undefined;
}

function signature({ shortcode, passkey }: Business): object {
  const timestamp = new Date(Date.now() + NAIROBI_OFFSET)
    .toISOString()
    .replace(/\D/g, '')
    .slice(0, 14);
  return {
    BusinessShortCode: shortcode,
    Password: Buffer.from(shortcode + passkey + timestamp).toString('base64'),
    Timestamp: timestamp,
  };
}

/** Makes one request, which is never retried. */
export async function askDaraja(
  { provider, timeLeft }: ProviderCall<unknown>,
  business: Business,
  path: string,
  fields: object,
): Promise<DarajaAnswer> {
  const url = new URL(provider.url);
  url.pathname = url.pathname.replace(/\/$/, '') + path;
  const headers = { 'content-type': 'application/json' };
  const body = JSON.stringify({ ...signature(business), ...fields });
  const answer = await exchangeAs(
    provider,
    { url, method: 'POST', headers, body },
    timeLeft,
    (given) => given.status === 401 || fieldOf(given.body, 'errorCode') === INVALID_TOKEN,
  );
  if (answer.kind !== 'answered') return answer;
  return { kind: 'answered', status: answer.status, field: (name) => fieldOf(answer.body, name) };
}
