// Installs and builds, each only if needed, so that `npm start`, `npm test` and `npm pack` work on a fresh clone.
import { spawnSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const filesIn = (folder) => readdirSync(folder, { recursive: true }).map((f) => join(folder, f));

// `npm pack --dry-run` must not make a dry run of the install.
const env = { ...process.env, npm_config_dry_run: 'false' };

function refresh(made, sources, message, command) {
  if (changedAt(made) > 0 && sources.every((source) => changedAt(source) <= changedAt(made)))
    return;
  console.error(message);
  const { status } = spawnSync(command, { stdio: ['ignore', 2, 2], shell: true, env });
  if (status !== 0) process.exit(status ?? 1);
}

const INSTALLED = 'node_modules/.package-lock.json';

refresh(
  INSTALLED,
  // As `prepare`, this may run inside an install, which has just touched the lock file.
  process.argv.includes('--prepare') ? [] : ['package-lock.json'],
  'Installing dependencies…',
  'npm ci --include=dev --ignore-scripts --loglevel=error --no-audit --no-fund',
);
refresh(
  'dist/.built',
  [INSTALLED, 'tsconfig.json', 'vite.config.js', ...filesIn('src')],
  'Building…',
  'npm run --silent build',
);
