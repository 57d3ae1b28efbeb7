// The images that the business uploads, to send them by id.
import { randomInt } from 'node:crypto';
import type { Answer, ReceivedRequest } from '../faults.ts';
import { graphError } from './errors.ts';
import type { MediaFile } from './media.ts';

const IMAGES = ['image/jpeg', 'image/png'];
const LARGEST_IMAGE = 5 * 2 ** 20;
/** Not Meta's: it stands for the phone that shows the image. */
const SHOWN_AT = '/shown/';

function partsOf({ headers, body }: ReceivedRequest): Map<string, MediaFile> {
  const [, boundary] = /boundary="?([^";]+)/.exec(headers['content-type'] ?? '') ?? [];
  const parts = new Map<string, MediaFile>();
  if (!boundary || !Buffer.isBuffer(body)) return parts;
  for (const part of body.toString('latin1').split(`--${boundary}`)) {
    const end = part.indexOf('\r\n\r\n');
    const head = part.slice(0, Math.max(end, 0));
    parts.set(/\bname="(.*?)"/.exec(head)?.[1] ?? '', {
      mimeType: /^content-type: *(\S+)/im.exec(head)?.[1] ?? '',
      bytes: Buffer.from(part.slice(end + 4, -2), 'latin1'),
    });
  }
  return parts;
}

export class Uploads {
  readonly #files = new Map<string, MediaFile>();
  readonly #origin: () => string;

  constructor(origin: () => string) {
    this.#origin = origin;
  }

  /** Answers `POST /{phone_number_id}/media`. */
  add(request: ReceivedRequest): Answer {
    const parts = partsOf(request);
    const field = (name: string): string => Buffer.from(parts.get(name)?.bytes ?? []).toString();
    const file = parts.get('file');
    if (!file || field('messaging_product') !== 'whatsapp') return graphError(100);
    const fits = IMAGES.includes(file.mimeType) && file.bytes.length <= LARGEST_IMAGE;
    if (!fits || field('type') !== file.mimeType) return graphError(131053);
    const id = `8${randomInt(1e13, 1e14)}`;
    this.#files.set(id, file);
    return { status: 200, body: { id } };
  }

  /** Where a person sees the image with this id, if there is one. */
  addressOf(id: string): string | undefined {
    return this.#files.has(id) ? this.#origin() + SHOWN_AT + id : undefined;
  }

  /** For the console, which loads nothing from other hosts. */
  dataUrlOf(id: string): string | null {
    const file = this.#files.get(id);
    if (!file) return null;
    return `data:${file.mimeType};base64,${Buffer.from(file.bytes).toString('base64')}`;
  }

  show({ path }: ReceivedRequest): Answer | undefined {
    const file = path.startsWith(SHOWN_AT)
      ? this.#files.get(path.slice(SHOWN_AT.length))
      : undefined;
    return file && { status: 200, body: file.bytes, headers: { 'content-type': file.mimeType } };
  }
}
