import { afterEach, expect, jest, test } from '@jest/globals';
import { exchangeAs } from '../../src/effects/credentials.ts';
import { httpRead } from '../../src/effects/http.ts';
import { serve } from '../../src/simulator/server.ts';
import { MINUTE } from '../../src/values/time.ts';
import { closedAfterTest, hold } from '../simulator/support.ts';
import { effects, passBackoffs, payment, registryOf } from '../support/effects.ts';
import { cut } from '../support/faults.ts';
import { startWorld } from '../support/world.ts';

afterEach(() => void jest.restoreAllMocks());

const isToken = ({ path }) => path === '/token';
const basicOf = (pair: string) => `Basic ${Buffer.from(pair).toString('base64')}`;

/** A provider that honours only the tokens in `valid`. Each has a client of its own, since the cache outlives a test. */
async function startProvider(expires_in: unknown = 3600) {
  const valid = new Set<string>();
  const acted: string[] = [];
  const server = closedAfterTest(
    await serve((request, faults) =>
      faults.run(request, () => {
        if (isToken(request)) {
          const access_token = `token-${server.requests.filter(isToken).length}`;
          valid.add(`Bearer ${access_token}`);
          return { status: 200, body: { access_token, expires_in } };
        }
        if (!valid.has(request.headers.authorization!)) return { status: 401, body: {} };
        acted.push(request.headers.authorization!);
        return { status: 200, body: {} };
      }),
    ),
  );
  const basic = `${crypto.randomUUID()}:se:cret`;
  const oauth = { url: server.url, basic, token_endpoint: `${server.url}/token` };
  const call = (settings: object = oauth, time = 5000) =>
    exchangeAs(
      { url: server.url, ...settings },
      { url: new URL(`${server.url}/pay`), method: 'POST', headers: {} },
      () => time,
    );
  return { ...server, valid, acted, oauth, call };
}

test('a token, a named header and Basic each reach the provider', async () => {
  const provider = await startProvider();
  const cases = [
    [{}, undefined, undefined],
    [{ token: 't' }, 'Bearer t', undefined],
    [{ token: 't', token_header: 'X-Api-Key' }, undefined, 't'],
    [{ basic: 'clé:' }, basicOf('clé:'), undefined],
    [{ basic: 'a:b', token: 't', token_header: 'X-Api-Key' }, basicOf('a:b'), 't'],
  ] as const;
  for (const [settings, ...expected] of cases) {
    expect(await provider.call(settings)).toMatchObject({ kind: 'answered', status: 401 });
    const { headers } = provider.requests.at(-1)!;
    expect([headers.authorization, headers['x-api-key']]).toEqual(expected);
  }
});

test('a token is asked for in each of the three styles', async () => {
  const { oauth, call, requests } = await startProvider();
  for (const oauth_style of [undefined, 'body', 'get'])
    expect(await call({ ...oauth, oauth_style, oauth_scope: 'a b' })).toMatchObject({
      status: 200,
    });

  const [grant, id] = ['grant_type=client_credentials&scope=a+b', oauth.basic.split(':')[0]];
  expect(
    requests.filter(isToken).map((r) => [r.method, r.query, r.body, r.headers.authorization]),
  ).toEqual([
    ['POST', '', grant, basicOf(oauth.basic)],
    ['POST', '', `${grant}&client_id=${id}&client_secret=se%3Acret`, undefined],
    ['GET', grant, '', basicOf(oauth.basic)],
  ]);
});

test('calls share one token until shortly before it expires, and other credentials get their own', async () => {
  const { oauth, call, acted } = await startProvider('3599');
  const start = Date.now();
  const callAt = (minutes: number) => {
    jest.spyOn(Date, 'now').mockReturnValue(start + minutes * MINUTE);
    return call();
  };
  await Promise.all([callAt(0), callAt(0), callAt(0)]);
  await callAt(58);
  await callAt(59.5);
  await call({ ...oauth, basic: 'another:client' });

  expect(acted.map((header) => header.at(-1)).join('')).toBe('111123');
});

test('without a token nothing is sent, and the failure is not remembered', async () => {
  const { faults, call, oauth, requests } = await startProvider();
  const answer = (status: number, body: unknown, headers?) => () => ({ status, body, headers });
  const cases = [
    [cut, { reason: 'no_token' }],
    [answer(401, { error: oauth.basic }), { reason: 'credentials_refused' }],
    [answer(429, {}, { 'retry-after': '7' }), { reason: 'no_token', retryAfterMs: 7000 }],
    [answer(500, { access_token: 'x' }), { reason: 'no_token' }],
    [answer(200, { access_token: 'line\nbreak' }), { reason: 'no_token' }],
  ] as const;
  for (const [fault, expected] of cases) {
    faults.next(isToken, fault);
    expect(await call()).toEqual({ kind: 'unsent', ...expected });
  }
  expect(requests.every(isToken)).toBe(true);
  expect(await call()).toMatchObject({ status: 200 });
});

test("a call that waits for another's token keeps its own deadline", async () => {
  const { faults, call, oauth, acted } = await startProvider();
  const slow = hold();
  faults.next(isToken, slow.fault);
  const patient = call();
  await slow.reached;

  expect(await call(oauth, 20)).toEqual({ kind: 'unsent', reason: 'no_token' });
  slow.release();
  await patient;
  expect(acted).toHaveLength(1);
});

test('a read renews a revoked token at once', async () => {
  const { call, valid, oauth } = await startProvider();
  await call();
  valid.clear();
  const request = { method: 'GET', path: '/balance', body: null, lookup: null };

  expect((await httpRead({ provider: oauth, timeLeft: () => 5000 }, request)).kind).toBe(
    'succeeded',
  );
});

test('a payment under a revoked token is sent again, is never in doubt, and leaves no secret behind', async () => {
  const { oauth, valid, acted } = await startProvider();
  const world = await startWorld({
    files: registryOf(payment('plain', ['S3'], { provider: 'other' })),
    env: {
      PROVIDER_OTHER_URL: oauth.url,
      PROVIDER_OTHER_BASIC: oauth.basic,
      PROVIDER_OTHER_TOKEN_ENDPOINT: oauth.token_endpoint,
      ONCEWARD_LOG_LEVEL: 'debug',
    },
  });
  const clerk = world.person();
  await clerk.say('plain acme');
  valid.clear();
  await clerk.exchange(clerk.compose('plain bolt'));
  await passBackoffs(world, 1);

  expect(acted).toEqual(['Bearer token-1', 'Bearer token-2']);
  const ledger = await effects(world);
  expect(ledger[1]).toMatchObject({ state: 'succeeded', attempt: 2, doubts: [] });
  expect(JSON.stringify([ledger, world.logged, await world.evidence()])).not.toMatch(
    /se:cret|token-\d/,
  );
});
