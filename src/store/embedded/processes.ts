import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { codeOf } from './error.ts';

/** Empty when there is no such process. Throws when it cannot tell. */
export function commandLineOf(pid: number): string {
  if (existsSync('/proc/self/cmdline')) {
    try {
      return readFileSync(`/proc/${pid}/cmdline`, 'utf8');
    } catch (error) {
      if (codeOf(error) === 'ENOENT' || codeOf(error) === 'ESRCH') return '';
      throw error;
    }
  }
  const query = `(Get-CimInstance Win32_Process -Filter 'ProcessId=${pid}').CommandLine`;
  const { error, stdout } =
    process.platform === 'win32'
      ? spawnSync('powershell', ['-NoProfile', '-Command', query], { windowsHide: true })
      : spawnSync('/bin/ps', ['-ww', '-o', 'args=', '-p', String(pid)]);
  if (error) throw error;
  return stdout.toString();
}

/** Asks for a fast shutdown: roll back, checkpoint, exit. Synchronous, so that it works on exit. */
export function askToStop(pid: number, bin: string): void {
  if (process.platform === 'win32') {
    // There Node can only terminate a process; `pg_ctl` speaks PostgreSQL's emulated signals.
    spawnSync(join(bin, 'pg_ctl'), ['kill', 'INT', String(pid)], { windowsHide: true });
    return;
  }
  try {
    process.kill(pid, 'SIGINT');
  } catch (error) {
    if (codeOf(error) !== 'ESRCH') throw error;
  }
}
