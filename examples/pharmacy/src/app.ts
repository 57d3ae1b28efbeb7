import express, { type Express } from 'express';
import type { Onceward } from 'onceward';
import { searchProducts } from './catalogue.ts';
import type { PrismaClient } from './generated/client.ts';

export function createApp(onceward: Pick<Onceward, 'middleware'>, prisma: PrismaClient): Express {
  const app = express();
  // Ahead of any body parser, since a webhook's signature covers its raw bytes.
  app.use('/onceward', onceward.middleware);
  app.use(express.json());

  app.get('/products', async (request, response) => {
    const { q } = request.query;
    response.json(await searchProducts(prisma, typeof q === 'string' ? q : ''));
  });
  return app;
}
