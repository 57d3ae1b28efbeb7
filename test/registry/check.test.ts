import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from '@jest/globals';
import { Ajv } from 'ajv';
import { parse } from 'yaml';
import { loadFolder } from '../../src/registry/folder.ts';
import { registrySchema } from '../../src/registry/format/json-schema.ts';
import { buildRegistry } from '../../src/registry/registry.ts';
import { runCli } from '../support/process.ts';

/** The given lines begin at line 6. */
const command = (...lines: string[]) =>
  [
    'version: 1',
    'commands:',
    '  - id: payout.send',
    '    summary: Pay',
    '    args: { amount: { type: money, currency: USD } }',
    ...lines.map((line) => `    ${line}`),
  ].join('\n');
const POST = 'http: { provider: bank, method: POST, path: /pay }';
const I3 = 'idempotency: { class: I3, shield: [S3] }';

const problemsOf = (files: Record<string, string>, surroundings = {}) =>
  buildRegistry(files, surroundings).problems.map(
    ({ file, line, message }) => `${file}:${line}: ${message}`,
  );

test.each([
  [
    'I2 with no window',
    ['handler: h', 'idempotency: { class: I2, justification: Safe }'],
    /:7: .*needs a window; add/,
  ],
  [
    'I2 with no justification',
    ['handler: h', 'idempotency: { class: I2, window: 5m }'],
    /:7: .*needs a justification; add/,
  ],
  [
    'I1 under 24 hours',
    ['handler: h', 'idempotency:', '  window: 23h'],
    /:8: .*at least 24h; raise it, or use class I2/,
  ],
  [
    'I3 under 24 hours',
    [POST, 'idempotency: { class: I3, shield: [S3], window: 1439m }'],
    /:7: .*at least 24h; raise it$/,
  ],
  ['I3 with no shield', [POST, 'idempotency: { class: I3 }'], /:7: .*needs a shield; add/],
  ['an outside mutation that declares no class', [POST], /:6: .*is I3; use class I3/],
  [
    'an I0 that posts',
    [POST, 'idempotency: { class: I0 }'],
    /:6: .*is I3; use class I3 with a shield, or method GET/,
  ],
  ['S4 with no lookup', [POST, 'idempotency: { class: I3, shield: [S4] }'], /:6: .*add lookup/],
  [
    'an address in a path',
    ['http: { provider: bank, method: POST, path: "http://bank/pay" }', I3],
    /:6: .*starts with \//,
  ],
  [
    'a misspelt field',
    ['handler: h', 'scope: [a]'],
    /:7: payout.send: scope: .*did you mean scopes\?/,
  ],
  ['a bad duration', ['handler: h', 'idempotency: { window: 24 }'], /:7: .*such as 30s/],
  [
    'a slot that is no argument',
    ['handler: h', 'phrases:', '  - pay {amount}', '  - pay {sum}'],
    /:9: .*\{sum\} is not an argument/,
  ],
  [
    'a placeholder with no value',
    ['handler: h', 'reply: "Paid {amount.cents}"'],
    /:7: .*use one of amount, amount.minor/,
  ],
  [
    'a target that is no argument',
    ['handler: h', 'target: [payee]'],
    /:7: .*payee is not an argument/,
  ],
  ['an undo that does not exist', ['handler: h', 'undo: payout.recall'], /:7: .*declare it/],
  ['an approval by nobody', ['handler: h', 'step_up: { method: approval }'], /:7: .*add scope/],
  ['a built-in phrase', ['handler: h', 'phrases: [Help]'], /:7: .*built-in help; reword it/],
  ['nothing to run', [], /:3: .*add handler or http/],
  ['broken YAML', ['handler: h', 'reply: Paid: {amount}'], /:7: .*in quotes/],
])('it refuses %s, with the line and the fix', (_, lines, problem) => {
  expect(problemsOf({ 'a.yaml': command(...lines) })).toEqual([expect.stringMatching(problem)]);
});

test('two commands may not share a phrase, whatever its case, slot names or file', () => {
  const other = {
    commands: [
      {
        id: 'gift.send',
        summary: 'Gift',
        handler: 'h',
        args: { sum: { type: 'money', currency: 'USD' } },
        phrases: ['PAY {sum}'],
      },
    ],
  };
  expect(
    problemsOf({
      'a.yaml': command('handler: h', 'phrases: ["pay {amount}"]'),
      'b.json': JSON.stringify(other),
    }),
  ).toEqual([
    'b.json:1: gift.send: phrases: "PAY {sum}" is also a phrase of payout.send; reword it',
  ]);
});

