import { expect, test } from '@jest/globals';
import { buildRegistry } from '../../../src/registry/registry.ts';
import { changesKeys } from '../../../src/registry/revisions/key-changes.ts';
import { scopesToPublish, weakened } from '../../../src/registry/revisions/safeguards.ts';

const file = (examples?: unknown, not_commands?: unknown) =>
  JSON.stringify({
    not_commands,
    commands: [{ id: 'order.place', summary: 'Order', handler: 'h', scopes: ['order'], examples }],
  });
const many = (count: number) => Array.from({ length: count }, (_, index) => `line ${index}`);

test('sentences are kept by language, and not_commands of all files are joined', () => {
  const { registry, problems } = buildRegistry({
    'a.json': file({ es: [' un café '] }, ['nice day']),
    'b.yaml': 'not_commands: { en: [who won], es: [buen día] }',
  });
  expect(problems).toEqual([]);
  expect(registry?.commands.get('order.place')?.examples).toEqual({ es: ['un café'] });
  expect(registry?.notCommands).toEqual({ en: ['nice day', 'who won'], es: ['buen día'] });
});

test('adding examples changes no digest, key or safeguard', () => {
  const [before, after] = [file(), file(['a coffee for me'], ['nice day'])].map(
    (text) => buildRegistry({ 'a.json': text }).registry!,
  );
  const [old, edited] = [before!, after!].map(({ commands }) => commands.get('order.place')!);
  expect(edited!.digest).toBe(old!.digest);
  expect(changesKeys(old!, edited!)).toBe(false);
  expect([...weakened(before!, after!), ...scopesToPublish(before!, after!)]).toEqual([]);
});

test.each([
  [file(['get me {item}']), /examples\[0\]: \{item\} is a placeholder/],
  [file(many(201)), /at most 200 sentences/],
  [file({ es: many(201) }), /at most 200 sentences/],
  [file(['a'.repeat(501)]), /at most 500 characters/],
  [file([' ']), /write a sentence/],
  [file('a coffee'), /write a list of sentences/],
  [file([], many(2001)), /at most 2000 sentences/],
])('bad sentences are refused (%#)', (text, message) => {
  expect(buildRegistry({ 'a.json': text }).problems[0]?.message).toMatch(message);
});

test('the sentences of all files have one limit', () => {
  const text = JSON.stringify({ not_commands: many(2000) });
  const files = Object.fromEntries(many(16).map((name) => [`${name}.json`, text]));
  expect(buildRegistry(files).problems[0]?.message).toMatch(/at most 30000/);
});
