// A reconciliation's report, for a terminal.
import { FINDING_KINDS, type FindingKind } from '../../../reconciliation/match/finding.ts';
import type { Report } from '../../../reconciliation/report.ts';
import type { ShownFinding, ShownLine } from '../../../reconciliation/shown.ts';
import { SINGLE_COLUMNS, type Layout } from '../../../reconciliation/statement/layout.ts';
import type { LeftOut } from '../../../reconciliation/statement/rows.ts';
import { count } from '../../shared/output.ts';

const TITLES: Readonly<Record<FindingKind, string>> = {
  double: 'Doubles',
  differs: 'The amount or currency differs',
  paid_after_all: 'We call it failed, and they paid',
  not_paid: 'We call it paid, and they do not',
  in_doubt: 'In doubt',
  theirs_only: 'They have it, and we lack it',
  ours_only: 'We have it, and they lack it',
  to_check: 'To check',
  suggested: 'Suggested matches',
  not_due: 'May be on another statement',
  matched: 'Matched',
};

const row = (...cells: (string | false | null)[]): string =>
  cells.filter(Boolean).join('  ').replaceAll('\n', ' ');

function theirs(shown: ShownLine): string {
  const { line, date, amount, currency, status, references, type, description } = shown;
  const text = row(...references, type, description).slice(0, 120);
  return row(`line ${line}`, date, `${amount} ${currency}`, status !== 'paid' && status, text);
}

function describe(finding: ShownFinding, { statement }: Report): string[] {
  const { payment: ours, lines, note, resolution, is_suggestion } = finding;
  const [first, ...rest] = [
    ours &&
      row(
        ours.command_id,
        ours.date,
        ours.amount && `${ours.amount} ${ours.currency ?? ''}`,
        ours.state,
        ours.reference,
        ours.payee ?? ours.target,
      ),
    ...lines.map(theirs),
    row(note, is_suggestion && 'Only a suggestion: no id ties these together.'),
    ours &&
      resolution &&
      `If that is so: onceward effects resolve ${ours.command_id} ${resolution.outcome} --expect ${ours.state} --statement ${statement.sha256} --line ${resolution.line}`,
  ].filter(Boolean);
  return [`  ${first ?? ''}`, ...rest.map((text) => `    ${text ?? ''}`)];
}

function leftOut(title: string, rows: readonly LeftOut[]): string[] {
  const listed = rows.map(({ line, reason, text }) => `  ${row(`line ${line}`, reason, text)}`);
  return rows.length > 0 ? ['', `${title}: ${rows.length}`, ...listed] : [];
}

function layoutText(layout: Layout): string {
  const names = [...SINGLE_COLUMNS, 'references', 'descriptions'] as const;
  return names
    .map((name) => [name, [layout[name] ?? []].flat().join(', ')])
    .flatMap(([name, headings]) => (headings ? `${name ?? ''}: ${headings}` : []))
    .join('; ');
}

/** Matches are only counted, unless `all`. */
export function reportText(report: Report, all: boolean): string {
  const { statement, period, counts, findings, layout, read_as } = report;
  const sections = FINDING_KINDS.filter((kind) => counts[kind] > 0).flatMap((kind) => [
    '',
    `${TITLES[kind]}: ${counts[kind]}`,
    ...findings
      .filter((finding) => finding.kind === kind && (all || kind !== 'matched'))
      .flatMap((finding) => describe(finding, report)),
  ]);
  const days = period ? `, from ${period.from} through ${period.through}` : '';
  return [
    `${statement.name}: ${count(statement.rows, 'row')}${days}`,
    `Columns: ${layoutText(layout)}`,
    `Read with the decimal mark "${read_as.decimal_mark ?? ''}", in ${read_as.units ?? ''} units.`,
    ...report.warnings,
    ...leftOut('Rows that cannot be read, and were not compared', report.unreadable),
    ...sections,
    ...leftOut('Rows that are no transactions', report.skipped),
    '',
    report.agrees ? 'The statement agrees with the ledger.' : 'The statement needs a look.',
  ].join('\n');
}
