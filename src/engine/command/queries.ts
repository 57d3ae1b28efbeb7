import { TamperedError, type Keyring, type Stored } from '../../keys/keyring.ts';
import { macColumn, type ProtectedColumn } from '../../keys/protected-column.ts';
import type { State } from '../../protocol/lifecycle.ts';
import type { Database } from '../../store/database.ts';
import type { Page, PageRequest } from '../../store/page.ts';
import { insertInto, upsertInto } from '../../store/rows.ts';
import { tryLock, type Sql } from '../../store/sql.ts';
import type { Transaction } from '../../store/transaction.ts';
import { extend } from '../../values/extend.ts';
import { dueAt, type CommandRecord } from './record.ts';

type Row = CommandRecord & { readonly mac: string; readonly due_at?: Date | null };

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
const LABELLED = [...SIGNED, 'labels' as const];
const COLUMNS = [...LABELLED, 'trace', 'mac'];
const SELECT = `SELECT ${COLUMNS.join(', ')} FROM onceward.commands WHERE tenant_id = $1 AND`;
const SAVE = upsertInto<Row>(
  'commands',
  KEY,
  [...FIXED, 'labels', 'trace'],
  [...CHANGING, 'due_at', 'mac'],
);
const REWRITE = upsertInto<Row>('commands', KEY, [], [...FIXED, ...CHANGING, 'labels', 'mac']);

const signedOf = (record: CommandRecord): typeof LABELLED => (record.labels ? LABELLED : SIGNED);

export const COMMAND_MACS: ProtectedColumn = macColumn<Row>('commands', KEY, (row) => [
  row,
  signedOf(row),
]);

/** IDS VIII.A: takes the key, or else locks and returns its holder, in one atomic statement. */
const RESERVE = `${insertInto('commands', COLUMNS)}
  ON CONFLICT (tenant_id, idempotency_key) WHERE holds_key DO UPDATE SET holds_key = true
  RETURNING ${COLUMNS.join(', ')}`;

const HOLDER =
  'SELECT FROM onceward.commands WHERE tenant_id = $1 AND holds_key AND idempotency_key = $2';

