import { createWriteStream } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { Option, type Command } from 'commander';
import { OUTCOMES } from '../../reports/payments/payment.ts';
import type { Total, Totals } from '../../reports/payments/totals.ts';
import { ExplainedError } from '../../store/explained-error.ts';
import type { Page } from '../../store/page.ts';
import { subcommandsOf } from '../shared/add-command.ts';
import { call, configuredApi, request, withQuery } from '../shared/api-client.ts';
import { count, printPage, type Listed } from '../shared/output.ts';

type Filter = Partial<
  Record<'from' | 'through' | 'outcome' | 'provider' | 'command' | 'person', string>
>;
type Printing = Filter & { readonly json?: true };

const LISTED = ['time', 'command_id', 'direction', 'amount', 'currency', 'payee', 'outcome'];
const SUMMED = ['currency', 'what', 'outcome', 'count', 'amount'];

const queryOf = ({ person, ...filter }: Filter): Record<string, string | undefined> => ({
  ...filter,
  person_id: person,
});

function lineOf({ direction, command, undo, ...total }: Total): Listed {
  const what = direction ? `money ${direction}` : `by ${command}, direction not stated`;
  return { ...total, what: undo ? `${what}, from undos` : what };
}

async function list({ json, ...query }: Printing): Promise<void> {
  const path = withQuery('/v1/payments', { ...queryOf(query), order: 'desc' });
  printPage(await request<Page<Listed>>(configuredApi(), path), LISTED, { json });
}

async function totals({ json, ...query }: Printing): Promise<void> {
  const path = withQuery('/v1/payments/totals', queryOf(query));
  const sums = await request<Totals>(configuredApi(), path);
  if (json) console.log(JSON.stringify(sums));
  else printPage({ items: sums.totals.map(lineOf), next_cursor: null }, SUMMED, {});
  if (!json && sums.without_amount > 0)
    console.log(`In no total: ${count(sums.without_amount, 'payment')} with no known amount.`);
}

/** The file gets its name only once it is whole. */
async function exportSheet(file: string, filter: Filter): Promise<void> {
  const format = /\.(csv|xlsx)$/i.exec(file)?.[1]?.toLowerCase();
  if (!format) throw new ExplainedError(`${file} must end in .csv or .xlsx.`);
  const { body } = await call(
    configuredApi(),
    withQuery('/v1/payments', { ...queryOf(filter), format }),
  );
  const part = `${file}.part`;
  try {
    await pipeline(body ?? [], createWriteStream(part));
    await rename(part, file);
  } catch (error) {
    await rm(part, { force: true }).catch(() => undefined);
    throw new ExplainedError(
      `The export broke off, and ${file} was not written: ${(error as Error).message}`,
    );
  }
  console.log(`Exported the payments to ${file}.`);
}

function filtered(command: Command): Command {
  return command
    .option('--from <date>', "only payments from this day on, in the tenant's time zone")
    .option('--through <date>', 'only payments until this day ends')
    .addOption(new Option('--outcome <outcome>', 'only this outcome').choices(OUTCOMES))
    .option('--provider <name>', 'only payments at this provider')
    .option('--command <id>', 'only payments of this command, such as payout.send')
    .option('--person <id>', 'only payments that this person asked for, by their id, A-…');
}

export function define(program: Command): void {
  const add = subcommandsOf(program, 'payments', 'inspect, add up and export payments');
  const month = '--from 2026-12-01 --through 2026-12-31';
  filtered(add('list', 'list payments, newest first', 'list --outcome unknown'))
    .option('--limit <count>', 'the maximum number to list', '50')
    .option('--json', 'print JSON')
    .action(list);
  filtered(add('totals', 'add up payments by currency, direction and outcome', `totals ${month}`))
    .option('--json', 'print JSON, with the totals of each day')
    .action(totals);
  filtered(
    add('export <file>', 'save payments as .csv or .xlsx', `export december.xlsx ${month}`),
  ).action(exportSheet);
}
