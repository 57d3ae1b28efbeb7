// Where providers call back. Until a request is accepted, it changes nothing but a counter.
import { Router, type Request, type Response } from 'express';
import { z } from 'zod';
import { DEFAULT_TENANT, findTenant } from '../access/tenants.ts';
import { namesAmong, namesOfCallback } from '../effects/callbacks/names.ts';
import {
  schemeOf,
  type AcceptedCallback,
  type CallbackRequest,
} from '../effects/callbacks/schemes.ts';
import { sealCallback, type Source } from '../effects/callbacks/stored.ts';
import type { Engine } from '../engine/command/work.ts';
import { inTime } from '../engine/handlers/time-limit.ts';
import { isSameSecret } from '../keys/keyring.ts';
import { takesCallbacks, type ProviderSettings } from '../protocol/provider/settings.ts';
import { FairSemaphore } from '../scheduling/fair-semaphore.ts';
import { SECOND } from '../values/time.ts';
import type { Callbacks } from '../workers/callbacks.ts';
import { bytesOf, readBody } from './input.ts';
import { notFound, Problem, TRY_AGAIN } from './problem.ts';

const ROUTE = '/webhooks{/tenants/:tenant}/providers/:provider{/:path}';
const MOST_MEGABYTES = 1;
const SCHEME_LIMIT = 10 * SECOND;
const NAME = /^[\w-]{1,255}$/;

const VERDICT = z.union(
  [
    z.literal(false),
    z.object({ bodyIsSigned: z.boolean(), references: z.array(z.string()).optional() }),
  ],
  'A callback scheme returns false, or { bodyIsSigned, references? } with references as strings',
);

/** As patterns. A host may have other providers of its own under the same folder. */
export function callbackPaths({ connections }: Engine): string[] {
  const names = Object.entries(connections.ofDefault.providers).flatMap(([name, provider]) =>
    takesCallbacks(provider) ? [name] : [],
  );
  return [
    '/webhooks/tenants/[^/]+/providers',
    ...names.map((name) => `/webhooks/providers/${name}`),
  ];
}

async function settingsOf(
  { db, connections }: Engine,
  pool: FairSemaphore,
  { tenant_id, provider }: Source,
): Promise<ProviderSettings | undefined> {
  if (!NAME.test(tenant_id)) return undefined;
  if (tenant_id === DEFAULT_TENANT)
    return new Map(Object.entries(connections.ofDefault.providers)).get(provider);
  const tenant = await pool.run(`${tenant_id}/${provider}`, () => findTenant(db.spare, tenant_id));
  return tenant && connections.provider(tenant, provider);
}

function isAtItsPath({ callback_path }: ProviderSettings, given: string | undefined): boolean {
  return callback_path === undefined
    ? given === undefined
    : isSameSecret(given ?? '', callback_path);
}

function received(request: Request): Pick<CallbackRequest, 'body' | 'headers' | 'query'> {
  const headers = Object.entries(request.headers).map(([name, v]) => [name, String(v)] as const);
  return {
    body: bytesOf(request),
    headers: Object.fromEntries(headers),
    query: new URLSearchParams(/\?.*/s.exec(request.url)?.[0]),
  };
}

async function verdictOn(
  { callbackSchemes, log, metrics }: Engine,
  source: Source,
  callback: CallbackRequest,
): Promise<AcceptedCallback | false> {
  try {
    const scheme = schemeOf(callback.provider, callbackSchemes);
    if (!scheme) throw new Error('The handlers lack the callback scheme that the settings name');
    return VERDICT.parse(await inTime(SCHEME_LIMIT, () => scheme(callback)));
  } catch (err) {
    metrics.countCallback(source, 'scheme_failed');
    log.error({ err, ...source }, "A callback's signature could not be checked");
    throw new Problem(
      503,
      'not_checked',
      'The signature could not be checked; send it again.',
      TRY_AGAIN,
    );
  }
}

export function callbackRoutes(callbacks: Callbacks, engine: Engine): Router {
  const { clock, keyring, metrics } = engine;
  // The other half of the spare pool stays free for Meta's webhook.
  const half = Math.floor(engine.db.size.spare / 2);
  const pool = new FairSemaphore({ quick: half, most: half });

  return Router().post(ROUTE, async (request: Request, response: Response) => {
    const params = request.params as Partial<Record<string, string>>;
    const source = { tenant_id: params.tenant ?? DEFAULT_TENANT, provider: params.provider ?? '' };
    const provider = await settingsOf(engine, pool, source);
    // One answer for all three, so that it does not tell which tenants and providers there are.
    if (!provider || !takesCallbacks(provider)) throw notFound('route');
    if (!isAtItsPath(provider, params.path)) {
      metrics.countCallback(source, 'wrong_path');
      throw notFound('route');
    }

    await readBody(request, response, MOST_MEGABYTES);
    const callback = { ...received(request), provider, now: clock.now() };
    const verdict = await verdictOn(engine, source, callback);
    if (!verdict) {
      metrics.countCallback(source, 'bad_signature');
      throw new Problem(
        401,
        'bad_signature',
        "The signature is missing or too old, or does not fit this request and the provider's callback secret.",
      );
    }
    const names = verdict.references
      ? namesAmong(verdict.references)
      : await namesOfCallback(source.tenant_id, callback.body, callback.query);
    await pool.run(`${source.tenant_id}/${source.provider}`, () =>
      callbacks.receive(() => sealCallback(keyring, source, callback, verdict, names)),
    );
    response.status(200).end();
  });
}
