// What a log's records say of its effects, read without the database.
import type { DataOf, TypedRecord } from '../../../evidence/catalogue.ts';
import { OUTCOME_AFTER, type PaymentOutcome } from '../payment.ts';

/** How an effect stood from one record on. */
export interface Standing {
  readonly position: number;
  readonly outcome: PaymentOutcome;
  /** The id of the record that gave this outcome. */
  readonly evidence: string;
  /** Null while it has no reference, and `undefined` where the record does not say. */
  readonly referenceDigest: string | null | undefined;
}

interface Asked {
  readonly accepted: DataOf<'command.accepted'>;
  readonly tenant: string;
  readonly key: string | null;
  readonly asker: string | null;
  approver?: string | null;
  factsDigest?: string | undefined;
}

export interface Sealed extends Readonly<Asked> {
  readonly commandId: string;
  /** These four are of its `effect.recorded` record. */
  readonly evidence: string;
  readonly position: number;
  readonly at: string;
  readonly recorded: DataOf<'effect.recorded'>;
  readonly history: Standing[];
  /** A record names it, or its sender, as erased. */
  isErased: boolean;
}

export interface SealedEffects {
  readonly effects: readonly Sealed[];
  /** The position of the last erasure that names no commands, as none did in older releases. */
  readonly lastVagueErasure: number;
  readonly size: number;
}

/** Only the effects that are `wanted` are kept, so memory follows the sheet and not the log. */
export async function sealedEffects(
  records: AsyncIterable<TypedRecord> | Iterable<TypedRecord>,
  isWanted: (record: TypedRecord) => boolean,
): Promise<SealedEffects> {
  const [waiting, kept] = [new Map<string, Asked>(), new Map<string, Sealed>()];
  const erasedAt = new Map<string | null, number>();
  let [position, lastVagueErasure] = [-1, -1];

  function follow(record: TypedRecord, sealed: Sealed): void {
    const { history, recorded } = sealed;
    const [outcome, last] = [OUTCOME_AFTER[record.type], history.at(-1)];
    const { reference_digest } = record.data as DataOf<'effect.referenced'>;
    const isFresh = record.type === 'effect.recorded' && recorded.payment_digest !== undefined;
    const now = { position, referenceDigest: isFresh ? null : reference_digest };
    if (outcome) history.push({ ...now, outcome, evidence: record.id });
    else if (last && record.type === 'effect.referenced') history.push({ ...last, ...now });
  }

  for await (const record of records) {
    position++;
    const commandId = record.command_id ?? '';
    const asked = waiting.get(commandId);
    if (record.type === 'access.erased') {
      const { subject_id, with_effects } = record.data;
      for (const id of with_effects ?? [subject_id]) erasedAt.set(id, position);
      if (!with_effects) lastVagueErasure = position;
    } else if (record.type === 'command.accepted' && record.data.class === 'I3') {
      const { data: accepted, tenant_id: tenant, idempotency_key: key, actor_id: asker } = record;
      waiting.set(commandId, { accepted, tenant, key, asker });
    } else if (asked) {
      if (record.type === 'confirmation.requested' || record.type === 'step_up.requested')
        asked.factsDigest = record.data.facts_digest;
      if (record.type === 'step_up.passed' && record.data.method === 'approval')
        asked.approver = record.actor_id;
      if (record.type === 'effect.recorded' && isWanted(record)) {
        const own = { evidence: record.id, position, at: record.at, recorded: record.data };
        kept.set(commandId, { ...asked, ...own, commandId, history: [], isErased: false });
      }
      if (record.type === 'effect.recorded' || record.type.startsWith('execution.'))
        waiting.delete(commandId);
    }
    const sealed = kept.get(commandId);
    if (sealed) follow(record, sealed);
  }

  const effects = [...kept.values()];
  for (const sealed of effects)
    sealed.isErased = [sealed.commandId, sealed.asker].some(
      (id) => (erasedAt.get(id) ?? -1) > sealed.position,
    );
  return { effects, lastVagueErasure, size: position + 1 };
}
