import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { readDevAddress } from '../../src/cli/shared/dev-address.ts';
import { spawnCli } from '../support/process.ts';
import { until } from '../support/until.ts';

const folder = mkdtempSync(join(tmpdir(), 'onceward-reload-'));
let dev: ReturnType<typeof spawnCli>;

/** As careful editors do: a new file takes the old one's place. */
function save(name: string, text: string) {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(`${path}~`, text);
  renameSync(`${path}~`, path);
}

async function saveAndSee(name: string, text: string, printed: RegExp) {
  const from = dev.output().length;
  save(name, text);
  await until(`${printed} after ${name}`, () => printed.test(dev.output().slice(from)));
}

async function simulate(action: object) {
  const { url, token } = readDevAddress(join(folder, '.onceward')).api;
  const init = { method: 'POST', headers: { authorization: `Bearer ${token}` } };
  return (await fetch(`${url}/v1/simulator`, { ...init, body: JSON.stringify(action) })).json();
}

async function say(text: string): Promise<string> {
  const from = (await simulate({ do: 'look', from: 0 })).messages.length;
  await simulate({ do: 'say', phone: '+12025550101', text });
  return (await until('a reply', async () => (await simulate({ do: 'look', from })).messages[0]))
    .text;
}

const registry = (handler: string) => `default_role: guest
roles: { guest: [] }
commands:
  - { id: a.look, summary: Look, phrases: [look], idempotency: { class: I0 }, handler: ${handler}, reply: '{result}' }
  - { id: a.book, summary: Book, phrases: ['book {item}'], args: { item: { type: id } }, handler: ${handler}, reply: '{result}' }`;

const handlers = (name: string, typed = './lib/typed.ts') => `
import { existsSync, writeFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import typed from '${typed}';
import plain from './lib/plain.mjs';
import common from './lib/common.cjs';
export default { handlers: { ${name}: { async run({ args }) {
  if (args.item === 'SLOW') for (writeFileSync('begun', ''); !existsSync('go'); ) await setTimeout(20);
  return { ok: true, result: [typed, plain, common, new URL(process.env.DATABASE_URL).pathname].join(' ') };
} } } };`;

const RELOADED = /The handlers were reloaded/;

beforeAll(async () => {
  save('package.json', '{ "type": "module" }');
  save('registry/all.yaml', registry('first'));
  save('handlers.js', handlers('first'));
  save('lib/typed.ts', `export default 't1' as string`);
  save('lib/plain.mjs', `export default 'p1'`);
  save('lib/common.cjs', `module.exports = require('./inner.cjs')`);
  save('lib/inner.cjs', `module.exports = 'c1'`);
  dev = spawnCli(['dev'], { PORT: '0', ONCEWARD_HANDLERS: 'handlers.js' }, folder);
  await dev.prints(/Its database: postgres/);
});

afterAll(async () => {
  await dev.kill('SIGTERM');
  rmSync(folder, { recursive: true, force: true });
});

test('an edit to any imported file goes live, and an open prompt then runs the new code', async () => {
  expect(await say('book rent')).toMatch(/confirm/i);

  await saveAndSee('lib/typed.ts', `export default 't2' as string`, RELOADED);
  await saveAndSee('lib/plain.mjs', `export default 'p2'`, RELOADED);
  await saveAndSee('lib/inner.cjs', `module.exports = 'c2'`, RELOADED);

  expect(await say('yes')).toContain('t2 p2 c2 /onceward_dev');
});

test('a command in flight ends on the code that it began with', async () => {
  await say('book slow');
  const outcome = say('yes');
  await until('the handler to begin', () => existsSync(join(folder, 'begun')));

  await saveAndSee('lib/plain.mjs', `export default 'p3'`, RELOADED);
  save('go', '');

  expect([await outcome, await say('look')]).toEqual([
    expect.stringContaining('p2'),
    expect.stringContaining('p3'),
  ]);
});

test('a file that does not load, or is not there yet, leaves the last good handlers', async () => {
  await saveAndSee(
    'lib/plain.mjs',
    'export default (',
    /cannot be loaded[^]*lib\/plain.mjs.*still run/,
  );
  expect(await say('look')).toContain('t2 p3');
  await saveAndSee('lib/plain.mjs', `export default 'p4'`, RELOADED);

  await saveAndSee('handlers.js', handlers('first', './new/deep/typed.js'), /Cannot find module/);
  await saveAndSee('new/deep/typed.js', `export default 't5'`, RELOADED);
  expect(await say('look')).toContain('t5 p4');
});

test('a handler can be renamed in the module and the registry, in either order', async () => {
  await saveAndSee('handlers.js', handlers('second'), /all\.yaml:4.*first[^]*Nothing was reloaded/);
  expect(await say('look')).toContain('t5');
  await saveAndSee('registry/all.yaml', registry('second'), /The registry was reloaded/);
  expect(await say('look')).toContain('t2');

  await saveAndSee('registry/all.yaml', registry('third'), /Nothing was reloaded/);
  await saveAndSee('handlers.js', handlers('third'), /The registry was reloaded/);
});

test("YAML's traps are named when the registry is saved", async () => {
  const from = dev.output().length;
  await saveAndSee('registry/more.yaml', 'not_commands:\n  - we are #1\n', /warning: more\.yaml/);
  expect(dev.output().slice(from)).toContain('warning: more.yaml:2: YAML reads only "we are"');
});
