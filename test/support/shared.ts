import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { test } from '@jest/globals';
import { skips } from './skip.ts';

/** A test of public data that lives beside the project. Without it, it skips, but fails in CI. */
export function testWithData(
  set: string,
  name: string,
  body: (folder: string) => void | Promise<void>,
) {
  const folder = fileURLToPath(new URL(`../../../shared/data/${set}`, import.meta.url));
  const isSkipped = skips(name, existsSync(folder), `../shared/data/${set} is not there`);
  (isSkipped ? test.skip : test)(name, async () => body(folder));
}
