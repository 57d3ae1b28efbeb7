import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { stringify } from 'csv-stringify/sync';
import type { Response } from 'express';
import { FORMULA } from '../sheets/write.ts';
import type { Page } from '../store/page.ts';

/** An object is sent as JSON, and a string as plain text. Bytes are JSON that is already written. */
export interface Answer {
  readonly status: number;
  readonly body: object | string;
}

/** A file of any length, made as it is sent. */
export interface Download {
  readonly filename: string;
  readonly chunks: AsyncIterable<string | Uint8Array>;
}

export function ok(body: object | string): Answer {
  return { status: 200, body };
}

export function listed<Item>(
  { items, next_cursor }: Page<Item>,
  show: (item: Item) => object,
): Answer {
  return ok({ items: items.map(show), next_cursor });
}

function cellOf(value: unknown): string {
  if (value === null || value === undefined) return '';
  if (value instanceof Date) return value.toISOString();
  const text = typeof value === 'string' ? value : JSON.stringify(value);
  return FORMULA.test(text) ? `'${text}` : text;
}

/** Every page of a list. All cells are quoted, for spreadsheets that split columns at `;` or a tab. */
export function csvOf<Item extends object>(
  name: string,
  columns: readonly (keyof Item & string)[],
  pageAfter: (cursor: bigint | undefined) => Promise<Page<Item>>,
): Download {
  async function* chunks(): AsyncGenerator<string> {
    const format = { quoted: true, record_delimiter: 'windows' } as const;
    let page = await pageAfter(undefined);
    yield stringify([[...columns]], { ...format, bom: true });
    for (;;) {
      const rows = page.items.map((item) => columns.map((column) => cellOf(item[column])));
      yield stringify(rows, format);
      if (page.next_cursor === null) return;
      page = await pageAfter(BigInt(page.next_cursor));
    }
  }
  return { filename: `${name}.csv`, chunks: chunks() };
}

export async function send(response: Response, answer: Answer | Download): Promise<void> {
  if ('chunks' in answer) {
    // One chunk ahead and no more: a slow reader must not make us hold a large file.
    const chunks = Readable.from(answer.chunks, { highWaterMark: 1 });
    await pipeline(chunks, response.attachment(answer.filename));
    return;
  }
  const { status, body } = answer;
  if (typeof body === 'string') response.status(status).type('text/plain').send(body);
  else if (ArrayBuffer.isView(body)) response.status(status).type('application/json').end(body);
  else
    response
      .status(status)
      .type(status < 400 ? 'application/json' : 'application/problem+json')
      .json(body);
}
