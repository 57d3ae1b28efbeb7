import { z } from 'zod';
import { findActor } from '../../../access/actors.ts';
import { transact } from '../../../engine/command/work.ts';
import { MEGABYTE } from '../../../registry/args/types/file.ts';
import { SCOPES } from '../../../registry/built-ins.ts';
import { mediaSentBy } from '../../../reports/thread.ts';
import { FairSemaphore } from '../../../scheduling/fair-semaphore.ts';
import { fileTypeOf } from '../../../values/file-kinds.ts';
import { SECOND } from '../../../values/time.ts';
import { ID } from '../../input.ts';
import { notFound, Problem } from '../../problem.ts';
import { inputOf, type Contract, type Route } from '../../route.ts';
import { NEVER_A_PAGE } from '../commands/files.ts';
import { permitted } from './conversations.ts';

const MOST_MEGABYTES = 16;
const LIMITS = { maxBytes: MOST_MEGABYTES * MEGABYTE, timeoutMs: 30 * SECOND };
const OGG = { mimeType: 'audio/ogg', extension: 'ogg' };
const UNKNOWN = { mimeType: 'application/octet-stream', extension: 'bin' };

/** Bounds the memory that files take. */
const downloads = new FairSemaphore({ quick: 2, most: 4 });

const CONTRACT: Contract<{ message: string }> = {
  route: 'GET /v1/conversations/{id}/file',
  summary: 'Fetch from Meta the photo, document or voice note of one message. Nothing is stored',
  needs: SCOPES.answerConversations,
  query: z.strictObject({ message: ID.describe("The message's id in the thread") }),
  answers: { 200: 'The file' },
  bytesIn: 'answer',
  refusals: { 403: ['beyond_rights'], 409: ['file_unavailable'] },
};

function unavailable(why: string | undefined): Problem {
  const detail =
    why === 'too_large'
      ? `It has over ${MOST_MEGABYTES} MB.`
      : why === 'gone'
        ? 'WhatsApp keeps a file for 7 days, and no longer has this one.'
        : 'WhatsApp did not give the file. Try again.';
  return new Problem(409, 'file_unavailable', detail);
}

export const CONVERSATION_FILE_ROUTE: Route = {
  contract: CONTRACT,
  isKeyed: false,
  async serve(exchange) {
    const { engine, response } = exchange;
    const { tenantId, caller, id, query } = inputOf(CONTRACT, exchange, {});
    const media = await transact(engine, tenantId, async (work) =>
      mediaSentBy(
        work,
        permitted(work, caller, await findActor(work.tx, tenantId, id)),
        query.message,
      ),
    );
    if (!media) throw notFound('file');
    const download = await downloads.run(tenantId, () => engine.download(tenantId, media, LIMITS));
    if (download?.kind !== 'downloaded') throw unavailable(download?.why);
    const { bytes } = download;
    const { mimeType, extension } =
      fileTypeOf(bytes) ?? (bytes.toString('latin1', 0, 4) === 'OggS' ? OGG : UNKNOWN);
    response.attachment(`file.${extension}`).set(NEVER_A_PAGE).type(mimeType).end(bytes);
  },
};
