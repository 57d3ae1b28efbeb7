// A payment as it is stored: its `effect.recorded` record, its effect and its command.
import type { Attention, EffectState } from '../../effects/effect.ts';
import { referenceIn } from '../../effects/http/finding.ts';
import { directionOf, termsOf, type Asked } from '../../engine/command/payment-terms.ts';
import type { Challenge } from '../../engine/command/record.ts';
import type { Engine } from '../../engine/command/work.ts';
import type { DataOf } from '../../evidence/catalogue.ts';
import { linksOf, nameOf, type Envelope } from '../../protocol/envelope.ts';
import type { HttpRequest } from '../../protocol/provider/http-request.ts';
import type { Command } from '../../registry/command.ts';
import { valueAt, type Json } from '../../values/json.ts';
import { OUTCOME_AFTER, type Payment } from './payment.ts';

export interface PaymentRow extends Asked {
  /** These four are of the `effect.recorded` record. */
  readonly seq: string;
  readonly evidence: string;
  readonly at: Date;
  readonly recorded: DataOf<'effect.recorded'>;

  readonly command_id: string;
  readonly envelope: Envelope;
  readonly challenge: Challenge | null;
  readonly actor_id: string;
  readonly undone: boolean;
  readonly erased: boolean;

  readonly state: EffectState;
  readonly attention: Attention | null;
  readonly request: Json;
  readonly reference: string | null;
  /** Null if there is a reference. */
  readonly result: Json;
  /** Its approval and the records of its outcomes, oldest first. */
  readonly records: readonly {
    readonly id: string;
    readonly type: string;
    readonly actor_id: string | null;
    readonly is_approval: boolean | null;
    readonly seals_reference: boolean;
  }[];
}

const TERMS = `r.seq, r.id AS evidence, r.at, r.data AS recorded, r.command_id, c.envelope, c.challenge,
  c.labels, c.actor_id, c.state = 'compensated' AS undone, c.erased_at IS NOT NULL AS erased,
  e.state, e.attention, e.request, e.reference`;

const RECORDS = `(SELECT json_agg(json_build_object('id', id, 'type', type, 'actor_id', actor_id,
      'is_approval', data ->> 'method' = 'approval', 'seals_reference', data ? 'reference_digest') ORDER BY seq)
   FROM onceward.evidence o WHERE o.tenant_id = r.tenant_id AND o.command_id = r.command_id
     AND o.type || '' IN ('step_up.passed', '${Object.keys(OUTCOME_AFTER).join("', '")}'))`;

/** Of the record `r`, the effect `e` and the command `c`. One statement, so that they agree. */
export const PAYMENT_COLUMNS = `${TERMS}, ${RECORDS} AS records,
  CASE WHEN e.reference IS NULL THEN e.result END AS result`;

/** Enough for a `Summand`. A final state names the record of its outcome, so that one is not read. */
export const SUMMAND_COLUMNS = `${TERMS}, NULL AS result,
  CASE WHEN e.state IN ('succeeded', 'failed', 'cancelled', 'reversed')
    THEN json_build_array(json_build_object('type', 'effect.' || e.state)) ELSE ${RECORDS} END AS records`;

/** The first release kept no reference, though the provider's answer holds it. */
function referenceInResult({ http }: Command, row: PaymentRow, isBuiltIn: boolean): string | null {
  if (row.result === null || row.state === 'failed') return null;
  if (http) return referenceIn(row.request as HttpRequest, row.result) ?? null;
  const id = valueAt(row.result, ['id']);
  return isBuiltIn && typeof id === 'string' ? id : null;
}

/** `definition` is of the revision that the command ran under. The parties have no names yet. */
export function toPayment(
  row: PaymentRow,
  definition: Command,
  handlers: Engine['handlers'],
): Payment | undefined {
  const { recorded, envelope, records, erased } = row;
  if (recorded.payment_digest === null) return undefined;
  const isSealed = recorded.payment_digest !== undefined;
  const direction = isSealed ? recorded.direction : directionOf(definition, handlers);
  const terms = termsOf(definition, row, row.request, direction);
  if (!terms && !isSealed) return undefined;

  const last = records.findLast(({ type }) => type in OUTCOME_AFTER);
  const approver = records.findLast(({ is_approval }) => is_approval)?.actor_id;
  const { retry_of = null, undo_of = null } = linksOf(envelope);
  const known = erased ? undefined : terms;
  return {
    effect_id: recorded.effect_id,
    command_id: row.command_id,
    command: nameOf(envelope),
    at: row.at,
    provider: recorded.provider,
    direction: direction ?? null,
    amount: known?.amount ?? null,
    source: known?.source ?? (erased ? 'erased' : 'none'),
    payee: known?.payee ?? null,
    target: known?.target ?? null,
    reference:
      row.reference ??
      (last?.seals_reference ? null : referenceInResult(definition, row, direction !== undefined)),
    outcome: OUTCOME_AFTER[last?.type ?? ''] ?? 'unknown',
    attention: row.attention,
    asked_by: { id: row.actor_id, name: null },
    approved_by: approver ? { id: approver, name: null } : null,
    retry_of,
    undo_of,
    undone: row.undone,
    evidence: row.evidence,
    outcome_evidence: last?.id ?? row.evidence,
  };
}
