import { Agent } from 'undici';
import {
  exchangeOn,
  type Headers,
  type HttpExchange,
  type HttpOutgoing,
} from '../network/http-exchange.ts';

export interface Outgoing extends HttpOutgoing {
  /** The provider acts on it only once, however often it comes. */
  readonly isRepeatable?: boolean;
}

export type Exchange =
  | HttpExchange
  /** From `exchangeAs`: no OAuth token could be had, or the provider turned the one we had away. */
  | {
      readonly kind: 'unsent';
      readonly reason: 'no_token' | 'credentials_refused' | 'token_refused';
      readonly retryAfterMs?: number | undefined;
    };

// A new connection for each request. A kept one may have been closed by the other side, and the
// reset that follows cannot be told from a payment whose answer was lost.
const agent = new Agent({ pipelining: 0, headersTimeout: 0, bodyTimeout: 0 });

// Under load, a request that can be repeated takes that small risk, on a connection used just now.
// Servers commonly close an idle one after two seconds or more.
const KEPT_MS = 1500;
const BUSY_FROM = 8;
const keeping = new Agent({
  keepAliveTimeout: KEPT_MS,
  keepAliveMaxTimeout: KEPT_MS,
  headersTimeout: 0,
  bodyTimeout: 0,
});
let inFlight = 0;

/** One request to a provider. */
export async function exchange(outgoing: Outgoing, timeLeft: () => number): Promise<Exchange> {
  const dispatcher = ++inFlight >= BUSY_FROM && outgoing.isRepeatable ? keeping : agent;
  try {
    return await exchangeOn(dispatcher, outgoing, timeLeft);
  } finally {
    inFlight--;
  }
}

/** `Retry-After` in milliseconds. A date is measured from the provider's own `Date`. */
export function retryAfter(headers: Headers): number | undefined {
  const value = String(headers['retry-after']);
  const wait = /^\d+$/.test(value)
    ? Number(value) * 1000
    : Date.parse(value) - (Date.parse(String(headers.date)) || Date.now());
  return wait > 0 ? wait : undefined;
}
