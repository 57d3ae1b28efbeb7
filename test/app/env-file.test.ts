import { mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, jest, test } from '@jest/globals';
import { parse } from 'dotenv';
import fc from 'fast-check';
import { announceDatabase, describeAddress } from '../../src/app/database-choice.ts';
import { databaseMention } from '../../src/app/env-file/database-mention.ts';
import { statementsOf, valuesOf } from '../../src/app/env-file/lines.ts';
import { remarksOn } from '../../src/app/env-file/remarks.ts';
import { createLog } from '../../src/app/log.ts';

const URL_LINE = 'DATABASE_URL=postgresql://app:hunter2@db.example/shop';
const EXAMPLE = readFileSync(new URL('../../.env.example', import.meta.url), 'utf8');

const CLEAN = [
  '',
  '   ',
  '# a comment',
  "  # the shop's production",
  '\t#A=commented',
  'A=1',
  'A1=',
  'A2= # none',
  '  export B = two words  # why',
  'C="a # b" # why "so"',
  "D='$HOME \\n'",
  'E="one\\ntwo"',
  'F="-----BEGIN\nabc==\n-----END"',
  'G=`it\'s "x"`',
  'H: yaml-style',
  'I=postgres://a:b@c/d?e=f&g=h',
  'J={"a": "b"}',
  'K="{"a": "b"}"',
  "L=it's",
  'M=C:\\new\\folder',
];

test('ordinary lines in any order read as dotenv reads them, with no remark', () => {
  fc.assert(
    fc.property(fc.shuffledSubarray(CLEAN), (lines) => {
      const statements = statementsOf(lines.join('\n'));
      expect(valuesOf(statements)).toEqual(parse(lines.join('\n')));
      expect(remarksOn(statements)).toEqual([]);
    }),
  );
  expect(remarksOn(statementsOf(EXAMPLE))).toEqual([]);
});

test.each([
  ['STRIPE_SECRET_KEY hunter2', undefined, 'the line with STRIPE_SECRET_KEY cannot be read'],
  ['set STRIPE_SECRET_KEY=hunter2', undefined, 'cannot be read'],
  ['\u200bSTRIPE_SECRET_KEY=hunter2', undefined, 'invisible character'],
  ['hunter2', undefined, 'this line cannot be read'],
  ['ONCEWARD_DB_CONNECTIONS=hunter2', undefined, 'is not a setting'],
  ['Production:', undefined, 'this line cannot be read'],
  ['STRIPE_SECRET_KEY=“hunter2”', '“hunter2”', 'curly quote'],
  ['STRIPE_SECRET_KEY="hunter2”', '"hunter2”', 'curly quote'],
  ['STRIPE_SECRET_KEY=hunter2#hunter2', 'hunter2', 'is cut at #'],
  ['STRIPE_SECRET_KEY=#hunter2', '', 'is cut at #'],
  ['STRIPE_SECRET_KEY="hunter2', '"hunter2', 'never closed'],
  ['STRIPE_SECRET_KEY="hunter2";', 'hunter2', 'after its closing quote'],
  ['STRIPE_SECRET_KEY=hunter2\u200b', 'hunter2\u200b', 'invisible character'],
  ['STRIPE_SECRET_KEY=${hunter2}', '${hunter2}', 'not filled in'],
  ['STRIPE_SECRET_KEY=hunter2 HOST=a', 'hunter2 HOST=a', 'runs into HOST'],
  ['STRIPE_SECRET_KEY="hunter2\nHOST=a"', 'hunter2\nHOST=a', 'runs into HOST'],
  ['STRIPE_SECRT_KEY=hunter2', undefined, 'did you mean STRIPE_SECRET_KEY?'],
  ['stripe_secret_key=hunter2', undefined, 'did you mean STRIPE_SECRET_KEY?'],
  ['STRIPE_SECRET_KEY_FILE="C:\\run\\hunter2"', undefined, 'read as a line break'],
])('%j is named without its value, and the next line is kept', (line, value, remark) => {
  const statements = statementsOf(`# Stripe\n${line}\nPORT=1\n`);
  const remarks = remarksOn(statements);

  expect([valuesOf(statements).STRIPE_SECRET_KEY, valuesOf(statements).PORT]).toEqual([value, '1']);
  expect(remarks).toEqual([expect.stringContaining(remark)]);
  expect(remarks[0]).toMatch(/^\.env:2: (?!.*hunter2)/);
});

