// Installs the package in both ways, each into an empty folder, and follows docs/writing-commands.md there.
// Then installs it into a copy of examples/pharmacy, and runs that app's own checks.
import assert from 'node:assert/strict';
import { execSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { blocksOf, general } from '../support/manual.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'onceward-package-'));
/** A new user has none of our settings, and none of the checkout's tools on their PATH. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) =>
        !/^(ONCEWARD_|DATABASE_URL|npm_(?!config_(registry|cache|userconfig)))/.test(name),
    ),
  ),
  PATH: process.env.PATH.split(':')
    .filter((folder) => !folder.includes('node_modules/.bin'))
    .join(':'),
  PORT: '0',
};

function run(command, cwd, input) {
  console.log(`$ ${command}`);
  try {
    return execSync(command, { cwd, env, input, encoding: 'utf8', timeout: 600_000 });
  } catch (error) {
    console.error(error.stdout);
    throw error;
  }
}

async function withDev(cwd, use, settings = {}) {
  const dev = spawn('node_modules/.bin/onceward', ['dev'], {
    cwd,
    env: { ...env, ...settings },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(dev, 'exit');
  const url = await new Promise((resolve, reject) => {
    createInterface(dev.stdout).on(
      'line',
      (line) => line.startsWith('Onceward is running') && resolve(/http:[^,]+/.exec(line)[0]),
    );
    exited.then(() => reject(new Error('dev did not start')));
  });
  await use(url).finally(() => dev.kill());
  assert.deepEqual(await exited, [0, null]);
}

/** The page's chat, which is a confirmed payment. It is then repeated, and counted at the bank. */
function pay(folder, transcript) {
  return withDev(folder, async (url) => {
    const chat = (lines) => run('npx onceward chat', folder, lines.join('\n'));
    const typed = [...transcript.matchAll(/^staff> (.*)$/gm)].map(([, line]) => line);
    const output = chat(typed);
    assert.equal(general(output.slice(output.indexOf('staff> '))), general(transcript));
    assert.match(
      chat([typed[0], '/redeliver', '/bank']),
      /already done[^]*The bank has acted once/,
    );

    assert.match(run(`ONCEWARD_URL=${url} npx onceward tenants list`, folder), /default/);
    const [, script] = /src="([^"]+)"/.exec(await (await fetch(`${url}/console/`)).text());
    assert.equal((await fetch(url + script)).status, 200);
  });
}

function patch(file, diff) {
  const lines = diff.trimEnd().split('\n');
  const textOf = (some) => some.map((line) => line.slice(1)).join('\n');
  const [text, before] = [
    readFileSync(file, 'utf8'),
    textOf(lines.filter((line) => line[0] !== '+')),
  ];
  assert.ok(text.includes(before), `${file} lacks the lines of the diff`);
  writeFileSync(
    file,
    text.replace(before, () => textOf(lines)),
  );
}

/** With the checkout's compiler, since the package brings none. */
function checkTypes(folder) {
  const tsc = `"${ROOT}node_modules/.bin/tsc" --typeRoots "${ROOT}node_modules/@types"`;
  run(tsc, folder);
  const handlers = join(folder, 'handlers.ts');
  writeFileSync(handlers, readFileSync(handlers, 'utf8').replace('args.category', 'args.colour'));
  assert.match(run(`${tsc} || true`, folder), /Property 'colour' does not exist/);
}

async function follow(name, source) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  for (const { language, code } of blocksOf('docs/writing-commands.md')) {
    if (language === 'text') await pay(folder, code);
    else if (language === 'diff') patch(join(folder, 'handlers.ts'), code);
    else if (language !== 'sh')
      writeFileSync(join(folder, /^(?:#|\/\/) (\S+)/.exec(code)[1]), code);
    else
      for (const line of code.trim().split('\n')) {
        const output = run(line.replace(/git\+file:\S+/, source), folder);
        if (line === 'npm test')
          assert.match(output, existsSync(join(folder, 'void.test.ts')) ? /pass 3\n/ : /pass 2\n/);
      }
  }
  checkTypes(folder);
  for (const unwanted of ['prisma', 'typescript', 'vite', 'jest', 'onceward/src', 'onceward/test'])
    assert.ok(!existsSync(join(folder, 'node_modules', unwanted)), `${unwanted} was installed`);
  assert.ok(existsSync(join(folder, 'node_modules/onceward/LICENSE')));
  console.log(
    `Installed from ${name}: the payment was made once, and the page's steps all work.\n`,
  );
}

async function tryPharmacy(source) {
  const folder = join(scratch, 'pharmacy');
  const made = ['node_modules', 'package-lock.json', 'generated', '.onceward', '.env'];
  const filter = (path) => !made.includes(basename(path));
  cpSync(join(ROOT, 'examples/pharmacy'), folder, { recursive: true, filter });
  run(`npm pkg set dependencies.onceward="file:${source}"`, folder);
  run('npm install --ignore-scripts --no-audit --no-fund', folder);
  run('npm run typecheck', folder);
  assert.match(run('npm test', folder), /pass [1-9]\d*\n. fail 0\n/);

  const blocks = blocksOf('examples/pharmacy/README.md');
  const transcript = blocks.find(({ language }) => language === 'text').code;
  const typed = [...transcript.matchAll(/^\w+> (.*)$/gm)].map(([, line]) => line);
  const chat = async () => {
    const output = run('npx onceward chat', folder, typed.join('\n'));
    assert.equal(general(output.slice(output.indexOf('customer> '))), general(transcript));
  };
  await withDev(folder, chat, { ONCEWARD_HANDLERS: 'sample/handlers.ts' });
  console.log("The pharmacy's types, tests and README all hold.\n");
}

let packed;
function tarball() {
  packed ??= run(`npm pack --silent --pack-destination "${scratch}"`, ROOT);
  return join(scratch, packed.trim().split('\n').at(-1));
}

const RUNS = {
  tarball: () => follow('tarball', tarball()),
  // This is the last commit, whatever the working tree has.
  git: () => follow('git', `git+${pathToFileURL(ROOT).href}`),
  pharmacy: () => tryPharmacy(tarball()),
};

try {
  const asked = process.argv.slice(2);
  for (const name of asked.length > 0 ? asked : Object.keys(RUNS)) await RUNS[name]();
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
