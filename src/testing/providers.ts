import { randomBytes } from 'node:crypto';
import type { Defer } from '../app/cleanup.ts';
import { settingFor } from '../registry/checks/command.ts';
import { losesAnswer, type ReceivedRequest } from '../simulator/faults.ts';
import { serve, type Server } from '../simulator/server.ts';
import type { StandIns } from '../simulator/stand-ins.ts';
import type { Stripe } from '../simulator/stripe.ts';
import type { Provider, ProviderRequest, StandIn, TestbedOptions } from './types.ts';

interface Providers {
  /** The test's own settings, with those that point the service at the stand-ins. */
  readonly settings: Readonly<Record<string, string>>;
  readonly controlsOf: (name: string) => Omit<Provider, 'callback'>;
}

/** A stand-in's address has no place in a test, so its OAuth endpoint is given as a path. */
const TOKEN_PATH = /^\//;

/** Stripe's first request of a charge only makes the PaymentIntent. */
function movesMoney({ method, path }: ReceivedRequest): boolean {
  return method !== 'GET' && path !== '/v1/payment_intents';
}

function withForm(request: ReceivedRequest): ProviderRequest {
  const { headers, body } = request;
  const isForm = headers['content-type']?.startsWith('application/x-www-form-urlencoded');
  return isForm && typeof body === 'string'
    ? Object.assign(request, { form: Object.fromEntries(new URLSearchParams(body)) })
    : request;
}

function startOwn(standIn: StandIn): Promise<Server> {
  return serve(async (request, faults) => {
    const { status, body = {}, headers } = await standIn(withForm(request));
    return faults.run(request, () => ({ status, body, headers: { ...headers } }));
  });
}

/** Starts the test's own providers beside the built-in ones, which they may replace. */
export async function startProviders(
  { bank, stripe, settings: builtIn }: StandIns,
  { providers: own = {}, settings: given = {} }: TestbedOptions,
  defer: Defer,
): Promise<Providers> {
  const servers = new Map<string, Server>(Object.entries({ bank, stripe }));
  const settings: Record<string, string> = {
    STRIPE_WEBHOOK_SECRET: `whsec_${randomBytes(24).toString('hex')}`,
    ...given,
    ...builtIn,
  };
  const isToken = new Map<string, (request: ReceivedRequest) => boolean>();
  for (const [name, standIn] of Object.entries(own)) {
    const server = await startOwn(standIn);
    defer(() => server.close());
    servers.set(name, server);
    const prefix = `PROVIDER_${name.toUpperCase()}_`;
    const [address, token] =
      name === 'stripe'
        ? ['STRIPE_API_URL', settingFor(name)]
        : [settingFor(name), `${prefix}TOKEN`];
    settings[address] = server.url;
    if (given[token]) settings[token] = given[token];
    const tokenPath = given[`${prefix}TOKEN_ENDPOINT`] ?? '';
    if (!TOKEN_PATH.test(tokenPath)) continue;
    settings[`${prefix}TOKEN_ENDPOINT`] = server.url + tokenPath;
    isToken.set(name, ({ path }) => path === tokenPath.replace(/\?.*/, ''));
  }

  function controlsOf(name: string): Omit<Provider, 'callback'> {
    const server = servers.get(name);
    if (!server) throw new Error(`There is no provider ${name}; add it to the testbed's providers`);
    const isPayment = (request: ReceivedRequest): boolean =>
      movesMoney(request) && !isToken.get(name)?.(request);
    return {
      url: server.url,
      requests: server.requests,
      loseNextAnswer: () => server.faults.next(isPayment, losesAnswer),
      down: () => server.down(),
      up: () => server.up(),
    };
  }
  return { settings, controlsOf };
}

/** Pays the Checkout link in `text`, and resolves once Stripe's webhooks have been answered. */
export async function payLink(stripe: Stripe, text: string): Promise<void> {
  const session = stripe.sessions().find(({ id }) => text.includes(id));
  if (!session) throw new Error(`There is no link of the built-in Stripe in: ${text}`);
  const { webhooks } = stripe;
  const { timing } = webhooks;
  webhooks.timing = 'prompt';
  try {
    stripe.pay(session.id);
  } finally {
    webhooks.timing = timing;
  }
  await webhooks.flush();
}
