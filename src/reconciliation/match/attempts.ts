// A payment and its retry each have their own line, and are a double all the same if both were paid.
import type { Finding, OurPayment } from './finding.ts';

const isDone = ({ state, is_taken_back }: OurPayment): boolean =>
  state === 'succeeded' && !is_taken_back;

function showsPaid({ kind, payment, resolution }: Finding): boolean {
  if (resolution) return resolution.outcome === 'done';
  return payment !== null && isDone(payment) && (kind === 'matched' || kind === 'suggested');
}

/** `payments` are oldest first. Of two that the statement shows, the older is called the double. */
export function withDoubleAttempts(
  findings: readonly Finding[],
  payments: readonly OurPayment[],
): Finding[] {
  const paymentsWhere = (fits: (finding: Finding) => boolean): Set<OurPayment | null> =>
    new Set(findings.filter(fits).map(({ payment }) => payment));
  const shown = paymentsWhere(showsPaid);
  const denied = paymentsWhere(({ kind }) => kind === 'not_paid');
  const paid = new Map<string, OurPayment[]>();
  for (const payment of payments)
    if (shown.has(payment) || (isDone(payment) && !denied.has(payment)))
      paid.set(payment.attempt_at, [...(paid.get(payment.attempt_at) ?? []), payment]);

  return findings.map((finding) => {
    const { payment, kind } = finding;
    if (!payment || !shown.has(payment) || kind === 'double') return finding;
    const all = paid.get(payment.attempt_at) ?? [];
    const other = all[all.indexOf(payment) + 1] ?? all.find((one) => !shown.has(one));
    if (!other) return finding;
    const note = `It is recorded as ${payment.state}, and they show it as paid. So was ${other.command_id}, another attempt at the same thing.`;
    return { ...finding, kind: 'double', note };
  });
}
