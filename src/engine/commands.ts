import { TamperedError, type Keyring } from '../protocol/keyring.ts';
import { insertInto, upsertInto } from '../store/rows.ts';
import type { Sql } from '../store/sql.ts';
import type { Transaction } from '../store/transaction.ts';
import { dueAt, type CommandRecord } from './record.ts';

type Row = CommandRecord & { readonly mac: string; readonly due_at?: Date | null };

const KEY = ['tenant_id', 'id'] as const;
const FIXED = [
  ...(['idempotency_key', 'fingerprint', 'actor_id', 'envelope', 'family_id'] as const),
  ...(['retry_origin', 'undo_of', 'target_key', 'created_at'] as const),
];
const CHANGING = [
  ...([
    'holds_key',
    'state',
    'reason',
    'result',
    'outcome_ref',
    'challenge',
    'holds_recovery',
  ] as const),
  ...([
    'changed_at',
    'watchers',
    'duplicates',
    'remind_at',
    'updated_at',
    'ttl_expires_at',
  ] as const),
];
/** In this order for ever: stored MACs depend on it. */
const SIGNED = [...KEY, ...FIXED, ...CHANGING];
const COLUMNS = [...SIGNED, 'mac'];
const SAVE = upsertInto<Row>('commands', KEY, FIXED, [...CHANGING, 'due_at', 'mac']);

/** IDS VIII.A: takes the key, or else locks and returns its holder, in one atomic statement. */
const RESERVE = `${insertInto('commands', COLUMNS)}
  ON CONFLICT (tenant_id, idempotency_key) WHERE holds_key DO UPDATE SET holds_key = true
  RETURNING ${COLUMNS.join(', ')}`;

const AWAITING = `due_at IS NOT NULL AND state LIKE 'awaiting%'`;

/** One tenant's commands within one transaction. No row is acted on unless its MAC fits. */
export class Commands {
  readonly #tx: Transaction;
  readonly #keyring: Keyring;
  readonly #tenantId: string;

  constructor(tx: Transaction, keyring: Keyring, tenantId: string) {
    this.#tx = tx;
    this.#keyring = keyring;
    this.#tenantId = tenantId;
  }

  /** The key's holder, or `undefined` when that is now `record`, which must then be saved. */
  async reserve(record: CommandRecord): Promise<CommandRecord | undefined> {
    const [holder] = await this.#tx.query<Row>(RESERVE, [
      JSON.stringify([{ ...record, mac: this.#mac(record) }]),
    ]);
    return holder?.id === record.id ? undefined : this.#trusted(holder);
  }

  /** The caller holds the row's lock, or the row is new. */
  save(record: CommandRecord, now: Date): CommandRecord {
    const saved = { ...record, updated_at: now };
    this.#tx.stage(SAVE, { ...saved, due_at: dueAt(saved), mac: this.#mac(saved) });
    return saved;
  }

  async find(id: string): Promise<CommandRecord | undefined> {
    return this.#trusted((await this.#select('id = $2', id))[0]);
  }

  async lock(id: string): Promise<CommandRecord | undefined> {
    return this.#trusted((await this.#select('id = $2 FOR UPDATE', id))[0]);
  }

  lockHolders(keys: readonly string[]): Promise<CommandRecord[]> {
    return this.#all('holds_key AND idempotency_key = ANY($2) FOR UPDATE', keys);
  }

  /** The commands on a target that hold their keys and wait for nobody. */
  lockHoldersOn(targetKey: string): Promise<CommandRecord[]> {
    return this.#all(
      `holds_key AND target_key = $2 AND state NOT LIKE 'awaiting%' FOR UPDATE`,
      targetKey,
    );
  }

  /** Oldest first. */
  family(id: string): Promise<CommandRecord[]> {
    return this.#all('(id = $2 OR family_id = $2) ORDER BY seq', id);
  }

  async lastChange(targetKey: string): Promise<Date | null> {
    const [row] = await this.#tx.query<{ at: Date | null }>(
      'SELECT max(changed_at) AS at FROM onceward.commands WHERE tenant_id = $1 AND target_key = $2',
      [this.#tenantId, targetKey],
    );
    return row?.at ?? null;
  }

  /** Newest first, as are the lists below. */
  latest(actorIds: readonly string[], limit: number): Promise<CommandRecord[]> {
    return this.#listed('actor_id = ANY($2) ORDER BY seq DESC LIMIT $3', actorIds, limit);
  }

  awaiting(actorIds: readonly string[]): Promise<CommandRecord[]> {
    return this.#listed(`actor_id = ANY($2) AND ${AWAITING} ORDER BY seq DESC`, actorIds);
  }

  underWay(actorIds: readonly string[], limit: number): Promise<CommandRecord[]> {
    const where = `actor_id = ANY($2) AND state IN ('executing', 'outcome_unknown')`;
    return this.#listed(`${where} ORDER BY seq DESC LIMIT $3`, actorIds, limit);
  }

  awaitingApproval(): Promise<CommandRecord[]> {
    return this.#listed(`${AWAITING} AND state = 'awaiting_approval' ORDER BY seq DESC`);
  }

  /** Takes a command off the workers' list without trusting or signing its row. */
  async freeze(id: string): Promise<void> {
    const text = 'UPDATE onceward.commands SET due_at = NULL WHERE tenant_id = $1 AND id = $2';
    await this.#tx.query(text, [this.#tenantId, id]);
  }

  #select(where: string, ...values: readonly unknown[]): Promise<Row[]> {
    const text = `SELECT ${COLUMNS.join(', ')} FROM onceward.commands WHERE tenant_id = $1 AND ${where}`;
    return this.#tx.query<Row>(text, [this.#tenantId, ...values]);
  }

  /** For a decision: one row that fails its MAC stops it. */
  async #all(where: string, value: unknown): Promise<CommandRecord[]> {
    const rows = await this.#select(where, value);
    for (const row of rows) this.#trusted(row);
    return rows;
  }

  /** For a list: a row that fails its MAC is left out, and does not hide the others. */
  async #listed(where: string, ...values: readonly unknown[]): Promise<CommandRecord[]> {
    return (await this.#select(where, ...values)).filter((row) => row.mac === this.#mac(row));
  }

  #trusted(row: Row | undefined): CommandRecord | undefined {
    if (row && row.mac !== this.#mac(row)) throw new TamperedError('commands', row.id);
    return row;
  }

  #mac(record: CommandRecord): string {
    return this.#keyring.mac('commands', record, SIGNED);
  }
}

export function dueCommands(
  sql: Sql,
  now: Date,
  limit: number,
): Promise<Pick<CommandRecord, 'tenant_id' | 'id'>[]> {
  return sql.query(
    'SELECT tenant_id, id FROM onceward.commands WHERE due_at <= $1 ORDER BY due_at LIMIT $2',
    [now, limit],
  );
}
