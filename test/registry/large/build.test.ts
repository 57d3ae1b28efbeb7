import { expect, test } from '@jest/globals';
import { readFolder } from '../../../src/registry/folder.ts';
import { pack, unpack } from '../../../src/registry/large/packed.ts';
import { isLarge } from '../../../src/registry/large/size.ts';
import { buildRegistry } from '../../../src/registry/registry.ts';

const PADDING = `# ${'x'.repeat(40_000)}\n`;
const repeated = (name: string) => `[${Array(9).fill(`*${name}`)}]`;
const ALIASED = `a: &a ${'x'.repeat(500)}\nb: &b ${repeated('a')}\nc: ${repeated('b')}`;

test('files are large by their length with aliases written out', async () => {
  const all = [await readFolder('registry'), { a: PADDING }, { a: ALIASED }, { a: '&a [*a]' }];

  expect(all.map(isLarge)).toEqual([false, true, true, true]);
});

test('a registry is the same after it has passed between threads', async () => {
  const { registry } = buildRegistry(await readFolder('registry'));

  expect(await unpack(pack(registry!))).toEqual(registry);
});
