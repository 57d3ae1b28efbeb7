// What a sync would make of a file's rows, as far as that can be told without the stored people.
import { offThread } from '../../../scheduling/threads/off-thread.ts';
import { ExplainedError } from '../../../store/explained-error.ts';
import { readItem } from '../item.ts';
import type { Home } from '../phone.ts';
import { readSheet, type SheetOptions } from './read.ts';
import type { Row } from './sheet.ts';

type Previewed = Row & { readonly phone?: string | undefined };

function previewed(row: Row, home: Home): Previewed {
  if ('problem' in row) return row;
  const read = readItem(row.item, home);
  if ('status' in read) return { line: row.line, problem: read.detail ?? '' };
  const remark = [row.remark, read.remark].filter(Boolean).join('. ') || undefined;
  return { ...row, phone: read.phone ?? undefined, remark };
}

/** As the bytes of JSON, since copying so many rows from the thread would hold the event loop. */
export async function previewJson(
  base64: string,
  options: SheetOptions,
  home: Home,
): Promise<Uint8Array> {
  const sheet = await readSheet(Buffer.from(base64, 'base64'), options);
  const rows = sheet.rows.map((row) => previewed(row, home));
  const json = JSON.stringify({ ...sheet, rows, country: home.country ?? null });
  return new TextEncoder().encode(json);
}

export const previewOnThread = offThread(import.meta.url, previewJson, {
  seconds: 240,
  megabytes: 1024,
  rethrows: ExplainedError,
});
