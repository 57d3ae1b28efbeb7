import type { Scalar, YAMLMap } from 'yaml';
import type { Path } from '../problem.ts';

/** One key or value, with what is needed to judge how it was written. */
export interface Written {
  readonly node: Scalar;
  /** As it stands in the file, with any quotes. */
  readonly raw: string;
  readonly path: Path;
  /** The field that it is the value of, or the list that it is in. */
  readonly field: string;
  readonly parent: YAMLMap | undefined;
  readonly isKey: boolean;
  /** People read or type it, or a provider gets it, so any character may belong to it. */
  readonly isText: boolean;
  /** The comment that follows on its line, with the spaces before it. */
  readonly comment: string;
}

const LONGEST_SHOWN = 60;

export function short(text: string): string {
  const line = text.replace(/[\n\r]/g, ' ');
  return line.length > LONGEST_SHOWN
    ? `${Array.from(line).slice(0, LONGEST_SHOWN).join('')}…`
    : line;
}

/** In double quotes, which suit YAML and JSON alike. */
export function quoted(text: string): string {
  return JSON.stringify(short(text));
}

/** The name of a character that looks like a space or like nothing, and is neither to YAML. */
export function invisibleIn(text: string): string | undefined {
  if (/[\u00a0\u2000-\u200a\u202f\u3000]/.test(text)) return 'a non-breaking or wide space';
  return /[\u200b\u2060\ufeff]/.test(text) ? 'a zero-width space' : undefined;
}
