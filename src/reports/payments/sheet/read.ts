import { cellText } from '../../../evidence/payment-digests.ts';
import { readTable } from '../../../sheets/read.ts';
import { ExplainedError } from '../../../store/explained-error.ts';
import { COLUMNS, readCoverage, UNCHECKED, type Coverage, type SheetRow } from './columns.ts';

const MOST_ROWS = 1_000_000;

export interface Sheet {
  readonly rows: readonly (SheetRow & { readonly line: number })[];
  /** What most of its rows say under `covers`, as they say it and as it is read. */
  readonly covers: string;
  readonly coverage: Coverage;
}

function commonest(texts: readonly string[]): string {
  const counts = new Map<string, number>();
  for (const text of texts) counts.set(text, (counts.get(text) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0] ?? '';
}

/** Columns are found by name, so they may be moved, and others added. */
export async function readSheet(bytes: Uint8Array, file: string): Promise<Sheet> {
  const refuse = (why: string): never => {
    throw new ExplainedError(`${file} ${why}.`);
  };
  const isHeader = (cells: readonly string[]): boolean => cells.includes('outcome_evidence');
  const table =
    (await readTable(bytes, { file, isHeader, maxRows: MOST_ROWS })) ??
    refuse('is not a sheet of payments: no row names the column outcome_evidence');
  const [other] = table.sheet?.others ?? [];
  if (other !== undefined) refuse(`has a second sheet of payments, ${other}. Keep one`);

  if (table.header.line > 1)
    refuse('has lines above its header, which cannot be checked. Remove them');

  const { cells: header } = table.header;
  const names = COLUMNS.map(({ name }) => name);
  for (const name of names.filter((each) => !UNCHECKED.includes(each))) {
    if (!header.includes(name)) refuse(`has no column ${name}`);
    if (header.indexOf(name) !== header.lastIndexOf(name)) refuse(`has two columns ${name}`);
  }
  const places = names.map((name) => [name, header.indexOf(name)] as const);
  const rows = table.rows.map(({ line, cells }) => {
    const entries = places.map(([name, place]) => [name, cellText(cells[place] ?? '')]);
    return { ...(Object.fromEntries(entries) as SheetRow), line };
  });
  if (rows.length === 0) refuse('has no rows, so nothing says which payments it should hold');
  const covers = commonest(rows.map((row) => row.covers));
  const coverage =
    readCoverage(covers) ?? refuse('does not say which payments it holds: its covers were changed');
  return { rows, covers, coverage };
}
