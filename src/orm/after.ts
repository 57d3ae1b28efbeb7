/** From now on, calls `observe` with the result of each of these methods that the object has. */
export function after(
  object: object,
  names: readonly string[],
  observe: (result: never) => void,
): void {
  const methods = object as Record<string, ((...args: unknown[]) => unknown) | undefined>;
  for (const name of names) {
    const method = methods[name];
    if (!method) continue;
    methods[name] = (...args) => {
      const result = method.apply(object, args);
      observe(result as never);
      return result;
    };
  }
}
