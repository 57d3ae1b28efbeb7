// A sealed record as a Kafka message.
import type { KafkaMessage } from '../../evidence/kafka/connection.ts';
import type { Entry } from '../../evidence/log/tree.ts';
import type { EvidenceRecord } from '../../evidence/records.ts';
import type { Envelope } from '../../protocol/envelope.ts';
import { targetKeyOf } from '../../protocol/key.ts';
import type { Sql } from '../../store/sql.ts';

interface Targeted extends Pick<Envelope, 'intent'> {
  readonly id: string;
  readonly target_key: string | null;
}

/** A command's own `target_key`, where it has one, outlasts the erasure of its target. */
function targetOf({ intent, target_key }: Targeted): string | undefined {
  const key = target_key ?? targetKeyOf({ intent });
  return key === targetKeyOf({ intent: { ...intent, target: {} } }) ? undefined : key;
}

async function targetsOf(
  sql: Sql,
  tenantId: string,
  entries: readonly Entry[],
): Promise<Map<string, string | undefined>> {
  const ids = new Set(entries.flatMap(({ record }) => record?.command_id ?? []));
  const rows = await sql.query<Targeted>(
    `SELECT c.* FROM unnest($2::text[]) AS wanted (id), LATERAL (
       SELECT id, target_key, envelope -> 'intent' AS intent FROM onceward.commands
       WHERE tenant_id = $1 AND id = wanted.id LIMIT 1) c`,
    [tenantId, [...ids]],
  );
  return new Map(rows.map((row) => [row.id, targetOf(row)]));
}

/** Records of one key share a partition, and so stay in order. */
function keyOf(record: EvidenceRecord, targets: ReadonlyMap<string, string | undefined>): string {
  const { command_id, actor_id, tenant_id, data } = record;
  if (command_id !== null) return targets.get(command_id) ?? command_id;
  if (typeof data.subject_id === 'string') return data.subject_id;
  return actor_id?.startsWith('A-') ? actor_id : tenant_id;
}

export async function messagesOf(
  sql: Sql,
  tenantId: string,
  entries: readonly Entry[],
): Promise<KafkaMessage[]> {
  const targets = await targetsOf(sql, tenantId, entries);
  return entries.map(({ position, recordId, record, leaf }) => ({
    key: record ? keyOf(record, targets) : tenantId,
    value: leaf,
    headers: {
      'content-type': 'application/json',
      'onceward-position': String(position),
      'onceward-record-id': recordId,
      'onceward-tenant': tenantId,
      'onceward-type': record?.type ?? '',
    },
  }));
}
