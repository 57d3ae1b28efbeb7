// Runs the service inside the test's own app, as `createOnceward` does in production.
import { createServer } from 'node:http';
import type { Defer } from '../app/cleanup.ts';
import { assemble, listen, type Service, type ServiceOptions } from '../app/service.ts';
import type { Settings } from '../app/settings/schema.ts';
import { createMiddleware } from '../http/app.ts';
import type { Host } from './types.ts';

export async function startHosted(
  { app, mountPath = '' }: Host,
  settings: Settings & { readonly DATABASE_URL: string },
  options: ServiceOptions,
  defer: Defer,
): Promise<Pick<Service, 'url' | 'adminToken' | 'workers'>> {
  const { workers, secrets } = await assemble(settings, options, defer);
  const onceward = { middleware: createMiddleware(workers, secrets) };
  const server = createServer(await app(onceward, settings.DATABASE_URL));
  const url = (await listen(server, settings, defer)) + mountPath.replace(/\/$/, '');
  workers.start();
  const health = await fetch(`${url}/healthz`);
  await health.arrayBuffer();
  if (!health.ok)
    throw new Error(`The host answers ${health.status} at ${mountPath}/healthz; check mountPath`);
  return { url, adminToken: secrets.adminToken, workers };
}
