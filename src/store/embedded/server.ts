import { mkdir } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { chooseBuild, type Build } from './builds.ts';
import { ensureCluster, USER } from './cluster.ts';
import { EmbeddedError } from './error.ts';
import { lockFolder, type Release } from './lock.ts';
import { makeUsable } from './npm-build.ts';
import { HOST, startPostmaster } from './postmaster.ts';
import { chooseLocation } from './location.ts';

export { EmbeddedError };

export interface EmbeddedServer {
  /** Holds the password. The port changes with each start. */
  readonly url: string;
  /** Where the cluster really lives: `<dataDir>/postgres`, unless root had to put it elsewhere. */
  readonly folder: string;
  readonly build: Build;
  /** Shuts down cleanly and waits for it. Open connections are cut, so close them first. */
  stop(): Promise<void>;
}

/** Runs a private PostgreSQL on loopback. Every failure is an `EmbeddedError`. */
export async function startEmbedded(
  dataDir: string,
  binSetting: string | undefined = process.env.ONCEWARD_POSTGRES_BIN,
): Promise<EmbeddedServer> {
  const root = resolve(dataDir);
  const locks: Release[] = [];
  const unlock = (): void => locks.forEach((release) => release());
  try {
    await mkdir(root, { recursive: true, mode: 0o700 });
    locks.push(await lockFolder(root));
    const location = await chooseLocation(root);
    // A copy of the data folder points to the same relocated database, so lock that too.
    if (location.home !== root) locks.push(await lockFolder(location.home));

    const build = await chooseBuild(location, binSetting);
    const bin = build.source === 'npm' ? await makeUsable(build.bin, location) : build.bin;
    const password = await ensureCluster(location, { ...build, bin }, root);
    const postmaster = await startPostmaster(location, bin, join(root, 'postgres.log'));
    let stopped: Promise<void> | undefined;
    return {
      url: `postgresql://${USER}:${password}@${HOST}:${postmaster.port}/postgres`,
      folder: location.cluster,
      build,
      stop: () => (stopped ??= postmaster.stop().finally(unlock)),
    };
  } catch (cause) {
    unlock();
    if (cause instanceof EmbeddedError) throw cause;
    throw new EmbeddedError(
      `Cannot run PostgreSQL in ${root} (${String(cause)}). ` +
        'Fix that, use another data folder, or use an external PostgreSQL.',
      { cause },
    );
  }
}
