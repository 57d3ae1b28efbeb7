import { randomUUID } from 'node:crypto';
import express, { type Express, type RequestHandler } from 'express';
import type { Delivery } from '../delivery/delivery.ts';
import { recordSchema } from '../evidence/schema.ts';
import { registrySchema } from '../registry/schema.ts';
import { apiRoutes } from './api.ts';
import { consoleRoutes } from './console.ts';
import { openApiDocument } from './openapi.ts';
import { answerProblems, notFound } from './problem.ts';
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

export function createApp(
  { engine, intake }: Delivery,
  secrets: Secrets,
  simulator?: Simulator,
): Express {
  const { db, log } = engine;
  return express()
    .disable('x-powered-by')
    .disable('etag')
    .use((_, response, next) => {
      response.set({ 'x-request-id': randomUUID(), 'x-content-type-options': 'nosniff' });
      next();
    })
    .use('/webhooks/whatsapp', webhookRoutes(intake, secrets, log))
    .get('/healthz', (_, response) => void response.json({ status: 'ok' }))
    .get('/readyz', async (_, response) => {
      await db.query('SELECT');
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
    .use(answerProblems(log));
}
