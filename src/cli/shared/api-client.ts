// The subcommands that administer a running service speak to its HTTP API, like any other client.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { loadEnvironment } from '../../app/environment.ts';
import { readGenerated } from '../../app/secrets.ts';
import { readClientSettings, readLocalSettings } from '../../app/settings/read.ts';
import { ExplainedError } from '../../store/explained-error.ts';
import type { Page } from '../../store/page.ts';
import { parseJson, valueAt, type Json } from '../../values/json.ts';
import { plainText } from '../../values/template.ts';
import { backoff, MINUTE, SECOND } from '../../values/time.ts';

export interface Endpoint {
  readonly url: string;
  readonly token: string;
}

export type Parameters = Readonly<Record<string, string | number | boolean | undefined>>;

const TRIES = 3;
const TIMEOUT_MS = 2 * MINUTE;

/** The service answered with an error. */
export class ApiError extends ExplainedError {
  readonly problem: Json | undefined;

  constructor(url: string, status: number, text: string) {
    const problem = parseJson(text);
    super(
      plainText(valueAt(problem, ['detail'])) || `${url} answered ${status}: ${text.slice(0, 200)}`,
    );
    this.problem = problem;
  }
}

/** The service that the settings describe, or the one at `ONCEWARD_URL`. */
export function configuredApi(): Endpoint {
  const environment = loadEnvironment();
  const { HOST, PORT, ONCEWARD_DATA_DIR } = readLocalSettings(environment);
  const { ONCEWARD_URL, ONCEWARD_TOKEN } = readClientSettings(environment);
  const token = ONCEWARD_TOKEN ?? readGenerated(ONCEWARD_DATA_DIR, 'admin-token');
  if (!token) throw new ExplainedError('No API token was found. Set ONCEWARD_TOKEN to your token.');
  const host = HOST === '0.0.0.0' || HOST === '::' ? '127.0.0.1' : HOST;
  const local = `http://${host.includes(':') ? `[${host}]` : host}:${PORT}`;
  return { url: ONCEWARD_URL?.replace(/\/+$/, '') ?? local, token };
}

export function withQuery(path: string, parameters: Parameters): string {
  const given = Object.entries(parameters).flatMap(([name, value]): [string, string][] =>
    value === undefined ? [] : [[name, String(value)]],
  );
  return `${path}?${new URLSearchParams(given).toString()}`;
}

async function attempt(
  url: string,
  init: RequestInit,
): Promise<Response | 'unreachable' | 'no_answer'> {
  const timeout = new AbortController();
  const timer = setTimeout(() => timeout.abort(), TIMEOUT_MS);
  try {
    return await fetch(url, { ...init, redirect: 'manual', signal: timeout.signal });
  } catch (error) {
    const code = ((error as Error).cause as NodeJS.ErrnoException | undefined)?.code;
    return code === 'ECONNREFUSED' || code === 'ENOTFOUND' ? 'unreachable' : 'no_answer';
  } finally {
    clearTimeout(timer);
  }
}

/** A GET, or with a body a POST. If the response is lost, it retries with the same key. */
export async function call(
  { url, token }: Endpoint,
  path: string,
  body?: object,
  method = body ? 'POST' : 'GET',
): Promise<Response> {
  const headers = {
    authorization: `Bearer ${token}`,
    'content-type': 'application/json',
    'idempotency-key': randomUUID(),
  };
  const init = { method, headers, body: body && JSON.stringify(body) };
  for (let tries = 1; ; tries++) {
    const response = await attempt(url + path, init);
    const isAnswered = typeof response !== 'string';
    if (isAnswered && response.ok) return response;
    const mayRetry = isAnswered
      ? response.status !== 429 && response.headers.has('retry-after')
      : response === 'no_answer' || tries > 1;
    if (mayRetry && tries < TRIES) await sleep(backoff(tries, 5 * SECOND));
    else if (isAnswered) throw new ApiError(url, response.status, await response.text());
    else throw new ExplainedError(`There is no answer from ${url}. Is Onceward running there?`);
  }
}

export async function request<T>(
  api: Endpoint,
  path: string,
  body?: object,
  method?: string,
): Promise<T> {
  const response = await call(api, path, body, method);
  const text = await response.text();
  const json = parseJson(text);
  if (json === undefined) throw new ApiError(api.url, response.status, text);
  return json as T;
}

export async function requestText(api: Endpoint, path: string): Promise<string> {
  return (await call(api, path)).text();
}

export async function* pagesOf<P extends Page<unknown>>(
  api: Endpoint,
  path: string,
  parameters: Parameters = {},
): AsyncGenerator<P> {
  let cursor: string | null | undefined;
  while (cursor !== null) {
    const page: P = await request<P>(api, withQuery(path, { ...parameters, limit: 1000, cursor }));
    yield page;
    cursor = page.next_cursor;
  }
}

export async function allOf<Item>(
  api: Endpoint,
  path: string,
  parameters?: Parameters,
): Promise<Item[]> {
  const items: Item[] = [];
  for await (const page of pagesOf<Page<Item>>(api, path, parameters)) items.push(...page.items);
  return items;
}
