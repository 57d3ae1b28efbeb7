// Jest loads the product anew for each test file, which takes longer than most files' tests do.
// So a whole run loads the files in a few groups.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const GROUPS = readdirSync(join(ROOT, 'groups')).length;
/** A hook at the top of a file, or a call that may set one, would apply to all of its group. */
const SETS_HOOKS = /^(?:(?:before|after)(?:All|Each)|const .* = use[A-Z]\w*)\(/m;
const HAS_OWN_COMMAND = /\.slow\.test\.ts$|^release\b/;

const files = readdirSync(ROOT, { recursive: true })
  .filter((name) => name.endsWith('.test.ts') && !HAS_OWN_COMMAND.test(name))
  .sort()
  .map((name) => join(ROOT, name));

export const ungrouped = files.filter((file) => SETS_HOOKS.test(readFileSync(file, 'utf8')));

export async function loadGroup(number) {
  // First, so that a test's locks are released before its world is taken down.
  await import('./locks.ts');
  const grouped = files.filter((file) => !ungrouped.includes(file));
  for (const [index, file] of grouped.entries())
    if (index % GROUPS === number - 1) await import(file);
}
