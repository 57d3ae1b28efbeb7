// Reads the fields of a webhook's items, any of which may be missing or of another type.
import { isList, storableText, valueAt, type Json } from '../values/json.ts';
import type { MetaError } from './errors.ts';
import type { Address, Update } from './inbound.ts';

export type Item = Json | undefined;

export const MALFORMED: Update = { kind: 'ignored', why: 'malformed' };

/** What a person does to an earlier message, which asks nothing of us. */
export const GESTURES: readonly (string | null)[] = ['reaction', 'pin', 'keep_in_chat'];

export const LONGEST_ID = 512;
const LONGEST_DETAILS = 500;

export function at(item: Item, path: string): Item {
  return valueAt(item, path.includes('.') ? path.split('.') : [path]);
}

export function textAt(item: Item, path: string): string | null {
  const value = at(item, path);
  if (typeof value === 'number') return String(value);
  return typeof value === 'string' && value !== '' ? storableText(value) : null;
}

/** Cut to a length. The cut may split a character, and PostgreSQL would refuse the half. */
export function shortTextAt(item: Item, path: string, longest: number = LONGEST_ID): string | null {
  const text = textAt(item, path);
  return text && text.length > longest ? storableText(text.slice(0, longest)) : text;
}

export function listAt(item: Item, path: string): readonly Json[] {
  const value = at(item, path);
  return isList(value) ? value : [];
}

export function timeOf(item: Item): Date | null {
  const seconds = textAt(item, 'timestamp') ?? '';
  return /^\d{1,10}$/.test(seconds) ? new Date(Number(seconds) * 1000) : null;
}

export function addressOf(phone: string | null, userId: string | null): Address {
  return {
    phone: phone && /^\+?\d{5,20}$/.test(phone) ? `+${phone.replace('+', '')}` : null,
    user_id: userId && /^[\w.-]{1,256}$/.test(userId) ? userId : null,
  };
}

/** Reads one of Meta's error objects, any part of which may be missing. */
export function readError(item: Item): MetaError {
  const text = (path: string): string | undefined =>
    shortTextAt(item, path, LONGEST_DETAILS) ?? undefined;
  const number = (name: string): number | undefined =>
    /^\d{1,9}$/.test(text(name) ?? '') ? Number(text(name)) : undefined;
  const details = text('error_data.details') ?? text('message') ?? text('title');
  return {
    code: number('code') ?? null,
    subcode: number('error_subcode'),
    details: details?.replace(/\d(?:[ -]?\d){7,}/g, '…'),
    fbtrace_id: text('fbtrace_id'),
  };
}

/** What someone wrote, less the secret of any sign-in link or session that they pasted into it. */
export function writingAt(item: Item, path: string): string | null {
  return textAt(item, path)?.replace(/ow[ls]_[0-9a-f]{48,}/g, '••••••') ?? null;
}
