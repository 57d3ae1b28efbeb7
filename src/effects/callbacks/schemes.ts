// How a provider shows that a callback is its own.
import { createHmac } from 'node:crypto';
import { isSameSecret } from '../../keys/keyring.ts';
import { schemeNameOf, type BuiltInScheme } from '../../protocol/provider/settings.ts';
import { MINUTE, SECOND } from '../../values/time.ts';
import type { Provider } from '../provider.ts';

/** A request to a provider's callback address. Anyone may have sent it. */
export interface CallbackRequest {
  /** The bytes as they arrived. */
  readonly body: Buffer;
  /** By their names in lower case. */
  readonly headers: Readonly<Record<string, string | undefined>>;
  readonly query: URLSearchParams;
  readonly provider: Provider;
  readonly now: Date;
}

/** The request comes from the provider. */
export interface AcceptedCallback {
  /** The signature covers the body, so what the body says may be believed. */
  readonly bodyIsSigned: boolean;
  /** The effects that it is about, by our id or the provider's. Without it, the body and query are searched. */
  readonly references?: readonly string[] | undefined;
}

/** Returns `false` if the request is not the provider's. */
export type CallbackScheme = (
  request: CallbackRequest,
) => AcceptedCallback | false | Promise<AcceptedCallback | false>;

const STRIPE_TOLERANCE = 5 * MINUTE;
const SIGNED = { bodyIsSigned: true };
const UNSIGNED = { bodyIsSigned: false };

function headerOf({ headers, provider }: CallbackRequest): string | undefined {
  const value = headers[provider.callback_header?.toLowerCase() ?? ''];
  return typeof value === 'string' ? value : undefined;
}

/** Stripe sends one `v1` for each secret while a secret is being replaced. */
function stripe({ body, headers, provider, now }: CallbackRequest): AcceptedCallback | false {
  const items = (headers['stripe-signature'] ?? '').split(',').map((item) => item.trim());
  const valuesOf = (prefix: string): string[] =>
    items.filter((item) => item.startsWith(prefix)).map((item) => item.slice(prefix.length));
  const [time = ''] = valuesOf('t=');
  const isFresh =
    /^\d+$/.test(time) && Math.abs(now.getTime() - Number(time) * SECOND) <= STRIPE_TOLERANCE;
  if (!isFresh || !provider.callback_secret) return false;
  const hmac = createHmac('sha256', provider.callback_secret).update(`${time}.`).update(body);
  const expected = hmac.digest('hex');
  return valuesOf('v1=').some((given) => isSameSecret(given, expected)) && SIGNED;
}

function hmac(request: CallbackRequest): AcceptedCallback | false {
  const { callback_secret: secret, callback_algorithm: algorithm = 'sha256' } = request.provider;
  const { callback_encoding: encoding = 'hex' } = request.provider;
  const given = headerOf(request)?.replace(new RegExp(`^${algorithm}=`), '');
  if (!given || !secret) return false;
  const expected = createHmac(algorithm, secret).update(request.body).digest(encoding);
  return isSameSecret(encoding === 'hex' ? given.toLowerCase() : given, expected) && SIGNED;
}

/** Whoever has seen one such request can write another, so its body is not believed. */
function token(request: CallbackRequest): AcceptedCallback | false {
  const [given, secret] = [headerOf(request), request.provider.callback_secret];
  return given && secret && isSameSecret(given, secret) ? UNSIGNED : false;
}

const BUILT_IN = new Map<string, CallbackScheme>(
  Object.entries({ stripe, hmac, token } satisfies Record<BuiltInScheme, CallbackScheme>),
);

/** `undefined` if the settings name a scheme that the handlers lack. */
export function schemeOf(
  provider: Provider,
  own: ReadonlyMap<string, CallbackScheme>,
): CallbackScheme | undefined {
  const name = schemeNameOf(provider);
  // Only the secret path vouches for it, and addresses end up in logs and dashboards.
  if (name === undefined) return () => provider.callback_path !== undefined && UNSIGNED;
  return BUILT_IN.get(name) ?? own.get(name);
}
