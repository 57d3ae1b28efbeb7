// Reads a sheet's bytes into rows of text. Its kind is told by its content, never by its name.
import { ExplainedError } from '../store/explained-error.ts';
import { decodeText } from '../store/text-file.ts';
import { readCsv } from './csv.ts';
import type { Table, TableOptions } from './table.ts';
import { readXlsx } from './xlsx.ts';

const OTHER_KINDS = [
  ['\xd0\xcf\x11\xe0', 'an old .xls workbook, or has a password'],
  ['%PDF-', 'a PDF'],
  ['\x1f\x8b', 'packed with gzip'],
] as const;

function isWorkbook(bytes: Uint8Array): boolean {
  return startsWith(bytes, 'PK\x03\x04');
}

function startsWith(bytes: Uint8Array, signature: string): boolean {
  return String.fromCharCode(...bytes.subarray(0, signature.length)) === signature;
}

/**
 * Undefined if no row is a header. A file that cannot be read throws an `ExplainedError`. A large
 * file takes seconds, so the service calls this on a thread.
 *
 * A workbook's number is given with the digits that are stored, and a point: what shows as 0.07 may
 * be `0.070000000000000007`. Its date is `2026-03-01` or `2026-03-01T14:30:00`, in no time zone. Its
 * error is text, such as `#N/A`.
 */
export async function readTable(
  bytes: Uint8Array,
  options: TableOptions,
): Promise<Table | undefined> {
  if (isWorkbook(bytes)) return readXlsx(bytes, options);
  const [, kind] = OTHER_KINDS.find(([signature]) => startsWith(bytes, signature)) ?? [];
  if (kind) throw new ExplainedError(`${options.file} is ${kind}. Save it as .xlsx or as CSV.`);
  return readCsv(decodeText(bytes, options.file), options);
}
