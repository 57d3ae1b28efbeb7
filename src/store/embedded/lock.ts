import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, constants, fstatSync, openSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { codeOf, EmbeddedError } from './error.ts';

export type Release = () => void;

/** macOS takes the lock as it opens the file. Node has no name for the flag, `O_EXLOCK`. */
const LOCK_ON_OPEN = 0x20 | constants.O_NONBLOCK;

/**
 * Makes this app the folder's only user. The kernel holds the lock and drops it when the app dies,
 * however that happens, so a lock is never stale and its file never needs deleting.
 */
export async function lockFolder(folder: string): Promise<Release> {
  const file = join(folder, 'postgres.lock');
  const flags = constants.O_RDWR | constants.O_CREAT;
  let fd: number | undefined;
  try {
    const isMac = process.platform === 'darwin';
    const held = (fd = openSync(file, isMac ? flags | LOCK_ON_OPEN : flags, 0o600));
    const releaseName = isMac || flock(held, folder) ? undefined : await holdName(held);
    return () => {
      releaseName?.();
      closeSync(held);
    };
  } catch (error) {
    if (fd !== undefined) closeSync(fd);
    throw codeOf(error) === 'EAGAIN' || codeOf(error) === 'EADDRINUSE' ? inUse(folder) : error;
  }
}

/**
 * The lock belongs to the open file, so it outlives the helper, and other containers see it too.
 * `false` where there is no helper. The PATH is fixed so that two apps always lock the same way.
 */
function flock(fd: number, folder: string): boolean {
  if (process.platform !== 'linux') return false;
  const { error, status } = spawnSync('flock', ['-n', '3'], {
    env: { PATH: '/usr/bin:/bin' },
    stdio: ['ignore', 'ignore', 'ignore', fd],
  });
  if (codeOf(error) === 'ENOENT') return false;
  if (error) throw error;
  if (status === 1) throw inUse(folder);
  return status === 0;
}

/** A named pipe on Windows, an abstract socket on Linux: one process at most can have the name. */
async function holdName(fd: number): Promise<Release> {
  const { dev, ino } = fstatSync(fd, { bigint: true });
  const prefix = process.platform === 'win32' ? '\\\\.\\pipe\\' : '\0';
  const server = createServer((socket) => socket.destroy()).unref();
  server.listen({ path: `${prefix}onceward-${String(dev)}-${String(ino)}`, exclusive: true });
  await once(server, 'listening');
  return () => server.close();
}

function inUse(folder: string): EmbeddedError {
  return new EmbeddedError(
    `Another Onceward is already using ${folder}. Stop it, or give this one its own data folder.`,
  );
}
