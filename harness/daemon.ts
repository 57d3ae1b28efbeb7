// Runs PostgreSQL's and PgBouncer's own programs, which refuse to run as root.
import { once } from 'node:events';
import { closeSync, existsSync, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { chownTo, spawnAs } from '../dist/store/embedded/account.js';
import { listenOnLoopback } from './listen.ts';

export const ACCOUNT = process.getuid?.() === 0 ? 'nobody' : 'self';

export interface Daemon {
  stop(signal: NodeJS.Signals): Promise<void>;
}

export function findProgram(name: string): string | undefined {
  return [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin']
    .map((folder) => join(folder, name))
    .find((path) => existsSync(path));
}

/** A temporary folder that the programs may write. */
export async function newFolder(): Promise<string> {
  const folder = mkdtempSync(join(tmpdir(), 'onceward-harness-'));
  await chownTo(ACCOUNT, folder);
  return folder;
}

export function removeFolder(folder: string): void {
  rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
}

export async function freePort(): Promise<number> {
  const probe = createServer();
  const port = await listenOnLoopback(probe);
  await once(probe.close(), 'close');
  return port;
}

export async function runProgram(program: string, args: readonly string[]): Promise<void> {
  const child = spawnAs(ACCOUNT, program, args, { stdio: ['ignore', 'ignore', 'pipe'] });
  const [said] = await Promise.all([child.stderr && text(child.stderr), once(child, 'close')]);
  if (child.exitCode !== 0) throw new Error(`${program} failed: ${String(said)}`);
}

/** Resolves once its log matches `ready`. It does not outlive this process. */
export async function startDaemon(
  program: string,
  args: readonly string[],
  logFile: string,
  ready: RegExp,
): Promise<Daemon> {
  const log = openSync(logFile, 'w');
  const child = spawnAs(ACCOUNT, program, args, { stdio: ['ignore', log, log] });
  closeSync(log);
  const quit = (): void => void child.kill('SIGQUIT');
  process.once('exit', quit);
  const exited = once(child, 'exit').finally(() => process.off('exit', quit));
  while (!ready.test(readFileSync(logFile, 'utf8'))) {
    if (await Promise.race([exited, sleep(20, false)]))
      throw new Error(`${program} did not start:\n${readFileSync(logFile, 'utf8')}`);
  }
  return {
    async stop(signal) {
      child.kill(signal);
      await exited;
    },
  };
}
