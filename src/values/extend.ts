/**
 * `{ ...base, ...more }`, for the paths that every message takes. Where `more` adds members to a
 * leading spread, Node 20 builds a new hidden class each time, and all that reads the object is slow.
 */
export function extend<Base extends object, const More extends object>(
  base: Base,
  more: More,
): Omit<Base, keyof More> & More {
  return Object.assign({}, base, more);
}
