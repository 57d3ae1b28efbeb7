import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff';
import type { RegistryFiles } from './registry.ts';

/** A diff of two large, unlike files takes the square of their size. */
const GIVE_UP_AFTER_MS = 1000;

/** As `git diff` writes it. Empty when the files are the same. */
export function diffFiles(before: RegistryFiles, after: RegistryFiles): string {
  const names = [...new Set([...Object.keys(before), ...Object.keys(after)])].sort();
  const deadline = Date.now() + GIVE_UP_AFTER_MS;
  return names
    .filter((name) => before[name] !== after[name])
    .map((name) => {
      const [from, to] = [
        name in before ? `a/${name}` : '/dev/null',
        name in after ? `b/${name}` : '/dev/null',
      ];
      const options = {
        context: 3,
        headerOptions: FILE_HEADERS_ONLY,
        timeout: Math.max(deadline - Date.now(), 1),
      };
      const patch = createTwoFilesPatch(
        from,
        to,
        before[name] ?? '',
        after[name] ?? '',
        undefined,
        undefined,
        options,
      );
      return patch ?? `${name} differs too much to show.\n`;
    })
    .join('');
}
