// Compares a statement's lines with the ledger's payments. Every line is in exactly one finding.
import type { Line } from '../statement/line.ts';
import { isRuinedId } from '../statement/read.ts';
import { wordsOf } from '../statement/vocabulary.ts';
import { withDoubleAttempts } from './attempts.ts';
import { FINDING_KINDS, type Finding, type OurPayment, type Period } from './finding.ts';
import { paymentFinder } from './ids.ts';
import { judge } from './judge.ts';
import {
  isReturn,
  isTypedAsFee,
  movementsOf,
  signOf,
  textOf,
  type Movements,
} from './movements.ts';
import { suggestPairs } from './suggest.ts';

type Groups<Key> = Map<Key, Line[]>;

const FEWEST_VOTES = 3;

function grouped<Key>(lines: readonly Line[], keyOf: (line: Line) => Key): Groups<Key> {
  const groups: Groups<Key> = new Map();
  for (const line of lines) {
    const key = keyOf(line);
    if (!groups.get(key)?.push(line)) groups.set(key, [line]);
  }
  return groups;
}

/**
 * The sign that a payment's line should have, if that is known. A provider may write payouts as
 * positive, so what three in four of a command's lines do outweighs the registry's direction.
 */
function signFinder(
  named: Groups<OurPayment>,
  hasSigns: boolean,
): (payment: OurPayment) => number | undefined {
  const votes = new Map<string, { count: number; sum: number }>();
  for (const [payment, lines] of named) {
    const [own] = movementsOf(payment, lines).paid;
    const { count = 0, sum = 0 } = votes.get(payment.command) ?? {};
    if (own) votes.set(payment.command, { count: count + 1, sum: sum + signOf(own) });
  }
  return ({ command, direction }) => {
    const { count = 0, sum = 0 } = votes.get(command) ?? {};
    if (hasSigns && direction && count < FEWEST_VOTES) return direction === 'in' ? 1 : -1;
    return count > 0 && Math.abs(sum) * 2 >= count ? Math.sign(sum) : undefined;
  };
}

/** Lines that are alike in all but their ids have the same. Null for a line with nothing to go by. */
function likenessOf(line: Line): string | null {
  const { date, amount, status, description, references } = line;
  const ids = references.filter((id) => !isRuinedId(id)).join(' ');
  if (status !== 'paid' || isTypedAsFee(line) || !(description || ids)) return null;
  // The text may quote the line's own id.
  const words = references.reduce((text, id) => text.replaceAll(wordsOf(id), ''), textOf(line));
  return [date, amount.currency, amount.minor, description ? words : ids].join(' ');
}

function unclaimed(lines: readonly Line[]): Finding {
  const about = { payment: null, lines, resolution: null };
  const [first, second] = lines;
  if (second) {
    const note = 'These lines are alike, and no payment of ours fits them.';
    return { ...about, kind: 'double', is_suggestion: true, note };
  }
  if (first?.status === 'failed')
    return { ...about, kind: 'matched', is_suggestion: false, note: 'It failed, and we lack it.' };
  const notes = [
    first && isTypedAsFee(first) && 'It is a fee.',
    first && first.status !== 'paid' && `They show it as ${first.status}.`,
    first?.references.some(isRuinedId) && 'A spreadsheet has ruined its id.',
  ];
  const note = notes.filter(Boolean).join(' ');
  return { ...about, kind: 'theirs_only', is_suggestion: false, note };
}

/** Both lists are oldest first. */
export function matchLines(
  lines: readonly Line[],
  payments: readonly OurPayment[],
  period: Period,
): Finding[] {
  const byPayment = grouped(lines, paymentFinder(payments));
  const unnamed = new Set(byPayment.get(undefined));
  byPayment.delete(undefined);
  const named = byPayment as Groups<OurPayment>;
  const hasSigns = lines.some((line) => signOf(line) < 0);
  const usualSign = signFinder(named, hasSigns);
  const movements = (payment: OurPayment, its: readonly Line[]): Movements =>
    movementsOf(payment, its, hasSigns ? usualSign(payment) : undefined);

  // The line of a refund of ours may name only the payment that it refunds.
  const returns = new Set([...named].flatMap(([one, its]) => movements(one, its).returns));
  const pairs = suggestPairs(
    payments.filter((payment) => payment.was_sent && !named.has(payment)),
    lines.filter(
      (line) =>
        returns.has(line) || (unnamed.has(line) && line.status !== 'failed' && !isTypedAsFee(line)),
    ),
    period,
    (payment, line) =>
      (payment.is_refund || !(returns.has(line) || isReturn(line))) &&
      (usualSign(payment) ?? signOf(line)) === signOf(line),
  );
  const paired = new Set(pairs.values());
  const loose = [...unnamed].filter((line) => !paired.has(line));
  const alike = grouped(loose, (line) => likenessOf(line) ?? line.line);

  const findings = payments.flatMap((payment): Finding | [] => {
    const suggested = pairs.get(payment);
    const its = suggested ? [suggested] : (named.get(payment) ?? []).filter((l) => !paired.has(l));
    const judgement = judge(payment, movements(payment, its), period, usualSign(payment));
    if (!judgement) return [];
    // An amount and a date are too little to let anyone pay again.
    const resolution =
      suggested && judgement.resolution?.outcome === 'failed' ? null : judgement.resolution;
    const finding = {
      ...judgement,
      resolution,
      is_suggestion: Boolean(suggested),
      payment,
      lines: its,
    };
    const isAgreed = judgement.kind === 'matched';

    const likeness = isAgreed && its.map(likenessOf).find((one) => one && alike.has(one));
    const twins = likeness ? alike.get(likeness) : undefined;
    if (likeness && twins) {
      alike.delete(likeness);
      const note = 'These lines are alike, and only one payment of ours fits them.';
      return { ...finding, kind: 'double', is_suggestion: true, note, lines: [...its, ...twins] };
    }
    return suggested && isAgreed ? { ...finding, kind: 'suggested' } : finding;
  });
  const urgency = ({ kind }: Finding): number => FINDING_KINDS.indexOf(kind);
  return [...withDoubleAttempts(findings, payments), ...[...alike.values()].map(unclaimed)].sort(
    (a, b) => urgency(a) - urgency(b),
  );
}
