// Reads a callback's body, and finds in it all that could be the id of an effect.
import { offThread } from '../../scheduling/threads/off-thread.ts';
import { parseExactJson } from '../../values/exact-json.ts';
import { isTooDeep, storableText, type Json } from '../../values/json.ts';
import { LONGEST_REFERENCE } from '../effect.ts';

export const MOST_NAMES = 5000;

/** A longer body could hold the event loop while it is read. */
const LARGE = 2 ** 17;
const UUID = /[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}/gi;
const IS_FORM = /^[^\s=&<{]+=\S*$/;

/** JSON, with every digit of its numbers, or the fields of a form. `undefined` for anything else. */
export function parseBody(text: string): Json | undefined {
  const trimmed = text.trim();
  const json = parseExactJson(trimmed);
  if (json !== undefined) return isTooDeep(json) ? undefined : json;
  return IS_FORM.test(trimmed) ? Object.fromEntries(new URLSearchParams(trimmed)) : undefined;
}

/** Every string and number in a value, as text. */
export function textsIn(value: Json): string[] {
  if (typeof value === 'object') return Object.values(value ?? {}).flatMap(textsIn);
  return typeof value === 'boolean' ? [] : [String(value)];
}

/** Our own ids come first, so that the limit drops them last. One may be part of a longer text. */
export function namesAmong(texts: readonly string[]): string[] {
  const ours = texts.flatMap((text) => text.match(UUID) ?? []).map((id) => id.toLowerCase());
  const theirs = texts.filter((text) => text !== '' && text.length <= LONGEST_REFERENCE);
  return [...new Set([...ours, ...theirs])].slice(0, MOST_NAMES).map(storableText);
}

export function namesIn(text: string, query: URLSearchParams | string): string[] {
  const body = parseBody(text);
  const inBody = body === undefined ? text.split(/[^\w.:-]+/) : textsIn(body);
  return namesAmong([...new URLSearchParams(query).values(), ...inBody]);
}

const namesOnThread = offThread(import.meta.url, namesIn, {
  seconds: 60,
  megabytes: 1024,
  queue: 'callbacks',
});

export async function namesOfCallback(
  tenantId: string,
  body: Buffer,
  query: URLSearchParams,
): Promise<string[]> {
  const text = body.toString();
  return text.length > LARGE ? namesOnThread(tenantId, text, String(query)) : namesIn(text, query);
}
