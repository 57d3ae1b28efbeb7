import { Agent, request } from 'undici';

const TIMEOUT_MS = 15_000;

const dispatcher = new Agent({ maxResponseSize: 2 ** 20 });

/**
 * As much of `fetch` as the pinned Cloud API client uses to send a message. Node's own builds web
 * streams for each call, which took a tenth of a replica's time. It follows no redirect.
 */
export async function leanFetch(
  url: string | URL | Request,
  init?: RequestInit,
): Promise<Response> {
  const {
    statusCode: status,
    headers,
    body,
  } = await request(url as string, {
    dispatcher,
    signal: AbortSignal.timeout(TIMEOUT_MS),
    method: init?.method,
    headers: init?.headers as Record<string, string>,
    body: init?.body as string,
  });
  const text = await body.text();
  const answer: unknown = {
    status,
    ok: status >= 200 && status < 300,
    headers: { get: (name: string) => headers[name.toLowerCase()]?.toString() ?? null },
    text: () => Promise.resolve(text),
    json: () => Promise.resolve(JSON.parse(text) as unknown),
  };
  return answer as Response;
}
