// Compares one row of a sheet with the records of its payment.
import { cellText, paymentDigest, referenceDigest } from '../../../evidence/payment-digests.ts';
import type { Money } from '../../../values/money.ts';
import { parseInstant, wallClockAt } from '../../../values/time-zone.ts';
import { readAmount, showsDate } from './cells.ts';
import { SALT, type ColumnName, type SheetRow } from './columns.ts';
import { open } from './opening.ts';
import type { Sealed, Standing } from './sealed.ts';

const ERASED: readonly ColumnName[] = [
  'amount',
  'currency',
  'payee',
  'target',
  'reference',
  'proof',
];

export function looksErased(row: SheetRow): boolean {
  return ERASED.every((name) => row[name] === '');
}

/** What the records hold in the clear. */
export function plainProblems(row: SheetRow, sealed: Sealed, timeZone: string): string[] {
  const { accepted, recorded } = sealed;
  const expected: Partial<Record<ColumnName, string | null | undefined>> = {
    command: accepted.command,
    command_id: sealed.commandId,
    effect_id: recorded.effect_id,
    provider: recorded.provider,
    asked_by_id: sealed.asker,
    approved_by_id: sealed.approver,
    retry_of: accepted.retry_of,
    undo_of: accepted.undo_of,
    ...(recorded.payment_digest && { direction: recorded.direction }),
  };
  const problems = Object.entries(expected)
    .filter(([name, value]) => row[name as ColumnName] !== (value ?? ''))
    .map(([name, value]) => `its ${name} is not the recorded one, which is ${value ?? 'empty'}`);
  const second = Math.floor(Date.parse(sealed.at) / 1000) * 1000;
  const { date } = wallClockAt(timeZone, second);
  if (parseInstant(row.time) !== second || !row.time.startsWith(date) || !showsDate(row.date, date))
    problems.push(`its date or time is not the recorded one, which is ${sealed.at}`);
  return problems;
}

function olderTermsProblem(
  row: SheetRow,
  amount: Money | null,
  sealed: Sealed,
): string | undefined {
  if (row.proof === '')
    return 'it has no proof of its amount. For a payment this old, export with the scope commands:read';
  const opened = open(row.proof, sealed);
  if (!opened) return 'its proof is not what was recorded';
  const isIt = ({ currency, minor }: Money): boolean =>
    currency === amount?.currency && minor === amount.minor;
  if (amount && !opened.amounts.some(isIt)) return 'its amount or currency is not the recorded one';
  const payee = cellText(opened.payee);
  // A choice has its label before its id.
  const fits = row.payee === payee || (payee !== '' && row.payee.endsWith(` (${payee})`));
  return fits ? undefined : 'its payee is not the recorded one';
}

/** Of the amount, the currency, the payee and the target. */
export function termsProblem(row: SheetRow, sealed: Sealed): string | undefined {
  const amount = row.amount + row.currency === '' ? null : readAmount(row.amount, row.currency);
  if (amount === undefined) return `"${row.amount} ${row.currency}" is not an amount`;
  const { payment_digest } = sealed.recorded;
  if (payment_digest === undefined) return olderTermsProblem(row, amount, sealed);
  const terms = { amount, payee: row.payee, target: row.target };
  return paymentDigest(row.proof.slice(SALT.length), terms) === payment_digest
    ? undefined
    : 'its amount, currency, payee or target is not the recorded one';
}

/** How it stood when the sheet was begun, and after: its row was read at one of these. */
export function standingsFrom({ history }: Sealed, logSize: number): readonly Standing[] {
  return history.slice(
    Math.max(
      history.findLastIndex(({ position }) => position < logSize),
      0,
    ),
  );
}

/** `undefined` if the records are too old to say. */
export function referenceFits(
  row: SheetRow,
  { recorded }: Sealed,
  standings: readonly Standing[],
): boolean | undefined {
  const digests = standings.map((standing) => standing.referenceDigest);
  if (digests.includes(undefined)) return undefined;
  return digests.includes(referenceDigest(recorded.effect_id, row.reference));
}
