import type { RegistryFiles } from './registry.ts';

const MOST_KEPT = 16;

function keyOf(files: RegistryFiles): string {
  const names = Object.keys(files).sort();
  return JSON.stringify(names.map((name) => [name, files[name]]));
}

/** What was worked out for the last few sets of files. It holds their text, so give it small ones. */
export class RecentByFiles<T> {
  readonly #values = new Map<string, T>();

  get(files: RegistryFiles): T | undefined {
    return this.#values.get(keyOf(files));
  }

  keep(files: RegistryFiles, value: T): T {
    const key = keyOf(files);
    // A map keeps its order of insertion, so the first entry is the one kept longest ago.
    this.#values.delete(key);
    this.#values.set(key, value);
    const [oldest = ''] = this.#values.keys();
    if (this.#values.size > MOST_KEPT) this.#values.delete(oldest);
    return value;
  }
}
