// Builds the released commit from this repository's history, with its own dependencies, once.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { COMMIT, FOLDER } from './location.js';

if (!existsSync(join(FOLDER, 'dist/.built'))) {
  rmSync(FOLDER, { recursive: true, force: true });
  mkdirSync(FOLDER, { recursive: true });
  const cwd = fileURLToPath(new URL('../..', import.meta.url));
  const input = execFileSync('git', ['archive', COMMIT], { cwd, maxBuffer: 2 ** 28 });
  execFileSync('tar', ['-x'], { cwd: FOLDER, input });
  const there = { cwd: FOLDER, stdio: 'inherit' };
  execFileSync(
    'npm',
    ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund'],
    there,
  );
  execFileSync('npm', ['run', 'build'], there);
}
