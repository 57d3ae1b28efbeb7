import { cpSync, existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Command } from 'commander';
import { valuesOf } from '../../app/env-file/lines.ts';
import { remarksOn } from '../../app/env-file/remarks.ts';
import { printRemarks, readEnvFile } from '../../app/environment.ts';
import { ExplainedError } from '../../store/explained-error.ts';
import { readText } from '../../store/text-file.ts';
import { isObject, parseJson } from '../../values/json.ts';
import { commandsOf } from '../shared/add-command.ts';
import { writeTypes } from './registry/types.ts';

const STARTER = fileURLToPath(new URL('../../../starter', import.meta.url));
const SETTINGS = fileURLToPath(new URL('../../../.env.example', import.meta.url));
const HANDLERS = 'ONCEWARD_HANDLERS=handlers.ts';
const CODE = ['registry', 'handlers.ts', 'handlers.test.ts'];
const SCRIPTS = { dev: 'onceward dev', start: 'onceward serve', test: 'tsx --test *.test.ts' };

/**
 * Adds our scripts where the project has none of that name. Only a folder with no code becomes a
 * module.
 */
function manifestFor(folder: string): object {
  const file = join(folder, 'package.json');
  const present = parseJson(existsSync(file) ? readText(file) : '{ "private": true }');
  if (!isObject(present)) throw new ExplainedError(`${file} is not JSON. Fix it, or remove it.`);
  const scripts = Object.entries(isObject(present.scripts) ? present.scripts : {}).filter(
    ([, script]) => typeof script !== 'string' || !script.includes('no test specified'),
  );
  const isBare = readdirSync(folder).every((name) =>
    /^(\.|package(-lock)?\.json$|node_modules$)|\.(md|tgz)$/.test(name),
  );
  return {
    ...present,
    ...(isBare && { type: 'module' }),
    scripts: { ...SCRIPTS, ...Object.fromEntries(scripts) },
  };
}

/** Makes the file, or adds to it those of these lines whose names it lacks. */
function addLines(file: string, lines: readonly string[]): void {
  const present = existsSync(file) ? readText(file) : '';
  const nameOf = (line: string): string => line.replace(/^export |=.*/g, '').trim();
  const names = present.split(/\r?\n/).map(nameOf);
  const missing = lines.filter((line) => !names.includes(nameOf(line)));
  // Rewritten whole, not appended to, because the file may not be UTF-8.
  if (missing.length > 0)
    writeFileSync(file, [present.trimEnd() || [], missing, ''].flat().join('\n'));
}

function writeSettings(file: string): void {
  if (existsSync(file)) {
    const present = readText(file);
    const filled = present.replace(
      /(?<=^(?:export )?)ONCEWARD_HANDLERS *= *(""|'')? *$/m,
      HANDLERS,
    );
    if (filled !== present) writeFileSync(file, filled);
    addLines(file, [HANDLERS]);
    return;
  }
  const [, ...example] = readText(SETTINGS)
    .replace(/^ONCEWARD_HANDLERS=/m, HANDLERS)
    .split('\n');
  writeFileSync(
    file,
    ['# `onceward dev` needs nothing more. An empty value counts as not set.', ...example].join(
      '\n',
    ),
    { mode: 0o600 },
  );
}

/** The settings of a `.env` that was there before, which keep `dev` from finding the starter. */
function warnOfOthers(file: string): void {
  const statements = readEnvFile(file);
  printRemarks(remarksOn(statements));
  const settings = valuesOf(statements);
  const ours = { ONCEWARD_HANDLERS: 'handlers.ts', ONCEWARD_REGISTRY: 'registry' };
  for (const [name, path] of Object.entries(ours)) {
    const value = settings[name];
    if (value && resolve(value) !== resolve(path))
      console.log(`\n${file} has ${name}=${value}. To run the starter, set it to ${path}.`);
  }
}

function makeFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new ExplainedError(
      `The folder ${folder} cannot be created (${String(code)}). Choose another folder.`,
    );
  }
}

async function init(folder = '.'): Promise<void> {
  const taken = CODE.filter((name) => existsSync(join(folder, name)));
  if (taken.length > 0)
    throw new ExplainedError(
      `Nothing was written, since ${folder === '.' ? 'this folder' : folder} has ${taken.join(', ')} already. Choose an empty folder.`,
    );
  makeFolder(folder);
  const manifest = manifestFor(folder);

  writeSettings(join(folder, '.env'));
  addLines(join(folder, '.gitignore'), ['node_modules/', '.env', '.onceward/', '.seen']);
  writeFileSync(join(folder, 'package.json'), `${JSON.stringify(manifest, null, 2)}\n`);
  // Last, since the code being there would refuse a second try after a failure above.
  cpSync(STARTER, folder, { recursive: true, force: false });
  await writeTypes(join(folder, 'registry'));

  const steps = [
    relative('.', folder) ? `cd ${/\s/.test(folder) ? `"${folder}"` : folder}` : [],
    existsSync(join(folder, 'node_modules/onceward'))
      ? []
      : 'npm install <the tarball or git URL of onceward>',
    'npx onceward dev',
  ].flat();
  console.log('Wrote registry/, handlers.ts, handlers.test.ts and .env. To chat with it:\n');
  console.log(steps.map((step) => `  ${step}`).join('\n'));
  warnOfOthers(join(folder, '.env'));
}

export function define(program: Command): void {
  commandsOf(program)(
    'init [folder]',
    'create a starter project: a registry, a typed handler, its test and .env',
    'init',
  ).action(init);
}
