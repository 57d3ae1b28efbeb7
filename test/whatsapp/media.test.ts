import { hash } from 'node:crypto';
import { startMeta, type Meta } from '../../src/simulator/meta.ts';
import { DOWNLOAD_PATH } from '../../src/simulator/meta/media.ts';
import type { ReceivedRequest } from '../../src/simulator/faults.ts';
import { serve, type Server } from '../../src/simulator/server.ts';
import { CloudApi } from '../../src/whatsapp/cloud-api.ts';
import { mayHoldToken, type Download } from '../../src/whatsapp/media.ts';

const bytes = Buffer.from('the bytes of a file');
const downloaded = { kind: 'downloaded', bytes, sha256: hash('sha256', bytes, 'hex') };
const isDownload = ({ path }: ReceivedRequest): boolean => path === DOWNLOAD_PATH;

let meta: Meta;
let stranger: Server;
let now: number;

beforeEach(async () => {
  now = Date.now();
  const options = { appSecret: 's', accessToken: 'token', phoneNumberId: '1' };
  meta = await startMeta({ ...options, now: () => new Date(now) });
  stranger = await serve(() => Promise.resolve({ status: 200, body: bytes }));
});
afterEach(() => Promise.all([meta.close(), stranger.close()]));

const keep = () =>
  meta.media.keep({ bytes, mimeType: 'text/plain' }) as { id: string; sha256: string; url: string };

function download(media = keep(), limits = {}): Promise<Download> {
  const api = new CloudApi({
    url: meta.url,
    version: 'v23.0',
    accessToken: 'token',
    numberId: '1',
  });
  return api.download(media, { maxBytes: 100, timeoutMs: 20_000, ...limits });
}

test('a file is checked against its hash, in base64 or in hex', async () => {
  expect(await download()).toEqual(downloaded);
  expect(await download({ ...keep(), sha256: downloaded.sha256 })).toEqual(downloaded);
  const another = { ...keep(), sha256: hash('sha256', 'another', 'base64') };
  expect(await download(another)).toEqual({ kind: 'failed', why: 'corrupt' });
});

test('a dead address is asked for again, and so is a file that came cut or changed', async () => {
  meta.faults.next(isDownload, (act) => ((now += 6 * 60_000), act()));
  meta.faults.next(isDownload, () => ({ status: 200, body: bytes.subarray(1) }));
  expect(await download()).toEqual(downloaded);
  expect(new Set(meta.requests.filter(isDownload).map(({ query }) => query)).size).toBe(3);
});

test('a file is gone after seven days', async () => {
  const media = keep();
  now += 8 * 24 * 3_600_000;
  expect(await download(media)).toEqual({ kind: 'failed', why: 'gone' });
});

test('the size is limited by what Meta says of it, and by what then comes', async () => {
  expect(await download(keep(), { maxBytes: 5 })).toEqual({ kind: 'failed', why: 'too_large' });
  expect(meta.requests.filter(isDownload)).toEqual([]);
  meta.faults.next(isDownload, () => ({ status: 200, body: Buffer.alloc(1_000_000) }));
  expect(await download()).toEqual({ kind: 'failed', why: 'too_large' });
});

test('a download that hangs ends at its time limit', async () => {
  meta.faults.always(isDownload, () => new Promise(() => undefined));
  expect(await download(keep(), { timeoutMs: 200 })).toEqual({
    kind: 'failed',
    why: 'unavailable',
  });
});

test('a redirect is followed within the configured address, and no other host is called', async () => {
  const redirect = (location: string) => () => ({ status: 302, body: '', headers: { location } });
  meta.faults.next(isDownload, redirect(keep().url));
  expect(await download()).toEqual(downloaded);

  meta.faults.next(isDownload, redirect(stranger.url));
  expect(await download()).toEqual({ kind: 'failed', why: 'foreign_host' });
  meta.faults.next(
    () => true,
    () => ({ status: 200, body: { url: stranger.url } }),
  );
  expect(await download()).toEqual({ kind: 'failed', why: 'foreign_host' });
  expect(stranger.requests).toEqual([]);
});

// A pure check: none of these is called.
test.each([
  ['https://lookaside.fbsbx.com/a?mid=1', true],
  ['https://mmg.whatsapp.net/a', true],
  ['https://proxy.example/a', true],
  ['http://lookaside.fbsbx.com/a', false],
  ['https://lookaside.fbsbx.com:8443/a', false],
  ['https://lookaside.fbsbx.com.example/a', false],
  ['https://notfbsbx.com/a', false],
  ['https://lookaside.fbsbx.com@other.example/a', false],
  ['https://proxy.example:8443/a', false],
])('the token may go to %s: %s', (address, may) => {
  expect(mayHoldToken(new URL(address), 'https://proxy.example/graph')).toBe(may);
});
