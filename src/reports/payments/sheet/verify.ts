// Checks a sheet of payments against the records of a log that has been verified.
import type { TypedRecord } from '../../../evidence/catalogue.ts';
import { ExplainedError } from '../../../store/explained-error.ts';
import type { PaymentOutcome } from '../payment.ts';
import {
  looksErased,
  plainProblems,
  referenceFits,
  standingsFrom,
  termsProblem,
} from './check-row.ts';
import type { Coverage } from './columns.ts';
import type { Sheet } from './read.ts';
import { sealedEffects, type Sealed } from './sealed.ts';

type Row = Sheet['rows'][number];

export interface SheetVerdict {
  /** Each way in which the sheet differs from the records. With none, it is verified. */
  readonly problems: string[];
  /** Rows that were true when the sheet was made, and are outdated. */
  readonly changed: { readonly line: number; readonly id: string; readonly now: PaymentOutcome }[];
  /** Payments that fit the sheet's filter, and were made after it. */
  readonly later: string[];
  /** Payments that are not in the sheet, though they had its outcome when it was begun. They lost it since. */
  readonly left: string[];
  /** Lines whose amount, payee, target and reference were erased. */
  readonly erased: number[];
  /** Lines whose records are too old to prove their direction, target or reference. */
  readonly older: number[];
  /** Commands that are not in the sheet, and whose records are too old to say if they pay anything. */
  readonly undecided: string[];
}

function isInPeriod({ from, to }: Coverage, at: string): boolean {
  const time = new Date(at);
  return (!from || time >= from) && (!to || time < to);
}

/** The filter, but for the outcome, which may change. */
function fitsFilter(coverage: Coverage, { at, accepted, recorded, asker }: Sealed): boolean {
  const { provider = recorded.provider, command = accepted.command } = coverage;
  return (
    recorded.payment_digest !== null &&
    isInPeriod(coverage, at) &&
    provider === recorded.provider &&
    command === accepted.command &&
    (coverage.askedBy?.includes(asker ?? '') ?? true)
  );
}

/** Returns the row's problems, and notes in `verdict` what could not be checked. */
function checkRow(
  row: Row,
  sealed: Sealed,
  { coverage, mayBeErased }: { readonly coverage: Coverage; readonly mayBeErased: boolean },
  verdict: SheetVerdict,
): string[] {
  const { logSize, outcome = row.outcome } = coverage;
  const problems = plainProblems(row, sealed, coverage.timeZone);
  if (!fitsFilter(coverage, sealed) || sealed.position >= logSize || outcome !== row.outcome)
    problems.push('it is not among the payments that the sheet covers');

  const all = standingsFrom(sealed, logSize);
  const named = all.filter(({ evidence }) => evidence === row.outcome_evidence);
  const now = all.at(-1)?.outcome;
  if (named[0]?.outcome !== row.outcome)
    problems.push(
      sealed.history.some(({ evidence }) => evidence === row.outcome_evidence)
        ? `its outcome is not the recorded one, which is ${now}`
        : 'the record of its outcome is not in the export. If the sheet is the newer, export the evidence again',
    );
  else if (now && now !== row.outcome)
    verdict.changed.push({ line: row.line, id: sealed.commandId, now });

  if (mayBeErased && looksErased(row)) {
    verdict.erased.push(row.line);
    return problems;
  }
  const terms = termsProblem(row, sealed);
  if (terms) problems.push(terms);
  const fits = referenceFits(row, sealed, named.length > 0 ? named : all);
  if (fits === false) problems.push('its reference is not the recorded one');
  if (fits === undefined || !sealed.recorded.payment_digest) verdict.older.push(row.line);
  return problems;
}

/** The same definition pays each time or never. */
const kindOf = ({ accepted }: Sealed): string =>
  `${accepted.command} ${accepted.registry_revision}`;

function checkAbsent(
  absent: readonly Sealed[],
  present: readonly Sealed[],
  coverage: Coverage,
  verdict: SheetVerdict,
): void {
  const paying = new Set(present.map(kindOf));
  for (const sealed of absent.filter((each) => fitsFilter(coverage, each))) {
    const { commandId, accepted, recorded, at } = sealed;
    // One whose outcome changed during the download may have been read at either.
    const fitted = standingsFrom(sealed, coverage.logSize).map(
      ({ outcome }) => outcome === (coverage.outcome ?? outcome),
    );
    const fitsOutcome = fitted.every(Boolean);
    const pays = recorded.payment_digest ?? (paying.has(kindOf(sealed)) && !sealed.isErased);
    if (sealed.position >= coverage.logSize) {
      const now = sealed.history.at(-1)?.outcome;
      if (pays && now === (coverage.outcome ?? now)) verdict.later.push(commandId);
    } else if (fitsOutcome && pays)
      verdict.problems.push(`${commandId} is missing: ${accepted.command} at ${at}`);
    else if (fitsOutcome) verdict.undecided.push(commandId);
    else if (fitted[0] && pays) verdict.left.push(commandId);
  }
}

export async function verifySheet(
  { rows, covers, coverage }: Sheet,
  records: AsyncIterable<TypedRecord> | Iterable<TypedRecord>,
): Promise<SheetVerdict> {
  const named = new Set(rows.map(({ evidence }) => evidence));
  const { effects, lastVagueErasure, size } = await sealedEffects(
    records,
    ({ id, at }) => named.has(id) || isInPeriod(coverage, at),
  );
  if (size < coverage.logSize)
    throw new ExplainedError(
      `The sheet was made when the log had ${coverage.logSize} records, and this export has only ${size}. Export the evidence again.`,
    );

  const verdict: SheetVerdict = {
    problems: [],
    changed: [],
    later: [],
    left: [],
    erased: [],
    older: [],
    undecided: [],
  };
  const byEvidence = new Map(effects.map((sealed) => [sealed.evidence, sealed]));
  const lines = new Map<Sealed, number>();
  function problemsOf(row: Row): string[] {
    const sealed = byEvidence.get(row.evidence);
    if (!sealed) return ['it was added: no payment has its evidence'];
    if (lines.has(sealed)) return [`it is the same payment as row ${lines.get(sealed)}`];
    lines.set(sealed, row.line);
    const mayBeErased =
      sealed.isErased || (!sealed.recorded.payment_digest && lastVagueErasure > sealed.position);
    return [
      ...(row.covers === covers ? [] : ['it is from another export than the rest']),
      ...checkRow(row, sealed, { coverage, mayBeErased }, verdict),
    ];
  }
  for (const row of rows)
    for (const problem of problemsOf(row))
      verdict.problems.push(
        `row ${row.line}${row.command_id && ` (${row.command_id})`}: ${problem}`,
      );

  const absent = effects.filter((sealed) => !lines.has(sealed));
  checkAbsent(absent, [...lines.keys()], coverage, verdict);
  return verdict;
}
