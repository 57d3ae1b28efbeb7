// The part of `evidence verify` that checks a sheet of payments.
import { readFile } from 'node:fs/promises';
import type { TypedRecord } from '../../../evidence/catalogue.ts';
import { linesOf } from '../../../evidence/verify/partitions.ts';
import type { Coverage } from '../../../reports/payments/sheet/columns.ts';
import { readSheet } from '../../../reports/payments/sheet/read.ts';
import { verifySheet, type SheetVerdict } from '../../../reports/payments/sheet/verify.ts';
import { ExplainedError } from '../../../store/explained-error.ts';
import { dayIn, wallClockAt } from '../../../values/time-zone.ts';
import { count, terminalSafe } from '../../shared/output.ts';

const MOST_LISTED = 100;
const MOST_NAMED = 10;

async function* recordsIn(file: string): AsyncGenerator<TypedRecord> {
  for await (const line of linesOf(file)) yield JSON.parse(line) as TypedRecord;
}

function some(all: readonly (string | number)[], most: number, between: string): string {
  const more = all.length > most ? [`and ${all.length - most} more`] : [];
  return [...all.slice(0, most), ...more].join(between);
}

/** As days where the bounds are midnights, and otherwise to the millisecond. */
export function periodText({
  from,
  to,
  timeZone,
}: Pick<Coverage, 'from' | 'to' | 'timeZone'>): string {
  const dayAt = (instant: number): string => wallClockAt(timeZone, instant).date;
  const isMidnight = (at: Date): boolean => dayIn(timeZone, dayAt(+at)).start === +at;
  return [
    from && `from ${isMidnight(from) ? dayAt(+from) : from.toISOString()}`,
    to && (isMidnight(to) ? `through ${dayAt(+to - 1)}` : `before ${to.toISOString()}`),
  ]
    .filter(Boolean)
    .join(' ');
}

/** The sheet says this of itself, so the reader must see that it is what they asked for. */
function coverageText(coverage: Coverage): string {
  const { outcome, provider, command, askedBy, logSize, timeZone } = coverage;
  return [
    'the payments',
    command && `of ${command}`,
    provider && `at ${provider}`,
    outcome && `with the outcome ${outcome}`,
    askedBy && `asked for by ${askedBy.join(' or ')}`,
    periodText(coverage),
    `among the log's first ${count(logSize, 'record')}, with dates in ${timeZone}`,
  ]
    .filter(Boolean)
    .join(' ');
}

function notesOf({ changed, later, left, erased, older, undecided }: SheetVerdict): string[] {
  const outcomes = changed.map(({ line, id, now }) => `row ${line} (${id}) is now ${now}`);
  const notes: [readonly (string | number)[], string][] = [
    [outcomes, 'Outcomes that changed after the sheet was made'],
    [later, 'Payments of its period that were made after the sheet, and are not in it'],
    [
      left,
      'Payments that are not in it, had its outcome when it was begun, and have changed since',
    ],
    [erased, 'Rows whose amount, payee, target and reference were erased, and cannot be checked'],
    [older, 'Rows whose records are too old to prove their direction, target and reference'],
    [undecided, 'Effects that are not in it, whose records are too old to say if they moved money'],
  ];
  return notes.flatMap(([all, what]) =>
    all.length > 0 ? `${what}: ${some(all, MOST_NAMED, ', ')}.` : [],
  );
}

/** `entriesFile` has been verified against its checkpoint. */
export async function checkSheet(file: string, entriesFile: string): Promise<void> {
  const sheet = await readSheet(await readFile(file), file);
  const verdict = await verifySheet(sheet, recordsIn(entriesFile));
  const covers = `It covers ${coverageText(sheet.coverage)}.`;
  if (verdict.problems.length > 0)
    throw new ExplainedError(
      terminalSafe(
        `${file} does not match the records. ${covers}\n  ${some(verdict.problems, MOST_LISTED, '\n  ')}`,
      ),
    );
  const verified = `Verified: ${count(sheet.rows.length, 'payment')} in ${file}, as recorded.`;
  console.log(terminalSafe([verified, covers, ...notesOf(verdict)].join('\n')));
}
