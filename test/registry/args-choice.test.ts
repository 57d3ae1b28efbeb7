import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from '@jest/globals';
import ts from 'typescript';
import { buildRegistry } from '../../src/registry/registry.ts';
import { changesKeys } from '../../src/registry/revisions/key-changes.ts';
import { typingsOf } from '../../src/registry/typings.ts';
import { example, general } from '../support/manual.js';
import { afterTest, startWorld } from '../support/world.ts';

const source = (path: string) => fileURLToPath(new URL(`../../src/${path}`, import.meta.url));
const PAGE = example('choices.md', 'yaml');
const build = (text = PAGE) => buildRegistry({ 'a.yaml': text });

function scratch(): string {
  const folder = mkdtempSync(join(tmpdir(), 'onceward-choices-'));
  afterTest(() => rmSync(folder, { recursive: true }));
  return folder;
}

test("the choices page's example talks as it is written", async () => {
  const module = join(scratch(), 'handlers.mjs');
  const code = example('choices.md', 'js');
  writeFileSync(module, code.replace("'onceward'", JSON.stringify(source('index.ts'))));
  const world = await startWorld({
    files: { 'base.yaml': PAGE },
    ...(await import(module)).default,
  });
  const customer = world.person();
  const transcript = example('choices.md', 'text');

  const turns = [];
  for (const [line, words] of transcript.matchAll(/^> (.*)/gm))
    turns.push(`${line}\n${(await customer.say(words)).text}`);

  expect(general(turns.join('\n\n'))).toBe(general(transcript));
  expect((await customer.say('could I get some cough syrups please')).text).toContain('Order 1');
});

test('a choice has no default, and another source is another key', () => {
  const order = (text?: string) => build(text).registry!.commands.get('product.order')!;

  expect(build(PAGE.replace('source: products', '$&, default: p1')).problems).toEqual([
    expect.objectContaining({ message: expect.stringContaining('a choice has none') }),
  ]);
  expect(changesKeys(order(), order(PAGE.replace('source: products', 'source: other')))).toBe(true);
});

test('the generated types make a choice a string, and its source required', () => {
  const folder = scratch();
  const handlers = 'handlers: { order: { run: ({ args }) => done(args.product.length) } }';
  const products = 'products: { search: () => [], find: () => undefined }';
  const modules = {
    good: `${handlers}, choices: { ${products} }`,
    none: handlers,
    other: `${handlers}, choices: { ${products.replace('products', 'goods')} }`,
  };
  const files = Object.entries(modules).map(([name, body]) => {
    const path = join(folder, `${name}.mts`);
    const api = JSON.stringify(source('engine/handler-api.ts'));
    const head = `import { defineHandlers, done } from ${api};\n${typingsOf(build().registry!)}`;
    writeFileSync(path, `${head}\ndefineHandlers<Args>({ ${body} });`);
    return path;
  });
  const program = ts.createProgram(files, {
    strict: true,
    noEmit: true,
    allowImportingTsExtensions: true,
    module: ts.ModuleKind.NodeNext,
    types: [],
  });

  expect(
    files.map((file) =>
      program
        .getSemanticDiagnostics(program.getSourceFile(file))
        .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' ')),
    ),
  ).toEqual([
    [],
    [expect.stringContaining("'choices' is missing")],
    [expect.stringContaining('goods')],
  ]);
});
