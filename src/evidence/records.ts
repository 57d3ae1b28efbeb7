import { appendTo } from '../store/rows.ts';
import type { Transaction, Write } from '../store/transaction.ts';
import { canonical } from '../values/digest.ts';
import { extend } from '../values/extend.ts';
import { timedUuid } from '../values/ids.ts';
import { isObject, type JsonObject } from '../values/json.ts';
import type { DataOf, RecordType } from './catalogue.ts';

/** Ids, codes and digests only: never a phone number, a name, a message id or typed text. */
export interface EvidenceRecord {
  readonly id: string;
  readonly type: string;
  readonly at: string;
  readonly tenant_id: string;
  readonly actor_id: string | null;
  readonly command_id: string | null;
  readonly idempotency_key: string | null;
  readonly correlation_id: string | null;
  readonly data: JsonObject;
}

export type RecordRow = Omit<EvidenceRecord, 'at'> & { readonly at: Date };

export const RECORD_COLUMNS =
  'id, type, at, tenant_id, actor_id, command_id, idempotency_key, correlation_id, data';

/** These fields are what is sealed. Old leaves depend on them: add none, and change none. */
export function toRecord(row: RecordRow): EvidenceRecord {
  const { id, type, tenant_id, actor_id, command_id, idempotency_key, correlation_id, data } = row;
  const at = row.at.toISOString();
  return { id, type, at, tenant_id, actor_id, command_id, idempotency_key, correlation_id, data };
}

/**
 * A record's JCS, or `undefined` for a row that we cannot have written, such as one of infinite
 * time.
 */
export function leafOf(row: RecordRow): string | undefined {
  try {
    return isObject(row.data) ? canonical(toRecord(row)) : undefined;
  } catch {
    return undefined;
  }
}

/** Whom and what a record is about. */
export type Subject = Partial<
  Pick<EvidenceRecord, 'actor_id' | 'command_id' | 'idempotency_key' | 'correlation_id'>
>;

/** What writing a record needs: the transaction of the decision, its time and its tenant. */
export interface RecordContext {
  readonly tx: Transaction;
  readonly now: Date;
  readonly tenant: { readonly id: string };
  readonly engine: {
    readonly metrics: {
      countRecord(record: Subject & Pick<EvidenceRecord, 'tenant_id' | 'type' | 'data'>): void;
    };
  };
}

const APPEND: Write<object> = appendTo('evidence', [
  'id',
  'type',
  'at',
  'tenant_id',
  'actor_id',
  'command_id',
  'idempotency_key',
  'correlation_id',
  'decision',
  'data',
]);

/** Adds a record to the decision's own transaction, and returns the record's id. */
export function attest<Type extends RecordType>(
  { tx, now, tenant, engine }: RecordContext,
  subject: Subject,
  type: Type,
  data: DataOf<Type>,
): string {
  const id = timedUuid(now);
  const decision = 'decision' in data ? data.decision : null;
  const row = extend(subject, {
    id,
    type,
    at: now,
    tenant_id: tenant.id,
    decision,
    data,
  });
  tx.stage(APPEND, row);
  tx.afterCommit(() => engine.metrics.countRecord(row));
  return id;
}
