// How many of an item a line asks for.
import type { Line, ListSpec, Reading } from '../../spec.ts';
import { checkInteger } from '../integer.ts';

type Quantity = Line['quantity'];

export function checkQuantity({ quantity: spec }: ListSpec, value: unknown): Reading {
  return checkInteger(spec, value);
}

/** Decimals are added digit for digit, never as floats. */
export function addQuantities(a: Quantity, b: Quantity): Quantity {
  if (typeof a === 'number' && typeof b === 'number') return a + b;
  const parts = [a, b].map((each) => String(each).split('.'));
  const decimals = Math.max(...parts.map(([, fraction = '']) => fraction.length));
  const digits = parts
    .reduce((sum, [whole = '', rest = '']) => sum + BigInt(whole + rest.padEnd(decimals, '0')), 0n)
    .toString()
    .padStart(decimals + 1, '0');
  const point = digits.length - decimals;
  return `${digits.slice(0, point)}.${digits.slice(point)}`.replace(/\.0*$|(?<=\.\d*)0+$/, '');
}
