import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const PRISMA = fileURLToPath(new URL('../../node_modules/prisma/build/index.js', import.meta.url));

/** `generate` does not use the schema engine, but downloads it unless the setting names an existing file. */
export function generatePrismaClient(folder: string) {
  execFileSync(process.execPath, [PRISMA, 'generate', '--schema', 'schema.prisma'], {
    cwd: folder,
    stdio: 'pipe',
    env: { ...process.env, PRISMA_SCHEMA_ENGINE_BINARY: process.execPath, CHECKPOINT_DISABLE: '1' },
  });
}
