import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { test } from '@jest/globals';

/** A test of public data that lives beside the project. Without it, it skips, but fails in CI. */
export function testWithData(
  set: string,
  name: string,
  body: (folder: string) => void | Promise<void>,
) {
  const folder = fileURLToPath(new URL(`../../../shared/data/${set}`, import.meta.url));
  if (existsSync(folder) || process.env.CI === 'true') return test(name, async () => body(folder));
  process.stderr.write(`Skipping "${name}": ../shared/data/${set} is not there.\n`);
  test.skip(name, async () => body(folder));
}
