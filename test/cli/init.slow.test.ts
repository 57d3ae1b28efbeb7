import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterEach, beforeEach, expect, test } from '@jest/globals';
import { Command } from 'commander';
import { buildRegistry } from '../../src/registry/registry.ts';
import { typingsOf } from '../../src/registry/typings.ts';
import { runCli } from '../support/process.ts';

let folder: string;
beforeEach(() => void (folder = mkdtempSync(join(tmpdir(), 'onceward-init-'))));
afterEach(() => rmSync(folder, { recursive: true }));
const onceward = (...args: string[]) => runCli(args, {}, folder);
const read = (name: string) => readFileSync(join(folder, name), 'utf8');

test("in a project that exists, init keeps what is there, and its handlers load as that project's kind of module", async () => {
  writeFileSync(join(folder, 'package.json'), '{ "scripts": { "start": "node app.js" } }');
  writeFileSync(join(folder, 'app.js'), '');
  writeFileSync(join(folder, '.env'), '\ufeffPORT=4000');
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(
    fileURLToPath(new URL('../..', import.meta.url)),
    join(folder, 'node_modules/onceward'),
  );

  expect((await onceward('init')).code).toBe(0);

  const { type, scripts } = JSON.parse(read('package.json'));
  expect([type, scripts.start, scripts.dev]).toEqual([undefined, 'node app.js', 'onceward dev']);
  expect(read('.env')).toBe('PORT=4000\nONCEWARD_HANDLERS=handlers.ts\n');
  const { items } = JSON.parse((await onceward('registry', 'check', '--json')).output);
  expect(items.map(({ command }) => command)).toEqual(['expense.record', 'payout.send']);
});

test('init writes nothing beside a file that it would have to replace', async () => {
  writeFileSync(join(folder, 'handlers.ts'), 'mine');

  expect(await onceward('init')).toEqual({
    code: 1,
    output: expect.stringContaining('handlers.ts'),
  });
  expect([readdirSync(folder), read('handlers.ts')]).toEqual([['handlers.ts'], 'mine']);
});

test('init fills in an empty ONCEWARD_HANDLERS, and says so if another module is named', async () => {
  for (const [name, value] of Object.entries({ empty: '', taken: 'mine.js' })) {
    mkdirSync(join(folder, name));
    writeFileSync(join(folder, name, '.env'), `ONCEWARD_HANDLERS=${value}\nPORT=4000\n`);
  }

  expect((await onceward('init', 'empty')).output).not.toContain('mine.js');
  expect(read('empty/.env')).toBe('ONCEWARD_HANDLERS=handlers.ts\nPORT=4000\n');
  expect((await onceward('init', 'taken')).output).toContain('ONCEWARD_HANDLERS=mine.js');
  expect(read('taken/.env')).toBe('ONCEWARD_HANDLERS=mine.js\nPORT=4000\n');
});

test('init explains a folder that cannot be made', async () => {
  writeFileSync(join(folder, 'notes'), '');

  expect(await onceward('init', 'notes')).toEqual({
    code: 1,
    output: 'The folder notes cannot be created (EEXIST). Choose another folder.\n',
  });
});

test('init can be run again after it failed to write', async () => {
  mkdirSync(join(folder, '.env'));
  expect((await onceward('init')).code).toBe(1);
  rmSync(join(folder, '.env'), { recursive: true });

  expect((await onceward('init')).code).toBe(0);
  expect(read('.env')).toContain('ONCEWARD_HANDLERS=handlers.ts');
});

test('types that are out of date fail the check until they are written again', async () => {
  await onceward('init');
  writeFileSync(
    join(folder, 'registry/commands.yaml'),
    read('registry/commands.yaml').replace('[food', '[fuel'),
  );

  expect((await onceward('registry', 'types', '--check')).code).toBe(1);
  await onceward('registry', 'types');
  expect(read('registry/args.ts')).toContain("'fuel' | 'travel'");
});

test('each kind of argument has its type, and a shared handler gets the union', () => {
  const command = (id: string, args: object) => ({
    id,
    summary: id,
    handler: 'shop.do',
    args,
    reply: 'Done',
  });
  const commands = [
    command('a.one', {
      day: { type: 'date', required: false },
      count: { type: 'integer', default: 1 },
    }),
    command('a.two', {
      sum: { type: 'money', currency: 'BRL' },
      size: { type: 'enum', values: ["kid's"] },
    }),
  ];
  const { registry } = buildRegistry({ 'a.json': JSON.stringify({ commands }) });

  expect(typingsOf(registry!).replace(/\s+/g, ' ')).toContain(
    "'shop.do': { day: string | null; count: number; } | { sum: { currency: 'BRL'; minor: number }; size: 'kid\\'s'; };",
  );
});

test('every subcommand has an example in its help, and every list has --json', async () => {
  const program = new Command('onceward');
  const names = [...(await onceward('--help')).output.matchAll(/^ {2}([a-z]+) /gm)].map(
    ([, name]) => name,
  );
  for (const name of names.filter((each) => each !== 'help'))
    (await import(`../../src/cli/subcommands/${name}.ts`)).define(program);
  const all = program.commands.flatMap((command) => [command, ...command.commands]);

  expect(all.length).toBeGreaterThan(30);
  for (const command of all) {
    let help = '';
    command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
    expect(help).toMatch(new RegExp(`Example: .*onceward .*${command.name()}`));
    if (command.description().startsWith('list')) expect(help).toContain('--json');
  }
});

test('a wrong command line exits with 2, and a failure with 1', async () => {
  const codeOf = async (...args: string[]) => (await onceward(...args)).code;

  expect([
    await codeOf('serv'),
    await codeOf('tokens', 'create'),
    await codeOf('registry', 'check'),
  ]).toEqual([2, 2, 1]);
});
