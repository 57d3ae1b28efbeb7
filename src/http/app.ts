import { randomUUID } from 'node:crypto';
import express, { Router, type Express } from 'express';
import type { Intake } from '../delivery/intake.ts';
import { actorRoutes } from './actors.ts';
import { authorized, type Api } from './auth.ts';
import { commandRoutes } from './commands.ts';
import { effectRoutes } from './effects.ts';
import { evidenceRoutes } from './evidence.ts';
import { rawBody } from './input.ts';
import { answerProblems, Problem } from './problem.ts';
import { webhookRoutes, type WebhookSecrets } from './webhook.ts';

function apiRoutes(api: Api): Router {
  return (
    Router()
      // Before the body is read, and for unknown routes too. Each route then asks for its own scope.
      .use((request, response, next) => {
        authorized(api, request);
        response.set('cache-control', 'no-store');
        next();
      }, rawBody(1))
      .use('/actors', actorRoutes(api))
      .use('/commands', commandRoutes(api))
      .use('/effects', effectRoutes(api))
      .use('/evidence', evidenceRoutes(api))
  );
}

export function createApp(api: Api, intake: Intake, secrets: WebhookSecrets): Express {
  const { db, log } = api.engine;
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
    .use('/v1', apiRoutes(api))
    .use(() => {
      throw new Problem(404, 'not_found', 'There is no such route.');
    })
    .use(answerProblems(log));
}
