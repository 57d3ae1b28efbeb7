import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from '@jest/globals';
import { readSheet } from '../../src/people/sync/sheet/read.ts';
import { runCli } from '../support/process.ts';
import { workbook } from '../support/workbook.ts';
import { startWorld } from '../support/world.ts';

const folder = mkdtempSync(join(tmpdir(), 'onceward-csv-'));
afterAll(() => rmSync(folder, { recursive: true }));

const read = async (content: string | Buffer) =>
  (await readSheet(Buffer.from(content), { file: 'people.csv', maxRows: 100 })).rows;

const CSV =
  'source_id,phone,name,roles,active\nE1,+12025551234,João Peña,clerk boss,yes\nE2,+12025551235,"Zoë",,no\n';
const ITEMS = [
  {
    source_id: 'E1',
    phone: '+12025551234',
    name: 'João Peña',
    roles: ['clerk', 'boss'],
    active: true,
  },
  { source_id: 'E2', phone: '+12025551235', name: 'Zoë', roles: [], active: false },
];

test.each([
  ['plain', CSV],
  ['with a byte-order mark and CRLF', `\ufeff${CSV.replaceAll('\n', '\r\n')}`],
  ['as UTF-16 with tabs', Buffer.from(`\ufeff${CSV.replaceAll(',', '\t')}`, 'utf16le')],
  ['as Windows-1252 with semicolons', Buffer.from(CSV.replaceAll(',', ';'), 'latin1')],
  ['under a title', `sep=,\nStaff, "December,,,\n,,,,\n${CSV}`],
  ['with empty rows and columns', CSV.replaceAll('\n', ',,\n\n,,,,\n')],
  [
    'with other headings',
    CSV.replace('source_id,phone,name,roles,active', ' Source ID ,"PHONE",Nome,Roles,Ativo'),
  ],
  [
    'with guards against numbers',
    CSV.replace('+12025551234', "'+12025551234").replace('+12025551235', '"=""+12025551235"""'),
  ],
  [
    'with TRUE, and roles in a list',
    CSV.replace('yes', 'TRUE').replace('clerk boss', '"Clerk, Boss"'),
  ],
  [
    'as a workbook',
    workbook({
      Notes: [['Ask HR']],
      Staff: CSV.replaceAll('"', '')
        .split('\n')
        .map((line) => line.split(',')),
    }),
  ],
])('a sheet saved %s reads the same', async (_, content) => {
  expect((await read(content)).map((row) => 'item' in row && row.item)).toEqual(ITEMS);
});

test.each([
  ['a,b\n1,2', 'has no header'],
  ['id,phone\n1,2', 'people.csv:1: the header has no column roles'],
  ['id,phone,mobile,roles\n', 'two columns stand for phone'],
  ['id,phone,roles\n1,"2,3\n', 'people.csv:2: this row does not end'],
  ['PK\x03\x04', 'cannot be read as a workbook'],
])('the sheet %j is refused whole', async (content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});

test('an open quote or a repeated id gives nobody the roles of another row', async () => {
  const rows = ['E1,+1,"Ana,clerk', 'E2,+2,"Bo",admin', 'E3,+3,Cy,clerk', 'E3,+4,Di,admin'];

  expect(await read(`id,phone,name,roles\n${rows.join('\n')}`)).toMatchObject([
    { line: 2, problem: expect.stringContaining('quote') },
    { line: 4, item: { name: 'Cy' } },
    { line: 5, problem: expect.stringContaining('line 4') },
  ]);
});

test('a formula that failed is not taken for an empty cell, which would let someone back in', async () => {
  const rows = [
    ['id', 'phone', 'roles', 'active'],
    [7, 12025551234, 'clerk', { xml: 't="e"><v>#N/A</v>' }],
  ];

  expect(await read(workbook({ Staff: rows }))).toEqual([
    { line: 2, problem: 'active: its formula gives #N/A; write the value' },
  ]);
});

test("the API reads a workbook, and its bare phones by the tenant's country", async () => {
  const world = await startWorld({ env: { ONCEWARD_TIME_ZONE: 'America/Sao_Paulo' } });
  const rows = [
    ['id', 'phone', 'roles'],
    [1, 11987654321, 'clerk'],
    [2, '51 98765-4321', null],
    [3, 12, null],
  ];
  const send = (bytes: Buffer, more = {}) =>
    world.api('/v1/actors/read-csv', { body: { base64: bytes.toString('base64'), ...more } });

  expect((await send(workbook({ Staff: rows }))).json).toMatchObject({
    country: 'BR',
    rows: [
      { line: 2, item: { source_id: '1', roles: ['clerk'] }, phone: '+5511987654321' },
      { line: 3, phone: '+5551987654321', remark: expect.stringContaining('Peru') },
      { line: 4, problem: expect.stringContaining('phone') },
    ],
  });
  expect((await send(workbook({ Staff: rows }), { country: 'pe' })).json.rows[1].phone).toBe(
    '+51987654321',
  );
  expect((await send(Buffer.from('a,b'))).json).toMatchObject({ status: 422, code: 'invalid_csv' });
});

test('a dry run names the rows that the service would not read', async () => {
  const rows = 'E1,7.0,+12025551234,\nE2,7,5.51E+12,';
  writeFileSync(join(folder, 'dry.csv'), `id,version,phone,roles\n${rows}`);

  const { code, output } = await runCli(['actors', 'import', '--dry-run', 'dry.csv'], {}, folder);

  expect(code).toBe(1);
  expect(output).toContain('"source_id":"E1","source_version":7,');
  expect(output).toContain('dry.csv:3: phone: a spreadsheet');
});

test('`actors import` names each bad row by its line, imports the rest, and fails', async () => {
  const world = await startWorld();
  const rows = [
    'E3,5.51E+12,Rounded,clerk,',
    '',
    'E4,+12025551236,"Two\nlines",king,',
    'E5,+12025551237,Smith, Jo,clerk,yes',
    'E6,+12025551238,Unsure,clerk,maybe',
  ];
  writeFileSync(join(world.folder, 'staff.csv'), `Staff\n${CSV}${rows.join('\n')}`);
  // As Notepad saves it.
  const settings = `ONCEWARD_URL=${world.url()}\r\nONCEWARD_TOKEN=${world.env.ONCEWARD_ADMIN_TOKEN}\r\n`;
  writeFileSync(join(world.folder, '.env'), Buffer.from(`\ufeff${settings}`, 'utf16le'));

  const { code, output } = await runCli(['actors', 'import', 'staff.csv'], {}, world.folder);

  expect(code).toBe(1);
  expect(output.trim().split('\n').sort()).toEqual([
    '6 rows: 2 accepted, 0 already known, 4 quarantined.',
    expect.stringMatching(/^staff.csv:10: active: write yes or no/),
    expect.stringMatching(
      /^staff.csv:5: phone: a spreadsheet has turned it into scientific notation/,
    ),
    expect.stringMatching(/^staff.csv:7: roles: use only/),
    expect.stringMatching(/^staff.csv:9: it has 6 cells/),
  ]);
  expect((await world.api('/v1/actors?role=boss')).json.items).toMatchObject([
    { name: 'João Peña', source_id: 'E1' },
  ]);
});
