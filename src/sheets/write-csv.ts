import { stringify } from 'csv-stringify/sync';
import { fitsNumber, FORMULA, type Column, type RowBatches } from './write.ts';

const MONTH = '(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}';
/** Text that a spreadsheet would take for a number, a date or a truth value, quoted or not. */
const CONVERTED = new RegExp(
  String.raw`^(?=.*\d)[\d\s.,:/()%\p{Sc}+-]*(e[+-]?\d+|[ap]m?|${MONTH}[\d\s.,/-]*)?$|^(true|false)$`,
  'iu',
);

/** All cells are quoted, for spreadsheets that split columns at `;` or a tab. */
const FORMAT = { quoted: true, record_delimiter: 'windows' } as const;

/** CSV has no types, so an apostrophe is the only way to keep such text as it is. */
function cellOf(text: string | null, column: Column | undefined): string {
  if (text === null) return '';
  if (column?.kind === 'date' || (column?.kind === 'number' && fitsNumber(text))) return text;
  return FORMULA.test(text) || CONVERTED.test(text) ? `'${text}` : text;
}

export async function* writeCsv(
  columns: readonly Column[],
  batches: RowBatches,
): AsyncGenerator<string> {
  yield stringify([columns.map(({ name }) => name)], { ...FORMAT, bom: true });
  for await (const rows of batches)
    yield stringify(
      rows.map((row) => row.map((text, index) => cellOf(text, columns[index]))),
      FORMAT,
    );
}
