// From a statement's file to its transactions. Every row below the header ends up in one of three lists.
import { ExplainedError } from '../../store/explained-error.ts';
import { decideFormat, type Format, type Question } from './format.ts';
import { columnOf, readGrid, type Grid } from './grid.ts';
import { headingsIn, withChanges, type Layout } from './layout.ts';
import { readLine, type Line } from './line.ts';
import { proposeLayout } from './propose.ts';
import { leftOut, sortRows, type LeftOut } from './rows.ts';

export interface ReadOptions {
  /** The file's name, for messages. */
  readonly file: string;
  /** The tenant's. */
  readonly timeZone: string;
  readonly remembered?: Layout | undefined;
  readonly changes?: Partial<Layout> | undefined;
}

/** What a person needs in order to check or change the layout. */
export interface Columns {
  readonly layout: Layout;
  /** `outdated`: one is remembered, but this file lacks some of its columns. */
  readonly layout_source: 'remembered' | 'proposed' | 'outdated';
  readonly columns: readonly { readonly heading: string; readonly sample: string }[];
}

export interface Statement extends Columns {
  /** Oldest first. */
  readonly lines: readonly Line[];
  readonly unreadable: readonly LeftOut[];
  readonly skipped: readonly LeftOut[];
  readonly warnings: readonly string[];
  readonly read_as: Pick<Layout, 'decimal_mark' | 'date_order' | 'units'>;
}

export interface Unclear extends Columns {
  readonly questions: readonly Question[];
}

const SAMPLED_ROWS = 200;
const LONGEST_SAMPLE = 40;

function columnsOf(grid: Grid, { file, remembered, changes = {} }: ReadOptions): Columns {
  const { headings, rows } = grid;
  const has = (heading: string): boolean => columnOf(headings, heading) >= 0;
  const missing = headingsIn(changes).find((heading) => !has(heading));
  if (missing)
    throw new ExplainedError(
      `${file} has no column "${missing}". Its columns are: ${headings.join(', ')}.`,
    );
  const cellsOf = (heading: string): string[] => {
    const column = headings.indexOf(heading);
    return rows.slice(0, SAMPLED_ROWS).map(({ cells }) => cells[column] ?? '');
  };
  const fits = remembered && headingsIn(withChanges(remembered, changes)).every(has);
  const chosen = withChanges(fits ? remembered : proposeLayout(headings, cellsOf), changes);
  return {
    layout: chosen,
    layout_source: fits ? 'remembered' : remembered ? 'outdated' : 'proposed',
    columns: headings.map((heading) => ({
      heading,
      sample: cellsOf(heading).find(Boolean)?.slice(0, LONGEST_SAMPLE) ?? '',
    })),
  };
}

function askColumns({ date, amount, debit, credit }: Layout): Question[] {
  const ask = (field: 'date' | 'amount'): Question => ({
    field,
    text: `Which column holds the ${field}?`,
    options: [],
  });
  return [...(date ? [] : [ask('date')]), ...((amount ?? debit ?? credit) ? [] : [ask('amount')])];
}

/** As in `1.23457E+11`. The digits are lost, and many ids come to look alike. */
export function isRuinedId(id: string): boolean {
  return /^\d([.,]\d+)?E\+\d+$/i.test(id);
}

function warningsOn({ sheet, header, rows }: Grid, lines: readonly Line[]): string[] {
  const ruined = lines.filter(({ references }) => references.some(isRuinedId));
  const start = rows[0]?.line ?? 1;
  return [
    ruined[0] &&
      `A spreadsheet has ruined the id in ${ruined.length} of the rows, such as ${ruined[0].references.find(isRuinedId) ?? ''} in line ${ruined[0].line}. Download the statement again, and do not save it from a spreadsheet.`,
    sheet?.others[0] &&
      `Only the sheet ${sheet.name} was read, and not ${sheet.others.join(', ')}.`,
    !header && start > 1 && `No header was found, and nothing above line ${start} was read.`,
  ].filter((warning) => typeof warning === 'string');
}

/** Within a day the order is the file's, which many banks write from the newest to the oldest. */
function oldestFirst(lines: readonly Line[]): Line[] {
  const isNewestFirst = (lines[0]?.date ?? '') > (lines.at(-1)?.date ?? '');
  return (isNewestFirst ? lines.toReversed() : lines).toSorted(
    (a, b) => Number(a.date > b.date) - Number(a.date < b.date),
  );
}

function readAs({ mark, order, isMinor }: Format): Statement['read_as'] {
  return { decimal_mark: mark, date_order: order, units: isMinor ? 'minor' : 'major' };
}

/** A file that is no statement throws an `ExplainedError`. */
export async function readStatement(
  bytes: Uint8Array,
  options: ReadOptions,
): Promise<Statement | Unclear> {
  const { file, timeZone, remembered, changes } = options;
  const grid = await readGrid(bytes, file, headingsIn({ ...remembered, ...changes }));
  const columns = columnsOf(grid, options);
  const { layout } = columns;
  const unchosen = askColumns(layout);
  if (unchosen.length > 0) return { ...columns, questions: unchosen };

  const { entries, skipped, ...sorted } = sortRows(grid, layout, layout.time_zone ?? timeZone);
  const format = decideFormat(entries, layout);
  if (Array.isArray(format)) return { ...columns, questions: format };

  const [lines, unreadable]: [Line[], LeftOut[]] = [[], [...sorted.unreadable]];
  for (const entry of entries) {
    const line = readLine(entry, format);
    if (typeof line === 'string') unreadable.push(leftOut(entry.row, line));
    else lines.push(line);
  }
  return {
    ...columns,
    lines: oldestFirst(lines),
    unreadable: unreadable.sort((a, b) => a.line - b.line),
    skipped,
    warnings: warningsOn(grid, lines),
    read_as: readAs(format),
  };
}
