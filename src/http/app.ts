import express, { type RequestHandler } from 'express';
import { randomUUID } from 'node:crypto';
import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { languageSchema } from '../conversation/languages/files/schema.ts';
import type { Engine } from '../engine/command/work.ts';
import { recordSchema } from '../evidence/schema.ts';
import { registrySchema } from '../registry/format/json-schema.ts';
import type { Workers } from '../workers/workers.ts';
import { apiRoutes, ROUTES } from './api.ts';
import { callbackPaths, callbackRoutes } from './callbacks.ts';
import { consoleRoutes } from './console.ts';
import { openApiDocument } from './openapi.ts';
import { answerProblem, answerProblems, notFound, Problem } from './problem.ts';
import { simulatorRoute, type Simulator } from './v1/chats/simulator.ts';
import { WEBHOOK_PATH, webhookReceiver, webhookVerifier, type WebhookSecrets } from './webhook.ts';

export interface Secrets extends WebhookSecrets {
  readonly adminToken: string;
}

/** A document that is made once, when it is first asked for. */
function published(make: () => object): RequestHandler {
  let text: string | undefined;
  return (_, response) => void response.type('json').send((text ??= JSON.stringify(make())));
}

export function createApp(
  workers: Workers,
  secrets: Secrets,
  simulator?: Simulator,
): RequestListener {
  const { engine, intake, callbacks } = workers;
  const receive = webhookReceiver(intake, engine);
  const app = express()
    .disable('x-powered-by')
    .disable('etag')
    .get(WEBHOOK_PATH, webhookVerifier(secrets))
    .post(WEBHOOK_PATH, receive)
    .use(callbackRoutes(callbacks, engine))
    .get('/', (_, response) => response.redirect('/console/'))
    .get('/healthz', (_, response) => void response.json({ status: 'ok' }))
    .get('/readyz', async (_, response) => {
      const reason = await workers.whyNotReady();
      if (reason) throw new Problem(503, 'not_ready', reason);
      response.json({ status: 'ready' });
    })
    .get('/openapi.json', published(openApiDocument))
    .get('/schemas/evidence.json', published(recordSchema))
    .get('/schemas/language.json', published(languageSchema))
    .get('/schemas/registry.json', published(registrySchema))
    .use(consoleRoutes({ hasSimulator: simulator !== undefined }))
    .use(apiRoutes(engine, secrets.adminToken, simulator ? [simulatorRoute(simulator)] : []))
    .use(() => {
      throw notFound('route');
    })
    .use(answerProblems(engine.log));

  return (request, response) => {
    response.setHeader('x-request-id', randomUUID());
    response.setHeader('x-content-type-options', 'nosniff');
    // Nearly every request is this one, and routing it through Express took as long as reading it.
    if (request.method === 'POST' && request.url === WEBHOOK_PATH)
      receive(request, response).catch((error: unknown) =>
        answerProblem(engine.log, error, response),
      );
    else app(request, response);
  };
}

export type Middleware = (
  request: IncomingMessage,
  response: ServerResponse,
  next: () => void,
) => void;

/** A host may have a `/v1` or a `/webhooks` of its own, so only these paths are taken from it. */
function ownPaths(engine: Engine): RegExp {
  const resources = new Set(ROUTES.map(({ contract }) => /\/v1\/[^/]+/.exec(contract.route)?.[0]));
  const open =
    '/webhooks/whatsapp|/console|/healthz|/readyz|/metrics|/openapi.json|/schemas/(evidence|registry).json';
  return new RegExp(`^(${[open, ...callbackPaths(engine), ...resources].join('|')})([/?]|$)`);
}

/** The same routes inside another app, whose Express settings do not apply to them. */
export function createMiddleware(workers: Workers, secrets: Secrets): Middleware {
  const [app, paths] = [createApp(workers, secrets), ownPaths(workers.engine)];
  return (request, response, next) => {
    if (paths.test(request.url ?? '')) app(request, response);
    else next();
  };
}
