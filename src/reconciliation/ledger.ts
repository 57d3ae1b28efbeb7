// The part of the ledger that one statement is compared with.
import { isSurelyUnsent, type Effect } from '../effects/effect.ts';
import { NAME_IN_SQL } from '../protocol/envelope.ts';
import type { Payment } from '../reports/payments/payment.ts';
import { paymentsOf, type PaymentSource } from '../reports/payments/query.ts';
import { ExplainedError } from '../store/explained-error.ts';
import { dayIn } from '../values/time-zone.ts';
import { dateIn, DAY } from '../values/time.ts';
import type { OurPayment, Period } from './match/finding.ts';
import { speaksOfReturn, wordsOf } from './statement/vocabulary.ts';

const MOST_PAYMENTS = 100_000;
const BATCH = 500;

export interface Wanted {
  readonly tenantId: string;
  readonly provider: string;
  readonly timeZone: string;
  readonly period: Period;
  /** What may be ids in the statement: batches of them, one to a line. */
  readonly ids: readonly string[];
}

type EffectRow = Omit<Effect, 'request' | 'result' | 'memo'> & {
  readonly command: string;
  readonly request_text: string | null;
  readonly is_undo: boolean;
  readonly is_taken_back: boolean;
  readonly attempt_at: string;
};

interface Listed {
  readonly seq: string;
  readonly command_id: string;
}

const IN_PERIOD = `SELECT seq, command_id FROM onceward.effects
  WHERE tenant_id = $1 AND provider = $2 AND updated_at >= $3 AND created_at < $4 LIMIT $5`;

const NAMED = `WITH ids AS (SELECT unnest(string_to_array($3, chr(10))) AS id)
  SELECT e.seq, e.command_id FROM ids, LATERAL (
    SELECT seq, command_id FROM onceward.effects
      WHERE tenant_id = $1 AND provider = $2 AND reference = ids.id
    UNION ALL SELECT seq, command_id FROM onceward.effects
      WHERE tenant_id = $1 AND provider || '' = $2 AND command_id = upper(ids.id)
    UNION ALL SELECT seq, command_id FROM onceward.effects
      WHERE tenant_id = $1 AND provider || '' = $2
        AND id = CASE WHEN ids.id ~* '^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$' THEN ids.id::uuid END
    LIMIT 2) e`;

const DETAILS = `SELECT e.id, e.command_id, e.state, e.reference, e.doubts, e.resolved_by,
    e.first_sent_at, e.settles_at, e.created_at, e.updated_at, ${NAME_IN_SQL} AS command,
    left(e.request::text, 2000) AS request_text, c.undo_of IS NOT NULL AS is_undo,
    (c.state = 'compensated' OR c.reason = 'cancelled') IS TRUE AS is_taken_back,
    coalesce('undo ' || c.undo_of, c.retry_origin, c.id) AS attempt_at
  FROM onceward.effects e JOIN onceward.commands c ON c.tenant_id = e.tenant_id AND c.id = e.command_id
  WHERE e.tenant_id = $1 AND e.command_id = ANY($2) ORDER BY e.seq`;

/** Those that may have been booked in the period, and any other that the statement names. Oldest first. */
async function commandIdsOf({ db }: PaymentSource, wanted: Wanted): Promise<string[]> {
  const { tenantId, provider, timeZone, period, ids } = wanted;
  const from = new Date(dayIn(timeZone, period.from).start - period.settlement_days * DAY);
  const to = new Date(dayIn(timeZone, period.through).end + DAY);
  const found = new Map<string, number>();
  async function add(text: string, ...values: unknown[]): Promise<void> {
    const rows = await db.planned<Listed>({ text, values: [tenantId, provider, ...values] });
    for (const { command_id, seq } of rows) found.set(command_id, Number(seq));
    if (found.size > MOST_PAYMENTS)
      throw new ExplainedError(
        `${provider} has more than ${MOST_PAYMENTS.toLocaleString('en')} payments from ${period.from} through ${period.through}. Reconcile a shorter period.`,
      );
  }
  await add(IN_PERIOD, from, to, MOST_PAYMENTS + 1);
  for (const batch of ids) await add(NAMED, batch);
  return [...found].sort(([, a], [, b]) => a - b).map(([commandId]) => commandId);
}

/** The row changes with each lookup and with an admin's word, which say nothing of when money moved. */
function outcomeTimeOf(row: EffectRow, sent: Date): Date {
  if (row.state === 'unknown') return row.settles_at ?? sent;
  return row.resolved_by && row.state !== 'reversed' ? sent : row.updated_at;
}

/** An effect whose amount is not evident has no `payment`, but a statement may name it all the same. */
function ourPayment(row: EffectRow, payment: Payment | undefined, timeZone: string): OurPayment {
  const sent = row.first_sent_at ?? row.created_at;
  return {
    effect_id: row.id,
    command_id: row.command_id,
    command: row.command,
    state: row.state,
    amount: payment?.amount ?? null,
    direction: payment?.direction ?? null,
    payee: payment?.payee ?? null,
    target: payment?.target ?? null,
    reference: payment?.reference ?? row.reference,
    retry_of: payment?.retry_of ?? null,
    date: dateIn(timeZone, sent),
    outcome_date: dateIn(timeZone, outcomeTimeOf(row, sent)),
    settles_at: row.settles_at?.toISOString() ?? null,
    was_sent: !isSurelyUnsent(row) && (row.state !== 'cancelled' || row.first_sent_at !== null),
    is_refund: row.is_undo || speaksOfReturn(wordsOf(`${row.command} ${row.request_text ?? ''}`)),
    is_payment: payment !== undefined,
    is_taken_back: row.is_taken_back,
    attempt_at: row.attempt_at,
  };
}

/** Oldest first, in batches. Each is the JSON of some `OurPayment`s, which is cheap to pass to a thread. */
export async function loadPayments(source: PaymentSource, wanted: Wanted): Promise<string[]> {
  const { tenantId, timeZone } = wanted;
  const commandIds = await commandIdsOf(source, wanted);
  const batches: string[] = [];
  for (let start = 0; start < commandIds.length; start += BATCH) {
    const ids = commandIds.slice(start, start + BATCH);
    const rows = await source.db.planned<EffectRow>({ text: DETAILS, values: [tenantId, ids] });
    const payments = await paymentsOf(source, source.db, tenantId, ids);
    const ours = rows.map((row) => ourPayment(row, payments.get(row.command_id), timeZone));
    batches.push(JSON.stringify(ours));
  }
  return batches;
}
