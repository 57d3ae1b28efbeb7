// Compiles `src`, the console included, into `dist`.
import { spawnSync } from 'node:child_process';
import { chmodSync, rmSync, writeFileSync } from 'node:fs';

function run(script, args) {
  const { status } = spawnSync(process.execPath, [script, ...args], { stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

rmSync('dist', { recursive: true, force: true });
run('node_modules/typescript/bin/tsc', []);
run('node_modules/vite/bin/vite.js', ['build', '--logLevel', 'warn']);
chmodSync('dist/cli/main.js', 0o755);
// Written last: a build that failed halfway does not count as done.
writeFileSync('dist/.built', '');
