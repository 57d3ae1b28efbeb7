// Fetches a file from Meta, checks it and stores it, between two tries of its message's turn.
import type { ReceiveFile } from '../engine/command/received-file.ts';
import type { Engine } from '../engine/command/work.ts';
import { hasSentTooMany, storeFile } from '../engine/files/stored.ts';
import type { PhoneNumbers } from '../outbox/phone-numbers.ts';
import { whyUnfit } from '../registry/args/types/file.ts';
import { FairSemaphore } from '../scheduling/fair-semaphore.ts';
import { fileTypeOf } from '../values/file-kinds.ts';
import { SECOND } from '../values/time.ts';

/** Bounds the memory that files take. Only people who have sent one wait for a place. */
const AT_ONCE = { quick: 4, most: 8 };
const TIME_LIMIT = 30 * SECOND;

export function fileReceiver({ db, clock, log }: Engine, numbers: PhoneNumbers): ReceiveFile {
  const places = new FairSemaphore(AT_ONCE);

  const receive: ReceiveFile = async (from, { media, filename }, spec) => {
    if (await hasSentTooMany(db, from, clock.now())) return { refusal: 'too_many' };
    const number = await numbers.ofTenant(from.tenant_id);
    const limits = { maxBytes: spec.maxBytes, timeoutMs: TIME_LIMIT };
    const download = await number?.api.download(media, limits);
    if (download?.kind !== 'downloaded') {
      if (download?.why === 'too_large') return { refusal: 'too_large' };
      log.warn({ ...from, why: download?.why }, 'A file could not be fetched from Meta');
      return { refusal: 'unavailable' };
    }
    const { bytes, sha256 } = download;
    const mime_type = fileTypeOf(bytes)?.mimeType ?? '';
    const file = { sha256, mime_type, size: bytes.length, filename };
    const refusal = whyUnfit(spec, file);
    if (refusal) return { refusal };
    await storeFile(db, from, file, bytes, clock.now());
    return file;
  };
  return (from, ...rest) => {
    // While Meta hangs, each in the queue would otherwise wait for every time limit ahead of it.
    const lastStart = performance.now() + TIME_LIMIT;
    return places.run(from.tenant_id, async () =>
      performance.now() > lastStart ? { refusal: 'unavailable' } : receive(from, ...rest),
    );
  };
}
