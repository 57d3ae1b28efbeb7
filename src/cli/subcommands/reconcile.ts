import { readFileSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { InvalidArgumentError, Option, type Command } from 'commander';
import type { Report } from '../../reconciliation/report.ts';
import { DECIMAL_MARKS } from '../../reconciliation/statement/amounts.ts';
import { DATE_ORDERS } from '../../reconciliation/statement/dates.ts';
import type { Question } from '../../reconciliation/statement/format.ts';
import { SINGLE_COLUMNS, type SingleColumn } from '../../reconciliation/statement/layout.ts';
import { MOST_MEGABYTES } from '../../reconciliation/statement/limits.ts';
import type { Unclear } from '../../reconciliation/statement/read.ts';
import { ExplainedError } from '../../store/explained-error.ts';
import { valueAt } from '../../values/json.ts';
import { commandsOf } from '../shared/add-command.ts';
import { ApiError, configuredApi, request } from '../shared/api-client.ts';
import { terminalSafe } from '../shared/output.ts';
import { reportText } from './reconcile/print.ts';

interface Options extends Readonly<Partial<Record<SingleColumn, string>>> {
  readonly provider: string;
  readonly from?: string;
  readonly through?: string;
  readonly reference?: readonly string[];
  readonly description?: readonly string[];
  readonly decimalMark?: string;
  readonly dateOrder?: string;
  readonly units?: string;
  readonly defaultCurrency?: string;
  readonly statusMeans?: Readonly<Record<string, string>>;
  readonly timeZone?: string;
  readonly settlementDays?: string;
  readonly remember?: true;
  readonly all?: true;
  readonly json?: true;
}

const COLUMNS: Readonly<Record<SingleColumn, string>> = {
  date: 'the booking date',
  amount: 'the amount',
  debit: 'money out, in place of --amount',
  credit: 'money in, in place of --amount',
  direction: 'D or C',
  fee: 'a fee that the amount already takes into account',
  currency: 'the currency',
  status: 'whether a row was paid',
  type: 'whether a row is a refund or a fee',
};

function readStatementFile(file: string): Buffer {
  try {
    if (statSync(file).size <= MOST_MEGABYTES * 2 ** 20) return readFileSync(file);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new ExplainedError(`${file} cannot be read (${String(code)}).`);
  }
  throw new ExplainedError(`${file} is over ${MOST_MEGABYTES} MB. Export a shorter period.`);
}

/** An empty heading stands for no column. */
function changesIn(options: Options): object {
  return {
    ...Object.fromEntries(
      SINGLE_COLUMNS.map((name) => [name, options[name] === '' ? null : options[name]]),
    ),
    references: options.reference?.filter(Boolean),
    descriptions: options.description?.filter(Boolean),
    decimal_mark: options.decimalMark,
    date_order: options.dateOrder,
    units: options.units,
    default_currency: options.defaultCurrency?.toUpperCase(),
    statuses: options.statusMeans,
    time_zone: options.timeZone,
    settlement_days: options.settlementDays && Number(options.settlementDays),
  };
}

function answersTo({ field, word, options }: Question, { columns }: Unclear): string[] {
  const flag = word ? '--status-means' : `--${field.replace('_', '-')}`;
  if (field === 'default_currency') return [`${flag} USD, or another code`];
  return options.length > 0
    ? options.map(({ value, label }) => `${flag} "${word ? `${word}=` : ''}${value}"  ${label}`)
    : columns.map(({ heading, sample }) => `${flag} "${heading}"  ${sample}`);
}

function withAnswers(error: unknown): never {
  if (!(error instanceof ApiError)) throw error;
  if (valueAt(error.problem, ['code']) !== 'statement_unclear')
    throw new ExplainedError(terminalSafe(error.message));
  const unclear = error.problem as unknown as Unclear;
  const asked = unclear.questions.map((question) =>
    [question.text, ...answersTo(question, unclear)].join('\n  '),
  );
  const advice = 'Run it again with your answers. With --remember they are not asked again.';
  throw new ExplainedError(terminalSafe([...asked, advice].join('\n')));
}

async function reconcile(file: string, options: Options): Promise<void> {
  const { provider, from, through } = options;
  const base64 = readStatementFile(file).toString('base64');
  const api = configuredApi();
  const body = {
    provider,
    from,
    through,
    name: basename(file),
    base64,
    layout: changesIn(options),
  };
  const report = await request<Report>(api, '/v1/reconciliations', body).catch(withAnswers);
  console.log(
    options.json ? JSON.stringify(report) : terminalSafe(reportText(report, options.all ?? false)),
  );
  if (!report.agrees) process.exitCode = 1;

  if (options.remember) {
    await request(api, '/v1/statement-layouts', { provider, layout: report.layout }, 'PUT');
    console.error(`These columns are remembered for ${provider}.`);
  } else if (report.layout_source !== 'remembered')
    console.error(
      `${report.layout_source === 'outdated' ? 'The remembered columns do not fit this file, so these' : 'The columns'} were proposed from its header. If they are right, add --remember.`,
    );
}

function addMeaning(pair: string, earlier: object | undefined): object {
  const [, word, meaning] = /^(.+)=(\w+)$/.exec(pair) ?? [];
  if (!word) throw new InvalidArgumentError('Write it as Erledigt=paid.');
  return { ...earlier, [word]: meaning };
}

export function define(program: Command): void {
  const more = (heading: string, earlier: string[] = []): string[] => [...earlier, heading];
  const command = commandsOf(program)(
    'reconcile',
    "compare a provider's statement with the ledger",
    'reconcile march.csv --provider bank --remember',
  )
    .argument('<file>', 'the statement, as CSV or .xlsx')
    .requiredOption('--provider <name>', 'whose statement it is, as the registry names them')
    .option('--from <date>', "the period's first day, if it is not that of the oldest row")
    .option('--through <date>', 'its last day, if it is not that of the newest row')
    .option('--remember', "keep these columns and formats for the provider's next statement")
    .option('--all', 'list the matches too')
    .option('--json', 'print JSON')
    .optionsGroup('Columns, by their headings ("" for none):');
  for (const name of SINGLE_COLUMNS) command.option(`--${name} <heading>`, COLUMNS[name]);
  command
    .option('--reference <heading>', 'an id; may be repeated', more)
    .option('--description <heading>', 'text that may hold an id; may be repeated', more)
    .optionsGroup('Formats:')
    .addOption(new Option('--decimal-mark <mark>', 'for 1.234').choices(DECIMAL_MARKS))
    .addOption(new Option('--date-order <order>', 'for 03/04/2026').choices(DATE_ORDERS))
    .addOption(new Option('--units <units>', 'minor for cents').choices(['major', 'minor']))
    .option('--default-currency <code>', 'for rows that name none')
    .option('--status-means <word=meaning>', 'paid, pending, failed or returned', addMeaning)
    .option('--time-zone <zone>', "that of the dates, if it is not the tenant's")
    .option('--settlement-days <days>', 'how long a payment may take to be booked (3 at first)')
    .action(reconcile);
}
