import { expect, test } from '@jest/globals';
import { buildOnce } from '../../src/registry/build-once.ts';
import { buildRegistry } from '../../src/registry/registry.ts';

const declaring = (id: string, more = '') => `
commands:
  - id: ${id}
    summary: Show it
    phrases: [show ${id.replace('.', ' ')}]
    scopes: []
    idempotency: { class: I0 }
    handler: show
    reply: Here
${more}`;

test('the same files, in any order, are built once, and an edit or a new name anew', () => {
  const [a, b] = [declaring('once.a'), declaring('once.b')];
  const { registry, problems } = buildOnce({ 'a.yaml': a, 'b.yaml': b });

  expect(problems).toEqual([]);
  expect(buildOnce({ 'b.yaml': b, 'a.yaml': a }).registry).toBe(registry);
  expect(buildOnce({ 'a.yaml': a, 'b.yaml': `${b}#` }).registry).not.toBe(registry);
  expect(buildOnce({ 'c.yaml': a, 'b.yaml': b }).registry).not.toBe(registry);
});

test('files that were sound in one place still have their problems in another', () => {
  const files = { 'a.yaml': declaring('once.c') };
  const lacking = { handler: () => undefined };

  expect(buildOnce(files).problems).toEqual([]);
  expect(buildOnce(files, lacking).problems).toHaveLength(1);
  expect(buildOnce(files, lacking).problems).toEqual(buildRegistry(files, lacking).problems);
});

test('a problem of the files is told each time', () => {
  const files = { 'a.yaml': declaring('once.d', 'default_role: nobody') };

  expect([buildOnce(files), buildOnce(files)].map(({ problems }) => problems.length)).toEqual([
    1, 1,
  ]);
});

test('neither large files nor more than the last 16 are kept', () => {
  const registryOf = (comment: string) =>
    buildOnce({ 'a.yaml': `commands: [] # ${comment}` }).registry;
  const padding = 'x'.repeat(40_000);
  const all = Array.from({ length: 17 }, (_, index) => registryOf(`${index}`));

  expect(registryOf('1')).toBe(all[1]);
  expect(registryOf('0')).not.toBe(all[0]);
  expect(registryOf(padding)).not.toBe(registryOf(padding));
});
