// Sorts a statement's rows into transactions, rows that are none, and rows whose cells have moved.
import type { TableRow } from '../../sheets/table.ts';
import { isDate, readDate, type DateReadings } from './dates.ts';
import { columnOf, usualWidth, type Grid } from './grid.ts';
import { SINGLE_COLUMNS, type Layout, type SingleColumn } from './layout.ts';
import { namesBalance, wordsOf } from './vocabulary.ts';

/** A row that is not compared. */
export interface LeftOut {
  readonly line: number;
  readonly reason: string;
  readonly text: string;
}

/** A transaction's cells, by what the layout says that they hold. */
export interface Entry extends Readonly<Record<SingleColumn, string>> {
  readonly row: TableRow;
  readonly dates: DateReadings;
  readonly references: readonly string[];
  readonly description: string;
}

export interface SortedRows {
  readonly entries: readonly Entry[];
  readonly skipped: readonly LeftOut[];
  readonly unreadable: readonly LeftOut[];
}

const LONGEST_QUOTE = 300;
const LONGEST_LABEL = 60;

export function leftOut({ line, cells }: TableRow, reason: string): LeftOut {
  return { line, reason, text: cells.filter(Boolean).join(' | ').slice(0, LONGEST_QUOTE) };
}

/** Some banks fill an empty cell with a dash. */
const unlessDash = (cell = ''): string => (/^[-–—]+$/.test(cell) ? '' : cell);

/** A workbook keeps 0.07 as 0.070000000000000007, and shows 15 digits of it. */
function asShown(cell: string): string {
  return /^-?\d{1,12}\.\d{5,}$/.test(cell) ? String(Number(Number(cell).toPrecision(15))) : cell;
}

function entriesOf({ headings, rows, sheet }: Grid, layout: Layout, timeZone: string): Entry[] {
  const at = (heading: string | null): number => (heading ? columnOf(headings, heading) : -1);
  const singles = SINGLE_COLUMNS.map((name) => [name, at(layout[name])] as const);
  const [references, descriptions] = [layout.references.map(at), layout.descriptions.map(at)];
  return rows.map((row) => {
    const filled = (columns: readonly number[]): string[] =>
      columns.map((column) => unlessDash(row.cells[column])).filter(Boolean);
    const cells = {} as Record<SingleColumn, string>;
    for (const [name, column] of singles) {
      const cell = name === 'direction' ? (row.cells[column] ?? '') : unlessDash(row.cells[column]);
      cells[name] = sheet ? asShown(cell) : cell;
    }
    return Object.assign(cells, {
      row,
      dates: readDate(cells.date, timeZone),
      references: filled(references),
      description: filled(descriptions).join(' · '),
    });
  });
}

function whyNoTransaction(entry: Entry, { header }: Grid): string | undefined {
  const { cells } = entry.row;
  if (header?.cells.every((heading, column) => heading === (cells[column] ?? '')))
    return 'It repeats the header.';
  const hasDate = isDate(entry.dates);
  // A broken date must not make a total of a payment whose text begins like one.
  const isDated = hasDate || /^\d/.test(entry.date);
  if (cells.some((cell) => cell.length <= LONGEST_LABEL && namesBalance(wordsOf(cell), isDated)))
    if (!isDated || !entry.references.some((id) => /[1-9]/.test(id)))
      return 'It is a balance or a total.';
  return isDated || /\d/.test(entry.amount + entry.debit + entry.credit)
    ? undefined
    : 'It has no date and no amount.';
}

/** A cell too many or too few puts another column's number in the amount's place. */
function whyMisshapen({ cells }: TableRow, grid: Grid, width: number): string | undefined {
  const { delimiter, header, headings } = grid;
  if (delimiter === undefined) return undefined;
  if (cells.some((cell) => cell.includes('\n') && cell.split(delimiter).length >= width))
    return 'A quote here takes in the rows below it. Close or remove it.';
  const named = header?.cells.length ?? headings.length;
  const isLong = cells.length > Math.max(named, width) || cells.slice(named).some(Boolean);
  const isShort = cells.length < Math.min(named, width);
  return isLong || isShort
    ? `It has ${cells.length} cells, where ${named} are expected.${isLong ? ` Put a cell that holds ${JSON.stringify(delimiter)} in quotes.` : ''}`
    : undefined;
}

export function sortRows(grid: Grid, layout: Layout, timeZone: string): SortedRows {
  const all = entriesOf(grid, layout, timeZone);
  const width = usualWidth(all.filter(({ dates }) => isDate(dates)).map(({ row }) => row));
  const [entries, skipped, unreadable]: [Entry[], LeftOut[], LeftOut[]] = [[], [], []];
  for (const entry of all) {
    const { row } = entry;
    const fault = whyMisshapen(row, grid, width || grid.headings.length);
    const excuse = whyNoTransaction(entry, grid);
    // With its cells moved, a transaction may seem to have no date.
    const seemsDated = (): boolean => row.cells.some((cell) => isDate(readDate(cell, timeZone)));
    const hidesOne = fault && row.cells.length >= width && seemsDated();
    if (excuse && !hidesOne) skipped.push(leftOut(row, excuse));
    else if (fault) unreadable.push(leftOut(row, fault));
    else entries.push(entry);
  }
  return { entries, skipped, unreadable };
}
