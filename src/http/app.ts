import { randomUUID } from 'node:crypto';
import express, { type Express } from 'express';
import type { Delivery } from '../delivery/delivery.ts';
import { recordSchema } from '../evidence/schema.ts';
import { apiRoutes } from './api.ts';
import { answerProblems, notFound } from './problem.ts';
import { webhookRoutes, type WebhookSecrets } from './webhook.ts';

export interface Secrets extends WebhookSecrets {
  readonly adminToken: string;
}

export function createApp({ engine, intake }: Delivery, secrets: Secrets): Express {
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
    .get('/schemas/evidence.json', (_, response) => void response.json(recordSchema()))
    .use(apiRoutes(engine, secrets.adminToken))
    .use(() => {
      throw notFound('route');
    })
    .use(answerProblems(log));
}
