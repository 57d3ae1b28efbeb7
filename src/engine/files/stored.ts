// The files that people have sent, who sent each, and which commands use it.
import { hash } from 'node:crypto';
import { TamperedError } from '../../keys/keyring.ts';
import type { Conversation } from '../../protocol/chat/conversation.ts';
import { rowsOf } from '../../store/rows.ts';
import type { Sql } from '../../store/sql.ts';
import type { Write } from '../../store/transaction.ts';
import { after, DAY } from '../../values/time.ts';
import type { View } from '../command/outcome.ts';
import type { FileInfo } from '../command/received-file.ts';
import type { Work } from '../command/work.ts';
import type { FileContent } from '../handler-api.ts';

/** For a file that no command has come to use. */
export const KEPT_UNUSED = 7 * DAY;
/** From one person. Each may take up room for a week without any command. */
export const MOST_FILES_A_DAY = 100;

/** The file's row is locked first, as it is by whatever deletes files. */
export async function storeFile(
  sql: Sql,
  { tenant_id, actor_id }: Conversation,
  { sha256, mime_type, size, filename }: FileInfo,
  bytes: Buffer,
  now: Date,
): Promise<void> {
  await sql.query(
    `WITH kept AS (
       INSERT INTO onceward.files (tenant_id, sha256, mime_type, size, bytes, review_at)
       VALUES ($1, $2, $3, $4, $5, $6)
       ON CONFLICT (tenant_id, sha256) DO UPDATE SET review_at = excluded.review_at
       RETURNING tenant_id, sha256)
     INSERT INTO onceward.file_senders (tenant_id, sha256, actor_id, filename, sent_at)
     SELECT tenant_id, sha256, $7, $8, $9 FROM kept
     ON CONFLICT (tenant_id, sha256, actor_id)
     DO UPDATE SET filename = excluded.filename, sent_at = excluded.sent_at`,
    [tenant_id, sha256, mime_type, size, bytes, after(now, KEPT_UNUSED), actor_id, filename, now],
  );
}

export async function hasSentTooMany(
  sql: Sql,
  { tenant_id, actor_id }: Conversation,
  now: Date,
): Promise<boolean> {
  const rows = await sql.query(
    `SELECT FROM onceward.file_senders WHERE tenant_id = $1 AND actor_id = $2 AND sent_at > $3
     LIMIT ${MOST_FILES_A_DAY}`,
    [tenant_id, actor_id, after(now, -DAY)],
  );
  return rows.length === MOST_FILES_A_DAY;
}

/** A file that one person has sent, or with null anyone. It cannot expire while this transaction uses it. */
export async function holdFileOf(
  { tx, tenant, now }: Work,
  actorIds: readonly string[] | null,
  sha256: string,
): Promise<FileInfo | undefined> {
  const [file] = await tx.query<FileInfo>(
    `UPDATE onceward.files f SET review_at = $4 FROM onceward.file_senders s
     WHERE f.tenant_id = $1 AND f.sha256 = $2
       AND s.tenant_id = $1 AND s.sha256 = $2 AND ($3::text[] IS NULL OR s.actor_id = ANY($3))
     RETURNING f.sha256, f.mime_type, f.size, s.filename`,
    [tenant.id, sha256, actorIds, after(now, KEPT_UNUSED)],
  );
  return file;
}

/** The hash is in the command's signed envelope, so this shows that the bytes are those that were sent. */
export function verified(sha256: string, file: FileContent | undefined): FileContent | undefined {
  if (file && hash('sha256', file.bytes, 'hex') !== sha256)
    throw new TamperedError('files', sha256);
  return file;
}

export async function findFile(
  sql: Sql,
  tenantId: string,
  sha256: string,
): Promise<FileContent | undefined> {
  const [file] = await sql.query<FileContent>(
    'SELECT bytes, mime_type AS "mimeType" FROM onceward.files WHERE tenant_id = $1 AND sha256 = $2',
    [tenantId, sha256],
  );
  return verified(sha256, file);
}

const USE: Write<Record<'tenant_id' | 'sha256' | 'command_id', string>> = {
  table: 'file_uses',
  sql: `INSERT INTO onceward.file_uses (tenant_id, sha256, command_id)
    SELECT tenant_id, sha256, command_id FROM ${rowsOf('file_uses')} ON CONFLICT DO NOTHING`,
};

/** Keeps the files of a command that has been accepted. */
export function useFiles({ tx }: Work, { record, definition }: View): void {
  const { tenant_id, id: command_id, envelope } = record;
  for (const name in definition.args) {
    const sha256 = envelope.args[name];
    if (definition.args[name]?.type === 'file' && typeof sha256 === 'string')
      tx.stage(USE, { tenant_id, sha256, command_id });
  }
}
