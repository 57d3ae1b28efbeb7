// A photo or a document. It is never typed, and its canonical form is the SHA-256 of its bytes.
import { fileTypeNamed } from '../../../values/file-kinds.ts';
import { UNREADABLE } from '../reading.ts';
import type { FileSpec, Reading } from '../spec.ts';

export const MEGABYTE = 1_000_000;
/** A file is held in memory whole, so this bounds what any argument may allow. */
export const MOST_MEGABYTES = 25;

export function isFileHash(value: unknown): value is string {
  return typeof value === 'string' && /^[\da-f]{64}$/.test(value);
}

export function checkFile(value: unknown): Reading {
  return isFileHash(value) ? { value } : UNREADABLE;
}

export function whyUnfit(
  { accept, maxBytes }: FileSpec,
  { mime_type, size }: { readonly mime_type: string; readonly size: number },
): 'too_large' | 'wrong_kind' | undefined {
  if (size > maxBytes) return 'too_large';
  const kind = fileTypeNamed(mime_type)?.kind;
  return kind && accept.includes(kind) ? undefined : 'wrong_kind';
}

export function showSize(bytes: number): string {
  return bytes < MEGABYTE ? `${Math.ceil(bytes / 1000)} kB` : `${Math.round(bytes / MEGABYTE)} MB`;
}

/** `value` is its label, or its hash if it has none. */
export function showFile(value: string): string {
  return isFileHash(value) ? `📎 ${value.slice(0, 8)}` : value;
}
