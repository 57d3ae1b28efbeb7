import { hash } from 'node:crypto';
import { z } from 'zod';
import { holdActor } from '../../../access/actors.ts';
import { isBeyond } from '../../../engine/command/rights/roles.ts';
import { transact, viewOf, type Work } from '../../../engine/command/work.ts';
import {
  findFile,
  hasSentTooMany,
  MOST_FILES_A_DAY,
  storeFile,
} from '../../../engine/files/stored.ts';
import { isFileHash, MEGABYTE, MOST_MEGABYTES } from '../../../registry/args/types/file.ts';
import { SCOPES } from '../../../registry/built-ins.ts';
import { FairSemaphore } from '../../../scheduling/fair-semaphore.ts';
import { fileTypeNamed, fileTypeOf } from '../../../values/file-kinds.ts';
import { ok, send, type Answer } from '../../answer.ts';
import { bytesOf, ID } from '../../input.ts';
import { beyondRights, notFound, Problem } from '../../problem.ts';
import { inputOf, type Contract, type Route } from '../../route.ts';
import { personNamed } from '../people/actors.ts';

/** Whatever the bytes are, a browser saves them, and would run nothing of them if it did show them. */
export const NEVER_A_PAGE: Readonly<Record<string, string>> = {
  'x-content-type-options': 'nosniff',
  'content-security-policy': "default-src 'none'; sandbox",
  'cross-origin-resource-policy': 'same-origin',
};

/** Reading a file takes a connection, and three times its size in memory. */
const reads = new FairSemaphore({ quick: 2, most: 4 });

const DOWNLOAD: Contract<{ arg: string }> = {
  route: 'GET /v1/commands/{id}/file',
  summary: 'Download the file that one argument of a command names',
  needs: SCOPES.readCommands,
  query: z.strictObject({ arg: ID.describe("The argument's name") }),
  answers: { 200: 'The file' },
  bytesIn: 'answer',
  refusals: { 409: ['row_tampered'] },
};

async function hashNamed(work: Work, id: string, arg: string): Promise<string> {
  const record = await work.commands.find(id);
  if (!record) throw notFound('command');
  const { definition } = await viewOf(work, record);
  // Any other argument may hold a hash too, typed by someone who never had the file.
  const value = definition.args[arg]?.type === 'file' && record.envelope.args[arg];
  if (!isFileHash(value)) throw notFound('file');
  return value;
}

const download: Route = {
  contract: DOWNLOAD,
  isKeyed: false,
  async serve(exchange) {
    const { engine, response } = exchange;
    const { tenantId, id, query } = inputOf(DOWNLOAD, exchange, {});
    const sha256 = await transact(engine, tenantId, (work) => hashNamed(work, id, query.arg));
    const file = await reads.run(tenantId, () => findFile(engine.db, tenantId, sha256));
    if (!file) throw notFound('file');
    // Not the sender's name for it, which may end in anything.
    const filename = `${id}-${query.arg}.${fileTypeNamed(file.mimeType)?.extension ?? 'bin'}`;
    response.attachment(filename).set(NEVER_A_PAGE).type(file.mimeType).end(file.bytes);
  },
};

const UPLOAD: Contract<{ filename?: string | undefined }> = {
  route: 'POST /v1/actors/{id}/files',
  summary: 'Upload a file for a person, by id or phone, to name in a command that is sent for them',
  needs: SCOPES.submitCommands,
  query: z.strictObject({ filename: ID.optional() }),
  answers: { 200: z.strictObject({ sha256: z.string(), mime_type: z.string(), size: z.int() }) },
  bytesIn: 'request',
  isBulk: () => true,
  refusals: {
    403: ['beyond_rights'],
    413: ['file_too_large'],
    422: ['unknown_file_type', 'too_many_files'],
  },
};

function describe(bytes: Buffer): { sha256: string; mime_type: string; size: number } {
  if (bytes.length > MOST_MEGABYTES * MEGABYTE)
    throw new Problem(413, 'file_too_large', `A file has at most ${MOST_MEGABYTES} MB.`);
  const type = fileTypeOf(bytes);
  if (!type)
    throw new Problem(
      422,
      'unknown_file_type',
      'Send the bytes of an image, a PDF, an Office file or UTF-8 text.',
    );
  return { sha256: hash('sha256', bytes, 'hex'), mime_type: type.mimeType, size: bytes.length };
}

/** It needs no idempotency key: the same bytes are the same file. */
const upload: Route = {
  contract: UPLOAD,
  isKeyed: false,
  async serve(exchange) {
    const { tenantId, caller, id, query } = inputOf(UPLOAD, exchange, {});
    const bytes = bytesOf(exchange.request);
    const file = describe(bytes);
    const store = async (work: Work): Promise<Answer> => {
      // Held, so that an erasure of the person comes wholly before this or after it.
      const person = await holdActor(work.tx, tenantId, (await personNamed(work, id)).id);
      if (person.erased_at) throw notFound('person');
      if (isBeyond(work, caller, person)) throw beyondRights('That person');
      const from = { tenant_id: tenantId, actor_id: person.id };
      if (await hasSentTooMany(work.tx, from, work.now))
        throw new Problem(
          422,
          'too_many_files',
          `One person has at most ${MOST_FILES_A_DAY} files a day.`,
        );
      await storeFile(
        work.tx,
        from,
        { ...file, filename: query.filename ?? null },
        bytes,
        work.now,
      );
      return ok(file);
    };
    await send(exchange.response, await transact(exchange.engine, tenantId, store));
  },
};

export const FILE_ROUTES: readonly Route[] = [download, upload];
