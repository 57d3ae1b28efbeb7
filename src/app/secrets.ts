import { randomBytes } from 'node:crypto';
import { existsSync, linkSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Keyring } from '../keys/keyring.ts';
import type { Settings } from './settings/schema.ts';

type Name = 'secret' | 'previous-secret' | 'admin-token';

export function readGenerated(dataDir: string, name: Name): string | undefined {
  const file = join(dataDir, name);
  return existsSync(file) ? readFileSync(file, 'utf8').trim() : undefined;
}

/** A secret that is made on first use and kept in the data folder, readable only by its owner. */
export function readOrGenerate(dataDir: string, name: Name): string {
  const kept = readGenerated(dataDir, name);
  if (kept) return kept;

  mkdirSync(dataDir, { recursive: true, mode: 0o700 });
  const draft = join(dataDir, `${name}.${process.pid}`);
  writeFileSync(draft, `${randomBytes(32).toString('hex')}\n`, { mode: 0o600, flush: true });
  try {
    // Appears whole or not at all, and never replaces one that another process has just made.
    linkSync(draft, join(dataDir, name));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
  } finally {
    rmSync(draft);
  }
  return readFileSync(join(dataDir, name), 'utf8').trim();
}

export function keyringOf(
  settings: Pick<Settings, 'ONCEWARD_DATA_DIR' | 'ONCEWARD_SECRET' | 'ONCEWARD_PREVIOUS_SECRET'>,
): Keyring {
  const dataDir = settings.ONCEWARD_DATA_DIR;
  return new Keyring(
    settings.ONCEWARD_SECRET ?? readOrGenerate(dataDir, 'secret'),
    settings.ONCEWARD_PREVIOUS_SECRET ?? readGenerated(dataDir, 'previous-secret'),
  );
}
