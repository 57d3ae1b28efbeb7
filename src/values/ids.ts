import { randomInt, randomUUID } from 'node:crypto';
import { z } from 'zod';

/** A span as a row keeps it, for the replica that goes on with its trace: a W3C `traceparent`. */
export type Trace = string | null | undefined;

const CROCKFORD = '0123456789ABCDEFGHJKMNPQRSTVWXYZ';

/** An id that a person can read out and type: `C-` for a command, `A-` for an actor. */
export function newId(prefix: 'C-' | 'A-'): string {
  return prefix + Array.from({ length: 12 }, () => CROCKFORD[randomInt(32)]).join('');
}

/** A command's id from at least 12 bytes that nobody can guess. */
export function commandIdFrom(bytes: Buffer): string {
  return `C-${Array.from(bytes.subarray(0, 12), (byte) => CROCKFORD[byte % 32]).join('')}`;
}

/** A UUID from at least 16 such bytes. It has the shape of version 4, which some providers ask for. */
export function uuidFrom(bytes: Buffer): string {
  const hex = bytes.toString('hex');
  const variant = '89ab'[bytes.readUInt8(8) % 4] ?? '8';
  return `${hex.slice(0, 8)}-${hex.slice(8, 12)}-4${hex.slice(13, 16)}-${variant}${hex.slice(17, 20)}-${hex.slice(20, 32)}`;
}

/** A version 7 UUID, whose 74 random bits follow its time: an index of these grows at one end. */
export function timedUuid(at: Date): string {
  const time = at.getTime().toString(16).padStart(12, '0');
  return `${time.slice(0, 8)}-${time.slice(8)}-7${randomUUID().slice(15)}`;
}

export function timeOfUuid(id: string): Date {
  return new Date(parseInt(id.slice(0, 8) + id.slice(9, 13), 16));
}

/** Crockford's alphabet leaves out the letters that pass for digits, so they are read as those. */
export function normalizeId(typed: string): string {
  return typed.toUpperCase().replaceAll('O', '0').replace(/[IL]/g, '1');
}

export function isUuid(id: string): boolean {
  return z.uuid().safeParse(id).success;
}
