export type Json = string | number | boolean | null | readonly Json[] | JsonObject;
export type JsonObject = { readonly [name: string]: Json };

export const MAX_DEPTH = 32;
/** The member that lists an object's numbers that are held as text. See `exact-json.ts`. */
export const NUMBERS = '$numbers';

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function isList(value: unknown): value is readonly Json[] {
  return Array.isArray(value);
}

/** `undefined` when the text is not JSON. */
export function parseJson(text: string): Json | undefined {
  try {
    return JSON.parse(text) as Json;
  } catch {
    return undefined;
  }
}

export function isTooDeep(value: unknown, depthLeft: number = MAX_DEPTH): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return depthLeft === 0 || Object.values(value).some((inner) => isTooDeep(inner, depthLeft - 1));
}

/** PostgreSQL refuses NUL and half a surrogate pair; each becomes U+FFFD. */
export function storableText(text: string): string {
  return text.toWellFormed().replaceAll('\0', '\uFFFD');
}

/** A value as it will read back from a `jsonb` column, so that its MAC still fits then. */
export function storable(value: unknown): Json {
  const text = JSON.stringify(value ?? null, (_, inner: unknown) => {
    if (typeof inner === 'bigint') return String(inner);
    if (typeof inner === 'string') return storableText(inner);
    if (!isObject(inner)) return inner;
    // The JCS library leaves an object unsorted if it has a member of this name.
    const rename = (name: string): string => (name === 'toJSON' ? 'to_json' : storableText(name));
    return Object.fromEntries(Object.entries(inner).map(([name, v]) => [rename(name), v]));
  });
  return JSON.parse(text) as Json;
}

/** Follows own properties only, so that `constructor` finds nothing. */
export function valueAt(value: Json | undefined, path: readonly string[]): Json | undefined {
  let found = value;
  for (const name of path) {
    if (typeof found !== 'object' || found === null || !Object.hasOwn(found, name))
      return undefined;
    found = (found as JsonObject)[name];
  }
  return found;
}

/** `newer` laid over `older`: what it leaves out, or gives as null, keeps its older value. */
export function overlay(older: Json, newer: Json): Json {
  if (!isObject(older) || !isObject(newer)) return newer ?? older;
  const laid = Object.entries(newer).map(([name, value]): [string, Json] => {
    const before = valueAt(older, [name]) ?? null;
    // A number that only the older one has must stay listed.
    const listsNumbers = name === NUMBERS && isList(before) && isList(value);
    return [name, listsNumbers ? [...new Set([...before, ...value])] : overlay(before, value)];
  });
  return Object.fromEntries([...Object.entries(older), ...laid]);
}
