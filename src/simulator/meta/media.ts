// The files that people have sent, as Meta serves them: an id leads to an address, and that to the bytes.
import { hash, randomBytes, randomInt } from 'node:crypto';
import type { Answer, ReceivedRequest } from '../faults.ts';
import { DAY_MS, type Clock } from '../server.ts';
import { graphError } from './errors.ts';
import type { Fields } from './webhook.ts';

export type MediaFile = { readonly bytes: Uint8Array; readonly mimeType: string };

const ADDRESS_LIVES_MS = 5 * 60 * 1000;
const ID_LIVES_MS = 7 * DAY_MS;
export const DOWNLOAD_PATH = '/whatsapp_business/attachments/';

type Timed<T> = T & { readonly until: number };

export class InboundMedia {
  readonly #files = new Map<string, Timed<MediaFile>>();
  readonly #addresses = new Map<string, Timed<MediaFile>>();
  readonly #numberId: string;
  readonly #now: Clock;
  readonly #origin: () => string;

  constructor(numberId: string, now: Clock, origin: () => string) {
    this.#numberId = numberId;
    this.#now = now;
    this.#origin = origin;
  }

  /** Keeps a file, and gives what a webhook says of it. Each sending gets a new id. */
  keep(file: MediaFile): Fields {
    const id = `9${randomInt(1e13, 1e14)}`;
    this.#files.set(id, { ...file, until: this.#now().getTime() + ID_LIVES_MS });
    const sha256 = hash('sha256', file.bytes, 'base64');
    return { id, mime_type: file.mimeType, sha256, url: this.#addressOf(file) };
  }

  /** Undefined for a request that is about no such file. The caller has checked the token. */
  answer({ method, path, query }: ReceivedRequest): Answer | undefined {
    if (method !== 'GET') return undefined;
    const asked = new URLSearchParams(query);
    if (path === DOWNLOAD_PATH) {
      const file = this.#live(this.#addresses.get(asked.get('mid') ?? ''));
      if (!file) return { status: 404, body: 'Not found' };
      return { status: 200, body: file.bytes, headers: { 'content-type': file.mimeType } };
    }
    const [, id = ''] = /^\/v\d+\.\d+\/(\d+)$/.exec(path) ?? [];
    if (!this.#files.has(id)) return undefined;
    const file = this.#live(this.#files.get(id));
    if (!file || (asked.get('phone_number_id') ?? this.#numberId) !== this.#numberId)
      return graphError(100, `Object with ID '${id}' does not exist`);
    const body = {
      messaging_product: 'whatsapp',
      url: this.#addressOf(file),
      mime_type: file.mimeType,
      sha256: hash('sha256', file.bytes, 'hex'),
      file_size: String(file.bytes.length),
      id,
    };
    return { status: 200, body };
  }

  #live(file: Timed<MediaFile> | undefined): MediaFile | undefined {
    return file && file.until > this.#now().getTime() ? file : undefined;
  }

  #addressOf(file: MediaFile): string {
    const mid = randomBytes(12).toString('hex');
    this.#addresses.set(mid, { ...file, until: this.#now().getTime() + ADDRESS_LIVES_MS });
    return `${this.#origin()}${DOWNLOAD_PATH}?mid=${mid}`;
  }
}
