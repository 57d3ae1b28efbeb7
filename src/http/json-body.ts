// From the bytes of an API request to its JSON. It is pure, so that a thread can do it too.
import { isUtf8 } from 'node:buffer';
import { digest } from '../values/digest.ts';
import { isTooDeep, MAX_DEPTH, parseJson, storable, type Json } from '../values/json.ts';

export interface Refusal {
  readonly status: number;
  readonly code: string;
  readonly detail: string;
}

export type Content = { readonly json: Json } | { readonly refusal: Refusal };

const refused = (code: string, detail: string): Content => ({
  refusal: { status: 400, code, detail },
});

const isStorableText = (text: string): boolean => text.isWellFormed() && !text.includes('\0');

/** Whether `storable` would change nothing, which is far quicker to find out than to run it. */
function isStorable(value: Json): boolean {
  if (typeof value === 'string') return isStorableText(value);
  if (typeof value === 'number') return Number.isFinite(value) && !Object.is(value, -0);
  if (typeof value !== 'object' || value === null) return true;
  const names = Array.isArray(value) ? [] : Object.keys(value);
  return (
    names.every((name) => name !== 'toJSON' && isStorableText(name)) &&
    Object.values(value).every(isStorable)
  );
}

/** No body at all is `{}`. */
export function readJson(bytes: Buffer): Content {
  if (!isUtf8(bytes)) return refused('invalid_json', 'The body is not UTF-8.');
  const json = bytes.length > 0 ? parseJson(bytes.toString().replace(/^\ufeff/, '')) : {};
  if (json === undefined) return refused('invalid_json', 'The body is not JSON.');
  if (isTooDeep(json)) return refused('too_deep', `JSON nests at most ${MAX_DEPTH} levels.`);
  return { json: isStorable(json) ? json : storable(json) };
}

/**
 * JSON is digested in canonical form. Invalid JSON is digested as bytes, so that its 400 is
 * replayed too.
 */
export function digestOfContent(content: Content, bytes: Buffer, query: string): string {
  return 'json' in content
    ? digest({ query, json: content.json })
    : digest({ query, bytes: bytes.toString('base64') });
}
