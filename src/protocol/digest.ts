import { hash } from 'node:crypto';
import { canonicalize } from 'json-canonicalize';

/** RFC 8785 (JCS): one spelling for each JSON value. */
export function canonical(value: unknown): string {
  return canonicalize(value);
}

/** hex(SHA-256(JCS(value))) */
export function digest(value: unknown): string {
  return hash('sha256', canonical(value), 'hex');
}
