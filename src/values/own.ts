/** `record[name]`, where the name comes from outside and may be `constructor` or `__proto__`. */
export function own<T>(record: Readonly<Record<string, T>>, name: string): T | undefined {
  return Object.hasOwn(record, name) ? record[name] : undefined;
}
