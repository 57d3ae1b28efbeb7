// Adds a provider's authentication to a request. No credential or token leaves this file otherwise.
import { digest } from '../values/digest.ts';
import { parseJson, valueAt } from '../values/json.ts';
import { DAY, MINUTE, SECOND } from '../values/time.ts';
import { exchange, retryAfter, type Exchange, type Outgoing } from './exchange.ts';
import type { Provider } from './provider.ts';

type Unsent = Extract<Exchange, { kind: 'unsent' }>;
type Token = { readonly kind: 'token'; readonly value: string; readonly renewAt: number };

/** For a token that comes without `expires_in`. A 401 ends it sooner. */
const ASSUMED_LIFE = 5 * MINUTE;
const NO_TOKEN: Unsent = { kind: 'unsent', reason: 'no_token' };

// Both by a digest of the credentials, so that a changed secret never finds the old one's token.
const tokens = new Map<string, Token>();
const fetches = new Map<string, Promise<Token | Unsent>>();

function basicHeader(pair: string): string {
  return `Basic ${Buffer.from(pair).toString('base64')}`;
}

function tokenRequest(endpoint: string, pair: string, provider: Provider): Outgoing {
  const { oauth_style: style = 'basic', oauth_scope: scope } = provider;
  const url = new URL(endpoint);
  const grant = { grant_type: 'client_credentials', ...(scope && { scope }) };
  const headers = {
    accept: 'application/json',
    ...(style !== 'body' && { authorization: basicHeader(pair) }),
  };
  if (style === 'get') {
    for (const [name, value] of Object.entries(grant)) url.searchParams.set(name, value);
    return { url, method: 'GET', headers };
  }
  const colon = pair.indexOf(':');
  const client = { client_id: pair.slice(0, colon), client_secret: pair.slice(colon + 1) };
  return {
    url,
    method: 'POST',
    headers: { ...headers, 'content-type': 'application/x-www-form-urlencoded' },
    body: new URLSearchParams({ ...grant, ...(style === 'body' && client) }).toString(),
  };
}

async function fetchToken(request: Outgoing, timeLeft: () => number): Promise<Token | Unsent> {
  const askedAt = Date.now();
  const answer = await exchange(request, timeLeft);
  if (answer.kind !== 'answered') return NO_TOKEN;
  if ([400, 401, 403].includes(answer.status))
    return { kind: 'unsent', reason: 'credentials_refused' };
  const body = answer.status >= 200 && answer.status < 300 ? parseJson(answer.body) : undefined;
  const value = valueAt(body, ['access_token']);
  if (typeof value !== 'string' || !/^[!-~]{1,16384}$/.test(value))
    return { kind: 'unsent', reason: 'no_token', retryAfterMs: retryAfter(answer.headers) };
  const seconds = Number(valueAt(body, ['expires_in']) ?? NaN);
  const life = seconds >= 0 ? Math.min(seconds * SECOND, DAY) : ASSUMED_LIFE;
  // Renewed early, so that it does not expire on the way.
  return { kind: 'token', value, renewAt: askedAt + life - Math.min(life / 10, MINUTE) };
}

/** The cached token, or the one that is being fetched, or else a new one. */
async function tokenFor(
  key: string,
  request: Outgoing,
  timeLeft: () => number,
): Promise<Token | Unsent> {
  const cached = tokens.get(key);
  if (cached && Date.now() < cached.renewAt) return cached;
  let fetching = fetches.get(key);
  if (!fetching) {
    for (const [other, { renewAt }] of tokens) if (renewAt <= Date.now()) tokens.delete(other);
    fetching = fetchToken(request, timeLeft)
      .then((token) => {
        if (token.kind === 'token') tokens.set(key, token);
        return token;
      })
      .finally(() => fetches.delete(key));
    fetches.set(key, fetching);
  }
  // The fetch may be that of a caller with a later deadline. Overrunning ours would count as a doubt.
  let timer: NodeJS.Timeout | undefined;
  const deadline = new Promise<Unsent>((resolve) => {
    timer = setTimeout(resolve, timeLeft(), NO_TOKEN);
  });
  return Promise.race([fetching, deadline]).finally(() => clearTimeout(timer));
}

/**
 * One request to a provider, with its authentication. `Authorization` carries an OAuth token, or else
 * `basic`, or else `token`. A token that has its own header goes along with either of the first two.
 */
export async function exchangeAs(
  provider: Provider,
  outgoing: Outgoing,
  timeLeft: () => number,
  refusesToken = (answer: { status: number; body: string }): boolean => answer.status === 401,
): Promise<Exchange> {
  const { token, token_header: header, basic, token_endpoint: endpoint } = provider;
  const send = (authorization: string | undefined): Promise<Exchange> => {
    const headers = {
      ...outgoing.headers,
      ...(token && header && { [header.toLowerCase()]: token }),
      ...(authorization && { authorization }),
    };
    return exchange({ ...outgoing, headers }, timeLeft);
  };
  if (!endpoint) {
    if (basic) return send(basicHeader(basic));
    return send(token && !header ? `Bearer ${token}` : undefined);
  }

  if (!basic) return { kind: 'unsent', reason: 'credentials_refused' };
  const request = tokenRequest(endpoint, basic, provider);
  const key = digest([request.url.href, request.headers, request.body ?? null]);
  const bought = await tokenFor(key, request, timeLeft);
  if (bought.kind !== 'token') return bought;
  const answer = await send(`Bearer ${bought.value}`);
  if (answer.kind !== 'answered' || !refusesToken(answer)) return answer;
  // Another call may have renewed it meanwhile.
  if (tokens.get(key) === bought) tokens.delete(key);
  return { kind: 'unsent', reason: 'token_refused' };
}
