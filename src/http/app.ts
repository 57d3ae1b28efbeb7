import { randomUUID } from 'node:crypto';
import express, { type Express, type RequestHandler } from 'express';
import type { Delivery } from '../delivery/delivery.ts';
import { recordSchema } from '../evidence/schema.ts';
import { registrySchema } from '../registry/schema.ts';
import { apiRoutes } from './api.ts';
import { consoleRoutes } from './console.ts';
import { openApiDocument } from './openapi.ts';
import { answerProblems, notFound, Problem } from './problem.ts';
import { simulatorRoute, type Simulator } from './v1/simulator.ts';
import { webhookRoutes, type WebhookSecrets } from './webhook.ts';

export interface Secrets extends WebhookSecrets {
  readonly adminToken: string;
}

/** A document that is made once, when it is first asked for. */
function published(make: () => object): RequestHandler {
  let text: string | undefined;
  return (_, response) => void response.type('json').send((text ??= JSON.stringify(make())));
}

export function createApp(delivery: Delivery, secrets: Secrets, simulator?: Simulator): Express {
  const { engine, intake } = delivery;
  return express()
    .disable('x-powered-by')
    .disable('etag')
    .use((_, response, next) => {
      response.set({ 'x-request-id': randomUUID(), 'x-content-type-options': 'nosniff' });
      next();
    })
    .use('/webhooks/whatsapp', webhookRoutes(intake, secrets, engine))
    .get('/healthz', (_, response) => void response.json({ status: 'ok' }))
    .get('/readyz', async (_, response) => {
      const trouble = await delivery.trouble();
      if (trouble) throw new Problem(503, 'not_ready', trouble);
      response.json({ status: 'ready' });
    })
    .get('/openapi.json', published(openApiDocument))
    .get('/schemas/evidence.json', published(recordSchema))
    .get('/schemas/registry.json', published(registrySchema))
    .use(consoleRoutes({ hasSimulator: simulator !== undefined }))
    .use(apiRoutes(engine, secrets.adminToken, simulator ? [simulatorRoute(simulator)] : []))
    .use(() => {
      throw notFound('route');
    })
    .use(answerProblems(engine.log));
}
