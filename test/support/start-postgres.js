import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startEmbedded } from '../../dist/store/embedded/server.js';

/** One server for the whole run, unless DATABASE_URL names one. Each world makes its own database. */
export default async function startPostgres() {
  if (process.env.DATABASE_URL) {
    process.env.TEST_DATABASE_URL = process.env.DATABASE_URL;
    return;
  }
  const folder = mkdtempSync(join(tmpdir(), 'onceward-test-'));
  const server = await startEmbedded(folder);
  process.env.TEST_DATABASE_URL = server.url;
  globalThis.stopPostgres = async () => {
    await server.stop();
    const made = server.folder.startsWith(folder) ? [folder] : [folder, join(server.folder, '..')];
    for (const path of made) rmSync(path, { recursive: true, force: true });
  };
}
