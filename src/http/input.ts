import express, { type Request } from 'express';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { z } from 'zod';
import { parseJson, type Json } from '../values/json.ts';
import { digestOfContent, readJson, type Content } from './json-body.ts';
import { readLargeJson } from './large-json.ts';
import { Problem } from './problem.ts';

const parsers = new Map<number, ReturnType<typeof express.raw>>();

function parsedBody(request: IncomingMessage): unknown {
  return 'body' in request ? request.body : undefined;
}

/** Keeps the body as the bytes that were sent, whatever its type claims to be. */
export function readBody(
  request: IncomingMessage,
  response: ServerResponse,
  megabytes: number,
): Promise<void> {
  if (request.readableDidRead && !Buffer.isBuffer(parsedBody(request)))
    throw new Problem(
      500,
      'body_already_read',
      'A body parser such as express.json() is mounted ahead of Onceward and has read the body, but signatures and idempotency keys need its raw bytes. Mount Onceward before it.',
    );
  const parse =
    parsers.get(megabytes) ??
    express.raw({ type: () => true, limit: megabytes * 2 ** 20, inflate: false });
  parsers.set(megabytes, parse);
  return new Promise((resolve, reject) =>
    // eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- it is Node's own request, which Express's types extend
    parse(request, response, (error?: unknown) =>
      error instanceof Error ? reject(error) : resolve(),
    ),
  );
}

export function bytesOf(request: IncomingMessage): Buffer {
  const body = parsedBody(request);
  return Buffer.isBuffer(body) ? body : Buffer.alloc(0);
}

export function jsonOf(bytes: Buffer): Json {
  const json = parseJson(bytes.toString().replace(/^\ufeff/, ''));
  if (json === undefined) throw new Problem(400, 'invalid_json', 'The body is not JSON.');
  return json;
}

const LARGE = 2 ** 20;
const largeBodies = new WeakMap<Request, Content & { readonly digest: string }>();

const queryOf = (request: Request): string => JSON.stringify(Object.entries(request.query).sort());

/** Parses a large body ahead of `bodyOf` and `contentOf`, which would hold the event loop to do it. */
export async function parseIfLarge(request: Request, tenantId: string): Promise<void> {
  const bytes = bytesOf(request);
  if (bytes.length > LARGE)
    largeBodies.set(request, await readLargeJson(tenantId, bytes, queryOf(request)));
}

function jsonIn(content: Content): Json | Problem {
  if ('json' in content) return content.json;
  const { status, code, detail } = content.refusal;
  return new Problem(status, code, detail);
}

/** An API request's body. None at all is `{}`. */
export function bodyOf(request: Request): Json {
  const json = jsonIn(largeBodies.get(request) ?? readJson(bytesOf(request)));
  if (json instanceof Problem) throw json;
  return json;
}

/** The body or its refusal, and the digest by which a retry of the request is known. */
export function contentOf(request: Request): { json: Json | Problem; bodyDigest: string } {
  const [large, bytes] = [largeBodies.get(request), bytesOf(request)];
  const content = large ?? readJson(bytes);
  const bodyDigest = large?.digest ?? digestOfContent(content, bytes, queryOf(request));
  return { json: jsonIn(content), bodyDigest };
}

export function checked<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
): z.output<Schema> {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const details = result.error.issues
    .slice(0, 20)
    .map(({ path, message }) => [z.core.toDotPath(path), message].filter(Boolean).join(': '));
  throw new Problem(400, 'invalid_request', details.join('; '));
}

export const ID = z.string().regex(/^[^\0]{1,255}$/u, 'give 1 to 255 characters');

export const MOMENT = z.iso.datetime();

export const HTTP_URL = z
  .url({ protocol: /^https?$/, error: 'write an address that starts with http:// or https://' })
  .max(2000)
  .refine((url) => !/^[^/]*\/\/[^/]*@/.test(url), 'leave out the user and password');
