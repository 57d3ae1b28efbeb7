// Texts may only be in a language that exists, which is known once every file has been read.
import type { Language } from '../../values/language.ts';
import type { Path, Report } from '../problem.ts';

const byLanguage = new WeakSet<object>();

/** Tells a map whose keys are languages from the other maps of a file. */
export function markByLanguage<T extends object>(map: T): T {
  byLanguage.add(map);
  return map;
}

export function checkTags(
  file: { readonly content: { readonly language?: Language }; readonly report: Report },
  known: readonly Language[],
): void {
  const check = (tag: Language | undefined, path: Path): void => {
    if (tag === undefined || known.includes(tag)) return;
    const add = `add it with: onceward registry language ${tag}`;
    file.report(path, `${tag} is not a language here; use one of ${known.join(', ')}, or ${add}`);
  };
  const walk = (value: unknown, path: Path): void => {
    if (typeof value !== 'object' || value === null) return;
    for (const [key, inner] of Object.entries(value)) {
      if (byLanguage.has(value)) check(key, [...path, key]);
      else walk(inner, [...path, Array.isArray(value) ? Number(key) : key]);
    }
  };
  check(file.content.language, ['language']);
  walk(file.content, []);
}
