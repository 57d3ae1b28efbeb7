import { randomBytes } from 'node:crypto';
import { expect, test } from '@jest/globals';
import { strToU8, unzipSync, zipSync } from 'fflate';
import { readTable } from '../../src/sheets/read.ts';
import { workbook, type WorkbookCell } from '../support/workbook.ts';

const read = (bytes: Uint8Array | string) =>
  readTable(Buffer.from(bytes), {
    file: 'f',
    maxRows: 3,
    isHeader: (cells) => cells.includes('id') && cells.includes('name'),
  });
const HEADER = ['id', 'name'];

test.each<[string, Uint8Array | string, number]>([
  ['commas', 'id,name\n1,José', 2],
  ['a byte-order mark and CRLF', '\ufeffid;name\r\n1;José\r\n', 2],
  ['UTF-16 with tabs', Buffer.from('\ufeffid\tname\r\n1\tJosé', 'utf16le'), 2],
  ['Windows-1252', Buffer.from('"id","name"\n="1", José ', 'latin1'), 2],
  ['a named delimiter', 'sep=~\nid~name\n1~José', 3],
  ['a title and empty rows', 'The "staff, 2026\n\nid,name\n,\n\n1,José', 6],
  ['a workbook', workbook({ Staff: [['Title'], [], HEADER, [null], [1, 'José']] }), 5],
])('a sheet is read with %s', async (_, bytes, line) => {
  expect(await read(bytes)).toMatchObject({
    header: { cells: HEADER },
    rows: [{ line, cells: ['1', 'José'] }],
  });
});

test.each([
  ['><v>12345678901234.57</v>', '12345678901234.57'],
  ['><v>5.511987654321E12</v>', '5511987654321'],
  ['><v>1.2E+3</v>', '1200'],
  ['><v>-7.0000000000000007E-2</v>', '-0.070000000000000007'],
  ['><v>1.23456789012345E17</v>', '1.23456789012345E+17'],
  ['s="1"><v>46082</v>', '2026-03-01'],
  ['s="1"><v>46082.604166666664</v>', '2026-03-01T14:30:00'],
  ['t="b"><v>0</v>', 'FALSE'],
  ['t="e"><f>A9</f><v>#REF!</v>', '#REF!'],
  ['><f>A9</f><v></v>', '#N/A'],
  ['t="str"><f>A9</f><v></v>', ''],
  ['><f>1+1</f><v>2</v>', '2'],
  ['t="inlineStr"><is><t>A &amp; B</t></is>', 'A & B'],
])('the cell %s is read as %j', async (xml, text) => {
  const table = await read(workbook({ Staff: [HEADER, [1, { xml }]] }));
  expect(table?.rows[0]?.cells).toEqual(['1', text]);
});

test('the first visible sheet with a header is read, and the others are named', async () => {
  const sheet = (id: number): WorkbookCell[][] => [HEADER, [id, 'Ana']];
  const bytes = workbook({ Notes: [['Hi']], '.Old': sheet(1), North: sheet(2), South: sheet(3) });
  expect(await read(bytes)).toMatchObject({
    rows: [{ cells: ['2', 'Ana'] }],
    sheet: { name: 'North', others: ['South'] },
  });
});

test('a file with no header has no table', async () => {
  expect(await read('a,b\n1,2')).toBeUndefined();
  expect(await read(workbook({ Staff: [['a', 'b']] }))).toBeUndefined();
});

const small = workbook({ Staff: [HEADER] });
const farCell = zipSync({
  ...unzipSync(small),
  'xl/worksheets/sheet0.xml': strToU8(
    '<worksheet><sheetData><row r="99999"><c r="XFD99999"><v>1</v></c></row></sheetData></worksheet>',
  ),
});
// Only its directory says so, since packing that much would take seconds.
const huge = Buffer.from(zipSync({ 'xl/workbook.xml': randomBytes(200_000) }));
huge.writeUInt32LE(101 * 2 ** 20, huge.lastIndexOf('PK\x01\x02') + 24);

test.each<[Uint8Array | string, string]>([
  ['id,name\n1,a\n2,b\n3,c\n4,d', 'f has more than 3 rows'],
  [workbook({ Staff: [HEADER, [1], [2], [3], [4]] }), 'f has more than 3 rows'],
  ['id,name\n1,a\n2,"b\n3,c', 'f:3: this row does not end'],
  [huge, 'unpacks to more than 100 MB'],
  [farCell, 'spans more than 10,000,000 cells'],
  [small.subarray(0, 300), 'cannot be read as a workbook'],
  [zipSync({ 'content.xml': strToU8('<a/>') }), 'is not an .xlsx workbook'],
  [Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'an old .xls workbook'],
])('bad file %# is refused with its cause', async (bytes, message) => {
  await expect(read(bytes)).rejects.toThrow(message);
});
