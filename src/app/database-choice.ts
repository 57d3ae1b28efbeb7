// Says which database the settings lead to. An empty one in place of the real one knows no key, so
// every resend would run again.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Logger } from 'pino';
import { clusterOf } from '../store/embedded/location.ts';
import { ExplainedError } from '../store/explained-error.ts';
import { databaseMention } from './env-file/database-mention.ts';
import { printRemarks, readEnvFile } from './environment.ts';
import type { Settings } from './settings/schema.ts';

/** Never a user, a password or a parameter, nor what may be one in an address that is written wrongly. */
export function describeAddress(address: string): string {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  const isClear =
    url?.host && /^\/[\w.-]+$/.test(url.pathname) && !(url.search + url.hash).includes('@');
  return isClear && !url.searchParams.has('host')
    ? `the PostgreSQL database ${url.pathname.slice(1)} at ${url.host}`
    : 'the PostgreSQL database that DATABASE_URL names';
}

/** Why no embedded database may be made, if `.env` has an address that was not read. */
export function whyNoNewDatabase(): string | undefined {
  const mention = databaseMention(readEnvFile());
  return mention?.isLostAddress
    ? `${mention.text}, so Onceward would start on a new, empty embedded database. Correct that line to use your database, or delete it to use an embedded one.`
    : undefined;
}

export async function hasEmbeddedServer(dataDir: string): Promise<boolean> {
  return existsSync(await clusterOf(dataDir));
}

/** Returns what to call if the database turns out never to have been used. */
export async function announceDatabase(
  { DATABASE_URL, ONCEWARD_DATA_DIR }: Settings,
  log: Logger,
): Promise<(() => void) | undefined> {
  const folder = resolve(ONCEWARD_DATA_DIR);
  if (DATABASE_URL) {
    log.info(`Using ${describeAddress(DATABASE_URL)}`);
    if (!(await hasEmbeddedServer(folder))) return undefined;
    // Earlier releases lost some lines of `.env`, and then served the embedded database in silence.
    return () =>
      printRemarks([
        `The database that DATABASE_URL names is new, and ${folder} holds an embedded one. If Onceward has served people from that one, stop it and unset DATABASE_URL, or their resends will run again`,
      ]);
  }
  const refusal = whyNoNewDatabase();
  // A server that is there may hold only the database of `dev`, which shows once it has started.
  if (refusal && !(await hasEmbeddedServer(folder))) throw new ExplainedError(refusal);
  log.info(`Using the embedded database in ${folder}, since DATABASE_URL is not set`);
  return () => {
    if (refusal) throw new ExplainedError(refusal);
    const mention = databaseMention(readEnvFile());
    const making = `a new, empty embedded database is made in ${folder}`;
    if (mention) printRemarks([`${mention.text}, so ${making}`]);
    else log.warn(`DATABASE_URL is not set, so ${making}`);
  };
}
