import { createLog } from '../dist/app/log.js';
import { Sealer } from '../dist/evidence/log/sealer.js';
import { Keyring } from '../dist/keys/keyring.js';
import { Database } from '../dist/store/database.js';
import { SECRET } from './settings.ts';

export interface OpenSealer {
  readonly db: Database;
  readonly sealer: Sealer;
}

/** The product's sealer, in this process, so that a single seal can be timed. */
export function openSealer(databaseUrl: string): OpenSealer {
  const db = new Database(databaseUrl, createLog('error'));
  return { db, sealer: new Sealer(db, new Keyring(SECRET)) };
}
