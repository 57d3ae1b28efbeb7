import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from '@jest/globals';
import { parseSource } from '../../src/registry/parse.ts';
import { buildRegistry } from '../../src/registry/registry.ts';

/** The given lines start at line 5. */
const command = (lines: string) =>
  `commands:\n  - id: gift.send\n    summary: Send a gift\n    handler: gift\n${lines.replace(/^/gm, '    ')}\n`;
const limit = (max: string, type = 'money, currency: BRL') =>
  `args: { n: { type: ${type}, max: ${max} } }`;
const over = (type: string) =>
  `args: { n: { type: ${type} } }\nstep_up: { when: { arg: n, over: '5.000' } }`;
const body = (value: string) => `http:\n  body:\n    to: ${value}`;
const trapsOf = (text: string) =>
  parseSource('a.yaml', text, [])!.traps.map(({ line, message }) => `${line}: ${message}`);

test.each([
  ['reply: Your order #{command_id} is ready', 'Write "Your order #{command_id} is ready"'],
  ['reply: Your order # {command_id}', 'reads only "Your order"'],
  ['reply: We are #1 in town', 'reads only "We are"'],
  ['reply: Thanks! #bakery', 'reads only "Thanks!"'],
  ['reply: Press # to go on', 'reads only "Press"'],
  ['phrases:\n  - join #vip today', 'reads only "join"'],
  ['args:\n  n:\n    values:\n      - room #1', 'reads only "room"'],
  [body('#general'), 'reads nothing here'],
  [body('{supplier}'), 'Write "{supplier}"'],
  [body('{{1}}'), 'Write "{{1}}"'],
  [body('00123'), 'read as the number 123. Write "00123"'],
  [body('0x10'), 'the number 16'],
  [body('0o17'), 'the number 15'],
  [body('12e3'), 'the number 12000'],
  [body('.inf'), 'the number Infinity'],
  [body('+5511987654321'), 'Write "+5511987654321"'],
  [body('12345678901234567891'), 'the number 12345678901234567000'],
  [body('no'), 'Write false, or "no"'],
  [body('1_000'), 'Write 1000, or "1_000"'],
  [body('1,000'), 'Write 1000, or "1,000"'],
  [body('{ a: Hello, friend }'), 'the comma ends the value at "Hello"'],
  [body('{ a:1 }'), 'space after the colon'],
  [body("{ 1: a, '1': b }"), '1 is here twice'],
  [limit('5.000'), '5.000 is read as 5. Write 5000'],
  [limit('12.500'), 'Write 12500'],
  [limit("'5.000'", 'integer'), '5.000 is read as 5'],
  [limit("''", 'integer'), '"" is read as 0'],
  [limit("'0x10'", 'integer'), '"0x10" is read as 16'],
  [limit('!!str 5.000', 'integer'), '5.000 is read as 5'],
  [limit("'12.500'", 'decimal'), '12.500 is read as 12.5'],
  ["args: { n: { type: integer, min: '5.000' } }", '5.000 is read as 5'],
  ["args: { n: { <<: { type: integer }, min: '5.000' } }", '5.000 is read as 5'],
  ["args: { n: { type: list, quantity: { type: integer, max: '1.000' } } }", 'Write 1000'],
  [over('integer'), '5.000 is read as 5'],
  ["step_up: { when: { fact: seats, over: '5.000' } }", '5.000 is read as 5'],
  [limit('1,000'), 'the comma cuts 1,000 in two'],
  [limit('1e3'), 'the number 1000'],
  ['args: { v: { type: text, default: 1.10 } }', 'the number 1.1'],
  ['examples: [send 1,50 to acme]', 'the comma cuts send 1,50 to acme'],
  ['examples:\n  - note: send it', 'Write "note: send it"'],
  ['reply: “It’s done”', 'Write "It’s done" with straight ones'],
  ['reply: ‘It’s done’', 'Write "It’s done" with straight ones'],
  ['phrases: [“gift”]', 'curly quotes'],
  ['reply: \u00a0Done', 'non-breaking'],
  ['reply: Done\u00a0# why', 'non-breaking'],
  ['reply: !Hola amigo', '!Hola is read as a tag'],
  ['reply: &more to come', '&more is read as an anchor'],
  ['reply: One\\nTwo', 'put the text in double quotes'],
])('%j is warned of, on its last line', (lines, fix) => {
  const line = 4 + lines.split('\n').length;
  expect(trapsOf(command(lines))).toEqual([expect.stringMatching(`^${line}: `)]);
  expect(trapsOf(command(lines))[0]).toContain(fix);
});

