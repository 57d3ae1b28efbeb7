// Judges where a payment that waited for its payer stands at the end.
import { nameOf } from './claims.ts';
import type { Change, Payment, SentCommand, Status } from './observations.ts';
import { headlineOf } from './wording.ts';

export interface PendingPayment {
  readonly payment: Payment;
  readonly changes: readonly Change[];
}

const STATES: Record<Status, readonly string[]> = {
  pending: ['In progress', 'Not known yet'],
  paid: ['Done'],
  failed: ['Failed'],
  reversed: ['Failed'],
};

/** A payment that was reversed before its success was seen is on the ledger as failed. */
const LEDGER: Record<Status, RegExp> = {
  pending: /^(pending|unknown)\b/,
  paid: /^succeeded\b/,
  failed: /^failed (?!reversed)/,
  reversed: /^(reversed|failed) reversed$/,
};

/**
 * What Onceward may believe in the end: the newest status that it had a way to learn, or a later one.
 * A callback that was not lost is such a way. So is a lookup, until the payment has ended.
 */
function believable({ payment, changes }: PendingPayment): Status[] {
  const hasLookup = payment.path === '/payouts';
  const known = changes.findLastIndex(
    ({ callback }, index) => callback !== 'lost' || (hasLookup && index === 0),
  );
  return (['pending', ...changes.map(({ status }) => status)] as const).slice(known + 1);
}

export const mayStayPending = (pending: PendingPayment): boolean =>
  believable(pending).includes('pending');

export const fitsLedger = (
  pending: PendingPayment,
  state: string,
  reason: string | null,
): boolean =>
  believable(pending).some((status) => LEDGER[status].test(`${state} ${String(reason)}`));

export function* checkLastReply(command: SentCommand, pending: PendingPayment): Generator<string> {
  const { payment, changes } = pending;
  const story = changes.map(({ status, callback }) => `${status} (callback ${callback})`);
  const about = `${nameOf(command)}, which was ${story.join(', ') || 'never paid'},`;
  const last =
    command.replies
      .map(({ text }) => headlineOf(text)?.currentState ?? '')
      .findLast((state) => Object.values(STATES).flat().includes(state)) ?? 'nothing';
  if (!believable(pending).some((status) => STATES[status].includes(last)))
    yield `untrue: ${about} was last told "${last}"`;
  const gotCode = command.replies.some(({ text }) => text.includes(`the code ${payment.id}`));
  if (changes.length === 0 && !gotCode) yield `unanswered: ${about} never got its code`;
}

/** For a ledger that may have lost any callback. */
export const wasEverTrue: typeof fitsLedger = ({ changes }, state, reason) =>
  (['pending', ...changes.map(({ status }) => status)] as const).some((status) =>
    LEDGER[status].test(`${state} ${String(reason)}`),
  );