test('all problems are named at once', () => {
  const files = {
    'a.yaml': command('handler: h'),
    'b.yaml': `default_role: guest\nroles: { admin: [] }\n${command('handler: h')}`,
  };
  expect(problemsOf(files)).toEqual(
    [/^b.yaml:1: .*not a role/, /^b.yaml:2: .*built in/, /^b.yaml:5: .*declared twice/].map(
      (each) => expect.stringMatching(each),
    ),
  );
});

test('handlers and providers must be there, and of the right kind', () => {
  const surroundings = {
    handler: (name: string) => (name === 'calls' ? { effect: true, lookup: false } : undefined),
    missingSetting: () => 'PROVIDER_BANK_URL',
  };
  const problems = (...lines: string[]) =>
    problemsOf({ 'a.yaml': command(...lines) }, surroundings);

  expect(problems('handler: gone')).toEqual([expect.stringContaining('there is no handler gone')]);
  expect(problems('handler: calls')).toEqual([expect.stringContaining('so it is I3')]);
  expect(problems(POST, I3)).toEqual([expect.stringContaining('set PROVIDER_BANK_URL')]);
});

test('a mutation that declares nothing is I1 for 30 days, and asks first', () => {
  const { registry } = buildRegistry({ 'a.yaml': command('handler: h') });
  expect(registry!.commands.get('payout.send')).toMatchObject({
    class: 'I1',
    windowMs: 30 * 86_400_000,
    confirm: 'simple',
    principal: 'actor',
  });
});

test('the limits of depth and size are named', () => {
  const many = Array.from({ length: 1001 }, (_, index) => ({
    id: `a.b${index}`,
    summary: 'S',
    handler: 'h',
  }));
  expect(problemsOf({ 'a.json': JSON.stringify({ commands: many }) })).toEqual([
    expect.stringContaining('at most 1000 commands'),
  ]);
  expect(problemsOf({ 'a.json': '['.repeat(40) + ']'.repeat(40) })).toEqual([
    expect.stringContaining('deeper than 32'),
  ]);
});

const folder = mkdtempSync(join(tmpdir(), 'onceward-registry-'));
afterAll(() => rmSync(folder, { recursive: true }));
const ACCENTED = command('handler: h', 'reply: Preço “bom”').replaceAll('\n', '\r\n');

test.each([
  ['UTF-8 with a mark', Buffer.from(`\ufeff${ACCENTED}`)],
  ['UTF-16', Buffer.from(`\ufeff${ACCENTED}`, 'utf16le')],
  ['UTF-16 big-endian', Buffer.from(`\ufeff${ACCENTED}`, 'utf16le').swap16()],
  ['Windows-1252', Buffer.from(ACCENTED.replace('“', '\x93').replace('”', '\x94'), 'latin1')],
])('a file saved as %s reads the same', async (_, bytes) => {
  writeFileSync(join(folder, 'a.yml'), bytes);
  expect((await loadFolder(folder, {})).registry.commands.get('payout.send')!.reply).toEqual({
    en: 'Preço “bom”',
  });
});

test('one stray byte in a UTF-8 file is named, and does not garble the rest', async () => {
  writeFileSync(
    join(folder, 'a.yml'),
    Buffer.concat([Buffer.from('# preço\n# caf'), Buffer.of(0xe9)]),
  );
  await expect(loadFolder(folder, {})).rejects.toThrow('a.yml:2: the file is UTF-8');
});

test('`registry check` exits with 1 on a problem, and with 0 without', async () => {
  writeFileSync(join(folder, 'a.yml'), command());
  expect(await runCli(['registry', 'check', '.'], {}, folder)).toEqual({
    code: 1,
    output: expect.stringContaining('a.yml:3: payout.send'),
  });
  writeFileSync(join(folder, 'a.yml'), command('handler: h'));
  expect(await runCli(['registry', 'check', '.'], {}, folder)).toEqual({
    code: 0,
    output: expect.stringContaining('payout.send  I1'),
  });
});

test("the published schema is today's, takes the shop's files, and refuses a misspelt field", () => {
  const read = (path: string) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');
  const schema = JSON.parse(read('schemas/registry.json'));
  const fits = new Ajv({ strict: false }).compile(schema);

  expect(schema).toEqual(JSON.parse(JSON.stringify(registrySchema())));
  for (const name of ['shop', 'payouts', 'roles'])
    expect(fits(parse(read(`registry/${name}.yaml`), { merge: true }))).toBe(true);
  expect(fits({ commands: [{ id: 'a.b', summary: 'x', confrim: 'none' }] })).toBe(false);
});
