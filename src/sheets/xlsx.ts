// A workbook of Excel, LibreOffice, Numbers or Google Sheets. Its libraries are loaded on first use.
import { ExplainedError } from '../store/explained-error.ts';
import {
  HEADER_WITHIN,
  plain,
  tooManyRows,
  type Table,
  type TableOptions,
  type TableRow,
} from './table.ts';

const MAX_UNPACKED_MB = 100;
/** The library fills the whole rectangle up to a sheet's last cell, however empty it is. */
const MAX_CELLS = 10_000_000;

type Parts = Record<string, Uint8Array>;
type Cell = string | boolean | Date | null;

async function loaded<Library>(library: Promise<Library>): Promise<Library> {
  try {
    return await library;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_MODULE_NOT_FOUND') throw error;
    throw new ExplainedError(
      'Reading a workbook needs two optional packages: run "npm install read-excel-file fflate", or save the file as CSV.',
    );
  }
}

/** No part is unpacked beyond the size that it declares, so the sum of those is a true limit. */
async function unpack(bytes: Uint8Array, file: string): Promise<Parts> {
  const { unzipSync } = await loaded(import('fflate'));
  let unpacked = 0;
  return unzipSync(bytes, {
    filter: ({ name, size, originalSize }) => {
      if (!/^xl\/.*\.(xml|rels)$/.test(name)) return false;
      unpacked += Math.max(size, originalSize);
      if (unpacked <= MAX_UNPACKED_MB * 2 ** 20) return true;
      throw new ExplainedError(
        `${file} unpacks to more than ${MAX_UNPACKED_MB} MB. Remove the sheets that are not needed, or save it as CSV.`,
      );
    },
  });
}

function areaOf(xml: string): number {
  let [rows, columns] = [0, 0];
  const filled = /<(?:\w{1,20}:)?c\s[^<>]{0,200}?\br=["']([A-Z]+)(\d+)["'][^<>/]{0,200}>/g;
  for (const [, letters = '', row] of xml.matchAll(filled)) {
    const column = Buffer.from(letters).reduce((sum, letter) => sum * 26 + letter - 64, 0);
    [rows, columns] = [Math.max(rows, Number(row)), Math.max(columns, column)];
  }
  return rows * columns;
}

/** The library reads `#N/A`, and a formula that was never calculated, as an empty cell, which means something else. */
function withErrorsAsText(xml: string): string {
  return xml
    .replace(/(<(?:\w{1,20}:)?c\s[^<>]{0,200}?\bt=["'])e(?=["'])/g, '$1str')
    .replace(
      /<c (r="\w+")([^<>]{0,200})><f(?: [^<>]{0,200})?>[^<]*<\/f>(<v ?\/>|<v><\/v>)?<\/c>/g,
      (cell, address: string, attributes: string, value?: string) =>
        value && attributes.includes('t="str"') ? cell : `<c ${address} t="str"><v>#N/A</v></c>`,
    );
}

function prepared(parts: Parts, file: string): Parts {
  let cells = 0;
  const entries = Object.entries(parts).map(([name, bytes]): [string, Uint8Array] => {
    const xml = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
    if (!xml.includes('sheetData')) return [name, bytes];
    cells += areaOf(xml);
    if (cells > MAX_CELLS)
      throw new ExplainedError(
        `${file} spans more than ${MAX_CELLS.toLocaleString('en')} cells. Remove what stands far below or beside the table, or save it as CSV.`,
      );
    return [name, Buffer.from(withErrorsAsText(xml), 'latin1')];
  });
  return Object.fromEntries(entries);
}

/** For each sheet in order, whether it is hidden. */
function hiddenIn(workbook: Uint8Array): boolean[] {
  const sheets = new TextDecoder().decode(workbook).match(/<(?:\w{1,20}:)?sheet\s[^<]*/g) ?? [];
  return sheets.map((tag) => /\sstate=["'](hidden|veryHidden)/.test(tag));
}

/** Some programs store 5511987654321 as 5.511987654321E12. The point is moved, and no digit is changed. */
function withoutExponent(stored: string): string {
  const [, sign, whole = '', fraction = '', exponent] =
    /^(-?)(\d+)(?:\.(\d*))?e([+-]?\d{1,2})$/i.exec(stored) ?? [];
  const point = whole.length + Number(exponent);
  // Beyond 15 digits a spreadsheet has lost some, and zeros in their place would hide that.
  if (!exponent || point > 15) return stored.replace(/e(?=\d)/i, 'E+');
  const digits = ('0'.repeat(Math.max(0, 1 - point)) + whole + fraction).padEnd(point, '0');
  const cut = Math.max(point, 1);
  return `${sign}${digits.slice(0, cut)}${cut < digits.length ? '.' : ''}${digits.slice(cut)}`;
}

function textOf(cell: Cell): string {
  if (cell === null) return '';
  if (typeof cell === 'string') return plain(cell);
  if (typeof cell === 'boolean') return cell ? 'TRUE' : 'FALSE';
  // A time is stored as a fraction of a day, which is seldom a whole second.
  const time = new Date(Math.round(cell.getTime() / 1000) * 1000);
  if (Number.isNaN(time.getTime())) return '#VALUE!';
  return time.toISOString().replace(/(T00:00:00)?\.000Z$/, '');
}

async function visibleSheets(
  bytes: Uint8Array,
  file: string,
): Promise<{ readonly sheet: string; readonly data: Cell[][] }[]> {
  const { zipSync } = await loaded(import('fflate'));
  const { default: readWorkbook } = await loaded(import('read-excel-file/node'));
  try {
    const parts = await unpack(bytes, file);
    const workbook = parts['xl/workbook.xml'];
    if (!workbook)
      throw new ExplainedError(`${file} is not an .xlsx workbook. Save it as .xlsx or as CSV.`);
    const hidden = hiddenIn(workbook);
    const checked = Buffer.from(zipSync(prepared(parts, file), { level: 0 }));
    const sheets = await readWorkbook(checked, { parseNumber: withoutExponent });
    return sheets
      .filter((_, index) => !hidden[index])
      .map(({ sheet, data }) => ({ sheet, data: data as Cell[][] }));
  } catch (error) {
    if (error instanceof ExplainedError) throw error;
    throw new ExplainedError(
      `${file} cannot be read as a workbook (${(error as Error).message}). Save it again, as .xlsx or as CSV.`,
    );
  }
}

/** The first visible sheet that has a header, or undefined if none has. */
export async function readXlsx(
  bytes: Uint8Array,
  { file, isHeader, maxRows }: TableOptions,
): Promise<Table | undefined> {
  const [first, ...others] = (await visibleSheets(bytes, file)).flatMap(({ sheet, data }) => {
    const start = data.slice(0, HEADER_WITHIN).findIndex((row) => isHeader(row.map(textOf)));
    return start < 0 ? [] : [{ name: sheet, data, start }];
  });
  if (!first) return undefined;
  const rows = first.data
    .slice(first.start)
    .map((row, index): TableRow => ({ line: first.start + index + 1, cells: row.map(textOf) }))
    .filter(({ cells }) => cells.some(Boolean));
  const header = rows.shift();
  if (rows.length > maxRows) throw tooManyRows(file, maxRows);
  const sheet = { name: first.name, others: others.map(({ name }) => name) };
  return header && { header, rows, sheet };
}