const LATER_WITH_KEY =
  'idempotency_key = $2 AND seq > (SELECT seq FROM onceward.commands WHERE tenant_id = $1 AND id = $3)';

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
    // A sequel's row must be there at once, since other indexes allow one retry and one undo.
    if (record.family_id === null && (await this.#lockIfFree(record.idempotency_key)))
      return undefined;
    const [holder] = await this.#tx.query<Row>(RESERVE, [
      JSON.stringify([{ ...record, mac: this.#mac(record) }]),
    ]);
    return holder?.id === record.id ? undefined : this.#trusted(holder);
  }

  /** The caller holds the row's lock, or the row is new. */
  save(record: CommandRecord, now: Date): CommandRecord {
    const saved = { ...record, updated_at: now };
    this.#tx.stage(SAVE, extend(saved, { due_at: dueAt(saved), mac: this.#mac(saved) }));
    return saved;
  }

  /** Saves a locked row with its envelope, which only erasure may change. */
  rewrite(record: CommandRecord): void {
    this.#tx.stage(REWRITE, { ...record, mac: this.#mac(record) });
  }

  find(id: string): Promise<CommandRecord | undefined> {
    return this.#one('id = $2', id);
  }

  async exists(id: string): Promise<boolean> {
    const text = 'SELECT id FROM onceward.commands WHERE tenant_id = $1 AND id = $2';
    return (await this.#tx.read(text, [this.#tenantId, id])).length > 0;
  }

  findAll(ids: readonly string[]): Promise<CommandRecord[]> {
    return ids.length > 0 ? this.#all('id = ANY($2) ORDER BY seq DESC', ids) : Promise.resolve([]);
  }

  async lock(id: string): Promise<CommandRecord | undefined> {
    this.#tx.own(`command/${this.#tenantId}/${id}`);
    return this.#one('id = $2 FOR UPDATE', id);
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

  /** Those whose windows ended before a time, as did their sequels', and whose effects need nothing more. */
  lockExpired(before: Date, limit: number): Promise<CommandRecord[]> {
    return this.#listed(
      `holds_key AND ttl_expires_at < $2 AND NOT EXISTS (
         SELECT FROM onceward.effects e WHERE e.tenant_id = $1 AND e.command_id = commands.id
           AND (e.next_step IS NOT NULL OR e.attention IS NOT NULL))
       AND NOT EXISTS (
         SELECT FROM onceward.commands s WHERE s.tenant_id = $1 AND s.family_id = commands.id
           AND s.holds_key AND (s.ttl_expires_at IS NULL OR s.ttl_expires_at >= $2))
       ORDER BY ttl_expires_at LIMIT $3 FOR UPDATE SKIP LOCKED`,
      before,
      limit,
    );
  }

  /** A person's commands, what has copied their arguments, and those that name the person. */
  lockConcerning(
    actorIds: readonly string[],
    aliases: readonly string[],
  ): Promise<CommandRecord[]> {
    return this.#all(
      `erased_at IS NULL AND (actor_id = ANY($2) OR envelope -> 'args' @? $3::jsonpath OR family_id IN (
         SELECT id FROM onceward.commands WHERE tenant_id = $1 AND actor_id = ANY($2)))
       ORDER BY seq FOR UPDATE`,
      actorIds,
      `$.* ? (${[...actorIds, ...aliases].map((name) => `@ == ${JSON.stringify(name)}`).join(' || ')})`,
    );
  }

  /** The commands that came after one with its key, whether or not they still hold it. */
  laterWithKey({ id, idempotency_key }: CommandRecord): Promise<CommandRecord[]> {
    return this.#all(`${LATER_WITH_KEY} ORDER BY seq FOR UPDATE`, idempotency_key, id);
  }

  /** The first few of those that ran or still may. */
  startedLaterWithKey({ id, idempotency_key }: CommandRecord): Promise<CommandRecord[]> {
    return this.#all(
      `${LATER_WITH_KEY} AND (outcome_ref IS NULL OR ttl_expires_at IS NOT NULL) ORDER BY seq LIMIT 100`,
      idempotency_key,
      id,
    );
  }

  /** Oldest first. */
  family(id: string): Promise<CommandRecord[]> {
    return this.#all('(id = $2 OR family_id = $2) ORDER BY seq', id);
  }

  /** Those of these targets on which some command holds its key. */
  async heldTargets(targetKeys: readonly string[]): Promise<string[]> {
    const rows = await this.#tx.query<{ target_key: string }>(
      'SELECT DISTINCT target_key FROM onceward.commands WHERE tenant_id = $1 AND holds_key AND target_key = ANY($2)',
      [this.#tenantId, targetKeys],
    );
    return rows.map(({ target_key }) => target_key);
  }

  async lastChange(targetKey: string): Promise<Date | null> {
    const [row] = await this.#tx.query<{ at: Date | null }>(
      'SELECT max(changed_at) AS at FROM onceward.commands WHERE tenant_id = $1 AND target_key = $2',
      [this.#tenantId, targetKey],
    );
    return row?.at ?? null;
  }

  /** A command that changed the target of this one after it, whether or not it has a `target_key`. */
  async changeAfter(record: CommandRecord, sentSince: Date): Promise<CommandRecord | undefined> {
    const { entity, target } = record.envelope.intent;
    const [change] = await this.#all(
      `created_at >= $2 AND envelope #>> '{intent,entity}' = $3 AND envelope #> '{intent,target}' = $4
       AND (changed_at, seq) > (SELECT coalesce(changed_at, created_at), seq FROM onceward.commands
                                WHERE tenant_id = $1 AND id = $5)
       ORDER BY created_at LIMIT 1`,
      sentSince,
      entity,
      JSON.stringify(target),
      record.id,
    );
    return change;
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

  allAwaiting(): Promise<CommandRecord[]> {
    return this.#listed(`${AWAITING} ORDER BY seq DESC`);
  }

  awaitingApproval(): Promise<CommandRecord[]> {
    return this.#listed(`${AWAITING} AND state = 'awaiting_approval' ORDER BY seq DESC`);
  }

  /** For an audit: the rows after a `seq`, trusted or not. */
  async asStored(
    after: number,
    limit: number,
  ): Promise<(Stored<CommandRecord> & { seq: number })[]> {
    const rows = await this.#tx.query<Row & { seq: string }>(
      `SELECT seq, ${COLUMNS.join(', ')} FROM onceward.commands
       WHERE tenant_id = $1 AND seq > $2 ORDER BY seq LIMIT $3`,
      [this.#tenantId, after, limit],
    );
    return rows.map((row) => ({
      row,
      seq: Number(row.seq),
      fitsMac: this.#keyring.fitsKnownKey(row.mac, 'commands', row, signedOf(row)),
    }));
  }

  /** Those of these ids that no row has. */
  async missing(ids: readonly string[]): Promise<string[]> {
    const rows = await this.#tx.query<{ id: string }>(
      `SELECT unnest($2::text[]) AS id
       EXCEPT SELECT id FROM onceward.commands WHERE tenant_id = $1 AND id = ANY($2)`,
      [this.#tenantId, ids],
    );
    return rows.map(({ id }) => id);
  }

  /** Takes a command off the workers' list without trusting or signing its row. */
  async freeze(id: string): Promise<void> {
    const text = 'UPDATE onceward.commands SET due_at = NULL WHERE tenant_id = $1 AND id = $2';
    await this.#tx.query(text, [this.#tenantId, id]);
  }

  /**
   * A named lock keeps a free key until the command's row is written, once, with its outcome. Should
   * a writer that takes no such lock be quicker, the unique index fails our commit, and it is repeated.
   */
  async #lockIfFree(key: string): Promise<boolean> {
    const name = `key/${this.#tenantId}/${key}`;
    this.#tx.own(name);
    const [isOurs, holders] = await Promise.all([
      tryLock(this.#tx, name),
      this.#tx.read(HOLDER, [this.#tenantId, key]),
    ]);
    if (!isOurs) await this.#tx.lock(name);
    return isOurs && holders.length === 0;
  }

  #select(where: string, ...values: readonly unknown[]): Promise<Row[]> {
    return this.#tx.query<Row>(`${SELECT} ${where}`, [this.#tenantId, ...values]);
  }

  async #one(where: string, value: string): Promise<CommandRecord | undefined> {
    const [row] = await this.#tx.read<Row>(`${SELECT} ${where}`, [this.#tenantId, value]);
    return this.#trusted(row);
  }

  /** For a decision: one row that fails its MAC stops it. */
  async #all(where: string, ...values: readonly unknown[]): Promise<CommandRecord[]> {
    const rows = await this.#select(where, ...values);
    for (const row of rows) this.#trusted(row);
    return rows;
  }

  /** For a list: a row that fails its MAC is left out, and does not hide the others. */
  async #listed(where: string, ...values: readonly unknown[]): Promise<CommandRecord[]> {
    return (await this.#select(where, ...values)).filter((row) => this.#fits(row));
  }

  #trusted(row: Row | undefined): CommandRecord | undefined {
    if (row && !this.#fits(row)) throw new TamperedError('commands', row.id);
    return row;
  }

  #mac(record: CommandRecord): string {
    return this.#keyring.mac('commands', record, signedOf(record));
  }

  #fits(row: Row): boolean {
    return this.#keyring.fits(row.mac, 'commands', row, signedOf(row));
  }
}

export interface CommandFilter {
  readonly command_id?: string;
  readonly idempotency_key?: string;
  readonly actor_id?: string;
  /** Any of these commands, and any of these senders. */
  readonly ids?: readonly string[];
  readonly actorIds?: readonly string[] | undefined;
  readonly state?: State;
  readonly from?: Date;
  readonly to?: Date;
}

/** As they are stored. Acting on a command checks its MAC, and so does the audit. */
export function findCommands(
  db: Database,
  tenantId: string,
  { from, to, command_id: id, ids, actorIds, ...rest }: CommandFilter,
  page: PageRequest,
): Promise<Page<CommandRecord>> {
  const list = {
    table: 'commands',
    columns: LABELLED.join(', '),
    tenantId,
    exact: { ...rest, id },
    conditions: {
      'id = ANY(?)': ids,
      // Only an equality lets the sender's index give the order too.
      ...(actorIds?.length === 1
        ? { 'actor_id = ?': actorIds[0] }
        : { 'actor_id = ANY(?)': actorIds }),
    },
  };
  const period = { column: 'created_at', from, to };
  return db.page<CommandRecord>({ ...list, period }, page, (row) => row);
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
