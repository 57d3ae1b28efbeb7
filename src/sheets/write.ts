// What every kind of sheet is written from.

export interface Column {
  readonly name: string;
  /** A `number` is a plain decimal such as `25.50`, and a `date` is `2026-12-21`. By default text. */
  readonly kind?: 'number' | 'date';
  /** In characters. */
  readonly width: number;
}

/** Rows a batch at a time, each with a cell for every column. Null is an empty cell. */
export type RowBatches = AsyncIterable<readonly (readonly (string | null)[])[]>;

/** A spreadsheet runs a cell that begins with one of these, even after white space. */
export const FORMULA: RegExp = /^\s*[=+\-@＝＋－＠]|^[\t\r\n]/;

/** A spreadsheet keeps 15 digits of a number, so a longer one must be text. */
export function fitsNumber(decimal: string): boolean {
  return /^-?\d+(\.\d+)?$/.test(decimal) && decimal.replace(/\D/g, '').length <= 15;
}
