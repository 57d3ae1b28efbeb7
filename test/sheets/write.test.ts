import { expect, test } from '@jest/globals';
import { parse } from 'csv-parse/sync';
import { unzipSync } from 'fflate';
import { cellText } from '../../src/evidence/payment-digests.ts';
import { readTable } from '../../src/sheets/read.ts';
import { writeCsv } from '../../src/sheets/write-csv.ts';
import { writeXlsx } from '../../src/sheets/write-xlsx.ts';

const COLUMNS = [
  { name: 'text', width: 9 },
  { name: 'amount', kind: 'number', width: 9 },
  { name: 'day', kind: 'date', width: 9 },
] as const;
const GUARDED = [
  '=1+1',
  ' @SUM(A1)',
  '+254712345678',
  '-2',
  '="7"',
  '000123',
  '12345678901234567890',
  '1e5',
  '3/4',
  'MAR-1',
  '1 Jan',
  'true',
];
const UNGUARDED = ['ACME', 'ORD-7', 'a "b", <c> & d', 'Zoë 😀\nx', '_x0041_', 'a\u0007b', "'tis"];
const ROWS = [...GUARDED, ...UNGUARDED].map((text) => [text, '25.50', '2026-12-21']);

async function* batches(rows: string[][], error?: Error) {
  yield rows;
  if (error) throw error;
}
async function bytesOf(chunks: AsyncIterable<string | Uint8Array>, got: Buffer[] = []) {
  for await (const chunk of chunks) got.push(Buffer.from(chunk));
  return Buffer.concat(got);
}
const read = (bytes: Buffer) =>
  readTable(bytes, { file: 'f', maxRows: 99, isHeader: ([first]) => first === 'text' });

test('CSV guards what a spreadsheet would run or convert, and nothing else', async () => {
  const rows = [...ROWS, ['x', '12345678901234.56', '2026-12-21']];
  const cells: string[][] = parse(await bytesOf(writeCsv(COLUMNS, batches(rows))), {
    bom: true,
    from: 2,
  });

  expect(cells.map(([text]) => text)).toEqual([
    ...GUARDED.map((text) => `'${text}`),
    ...UNGUARDED,
    'x',
  ]);
  expect([cells[0][1], cells.at(-1)![1]]).toEqual(['25.50', "'12345678901234.56"]);
});

test('a workbook has numbers, dates and text, and no formula', async () => {
  const bytes = await bytesOf(await writeXlsx('S', COLUMNS, batches(ROWS)));
  const xml = Buffer.from(unzipSync(bytes)['xl/worksheets/sheet1.xml']).toString();

  expect(xml).not.toMatch(/<f[ >]/);
  expect(xml.match(/<c r="A\d+" s="2" t="inlineStr">/g)).toHaveLength(ROWS.length);
  expect(xml).toMatch(/<c r="B2" s="6"><v>25.50<\/v><\/c><c r="C2" s="3"><v>46377<\/v>/);
});

test('both read back as the text that was sealed', async () => {
  for (const chunks of [
    writeCsv(COLUMNS, batches(ROWS)),
    await writeXlsx('S', COLUMNS, batches(ROWS)),
  ]) {
    const { rows } = (await read(await bytesOf(chunks)))!;
    expect(rows.map(({ cells }) => cells.map(cellText))).toEqual(
      ROWS.map((row) => row.map(cellText)),
    );
  }
});

test('a workbook that broke off does not open', async () => {
  const got: Buffer[] = [];
  const chunks = await writeXlsx('S', COLUMNS, batches(ROWS, new Error('lost')));

  await expect(bytesOf(chunks, got)).rejects.toThrow('lost');
  await expect(read(Buffer.concat(got))).rejects.toThrow(/cannot be read as a workbook/);
});
