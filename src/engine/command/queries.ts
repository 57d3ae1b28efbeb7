import { TamperedError, type Keyring, type Stored } from '../../keys/keyring.ts';
import { tryLock } from '../../store/sql.ts';
import type { Transaction } from '../../store/transaction.ts';
import { extend } from '../../values/extend.ts';
import { dueAt, type CommandRecord } from './record.ts';
import { COLUMNS, RESERVE, REWRITE, SAVE, signedOf, type Row } from './rows.ts';

const SELECT = `SELECT ${COLUMNS.join(', ')} FROM onceward.commands WHERE tenant_id = $1 AND`;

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
