import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { describe, test } from '@jest/globals';
import { skips } from './skip.ts';

/** A test of a program that the machine may lack. Without it, it skips, but fails in CI. */
export function testWithProgram(program: string, name: string, body: () => unknown, ms?: number) {
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin'];
  const isThere = folders.some((folder) => existsSync(join(folder, program)));
  const define = skips(name, isThere, `${program} is not installed`) ? test.skip : test;
  define(name, async () => void (await body()), ms);
}

/** The same for several tests. `found` says whether the program is there. */
export function describeWith(program: string, found: unknown, name: string, body: () => void) {
  const define = skips(name, found, `${program} is not installed`) ? describe.skip : describe;
  define(name, body);
}
