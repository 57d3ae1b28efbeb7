// A stored image has no public address, so it is uploaded to Meta for the message that shows it.
import type { Engine } from '../engine/command/work.ts';
import { findFile } from '../engine/files/stored.ts';
import { FairSemaphore } from '../scheduling/fair-semaphore.ts';
import type { Reply } from '../whatsapp/reply.ts';
import type { PhoneNumber } from './phone-numbers.ts';

/** Bounds the memory that uploads take. */
const uploads = new FairSemaphore({ quick: 4, most: 8 });

/** If the image cannot be had or uploaded, the message goes without it. */
export async function withPhoto(
  { db, log }: Engine,
  { tenantId, api }: PhoneNumber,
  message: Reply,
): Promise<Reply> {
  const { rich } = message;
  const sha256 = rich?.photo;
  if (!rich || !sha256) return message;
  try {
    const photoId = await uploads.run(tenantId, async () => {
      const file = await findFile(db, tenantId, sha256);
      return file && api.upload(file.bytes, file.mimeType);
    });
    return { ...message, rich: { ...rich, photoId } };
  } catch (error) {
    log.warn({ error: String(error) }, 'An image could not be uploaded to Meta');
    return message;
  }
}
