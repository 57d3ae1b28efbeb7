// A list that a program sends: an array of lines in any order, or one text.
import { isDeepStrictEqual } from 'node:util';
import { isList, isObject, type Json } from '../../../../values/json.ts';
import { UNREADABLE } from '../../reading.ts';
import type { ArgProblem, ArgSpec, Line, ListSpec, Reading } from '../../spec.ts';
import { canonicalList, inLine, isLines } from './canonical.ts';
import { ofOneLine, readApiQuantity } from './quantity.ts';

/** Before equal items merge. */
const MOST_GIVEN = 500;

/**
 * A text must have one value in all the languages that read it. `two` is sure in English, and the
 * others only have to allow it.
 */
export function agreedList(readings: readonly Reading[]): Reading {
  // If any language needs the source of a choice, the text is read again when that has been asked.
  const uncut = readings.find((each) => 'value' in each && !isLines(each.value));
  if (uncut) return uncut;
  const [value, ...others] = readings.flatMap((each) => ('value' in each ? [each.value] : []));
  if (value === undefined) return readings[0] ?? UNREADABLE;
  const isSame = (other: unknown): boolean => isDeepStrictEqual(other, value);
  const allows = (each: Reading): boolean =>
    'value' in each ? isSame(each.value) : 'readings' in each && each.readings.some(isSame);
  return readings.every(allows)
    ? { value }
    : { problem: 'ambiguous', readings: [value, ...others] };
}

/** The list, or a problem for each line that has one. `read` takes one item or one quantity. */
export function readApiLines(
  spec: ListSpec,
  given: Json,
  read: (spec: ArgSpec, given: Json) => Reading,
): Reading[] {
  if (!isList(given)) return [UNREADABLE];
  if (given.length > MOST_GIVEN) return [{ problem: 'too_many_lines', maxLines: spec.maxLines }];
  const lines: Line[] = [];
  const problems: ArgProblem[] = [];
  for (const [at, line] of given.entries()) {
    const { item = null, quantity = null, ...others } = isObject(line) ? line : {};
    const what = Object.keys(others).length > 0 ? UNREADABLE : read(spec.of, item);
    const howMany = readApiQuantity(ofOneLine(spec.quantity), quantity, read);
    const typed = typeof item === 'string' ? item : '';
    if ('problem' in what) problems.push(inLine(at, typed, 'item', what));
    else if ('problem' in howMany) problems.push(inLine(at, typed, 'quantity', howMany));
    else lines.push({ item: what.value, quantity: howMany.value } as Line);
  }
  return problems.length > 0 ? problems : [canonicalList(spec, lines)];
}
