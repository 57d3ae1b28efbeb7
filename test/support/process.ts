import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { until } from './until.ts';

const CLI = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

export type Env = Record<string, string | undefined>;

/** A process of its own that has these settings and no others. */
export function spawnNode(args: string[], env: Env, cwd: string, input = '') {
  const { PATH, HOME } = process.env;
  const child = spawn(process.execPath, args, { cwd, env: { PATH, HOME, ...env } });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (data) => (output += data));
  child.stdin.on('error', () => {}).end(input);
  const exited = once(child, 'close').then(([code]) => ({ code, output }));
  return {
    exited,
    output: () => output,
    signal: (name: NodeJS.Signals) => child.kill(name),
    async kill(name: NodeJS.Signals = 'SIGKILL') {
      child.kill(name);
      return exited;
    },
    /** The first group of `pattern`, once the process has printed it. */
    async prints(pattern: RegExp) {
      const match = await until(`${pattern} from onceward`, () => {
        const found = pattern.exec(output);
        if (!found && child.exitCode !== null) throw new Error(`onceward exited:\n${output}`);
        return found;
      });
      return match[1];
    },
  };
}

/** The built `onceward`. */
export const spawnCli = (args: string[], env: Env, cwd: string, input = '') =>
  spawnNode([CLI, ...args], env, cwd, input);

export const runCli = (...args: Parameters<typeof spawnCli>) => spawnCli(...args).exited;
