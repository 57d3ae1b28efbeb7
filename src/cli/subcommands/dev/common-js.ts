// tsx loads ES modules afresh, but neither reports CommonJS files nor would it load them again.
import { randomUUID } from 'node:crypto';
import { createRequire, Module } from 'node:module';

const { cache } = createRequire(import.meta.url);

/**
 * When an ES module imports a file that re-exports another, Node caches an empty entry for that other.
 * A `require` whose text it has met before then gets the empty entry. A new spelling gets the file.
 */
function respellRequires(): () => void {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- it is called with its module
  const original = Module.prototype.require;
  const detour = `./${randomUUID()}/../`;
  Module.prototype.require = function (this: Module, id: string): unknown {
    const mayBeEmpty = /^\.\.?(\/|$)/.test(id) && !this.path.includes('node_modules');
    return original.call(this, mayBeEmpty ? detour + id : id);
  };
  return () => (Module.prototype.require = original);
}

/** Runs `load`, and then has Node forget each CommonJS file that it loaded and that `forgets` accepts. */
export async function withFreshCommonJs<T>(
  load: () => Promise<T>,
  forgets: (path: string) => boolean,
): Promise<T> {
  const before = new Set(Object.keys(cache));
  const restore = respellRequires();
  try {
    return await load();
  } catch (error) {
    if (error instanceof Error)
      error.message = error.message.replace(/\.\/[\da-f-]{36}\/\.\.\//, '');
    throw error;
  } finally {
    restore();
    for (const key of Object.keys(cache))
      if (!before.has(key) && forgets(key.replace(/\?.*/, ''))) Reflect.deleteProperty(cache, key);
  }
}
