import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { startEmbedded, type EmbeddedServer } from './server.ts';

/** An empty server for tests and benchmarks. Stopping it removes all that it stored. */
export async function startTemporary(): Promise<EmbeddedServer> {
  const folder = await mkdtemp(join(tmpdir(), 'onceward-'));
  const remove = (path: string): Promise<void> => rm(path, { recursive: true, force: true });
  const server = await startEmbedded(folder).catch(async (error: unknown) => {
    await remove(folder);
    throw error;
  });
  return {
    ...server,
    async stop() {
      await server.stop();
      await remove(dirname(server.folder));
      await remove(folder);
    },
  };
}
