import { existsSync } from 'node:fs';
import { chmod, lstat, mkdtemp, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { canReach, NOBODY, type Account } from './account.ts';
import { EmbeddedError } from './error.ts';
import { readIfThere, writePrivately } from './files.ts';

/** Where the cluster lives and who runs it. */
export interface ClusterLocation {
  readonly account: Account;
  /** The data folder, or a folder under /var/lib when the account cannot reach the data folder. */
  readonly home: string;
  readonly cluster: string;
}

// Only root can create a folder here, and unlike /tmp it is never cleared.
const FALLBACK_PREFIX = '/var/lib/onceward-';
const NOTE = 'postgres.location';

/** Where the cluster is, or would be tried first. It changes nothing. */
export async function clusterOf(dataDir: string): Promise<string> {
  return clusterIn((await readIfThere(join(dataDir, NOTE)))?.trim() ?? dataDir);
}

/** An existing cluster stays where it is. Only the first start chooses a location. */
export async function chooseLocation(dataDir: string): Promise<ClusterLocation> {
  const note = join(dataDir, NOTE);
  const noted = await readIfThere(note);
  if (noted !== undefined) return recordedLocation(dataDir, note, noted.trim());

  for (const account of await accountsFor(clusterIn(dataDir))) {
    if (await canReach(account, dataDir)) return locationAt(dataDir, account);
  }
  if (existsSync(clusterIn(dataDir))) {
    throw new EmbeddedError(
      `PostgreSQL will not run as root, and no other account here can open ${clusterIn(dataDir)}. ` +
        `Allow "unshare -U" as root, or give ${dataDir} to a normal user and run as that user.`,
    );
  }
  if (!(await canReach('nobody', '/'))) {
    throw new EmbeddedError(
      'PostgreSQL will not run as root, and neither "unshare -U" nor the user "nobody" works ' +
        'here. Run as a normal user, or use an external PostgreSQL.',
    );
  }
  const home = await mkdtemp(FALLBACK_PREFIX);
  await chmod(home, 0o711);
  await writePrivately(note, `${home}\n`);
  return locationAt(home, 'nobody');
}

async function accountsFor(cluster: string): Promise<readonly Account[]> {
  const me = process.geteuid?.();
  if (me === undefined) return ['self'];
  if (!existsSync(cluster)) return me === 0 ? ['masked_root', 'nobody'] : ['self'];
  const { uid } = await stat(cluster);
  if (uid === me) return [me === 0 ? 'masked_root' : 'self'];
  if (uid === NOBODY && me === 0) return ['nobody'];
  throw new EmbeddedError(
    `${cluster} belongs to another user (uid ${uid}). ` +
      'Run as the user who first started it, or use another data folder.',
  );
}

async function recordedLocation(
  dataDir: string,
  note: string,
  home: string,
): Promise<ClusterLocation> {
  const refuse = (problem: string): never => {
    throw new EmbeddedError(`${note} says that the database is in ${home}, ${problem}`);
  };
  if (existsSync(clusterIn(dataDir))) {
    refuse(`but there is also ${clusterIn(dataDir)}. Remove that folder or ${note}.`);
  }
  if (process.geteuid?.() !== 0) refuse('where root put it. Run as root.');
  if (!existsSync(home))
    refuse(
      'which is gone. Restore it, or delete postgres.location to start with an empty database.',
    );
  const found = await lstat(home);
  if (!found.isDirectory() || found.uid !== 0 || (found.mode & 0o022) !== 0) {
    refuse('which others could have changed. Check it, then make it a folder only root can write.');
  }
  return locationAt(home, 'nobody');
}

function locationAt(home: string, account: Account): ClusterLocation {
  return { account, home, cluster: clusterIn(home) };
}

function clusterIn(home: string): string {
  return join(home, 'postgres');
}
