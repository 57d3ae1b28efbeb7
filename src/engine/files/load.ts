// How a handler reads a file.
import pg from 'pg';
import { isFileHash } from '../../registry/args/types/file.ts';
import type { Db, FileContent } from '../handler-api.ts';
import { scopeOf, type Answer } from '../handlers/db/scope.ts';
import { verified } from './stored.ts';

/**
 * The bytes of a `file` argument, or null if they have been erased or have expired. Pass what the
 * handler was called with.
 */
export function loadFile(
  { db, tenantId }: { readonly db: Db; readonly tenantId: string },
  sha256: string,
): Promise<FileContent | null> {
  const scope = scopeOf(db);
  if (!isFileHash(sha256)) throw new TypeError('Pass the value of an argument of type file');
  // The handler's role may have no right to our tables. The rollback gives it that role back, and
  // as this is one text, none of its own statements can run in between.
  const text = `SAVEPOINT onceward_file; RESET SESSION AUTHORIZATION; RESET ROLE;
    SELECT bytes, mime_type AS "mimeType" FROM onceward.files
    WHERE tenant_id = ${pg.escapeLiteral(tenantId)} AND sha256 = '${sha256}';
    ROLLBACK TO onceward_file; RELEASE onceward_file`;
  return scope.watch(async () => {
    const answers: Answer[] = [await scope.send({ text })].flat();
    const file = answers.find(({ command }) => command === 'SELECT')?.rows[0];
    return verified(sha256, file as FileContent | undefined) ?? null;
  });
}