test('a name that is set twice is named with both lines', () => {
  expect(remarksOn(statementsOf('A=\nA=1\nA=1\nA=2'))).toEqual([
    '.env:4: A is set again, so line 3 does not count; remove one of them',
  ]);
});

test.each([
  [`# ${URL_LINE}`, 'commented out', true],
  [`DATABASE_URL=\n  #export ${URL_LINE}`, 'commented out', true],
  [`PORT=1 # ${URL_LINE}`, 'commented out', true],
  ['#DATABASE_URL_FILE=/run/secrets/db', 'commented out', true],
  [URL_LINE.replace('=', ' '), 'cannot be read', true],
  [URL_LINE.replace('=', '=\n'), 'cannot be read', true],
  [URL_LINE.replace('URL', 'URI'), 'not spelt', true],
  [URL_LINE.toLowerCase(), 'not spelt', true],
  [`PORT=1${URL_LINE}`, 'part of PORT', true],
  [`${URL_LINE}\n${EXAMPLE}`, 'emptied', true],
  ['DATABSE_URL_FILE=/run/secrets/db', 'not spelt DATABASE_URL_FILE', true],
  ['DATABASE_URI=mongodb://db/shop', 'not spelt', false],
  [URL_LINE, 'overridden', false],
  [URL_LINE.replace('DATABASE', 'DB'), 'not read in place', false],
  ['# DATABASE_URL=', 'only in a comment', false],
  [EXAMPLE, 'DATABASE_URL is empty', false],
])('without DATABASE_URL, the mention in file %# is found', (file, text, isLostAddress) => {
  expect(databaseMention(statementsOf(file))).toMatchObject({
    text: expect.stringContaining(text),
    isLostAddress,
  });
});

test('a database is described with no part of its password, however the address is written', () => {
  expect(describeAddress('postgres://app:9876@db:5432/shop?password=9876')).toBe(
    'the PostgreSQL database shop at db:5432',
  );
  for (const password of ['9876/x', '9876#x', '9876/x?y', 'x@9876/y', 'x@9876/y#z', '[9876'])
    expect(describeAddress(`postgres://app:${password}@db/shop`)).not.toContain('9876');
  expect(describeAddress('postgres://app:9876')).not.toContain('9876');
});

const LONG = 'hunter2'.repeat(5);

test.each([
  [`"${LONG}"rest"`, LONG],
  [`'${LONG}'rest'`, LONG],
  [`"${LONG}\\"rest"`, `${LONG}\\`],
  [`"${LONG}#"rest"`, `${LONG}#`],
  [`"${LONG}\\rest"`, `${LONG}\\rest`],
  [`'${LONG}#rest`, `'${LONG}#rest`],
])('the secret %s stays the one that a database was made with', (written, value) => {
  for (const name of ['ONCEWARD_SECRET', 'ONCEWARD_PREVIOUS_SECRET']) {
    const statements = statementsOf(`${name}=${written}\nPORT=1\n`);

    expect(valuesOf(statements)).toEqual({ [name]: value, PORT: '1' });
    expect(remarksOn(statements)).toEqual([expect.stringContaining('as earlier releases')]);
  }
});

test('a secret that no earlier release could have used is read whole', () => {
  const statements = statementsOf(`ONCEWARD_SECRET="a"${LONG}"`);

  expect([valuesOf(statements).ONCEWARD_SECRET, remarksOn(statements)]).toEqual([`a"${LONG}`, []]);
});

test('a new database at an address is remarked on where an embedded one may have served until now', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'onceward-choice-'));
  const settings = { DATABASE_URL: 'postgresql://db.example/shop', ONCEWARD_DATA_DIR: folder };
  const printed = jest.spyOn(console, 'error').mockImplementation(() => {});
  const startOnNew = async () => (await announceDatabase(settings, createLog('silent')))?.();

  await startOnNew();
  mkdirSync(join(folder, 'postgres'));
  await startOnNew();
  rmSync(folder, { recursive: true });

  expect(printed.mock.calls).toEqual([[expect.stringContaining('holds an embedded one')]]);
  printed.mockRestore();
});
