import type { Page } from '../../store/page.ts';
import type { Json, JsonObject } from '../../values/json.ts';

const REDRAW_EVERY_MS = { terminal: 100, log: 5000 };

/**
 * Replaces control characters, so that text which people typed cannot move the cursor or change
 * colours.
 */
export function terminalSafe(text: string): string {
  return text.replace(/(?!\n)[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, '\ufffd');
}

export function count(number: number, noun: string): string {
  return `${number.toLocaleString('en')} ${noun}${number === 1 ? '' : 's'}`;
}

/** Rows as aligned columns. */
export function table(rows: readonly (readonly string[])[]): string {
  const widths = (rows[0] ?? []).map((_, column) =>
    rows.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0),
  );
  const line = (row: readonly string[]): string =>
    row
      .map((cell, column) => terminalSafe(cell).padEnd(widths[column] ?? 0))
      .join('  ')
      .trimEnd();
  return rows.map(line).join('\n');
}

function cellOf(value: Json | undefined): string {
  if (Array.isArray(value)) return value.join(' ') || '-';
  return typeof value === 'string' ? value : JSON.stringify(value ?? undefined) || '-';
}

export type Listed = JsonObject;

/** A page of the API as a table, or as it came. */
export function printPage(
  page: Page<Listed>,
  columns: readonly string[],
  { json }: { readonly json?: true },
): void {
  const rows = page.items.map((item) => columns.map((column) => cellOf(item[column])));
  if (json) console.log(JSON.stringify(page));
  else console.log(rows.length > 0 ? table([columns, ...rows]) : 'There are none.');
  if (!json && page.next_cursor) console.log('There are more; raise --limit to see them.');
}

/** One line on standard error, redrawn on a terminal and seldom repeated in a log. */
export class ProgressMeter {
  #drawnAt = process.stderr.isTTY ? 0 : Date.now();

  show(what: string, done: number, total?: number): void {
    if (Date.now() - this.#drawnAt < REDRAW_EVERY_MS[process.stderr.isTTY ? 'terminal' : 'log'])
      return;
    this.#drawnAt = Date.now();
    const share = total
      ? ` of ${total.toLocaleString('en')} (${Math.floor((100 * done) / total)}%)`
      : '';
    const line = `${what}: ${done.toLocaleString('en')}${share}`;
    process.stderr.write(process.stderr.isTTY ? `\r\x1b[K${line}` : `${line}\n`);
  }

  static async during<T>(work: (meter: ProgressMeter) => Promise<T>): Promise<T> {
    try {
      return await work(new ProgressMeter());
    } finally {
      if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
    }
  }
}
