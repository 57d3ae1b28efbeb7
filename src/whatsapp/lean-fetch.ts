import { exchangeOn, KEPT_CONNECTIONS } from '../network/http-exchange.ts';

const TIMEOUT_MS = 15_000;

/**
 * As much of `fetch` as the pinned Cloud API client uses to send a message. Node's own builds web
 * streams for each call, which took a tenth of a replica's time. It follows no redirect.
 */
export async function leanFetch(
  url: string | URL | Request,
  init?: RequestInit,
): Promise<Response> {
  const deadline = performance.now() + TIMEOUT_MS;
  let cause: Error | undefined;
  const exchange = await exchangeOn(
    KEPT_CONNECTIONS,
    {
      url: new URL(url),
      method: init?.method ?? 'GET',
      headers: init?.headers as Record<string, string>,
      body: init?.body as string,
    },
    () => deadline - performance.now(),
    (error) => (cause = error),
  );
  if (exchange.kind !== 'answered') throw cause ?? new Error(`No answer: ${exchange.reason}`);
  const { status, headers, body } = exchange;
  const answer: unknown = {
    status,
    ok: status >= 200 && status < 300,
    headers: { get: (name: string) => headers[name.toLowerCase()]?.toString() ?? null },
    text: () => Promise.resolve(body),
    json: () => Promise.resolve(JSON.parse(body) as unknown),
  };
  return answer as Response;
}
