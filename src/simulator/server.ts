import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer, text } from 'node:stream/consumers';
import { setImmediate } from 'node:timers/promises';
import { Faults, type Answer, type ReceivedRequest } from './faults.ts';

export const DAY_MS = 24 * 60 * 60 * 1000;
const HOST = '127.0.0.1';
const REQUESTS_KEPT = 10_000;

export type Clock = () => Date;
export const systemClock: Clock = () => new Date();

export type Server = {
  readonly url: string;
  readonly port: number;
  readonly faults: Faults;
  /** The latest requests, oldest first. */
  readonly requests: readonly ReceivedRequest[];
  /** Cuts every connection and refuses new ones. */
  down(): Promise<void>;
  /** Listens again on the same port. */
  up(): Promise<void>;
  close(): Promise<void>;
};

type Respond = (request: ReceivedRequest, faults: Faults) => Promise<Answer | 'cut'>;

export async function serve(
  respond: Respond,
  parse: (body: string) => unknown = jsonOrText,
  preferredPort = 0,
): Promise<Server> {
  const faults = new Faults();
  const requests: ReceivedRequest[] = [];

  async function answer(incoming: IncomingMessage): Promise<Answer | 'cut'> {
    const [path = '', ...query] = (incoming.url ?? '').split('?');
    const request: ReceivedRequest = {
      method: incoming.method ?? '',
      path,
      query: query.join('?'),
      headers: Object.fromEntries(Object.entries(incoming.headers).map(([k, v]) => [k, String(v)])),
      body: incoming.headers['content-type']?.startsWith('multipart/')
        ? await buffer(incoming)
        : parse(await text(incoming)),
    };
    if (requests.push(request) > REQUESTS_KEPT) requests.shift();
    return respond(request, faults);
  }

  const http = createServer((incoming, response) => {
    answer(incoming)
      .then((outcome) => write(response, outcome))
      .catch((error: unknown) => write(response, { status: 500, body: String(error) }));
  });
  // Closing an idle connection races with its reuse, which would be a fault nobody asked for.
  http.keepAliveTimeout = 0;

  async function listen(port: number): Promise<void> {
    if (!http.listening) await once(http.listen(port, HOST), 'listening');
  }

  async function down(): Promise<void> {
    if (!http.listening) return;
    const closed = once(http.close(), 'close');
    http.closeAllConnections();
    await closed;
    // A client in this process needs a whole turn of the event loop to drop its dead sockets.
    // Until then its next request would be cut rather than refused.
    await setImmediate();
    await setImmediate();
  }

  await listen(preferredPort).catch(() => listen(0));
  const { port } = http.address() as AddressInfo;
  const url = `http://${HOST}:${port}`;
  return { url, port, faults, requests, down, up: () => listen(port), close: down };
}

function write(response: ServerResponse, answer: Answer | 'cut'): void {
  if (answer === 'cut') return void response.destroy();
  const { status, body, headers } = answer;
  const isText = typeof body === 'string';
  const content = isText || body instanceof Uint8Array ? body : JSON.stringify(body);
  response.setHeader('content-type', isText ? 'text/plain' : 'application/json');
  response.writeHead(status, headers).end(content);
}

export function jsonOrText(body: string): unknown {
  try {
    return JSON.parse(body);
  } catch {
    return body;
  }
}
