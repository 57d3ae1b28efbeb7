// What a file of people is read into.
import type { Table, TableRow } from '../../../sheets/table.ts';

/** A row as an item of the API, or why it cannot be one. */
export type Row = { readonly line: number } & (
  { readonly item: object; readonly remark?: string } | { readonly problem: string }
);

export interface Sheet {
  readonly rows: readonly Row[];
  /** The headings that mean nothing to us. */
  readonly ignored: readonly string[];
  /** What its sender should know about the file as a whole. */
  readonly notes: readonly string[];
  /** The labels in a file of Google Contacts. No other file has this. */
  readonly labels?: readonly string[];
}

const ERROR_VALUE = /^#(N\/A|(REF|VALUE|DIV\/0|NUM|NULL|SPILL|ERROR)!|NAME\?)$/;

/** Why a row's cells cannot be trusted. `needed` is how many it must have. */
export function problemOfRow(
  { header, delimiter }: Table,
  { cells }: TableRow,
  isRead: (column: number) => boolean,
  needed: number,
): string | undefined {
  const failed = cells.findIndex((cell, column) => isRead(column) && ERROR_VALUE.test(cell));
  if (failed >= 0)
    return `${header.cells[failed] ?? ''}: its formula gives ${cells[failed] ?? ''}; write the value`;
  if (delimiter === undefined) return undefined;

  const columns = header.cells.length;
  // A quote that is left open runs on to the next, and the row ends with the cells of a later one.
  // A column that is not read may rightly hold anything, such as an address.
  const holdsRows = (cell: string, column: number): boolean =>
    (isRead(column) || cell.includes('"')) &&
    cell.includes('\n') &&
    cell.split(delimiter).length >= columns;
  if (cells.some(holdsRows)) return 'a quote here takes in the rows below it; close or remove it';
  // A cell too many or too few may have moved the roles into another column, or cut them off.
  if (cells.slice(columns).some(Boolean) || cells.length < needed)
    return `it has ${cells.length} cell${cells.length === 1 ? '' : 's'}, and the header ${columns}; put a cell that holds ${JSON.stringify(delimiter)} in quotes`;
  return undefined;
}
