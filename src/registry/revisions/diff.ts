import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff';
import { offThread } from '../../scheduling/threads/off-thread.ts';
import { isLarge } from '../large/size.ts';
import type { RegistryFiles } from '../registry.ts';

/** A diff of two large, unlike files takes the square of their size. */
const GIVE_UP_AFTER_MS = { here: 20, onThread: 1000 };
const TOO_DIFFERENT = ' differs too much to show.\n';

export function diffWithin(before: RegistryFiles, after: RegistryFiles, limitMs: number): string {
  const names = [...new Set([...Object.keys(before), ...Object.keys(after)])].sort();
  const deadline = Date.now() + limitMs;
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
      return patch ?? name + TOO_DIFFERENT;
    })
    .join('');
}

const diffOnThread = offThread(import.meta.url, diffWithin, { seconds: 60, megabytes: 1024 });

/** As `git diff` writes it. Empty when the files are the same. */
export async function diffFiles(
  tenantId: string,
  before: RegistryFiles,
  after: RegistryFiles,
): Promise<string> {
  const quick =
    isLarge(before) || isLarge(after)
      ? TOO_DIFFERENT
      : diffWithin(before, after, GIVE_UP_AFTER_MS.here);
  return quick.includes(TOO_DIFFERENT)
    ? diffOnThread(tenantId, before, after, GIVE_UP_AFTER_MS.onThread)
    : quick;
}
