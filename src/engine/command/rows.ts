// A command's row: its columns, which of them its MAC covers, and the statements that write it.
import { macColumn, type ProtectedColumn } from '../../keys/protected-column.ts';
import { insertInto, upsertInto } from '../../store/rows.ts';
import type { CommandRecord } from './record.ts';

export type Row = CommandRecord & { readonly mac: string; readonly due_at?: Date | null };

const KEY = ['tenant_id', 'id'] as const;
const FIXED = [
  'idempotency_key',
  'fingerprint',
  'actor_id',
  'envelope',
  'family_id',
  'retry_origin',
  'undo_of',
  'target_key',
  'created_at',
  'expected_revision',
] as const;
const CHANGING = [
  'holds_key',
  'state',
  'reason',
  'result',
  'outcome_ref',
  'challenge',
  'holds_recovery',
  'changed_at',
  'watchers',
  'duplicates',
  'remind_at',
  'updated_at',
  'ttl_expires_at',
  'erased_at',
] as const;
/** In this order for ever: stored MACs depend on it. */
const SIGNED = [...KEY, ...FIXED, ...CHANGING];
/** A row without labels has the MAC that it had before there were any. */
export const LABELLED = [...SIGNED, 'labels' as const];
export const COLUMNS = [...LABELLED, 'trace', 'mac'];
export const SAVE = upsertInto<Row>(
  'commands',
  KEY,
  [...FIXED, 'labels', 'trace'],
  [...CHANGING, 'due_at', 'mac'],
);
export const REWRITE = upsertInto<Row>(
  'commands',
  KEY,
  [],
  [...FIXED, ...CHANGING, 'labels', 'mac'],
);

export const signedOf = (record: CommandRecord): typeof LABELLED =>
  record.labels ? LABELLED : SIGNED;

export const COMMAND_MACS: ProtectedColumn = macColumn<Row>('commands', KEY, (row) => [
  row,
  signedOf(row),
]);

/** IDS VIII.A: takes the key, or else locks and returns its holder, in one atomic statement. */
export const RESERVE = `${insertInto('commands', COLUMNS)}
  ON CONFLICT (tenant_id, idempotency_key) WHERE holds_key DO UPDATE SET holds_key = true
  RETURNING ${COLUMNS.join(', ')}`;
