// The subcommands that administer a running service speak to its HTTP API, like any other client.
import { randomUUID } from 'node:crypto';
import { loadEnvironment } from '../app/environment.ts';
import { readGenerated } from '../app/secrets.ts';
import { readLocalSettings } from '../app/settings.ts';
import { SetupError } from '../app/setup-error.ts';
import { parseJson, valueAt } from '../protocol/json.ts';
import { plainText } from '../protocol/template.ts';

export interface Endpoint {
  readonly url: string;
  readonly token: string;
}

/** The service that the settings describe, or the one at `ONCEWARD_URL`. */
export function configuredApi(): Endpoint {
  const { HOST, PORT, ONCEWARD_URL, ONCEWARD_ADMIN_TOKEN, ONCEWARD_DATA_DIR } =
    readLocalSettings(loadEnvironment());
  const token = ONCEWARD_ADMIN_TOKEN ?? readGenerated(ONCEWARD_DATA_DIR, 'admin-token');
  if (!token) throw new SetupError("There is no token. Set ONCEWARD_ADMIN_TOKEN to the service's.");
  const host = HOST === '0.0.0.0' || HOST === '::' ? '127.0.0.1' : HOST;
  return {
    url:
      ONCEWARD_URL?.replace(/\/+$/, '') ??
      `http://${host.includes(':') ? `[${host}]` : host}:${PORT}`,
    token,
  };
}

/** A GET, or with a body a POST. */
export async function request<T>(
  { url, token }: Endpoint,
  path: string,
  body?: object,
): Promise<T> {
  const headers = {
    authorization: `Bearer ${token}`,
    'content-type': 'application/json',
    'idempotency-key': randomUUID(),
  };
  const init = {
    method: body ? 'POST' : 'GET',
    headers,
    body: body && JSON.stringify(body),
    signal: AbortSignal.timeout(60_000),
  };
  const response = await fetch(url + path, init).catch(() => {
    throw new SetupError(`There is no answer from ${url}. Is Onceward running there?`);
  });
  const text = await response.text();
  const json = parseJson(text);
  if (response.ok && json !== undefined) return json as T;
  throw new SetupError(
    plainText(valueAt(json, ['detail'])) ||
      `${url} answered ${response.status}: ${text.slice(0, 200)}`,
  );
}
