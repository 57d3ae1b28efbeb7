// Fills in a registry's request, and writes it for the wire.
import { LosslessNumber } from 'lossless-json';
import type { HttpRequest } from '../../protocol/provider/http-request.ts';
import { stringifyExactJson, toExact, type Exact } from '../../values/exact-json.ts';
import { extend } from '../../values/extend.ts';
import { storableText, type Json, type JsonObject } from '../../values/json.ts';
import { fill, fillJson, lookUp, placeholdersIn, plainText } from '../../values/template.ts';
import type { Outgoing } from '../exchange.ts';

function namesResult(placeholder: string): boolean {
  return placeholder.split('.')[0] === 'result';
}

/** `undefined` when a value would leave its segment: escaping does nothing for `..` or nothing. */
function fillPath(
  path: string,
  values: JsonObject,
  isLeft: (placeholder: string) => boolean = () => false,
): string | undefined {
  const segments = (text: string): string[] => (text.split('?')[0] ?? '').split('/');
  const filled = fill(path, (name) =>
    isLeft(name) ? `{${name}}` : encodeURIComponent(storableText(plainText(lookUp(values, name)))),
  );
  const written = segments(path);
  const escapes = segments(filled).some(
    (segment, i) => /^\.{0,2}$/.test(segment) && segment !== written[i],
  );
  return escapes ? undefined : filled;
}

/** Leaves `{result.…}` for `lookupPath`, unless an argument has that name. */
function fillLookup(lookup: string, values: JsonObject): string | undefined {
  const isLeft = (name: string): boolean => namesResult(name) && !Object.hasOwn(values, 'result');
  const filled = fillPath(lookup, values, isLeft);
  // A value's own braces are escaped, but one that lands between written braces could spell a placeholder.
  const left = placeholdersIn(lookup).filter(isLeft);
  return placeholdersIn(filled ?? '').filter(namesResult).length === left.length
    ? filled
    : undefined;
}

export function fillRequest(template: HttpRequest, values: JsonObject): HttpRequest | undefined {
  // An effect that a person settled has no result. Its undo must not go out naming nothing.
  const named = placeholdersIn(
    JSON.stringify([template.path, template.body, template.lookup]),
  ).filter((path) => path.startsWith('original.'));
  if (values.original && named.some((path) => lookUp(values, path) === undefined)) return undefined;
  const path = fillPath(template.path, values);
  const lookup = template.lookup === null ? null : fillLookup(template.lookup, values);
  if (path === undefined || lookup === undefined) return undefined;
  return { ...template, path, lookup, body: fillJson(template.body, values) };
}

/** A stored lookup with its `{result.…}` filled in. `undefined` if the result lacks one of them. */
export function lookupPath(lookup: string, result: Json): string | undefined {
  const values = { result };
  const lacks = (name: string): boolean => plainText(lookUp(values, name)) === '';
  if (placeholdersIn(lookup).filter(namesResult).some(lacks)) return undefined;
  return fillPath(lookup, values, (name) => !namesResult(name));
}

/** Nested values are named `a[b][0]`, as Stripe, Rails and PHP read them. A null is left out. */
function formFields(value: Exact, name: string): [string, string][] {
  if (value === null) return [];
  if (typeof value !== 'object' || value instanceof LosslessNumber) return [[name, String(value)]];
  return Object.entries(value).flatMap(([key, inner]) =>
    formFields(inner, name === '' ? key : `${name}[${key}]`),
  );
}

/** `key` is sent as the provider's idempotency key. */
export function toOutgoing(
  address: string,
  { method, path, body, encoding, key_header = 'Idempotency-Key' }: Omit<HttpRequest, 'lookup'>,
  key?: string,
): Outgoing {
  const url = new URL(address.replace(/\/+$/, '') + path);
  const headers = { accept: 'application/json', ...(key && { [key_header.toLowerCase()]: key }) };
  if (body === null) return { url, method, headers };
  const [type, text] =
    encoding === 'form'
      ? ['x-www-form-urlencoded', new URLSearchParams(formFields(toExact(body), '')).toString()]
      : ['json', stringifyExactJson(body)];
  return {
    url,
    method,
    headers: extend(headers, { 'content-type': `application/${type}` }),
    body: text,
  };
}
