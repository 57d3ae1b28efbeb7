// Downloads a file that a person sent, and uploads one. Meta gives an address for a file's id, which
// lives five minutes.
import { hash } from 'node:crypto';
import { FormData, request, type Dispatcher } from 'undici';
import { exchangeOn, KEPT_CONNECTIONS } from '../network/http-exchange.ts';
import { valueAt, type Json } from '../values/json.ts';
import type { Media } from './inbound.ts';
import type { CloudApiSettings } from './settings.ts';

export interface DownloadLimits {
  readonly maxBytes: number;
  /** For everything: asking for the address, redirects, the bytes, and trying again. */
  readonly timeoutMs: number;
}

export type DownloadFailure =
  | 'too_large'
  /** Meta no longer has it, or never had. */
  | 'gone'
  /** The bytes do not have the hash that Meta gave. */
  | 'corrupt'
  /** Its address is neither Meta's nor the configured one, and was not called. */
  | 'foreign_host'
  | 'unavailable';

export type Download =
  /** `sha256` is in hex. */
  | { readonly kind: 'downloaded'; readonly bytes: Buffer; readonly sha256: string }
  | { readonly kind: 'failed'; readonly why: DownloadFailure };

const META_DOMAINS = ['fbsbx.com', 'fbcdn.net', 'facebook.com', 'whatsapp.net'];
const REDIRECTS = [301, 302, 303, 307, 308];
const MOST_REDIRECTS = 3;
const TRIES = 3;
const UPLOAD_WITHIN_MS = 10_000;
/** Asking again would bring the same answer. */
const FINAL: readonly DownloadFailure[] = ['too_large', 'gone', 'foreign_host'];

const failed = (why: DownloadFailure): Download => ({ kind: 'failed', why });

/** Whether the access token may be sent to this address. */
export function mayHoldToken(address: URL, configured: string): boolean {
  if (address.username || address.password) return false;
  if (address.origin === new URL(configured).origin) return true;
  const { protocol, port, hostname } = address;
  const isMetas = META_DOMAINS.some((domain) => `.${hostname}`.endsWith(`.${domain}`));
  return isMetas && protocol === 'https:' && port === '';
}

/** A SHA-256 in hex. Meta writes it in base64 in webhooks, and in hex elsewhere. */
function hexHash(written: Json | undefined): string | null {
  if (typeof written !== 'string') return null;
  if (/^[\da-f]{64}$/i.test(written)) return written.toLowerCase();
  return /^[\w+/-]{43}=?$/.test(written) ? Buffer.from(written, 'base64').toString('hex') : null;
}

/** Never throws, and never holds more than `maxBytes`. Call it outside any transaction. */
export async function downloadMedia(
  settings: CloudApiSettings,
  media: Pick<Media, 'id' | 'sha256'>,
  { maxBytes, timeoutMs }: DownloadLimits,
): Promise<Download> {
  const deadline = performance.now() + timeoutMs;
  const signal = AbortSignal.timeout(timeoutMs);

  async function tryOnce(): Promise<Download> {
    const found = await lookUp(settings, media.id, () => deadline - performance.now());
    if (typeof found === 'string') return failed(found);
    if (found.size > maxBytes) return failed('too_large');
    const body = await open(found.address, settings, signal);
    const bytes = typeof body === 'string' ? body : await readUpTo(body, maxBytes);
    if (typeof bytes === 'string') return failed(bytes);
    const sha256 = hash('sha256', bytes, 'hex');
    const promised = [hexHash(media.sha256), found.sha256].filter((each) => each !== null);
    return promised.every((each) => each === sha256)
      ? { kind: 'downloaded', bytes, sha256 }
      : failed('corrupt');
  }

  for (let tries = 1; ; tries++) {
    const download = await tryOnce().catch(() => failed('unavailable'));
    if (download.kind === 'downloaded' || FINAL.includes(download.why)) return download;
    if (tries === TRIES || signal.aborted) return download;
  }
}

function graphUrl({ url, version }: CloudApiSettings, path: string): URL {
  return new URL(`${url.replace(/\/+$/, '')}/${version}/${path}`);
}

export async function uploadMedia(
  settings: CloudApiSettings,
  bytes: Buffer,
  type: string,
): Promise<string> {
  const body = new FormData();
  body.set('messaging_product', 'whatsapp');
  body.set('type', type);
  body.set('file', new Blob([bytes], { type }), 'file');
  const answer = await request(graphUrl(settings, `${settings.numberId}/media`), {
    dispatcher: KEPT_CONNECTIONS,
    method: 'POST',
    headers: { authorization: `Bearer ${settings.accessToken}` },
    body,
    signal: AbortSignal.timeout(UPLOAD_WITHIN_MS),
  });
  const id = valueAt((await answer.body.json()) as Json, ['id']);
  if (typeof id !== 'string') throw new Error(`Meta answered ${answer.statusCode}, with no id`);
  return id;
}

async function lookUp(
  settings: CloudApiSettings,
  id: string,
  timeLeft: () => number,
): Promise<{ address: URL; size: number; sha256: string | null } | DownloadFailure> {
  // It becomes part of a path, where anything else could name another of Meta's objects.
  if (!/^\w[\w.-]*$/.test(id)) return 'gone';
  const { accessToken, numberId } = settings;
  const address = graphUrl(settings, id);
  address.searchParams.set('phone_number_id', numberId);
  const headers = { authorization: `Bearer ${accessToken}` };
  const answer = await exchangeOn(
    KEPT_CONNECTIONS,
    { url: address, method: 'GET', headers },
    timeLeft,
  );
  if (answer.kind !== 'answered') return 'unavailable';
  if (answer.status === 404) return 'gone';
  const body = JSON.parse(answer.body) as Json;
  const found = valueAt(body, ['url']);
  if (answer.status !== 200 || typeof found !== 'string')
    return valueAt(body, ['error', 'code']) === 100 ? 'gone' : 'unavailable';
  return {
    address: new URL(found),
    size: Number(valueAt(body, ['file_size'])),
    sha256: hexHash(valueAt(body, ['sha256'])),
  };
}

type Body = Dispatcher.ResponseData['body'];

/** Follows redirects itself, so that each address is checked before it is called. */
async function open(
  first: URL,
  { url, accessToken }: CloudApiSettings,
  signal: AbortSignal,
): Promise<Body | DownloadFailure> {
  const headers = { authorization: `Bearer ${accessToken}`, 'user-agent': 'onceward' };
  let address = first;
  for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
    if (!mayHoldToken(address, url)) return 'foreign_host';
    const answer = await request(address, { dispatcher: KEPT_CONNECTIONS, headers, signal });
    if (answer.statusCode === 200) return answer.body;
    await answer.body.dump();
    const { location } = answer.headers;
    if (!REDIRECTS.includes(answer.statusCode) || typeof location !== 'string') break;
    address = new URL(location, address);
  }
  return 'unavailable';
}

async function readUpTo(body: Body, maxBytes: number): Promise<Buffer | DownloadFailure> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of body as AsyncIterable<Buffer>) {
    size += chunk.length;
    // Leaving the loop closes the connection.
    if (size > maxBytes) return 'too_large';
    chunks.push(chunk);
  }
  return Buffer.concat(chunks, size);
}
