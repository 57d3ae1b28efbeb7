// Replaces the secret that was generated in the data folder. Call these under the folder's lock.
import { randomBytes } from 'node:crypto';
import {
  closeSync,
  fsyncSync,
  linkSync,
  openSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { readGenerated } from '../secrets.ts';

function syncFolder(folder: string): void {
  const descriptor = openSync(folder, 'r');
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/**
 * Makes a new secret and keeps the old one beside it, unless an interrupted run has done so. Both are
 * on disk before the database hears of the new one.
 */
export function replaceGenerated(dataDir: string): void {
  const file = join(dataDir, 'secret');
  if (!readGenerated(dataDir, 'previous-secret')) linkSync(file, join(dataDir, 'previous-secret'));
  syncFolder(dataDir);
  if (readGenerated(dataDir, 'secret') !== readGenerated(dataDir, 'previous-secret')) return;
  const secret = `${randomBytes(32).toString('hex')}\n`;
  writeFileSync(`${file}.new`, secret, { mode: 0o600, flush: true });
  renameSync(`${file}.new`, file);
  syncFolder(dataDir);
}

export function forgetPreviousGenerated(dataDir: string): void {
  rmSync(join(dataDir, 'previous-secret'), { force: true });
}
