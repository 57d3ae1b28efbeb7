// Jest loads the product anew for each test file, which takes longer than most files' tests do.
// So a whole run of a suite, `quick` or `slow`, loads its files in a few groups.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
/** A hook at the top of a file, or a call that may set one, would apply to all of its group. */
const SETS_HOOKS = /^(?:(?:before|after)(?:All|Each)|const .* = use[A-Z]\w*)\(/m;
const HAS_OWN_COMMAND = /^release\b/;

const suiteOf = (name) => (name.endsWith('.slow.test.ts') ? 'slow' : 'quick');
const runsAlone = (file) => SETS_HOOKS.test(readFileSync(file, 'utf8'));

const filesOf = (suite) =>
  readdirSync(ROOT, { recursive: true })
    .filter((name) => name.endsWith('.test.ts') && !HAS_OWN_COMMAND.test(name))
    .filter((name) => suiteOf(name) === suite)
    .sort()
    .map((name) => join(ROOT, name));

/** What Jest must run for each of the suite's tests to run once. */
export const entriesOf = (suite) => [
  `**/groups/${suite}/*.ts`,
  ...filesOf(suite).filter(runsAlone),
];

export async function loadGroup(suite, number) {
  // First, so that a test's locks are released before its world is taken down.
  await import('./locks.ts');
  const groups = readdirSync(join(ROOT, 'groups', suite)).length;
  const grouped = filesOf(suite).filter((file) => !runsAlone(file));
  for (const [index, file] of grouped.entries())
    if (index % groups === number - 1) await import(file);
}
