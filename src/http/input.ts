import express, { type Request, type RequestHandler } from 'express';
import { z } from 'zod';
import { isTooDeep, MAX_DEPTH, parseJson, storable, type Json } from '../protocol/json.ts';
import { Problem } from './problem.ts';

/** Keeps the body as the bytes that were sent, whatever its type claims to be. */
export function rawBody(megabytes: number): RequestHandler {
  return express.raw({ type: () => true, limit: megabytes * 2 ** 20, inflate: false });
}

export function bytesOf(request: Request): Buffer {
  return Buffer.isBuffer(request.body) ? request.body : Buffer.alloc(0);
}

export function jsonOf(bytes: Buffer): Json {
  const json = parseJson(bytes.toString());
  if (json === undefined) throw new Problem(400, 'invalid_json', 'The body is not JSON.');
  return json;
}

/** An API request's body. None at all is `{}`. */
export function bodyOf(request: Request): Json {
  const bytes = bytesOf(request);
  const json = bytes.length > 0 ? jsonOf(bytes) : {};
  if (isTooDeep(json))
    throw new Problem(400, 'too_deep', `JSON nests at most ${MAX_DEPTH} levels.`);
  return storable(json);
}

export function checked<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
): z.output<Schema> {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const details = result.error.issues.map(({ path, message }) =>
    [z.core.toDotPath(path), message].filter(Boolean).join(': '),
  );
  throw new Problem(400, 'invalid_request', details.join('; '));
}

export const ID = z.string().regex(/^[^\0]{1,255}$/u, 'give 1 to 255 characters');

export const PAGE = {
  limit: z.coerce.number().int().min(1).max(1000).default(100),
  order: z.enum(['asc', 'desc']).default('asc'),
  cursor: z
    .string()
    .regex(/^\d{1,18}$/, 'pass a next_cursor as it was given')
    .transform(BigInt)
    .optional(),
};
