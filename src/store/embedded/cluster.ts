import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { chmod, mkdir, mkdtemp, readdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { chownTo, spawnAs } from './account.ts';
import { majorOf, type Build } from './builds.ts';
import { EmbeddedError, tail } from './error.ts';
import { renameDurably, readIfThere, writePrivately } from './files.ts';
import type { ClusterLocation } from './location.ts';

export const USER = 'onceward';

const DRAFT_PREFIX = 'postgres.draft-';

/** Makes the cluster if there is none, and returns its password. */
export async function ensureCluster(
  location: ClusterLocation,
  build: Build,
  dataDir: string,
): Promise<string> {
  const passwordFile = join(dataDir, 'postgres.password');
  await removeDrafts(location.home);
  if (!existsSync(location.cluster) || (await readdir(location.cluster)).length === 0) {
    const password = randomBytes(24).toString('hex');
    await writePrivately(passwordFile, `${password}\n`);
    await createCluster(location, build, password);
    return password;
  }
  if (!existsSync(join(location.cluster, 'PG_VERSION'))) {
    throw new EmbeddedError(
      `${location.cluster} is not a PostgreSQL cluster. Move it away, or use another data folder.`,
    );
  }
  const password = (await readIfThere(passwordFile))?.trim();
  if (password) return password;
  throw new EmbeddedError(
    `The password of ${location.cluster} is missing. Restore ${passwordFile} from a backup.`,
  );
}

/** PostgreSQL has Unicode's rules of case from version 17, and before that needs the system's. */
function unicodeCase(build: Build): string[] {
  if (majorOf(build) >= 17) return ['--locale-provider=builtin', '--builtin-locale=C.UTF-8'];
  const { stdout } = spawnSync('locale', ['-a'], { encoding: 'utf8' });
  const locale = /^(C|en_US)\.UTF-?8$/im.exec(stdout || '')?.[0];
  return locale ? [`--lc-ctype=${locale}`] : [];
}

/**
 * The cluster gets its name only when it is whole. Each draft has a name of its own, because the
 * `initdb` of a killed app may still be writing to an earlier one.
 */
async function createCluster(
  location: ClusterLocation,
  build: Build,
  password: string,
): Promise<void> {
  const draft = await mkdtemp(join(location.home, DRAFT_PREFIX));
  const [cluster, passwordFile] = [join(draft, 'cluster'), join(draft, 'password')];
  try {
    await chmod(draft, 0o711);
    await mkdir(cluster, { mode: 0o700 });
    await writeFile(passwordFile, password, { mode: 0o600 });
    await chownTo(location.account, cluster);
    await chownTo(location.account, passwordFile);
    await initdb(location, build.bin, [
      `--pgdata=${cluster}`,
      `--username=${USER}`,
      `--pwfile=${passwordFile}`,
      '--auth=scram-sha-256',
      '--encoding=UTF8',
      // Sorted by code point, so that no update of the system's locales can reorder an index.
      '--locale=C',
      ...unicodeCase(build),
    ]);
    await renameDurably(cluster, location.cluster);
  } finally {
    await removeDrafts(location.home);
  }
}

async function initdb(
  location: ClusterLocation,
  bin: string,
  args: readonly string[],
): Promise<void> {
  const child = spawnAs(location.account, join(bin, 'initdb'), args, {
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  let log = '';
  child.stderr?.setEncoding('utf8').on('data', (text: string) => (log += text));
  await once(child, 'close');
  if (child.exitCode === 0) return;
  throw new EmbeddedError(
    `PostgreSQL could not create ${location.cluster}. Fix what it reports and start again:\n` +
      (tail(log) || `initdb ended with ${String(child.signalCode ?? child.exitCode)}`),
  );
}

/** Removing a draft may fail while `initdb` still writes to it; a later start removes it. */
async function removeDrafts(home: string): Promise<void> {
  const drafts = (await readdir(home)).filter((name) => name.startsWith(DRAFT_PREFIX));
  await Promise.allSettled(drafts.map((name) => rm(join(home, name), { recursive: true })));
}
