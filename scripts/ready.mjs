// Installs and builds, each only if needed, so that `npm start` and `npm test` work on a fresh clone.
import { spawnSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const filesIn = (folder) => readdirSync(folder, { recursive: true }).map((f) => join(folder, f));

function refresh(made, sources, message, command) {
  if (sources.every((source) => changedAt(source) <= changedAt(made))) return;
  console.log(message);
  const { status } = spawnSync(command, { stdio: 'inherit', shell: true });
  if (status !== 0) process.exit(status ?? 1);
}

const INSTALLED = 'node_modules/.package-lock.json';

refresh(
  INSTALLED,
  ['package-lock.json'],
  'Installing dependencies…',
  'npm ci --include=dev --ignore-scripts --loglevel=error --no-audit --no-fund',
);
refresh(
  'dist/.built',
  [INSTALLED, 'tsconfig.json', 'vite.config.js', 'prisma/schema.prisma', ...filesIn('src')],
  'Building…',
  'npm run --silent build',
);
