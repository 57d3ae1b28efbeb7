// What every kind of sheet is read into.
import { ExplainedError } from '../store/explained-error.ts';

export interface TableRow {
  /** Where the row begins: the line of a CSV, or the row's number in a workbook. The first is 1. */
  readonly line: number;
  readonly cells: readonly string[];
}

export interface Table {
  readonly header: TableRow;
  /** The rows below the header that are not empty. Those of a CSV may be shorter or longer than it. */
  readonly rows: readonly TableRow[];
  /** What parts the cells of a CSV. A workbook has none. */
  readonly delimiter?: string;
  /** A workbook's sheet that was read, and the other sheets that have such a header too. */
  readonly sheet?: { readonly name: string; readonly others: readonly string[] };
}

export interface TableOptions {
  /** The file's name, for messages. */
  readonly file: string;
  /** Whether these cells name the columns. Titles and notes may stand above the first row that does. */
  readonly isHeader: (cells: readonly string[]) => boolean;
  /** A file with more rows below its header is refused. */
  readonly maxRows: number;
}

/** How many lines are searched for the header. */
export const HEADER_WITHIN = 50;
export const MAX_COLUMNS = 1000;

/** Without invisible characters, and the `'` or `="…"` by which people keep digits from being a number. */
export function plain(cell: string): string {
  return cell
    .replace(/[\0\p{Cf}](?<!\u200d|\u200c)/gu, '')
    .trim()
    .replace(/^="(.*)"$|^'(?=[+\d])/, '$1');
}

export function tooManyRows(file: string, maxRows: number): ExplainedError {
  return new ExplainedError(
    `${file} has more than ${maxRows.toLocaleString('en')} rows. Split it into smaller files.`,
  );
}
