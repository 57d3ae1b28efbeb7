// Whether some files are too large to build on the main thread.
import { parse } from 'yaml';
import { nestsFarTooDeep } from '../parse.ts';
import { RecentByFiles } from '../recent.ts';
import type { RegistryFiles } from '../registry.ts';

/** A registry of this many characters takes about 50 ms to build. */
const SMALL = 40_000;
/** Even an empty file costs as much as a few lines. */
const PER_FILE = 200;
const ANCHOR = /(?:^|[\s[{,])&[^\s,[\]{}]/;

/** About the length of a file with its aliases written out. It stops counting once that is large. */
function lengthWrittenOut(text: string): number {
  if (!ANCHOR.test(text) || nestsFarTooDeep(text)) return text.length;
  let length = 0;
  try {
    const waiting: unknown[] = [parse(text, { merge: true, logLevel: 'error' })];
    while (waiting.length > 0 && length <= SMALL) {
      const value = waiting.pop();
      length += 2 + (typeof value === 'string' ? value.length : 0);
      if (typeof value === 'object' && value)
        waiting.push(...Object.entries(value as Record<string, unknown>).flat());
    }
  } catch {
    return Infinity;
  }
  return Math.max(length, text.length);
}

function exceeds(files: RegistryFiles, lengthOf: (text: string) => number): boolean {
  let sum = 0;
  return Object.values(files).some((text) => (sum += lengthOf(text) + PER_FILE) > SMALL);
}

const known = new RecentByFiles<boolean>();

export function isLarge(files: RegistryFiles): boolean {
  if (exceeds(files, ({ length }) => length)) return true;
  return known.keep(files, known.get(files) ?? exceeds(files, lengthWrittenOut));
}
