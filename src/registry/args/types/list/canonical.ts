// The one form of a list that goes into a key.
import { isList, isObject } from '../../../../values/json.ts';
import { UNREADABLE } from '../../reading.ts';
import type { ArgProblem, ArgSpec, Line, ListSpec, Reading } from '../../spec.ts';
import { addQuantities, checkQuantity, ofOneLine } from './quantity.ts';

/** A line on its way into a list. `typed` is what a problem calls it, if not by its item. */
export type GivenLine = Line & { readonly typed?: string };

/** `at` counts from 0. */
export function inLine(
  at: number,
  typed: string,
  part: 'item' | 'quantity',
  cause: ArgProblem,
): ArgProblem {
  return { problem: 'in_line', line: at + 1, typed, part, cause };
}

/**
 * Merges equal items, sorts by item in UTF-16 code units, and only then checks the bounds. The items
 * must be canonical already: call it again once the words of choices have become ids.
 */
export function canonicalList(spec: ListSpec, lines: readonly GivenLine[]): Reading {
  const merged = new Map<string, { at: number; typed: string; quantity: Line['quantity'] }>();
  for (const [at, { item, quantity, typed = item }] of lines.entries()) {
    const first = merged.get(item);
    const sum = first ? addQuantities(spec.quantity, first.quantity, quantity) : quantity;
    if (sum === undefined) return inLine(at, typed, 'quantity', UNREADABLE);
    merged.set(item, { at, typed, ...first, quantity: sum });
  }
  if (merged.size === 0) return UNREADABLE;
  if (merged.size > spec.maxLines) return { problem: 'too_many_lines', maxLines: spec.maxLines };

  const value: Line[] = [];
  for (const [item, { at, typed, quantity }] of merged) {
    const checked = checkQuantity(spec.quantity, quantity);
    if ('problem' in checked) return inLine(at, typed, 'quantity', checked);
    value.push({ item, quantity });
  }
  return { value: value.sort((a, b) => (a.item < b.item ? -1 : 1)) };
}

/** Takes an array of `{ item, quantity }` in any order, whose items `checkItem` finds canonical. */
export function checkList(
  spec: ListSpec,
  value: unknown,
  checkItem: (spec: ArgSpec, item: unknown) => Reading,
): Reading {
  if (!isList(value)) return UNREADABLE;
  const lines: Line[] = [];
  for (const [at, line] of value.entries()) {
    if (!isObject(line) || Object.keys(line).length !== 2) return UNREADABLE;
    const { item, quantity } = line;
    if (typeof item !== 'string') return UNREADABLE;
    if (typeof quantity !== 'number' && typeof quantity !== 'string') return UNREADABLE;
    const what = checkItem(spec.of, item);
    const howMany = checkQuantity(ofOneLine(spec.quantity), quantity);
    if ('problem' in what) return inLine(at, item, 'item', what);
    if ('problem' in howMany) return inLine(at, item, 'quantity', howMany);
    lines.push({ item, quantity });
  }
  return canonicalList(spec, lines);
}

/** Whether an argument's value is a list. */
export function isLines(value: unknown): value is readonly Line[] {
  return Array.isArray(value);
}
