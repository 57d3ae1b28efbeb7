import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { describe, test } from '@jest/globals';

/** A test of a program that the machine may lack. Without it, it skips, but fails in CI. */
export function testWithProgram(program: string, name: string, body: () => unknown, ms?: number) {
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin'];
  const isThere = folders.some((folder) => existsSync(join(folder, program)));
  if (isThere || process.env.CI === 'true') return test(name, async () => void (await body()), ms);
  process.stderr.write(`Skipping "${name}": ${program} is not installed.\n`);
  test.skip(name, async () => void (await body()));
}

/** The same for several tests. `found` says whether the program is there. */
export function describeWith(program: string, found: unknown, name: string, body: () => void) {
  if (found || process.env.CI === 'true') return describe(name, body);
  process.stderr.write(`Skipping "${name}": ${program} is not installed.\n`);
  describe.skip(name, body);
}
