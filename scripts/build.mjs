// Generates the Prisma client and compiles `src`, the console included, into `dist`.
import { spawnSync } from 'node:child_process';
import { chmodSync, rmSync, writeFileSync } from 'node:fs';

function run(script, args, env = {}) {
  const { status } = spawnSync(process.execPath, [script, ...args], {
    stdio: 'inherit',
    env: { ...process.env, ...env },
  });
  if (status !== 0) process.exit(status ?? 1);
}

// `generate` does not use the schema engine, but downloads it unless this names an existing file.
run('node_modules/prisma/build/index.js', ['generate', '--no-hints'], {
  PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
  CHECKPOINT_DISABLE: '1',
});
rmSync('dist', { recursive: true, force: true });
run('node_modules/typescript/bin/tsc', []);
run('node_modules/vite/bin/vite.js', ['build', '--logLevel', 'warn']);
chmodSync('dist/cli/main.js', 0o755);
// Written last: a build that failed halfway does not count as done.
writeFileSync('dist/.built', '');