test('an item that is indented too far, and what YAML 1.1 converts, are warned of', () => {
  expect(trapsOf('not_commands:\n  - one\n    - two')).toEqual([expect.stringContaining('joined')]);
  expect(trapsOf('%YAML 1.1\n---\nnot_commands: [no, 12:30, 1_000]').join()).toMatch(
    /no is read as false.*750.*1000/,
  );
});

test('a file that was pasted with its Markdown fence is told so', () => {
  expect(buildRegistry({ 'a.yaml': '```yaml\ncommands: []\n```\n' }).problems).toEqual([
    { file: 'a.yaml', line: 1, message: expect.stringContaining('which are Markdown') },
  ]);
});

test.each([
  'reply: Done # shown at the end',
  'reply: Done # could add {result.id}',
  'reply: Done. #keep it short',
  'reply: Done  #short',
  'reply: Done #TODO translate',
  "reply: 'Order #{command_id}' #quoted",
  'reply: |\n  Order #{command_id}\n  “007”',
  'reply: See https://shop.example/#orders, or item#4',
  'reply: “{name}” is not “known”',
  'reply: Il dit «\u00a0oui\u00a0»',
  'reply: "One\\nTwo"',
  'reply: &done Done\npending_reply: *done',
  'confirm: strict #always',
  'args: #none yet\n  text:\n    type: text #free',
  'idempotency: { window: 24h } #1 day',
  'examples: [no, yes, 12:30, 1_000]',
  'args: { at: { type: time, min: 09:00, max: 12:30 } }',
  'http: { outcome: { succeeded: [200,201, 0, true] } }',
  ...['5000', '25.50', '0.500', '1.125', "'5.000'", '0'].map((max) => limit(max)),
  limit("'5000'", 'integer'),
  limit("'5.000'", 'decimal, decimals: 3'),
  over('money, currency: KWD'),
  ...["'007'", '!!str 007', '10.50', '-1', 'null', '{}', "'{a}'", 'false'].map(body),
])('%j is fine', (lines) => {
  expect(trapsOf(command(lines))).toEqual([]);
});

test("no registry, language file or example of the manual's has a trap", () => {
  const root = new URL('../../', import.meta.url);
  const folders = [
    'registry',
    'languages',
    'starter/registry',
    'examples/pharmacy/registry',
    'docs',
  ];
  const texts = folders.flatMap((folder) =>
    readdirSync(new URL(folder, root)).flatMap((name) => {
      const read = () => readFileSync(new URL(`${folder}/${name}`, root), 'utf8');
      if (name.endsWith('.md')) return read().match(/(?<=```yaml\n)[^]*?(?=```)/g) ?? [];
      return name.endsWith('.yaml') ? read() : [];
    }),
  );

  expect(texts.length).toBeGreaterThan(20);
  expect(texts.flatMap((text) => parseSource('a.yaml', text, [])?.traps ?? [])).toEqual([]);
});

describe('a trap that stops the file from loading is explained on its line', () => {
  test.each([
    ['reply: {result.text}', 'Write "{result.text}"'],
    ['reply: {name} is ready', 'in quotes: "{name} is ready"'],
    ['reply: *Paid* in full', 'in quotes: "*Paid* in full"'],
    ['reply: *Paid*', 'in quotes: "*Paid*"'],
    ['reply: Total: {total}', 'in quotes: "Total: {total}"'],
    ['reply: #1 in town', 'Write "#1 in town"'],
    ["reply: 'It's done'", 'an apostrophe'],
    ['reply: “Total: 5”', 'curly quotes'],
    ['reply: { en: Hello, friend }', 'the comma ends the value'],
    ['phrases: [gift {value}]', 'put each text that has a {placeholder} in quotes'],
    ['args:\n\tn: { type: text }', 'indent with spaces'],
    ['reply:\u00a0Done', 'non-breaking'],
    ['args:\n\u00a0\u00a0n: { type: text }', 'non-breaking'],
    ['summary: Again', 'already used above'],
    ['id: gift.again', 'start a new command with "- id:"'],
    ['confirm:strict', 'put a space after the colon'],
    ['args: { n: { type: text }', 'close the { or ['],
    ['args: { n: { type: enum, values: [007] } }', 'Write "007"'],
    ['args: { n: { type: enum, values: [1, 2] } }', 'put it in quotes'],
    ['args: { n: { type: text, required: no } }', 'write true or false'],
    [limit('1_000'), 'write a plain amount'],
  ])('%j', (lines, fix) => {
    expect(buildRegistry({ 'a.yaml': command(lines) }).problems).toContainEqual({
      file: 'a.yaml',
      line: 4 + lines.split('\n').length,
      message: expect.stringContaining(fix),
    });
  });
});
