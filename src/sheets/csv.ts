// CSV as people and spreadsheets save it.
import { CsvError, parse } from 'csv-parse/sync';
import { ExplainedError } from '../store/explained-error.ts';
import {
  HEADER_WITHIN,
  MAX_COLUMNS,
  plain,
  tooManyRows,
  type Table,
  type TableOptions,
  type TableRow,
} from './table.ts';

const DELIMITERS = [',', ';', '\t', '|'];
/** Excel's own way to name the delimiter, in the first line. */
const NAMED_DELIMITER = /^"?sep=(.)"?[,;\t ]*$/i;
const LONGEST_ROW = 2 ** 18;
const LENIENT = { relax_column_count: true, relax_quotes: true, ltrim: true };

/** Each way to part one line. Its quotes may be broken, so the plain cut is tried too. */
function partings(line: string, delimiter: string): string[][] {
  const cut = line.split(delimiter).map((cell) => plain(cell).replace(/^"|"$/g, ''));
  try {
    return [(parse(line, { ...LENIENT, delimiter })[0] ?? []).map(plain), cut];
  } catch {
    return [cut];
  }
}

function findHeader(
  text: string,
  { isHeader }: TableOptions,
): { readonly above: readonly string[]; readonly delimiter: string } | undefined {
  const lines = text.split('\n', HEADER_WITHIN);
  const named = NAMED_DELIMITER.exec(lines[0] ?? '')?.[1];
  for (const [index, line] of lines.entries()) {
    if (line.length > LONGEST_ROW) continue;
    const [delimiter] = [...(named ? [named] : []), ...DELIMITERS]
      .filter((each) => partings(line, each).some(isHeader))
      .sort((a, b) => line.split(b).length - line.split(a).length);
    if (delimiter) return { above: lines.slice(0, index), delimiter };
  }
  return undefined;
}

function rowsOf(text: string, delimiter: string, { file, maxRows }: TableOptions): TableRow[] {
  const rows: TableRow[] = [];
  let line = 1;
  const keep = (record: string[], { lines }: { readonly lines: number }): null => {
    if (record.slice(MAX_COLUMNS).some(Boolean))
      throw new ExplainedError(`${file}:${line}: a row has at most ${MAX_COLUMNS} cells.`);
    const cells = record.slice(0, MAX_COLUMNS).map(plain);
    if (cells.some(Boolean) && rows.push({ line, cells }) > maxRows + 1)
      throw tooManyRows(file, maxRows);
    line = lines + 1;
    return null;
  };
  try {
    parse(text, { ...LENIENT, delimiter, max_record_size: LONGEST_ROW, on_record: keep });
    return rows;
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const cause = ['CSV_QUOTE_NOT_CLOSED', 'CSV_MAX_RECORD_SIZE'].includes(error.code)
      ? 'this row does not end; close or remove its quote'
      : error.message;
    throw new ExplainedError(`${file}:${line}: ${cause}.`);
  }
}

/** Undefined if no line is a header. Lines must end in `\n`, as `decodeText` leaves them. */
export function readCsv(text: string, options: TableOptions): Table | undefined {
  const found = findHeader(text, options);
  if (!found) return undefined;
  const { above, delimiter } = found;
  // What stands above the header is blanked, so that lines keep their numbers and no quote in it matters.
  const start = above.reduce((length, line) => length + line.length + 1, 0);
  const rows = rowsOf('\n'.repeat(above.length) + text.slice(start), delimiter, options);
  const header = rows.shift();
  return header && { header, rows, delimiter };
}
