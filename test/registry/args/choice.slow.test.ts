import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import ts from 'typescript';
import { typingsOf } from '../../../src/registry/typings.ts';
import { source, build, scratch } from './choice.support.ts';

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
