import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import express, { type Express } from 'express';
import { createOnceward, type Onceward } from '../../src/index.ts';
import handlers from '../fixtures/handlers.js';
import { afterTest, type World } from './world.ts';

/** Someone else's Express app on the world's database, with Onceward mounted as `arrange` has it. */
export async function startHost(
  world: World,
  arrange: (app: Express, onceward: Onceward) => Express,
) {
  const onceward = await createOnceward({
    handlers,
    settings: { ...world.env, ONCEWARD_LOG_LEVEL: 'silent' },
  });
  const server = arrange(express(), onceward).listen(0, '127.0.0.1');
  afterTest(() => (server.close().closeAllConnections(), onceward.stop()));
  await once(server, 'listening');
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}
