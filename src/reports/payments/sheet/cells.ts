// Reads a cell back, after a spreadsheet may have saved it in its own way.
import { fromDecimal, type Money } from '../../../values/money.ts';

const GROUPED = /^\d{1,3}(?:([., '’\u00a0\u202f])\d{3})(?:\1\d{3})*(?!\1)[.,]\d+$/;

/** `25.5`, `25,50`, `1.250,00` and a double's `0.070000000000000007` are read. Nothing is rounded to fit. */
export function readAmount(cell: string, currency: string): Money | undefined {
  const [, sign, figure = ''] = /^(-?)(.*)$/s.exec(cell) ?? [];
  const separator = GROUPED.exec(figure)?.[1];
  const decimal = (separator ? figure.replaceAll(separator, '') : figure).replace(',', '.');
  const isDouble = /^\d+\.\d+$/.test(decimal) && decimal.length > 16;
  // `1,250` dollars is refused though 1.250 is 1.25, since a person would read it as more.
  const amount =
    fromDecimal(decimal, currency) ??
    (isDouble ? fromDecimal(String(Number(Number(decimal).toPrecision(15))), currency) : undefined);
  return amount && sign ? { currency, minor: -amount.minor } : amount;
}

/** Whether a cell shows this ISO date, in any order in which a spreadsheet writes one. */
export function showsDate(cell: string, date: string): boolean {
  const [year = 0, month, day] = date.split('-').map(Number);
  const shown = cell.match(/\d+/g)?.slice(0, 3).map(Number).join();
  const yearLast = [year, year % 100].flatMap((each) => [
    [day, month, each],
    [month, day, each],
  ]);
  return [[year, month, day], ...yearLast].some((parts) => parts.join() === shown);
}
