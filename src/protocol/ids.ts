import { randomBytes } from 'node:crypto';

const CROCKFORD = '0123456789ABCDEFGHJKMNPQRSTVWXYZ';

/** An id that a person can read out and type: `C-` for a command, `A-` for an actor. */
export function newId(prefix: 'C-' | 'A-'): string {
  return prefix + Array.from(randomBytes(12), (byte) => CROCKFORD[byte % 32]).join('');
}

/** Crockford's alphabet leaves out the letters that pass for digits, so they are read as those. */
export function mendId(typed: string): string {
  return typed.toUpperCase().replaceAll('O', '0').replace(/[IL]/g, '1');
}
