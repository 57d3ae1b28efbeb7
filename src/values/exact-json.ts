// JSON whose numbers keep every digit. A number that a double would round is held as text, which passes
// through `jsonb`, the MACs and any client of the API unchanged. The object around it lists such members
// under `$numbers`, so that a later request can send them as numbers again:
//   {"id": 9007199254740993}  is held as  {"id": "9007199254740993", "$numbers": ["id"]}
import { isNumber, isSafeNumber, LosslessNumber, parse, stringify } from 'lossless-json';
import { isList, isObject, NUMBERS, type Json } from './json.ts';

/** The form in which such a number is a value of its own. It is never stored. */
export type Exact =
  Exclude<Json, object> | LosslessNumber | readonly Exact[] | { readonly [name: string]: Exact };

export function exactNumber(digits: string): number | LosslessNumber {
  return isSafeNumber(digits) ? Number(digits) : new LosslessNumber(digits);
}

/** An item of a list is marked in the object around the list, as `ids.0`. */
export function toHeld(value: Exact, path = '', marked: string[] = []): Json {
  if (value instanceof LosslessNumber) {
    marked.push(path);
    return value.toString();
  }
  if (isList(value)) return value.map((item, i) => toHeld(item, `${path}.${i}`, marked));
  if (typeof value !== 'object' || value === null) return value;
  const own: string[] = [];
  const members = Object.entries(value).map(([name, v]) => [name, toHeld(v, name, own)] as const);
  return { ...Object.fromEntries(members), ...(own.length > 0 && { [NUMBERS]: own }) };
}

export function toExact(value: Json, path = '', marked?: ReadonlySet<Json>): Exact {
  if (typeof value === 'string')
    return marked?.has(path) && isNumber(value) ? new LosslessNumber(value) : value;
  if (isList(value)) return value.map((item, i) => toExact(item, `${path}.${i}`, marked));
  if (!isObject(value)) return value;
  const own = isList(value[NUMBERS]) ? new Set(value[NUMBERS]) : undefined;
  const members = Object.entries(value).filter(([name]) => !own || name !== NUMBERS);
  return Object.fromEntries(members.map(([name, v]) => [name, toExact(v, name, own)]));
}

/** Reads a provider's JSON and rounds no number. `undefined` when the text is not JSON. */
export function parseExactJson(text: string): Json | undefined {
  try {
    const options = {
      parseNumber: exactNumber,
      // The last one wins, as with `JSON.parse`.
      onDuplicateKey: ({ newValue }: { newValue: unknown }) => newValue,
    };
    return toHeld(parse(text, null, options) as Exact);
  } catch {
    return undefined;
  }
}

/** Writes JSON in which each number that `parseExactJson` held as text is a number again. */
export function stringifyExactJson(value: Json): string {
  return stringify(toExact(value)) ?? 'null';
}
