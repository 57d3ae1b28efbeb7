// Finds the table in a statement's file, and gives each of its columns a name of its own.
import { readTable } from '../../sheets/read.ts';
import { HEADER_WITHIN, type Table, type TableRow } from '../../sheets/table.ts';
import { ExplainedError } from '../../store/explained-error.ts';
import { splitAmount } from './amounts.ts';
import { isDate, readDate } from './dates.ts';
import { LONGEST_HEADING } from './layout.ts';
import { MOST_COLUMNS, MOST_ROWS } from './limits.ts';
import { hasDateAndAmount, proposeLayout } from './propose.ts';
import { wordsOf } from './vocabulary.ts';

export interface Grid extends Pick<Table, 'delimiter' | 'sheet'> {
  /** No two are alike. A column with no heading, or with another's, is `Column 7`. */
  readonly headings: readonly string[];
  /** Absent if the file has none. */
  readonly header?: TableRow;
  readonly rows: readonly TableRow[];
}

const holdsDate = (cell: string): boolean => isDate(readDate(cell, 'UTC'));
const holdsValue = (cell: string): boolean => holdsDate(cell) || Boolean(splitAmount(cell));
const keyOf = (heading: string): string => wordsOf(heading) || heading;

function isTransaction(cells: readonly string[]): boolean {
  return cells.some(holdsDate) && cells.filter(holdsValue).length >= 2;
}

function headingsOf(cells: readonly string[]): string[] {
  const taken = new Set<string>();
  return cells.slice(0, MOST_COLUMNS).map((cell, index) => {
    const written = cell.replace(/\s+/g, ' ').slice(0, LONGEST_HEADING);
    const isUsable = written && !taken.has(keyOf(written)) && !/^column \d+$/.test(keyOf(written));
    taken.add(keyOf(written));
    return isUsable ? written : `Column ${index + 1}`;
  });
}

/** Whatever its case, accents and punctuation. -1 if there is no such column. */
export function columnOf(headings: readonly string[], heading: string): number {
  return headings.map(keyOf).indexOf(keyOf(heading));
}

/** How many cells most of these rows have. */
export function usualWidth(rows: readonly TableRow[]): number {
  const counts = new Map<number, number>();
  for (const { cells } of rows) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  return [...counts].sort(([, a], [, b]) => b - a)[0]?.[0] ?? 0;
}

/** `expected` are headings that the header is known to have. */
export async function readGrid(
  bytes: Uint8Array,
  file: string,
  expected: readonly string[],
): Promise<Grid> {
  const from = (isHeader: (cells: readonly string[]) => boolean): Promise<Table | undefined> =>
    readTable(bytes, { file, maxRows: MOST_ROWS, isHeader });
  const isKnown = (cells: readonly string[]): boolean => {
    const headings = headingsOf(cells);
    return (
      (expected.length >= 2 && expected.every((one) => columnOf(headings, one) >= 0)) ||
      hasDateAndAmount(proposeLayout(headings))
    );
  };
  const known = await from((cells) => !isTransaction(cells) && isKnown(cells));
  if (known) return { ...known, headings: headingsOf(known.header.cells) };

  const foreign = await from(
    (cells) => cells.filter(Boolean).length >= 3 && !cells.some(holdsValue),
  );
  const bare = await from(isTransaction);
  if (!bare)
    throw new ExplainedError(
      `${file} does not look like a statement: none of its first ${HEADER_WITHIN} lines has a date and an amount, or headings for them.`,
    );
  if (foreign && foreign.rows[0]?.line === bare.header.line)
    return { ...foreign, headings: headingsOf(foreign.header.cells) };

  const { header: first, ...rest } = bare;
  const rows = [first, ...bare.rows];
  return { ...rest, rows, headings: headingsOf(Array<string>(usualWidth(rows)).fill('')) };
}
