import { TamperedError, type Keyring, type Stored } from '../keys/keyring.ts';
import { macColumn, type ProtectedColumn } from '../keys/protected-column.ts';
import { NAME_IN_SQL } from '../protocol/envelope.ts';
import type { Database } from '../store/database.ts';
import type { Page, PageRequest } from '../store/page.ts';
import { upsertInto } from '../store/rows.ts';
import type { Sql } from '../store/sql.ts';
import type { Transaction } from '../store/transaction.ts';
import { extend } from '../values/extend.ts';
import { isUuid } from '../values/ids.ts';
import type { Effect, EffectState } from './effect.ts';

type Row = Effect & { readonly mac: string };

const KEY = ['tenant_id', 'id'] as const;
const FIXED = [
  'command_id',
  'provider',
  'shields',
  'timeout_ms',
  'settle_ms',
  'target_key',
  'request',
  'created_at',
] as const;
const CHANGING = [
  'memo',
  'state',
  'reason',
  'result',
  'attempt',
  'doubts',
  'lookups',
  'may_resend',
  'attention',
  'resolved_by',
  'first_sent_at',
  'deadline',
  'settles_at',
  'next_step',
  'updated_at',
] as const;
/** In this order for ever: stored MACs depend on it. */
const SIGNED = [...KEY, ...FIXED, ...CHANGING];
const UNSIGNED = ['due_at', 'sent_to', 'reference', 'booked_before'] as const;
const COLUMNS = [...SIGNED, ...UNSIGNED, 'mac'].join(', ');
const SELECT = `SELECT ${COLUMNS} FROM onceward.effects WHERE tenant_id = $1 AND`;
const SAVE = upsertInto<Row>('effects', KEY, FIXED, [...CHANGING, ...UNSIGNED, 'mac']);
const REWRITE = upsertInto<Row>('effects', KEY, [], [...FIXED, ...CHANGING, 'reference', 'mac']);
const OPEN = `state IN ('recorded', 'sent', 'pending', 'unknown')`;

export const EFFECT_MACS: ProtectedColumn = macColumn<Row>('effects', KEY, (row) => [row, SIGNED]);

/** Whether the command of the effect `o` is paused. */
const IS_PAUSED = `EXISTS (
  SELECT FROM onceward.tenants t, onceward.commands c
  WHERE t.id = o.tenant_id AND t.paused <> '{}' AND c.tenant_id = o.tenant_id AND c.id = o.command_id
    AND ${NAME_IN_SQL} = ANY(t.paused))`;

/**
 * Whether the effect `e` must wait before it is sent, at the time `$1`. Under S2 it waits for the
 * call in flight and for earlier effects that are not paused; on a target, until no earlier effect
 * can still act.
 */
const MUST_WAIT = `e.next_step = 'send' AND (
  'S2' = ANY(e.shields) AND EXISTS (
    SELECT FROM onceward.effects o
    WHERE o.tenant_id = e.tenant_id AND o.provider = e.provider AND o.${OPEN} AND 'S2' = ANY(o.shields)
      AND o.due_at IS NOT NULL AND (o.state = 'sent' OR o.state = 'recorded' AND o.seq < e.seq AND NOT ${IS_PAUSED}))
  OR e.target_key IS NOT NULL AND EXISTS (
    SELECT FROM onceward.effects o
    WHERE o.tenant_id = e.tenant_id AND o.target_key = e.target_key AND o.${OPEN} AND o.seq < e.seq
      AND (o.state <> 'unknown' OR o.may_resend OR o.settles_at > $1)))`;

/** One tenant's effects within one transaction. Whoever changes one holds its command's lock. */
export class Ledger {
  readonly #tx: Transaction;
  readonly #keyring: Keyring;
  readonly #tenantId: string;

  constructor(tx: Transaction, keyring: Keyring, tenantId: string) {
    this.#tx = tx;
    this.#keyring = keyring;
    this.#tenantId = tenantId;
  }

  async ofCommand(commandId: string): Promise<Effect | undefined> {
    const [row] = await this.#tx.read<Row>(`${SELECT} command_id = $2`, [
      this.#tenantId,
      commandId,
    ]);
    if (row && !this.#keyring.fits(row.mac, 'effects', row, SIGNED)) {
      throw new TamperedError('effects', commandId);
    }
    return row;
  }

  async commandOf(effectId: string): Promise<string | undefined> {
    return (await this.#select('id = $2', effectId))[0]?.command_id;
  }

  /** The commands whose effects have no final outcome, oldest first. */
  async openCommands(): Promise<string[]> {
    const rows = await this.#tx.query<{ command_id: string }>(
      `SELECT command_id FROM onceward.effects WHERE tenant_id = $1 AND ${OPEN} ORDER BY seq`,
      [this.#tenantId],
    );
    return rows.map(({ command_id }) => command_id);
  }

  needingAttention(limit: number): Promise<Effect[]> {
    return this.#select(
      `(attention IS NOT NULL OR ${OPEN} AND state <> 'pending' AND doubts <> '{}') ORDER BY seq LIMIT $2`,
      limit,
    );
  }

  save(effect: Effect, now: Date): Effect {
    const saved = { ...effect, updated_at: now };
    this.#tx.stage(SAVE, extend(saved, { mac: this.#mac(saved) }));
    return saved;
  }

  /** Saves an effect with its request, which only erasure may change. */
  rewrite(effect: Effect): void {
    this.#tx.stage(REWRITE, { ...effect, mac: this.#mac(effect) });
  }

  /** For an audit: the rows of these commands, trusted or not. */
  async asStored(commandIds: readonly string[]): Promise<Map<string, Stored<Effect>>> {
    const rows = await this.#select('command_id = ANY($2)', commandIds);
    return new Map(
      rows.map((row) => [
        row.command_id,
        { row, fitsMac: this.#keyring.fitsKnownKey(row.mac, 'effects', row, SIGNED) },
      ]),
    );
  }

  async mustWait(effect: Effect, now: Date): Promise<boolean> {
    const serial = effect.shields.includes('S2');
    if (!serial && effect.target_key === null) return false;
    // Two replicas must not both find the provider free.
    if (serial) await this.#tx.lock(`provider/${this.#tenantId}/${effect.provider}`);
    const [row] = await this.#tx.query<{ waits: boolean }>(
      `SELECT ${MUST_WAIT} AS waits FROM onceward.effects e WHERE tenant_id = $2 AND id = $3`,
      [now, this.#tenantId, effect.id],
    );
    return row?.waits ?? false;
  }

  /** Brings the next lookup forward. `due_at` is unsigned, so this needs no lock on the command. */
  async hurry(effect: Effect, now: Date): Promise<void> {
    await this.#tx.query(
      `UPDATE onceward.effects SET due_at = $3 WHERE tenant_id = $1 AND id = $2 AND next_step = 'look_up'`,
      [this.#tenantId, effect.id, now],
    );
  }

  /** Takes an effect off the workers' list without trusting or signing its row. */
  async freeze(commandId: string): Promise<void> {
    await this.#tx.query(
      'UPDATE onceward.effects SET due_at = NULL WHERE tenant_id = $1 AND command_id = $2',
      [this.#tenantId, commandId],
    );
  }

  #mac(effect: Effect): string {
    return this.#keyring.mac('effects', effect, SIGNED);
  }

  #select(where: string, value: unknown): Promise<Row[]> {
    return this.#tx.query<Row>(`${SELECT} ${where}`, [this.#tenantId, value]);
  }
}

export interface DueEffect extends Pick<Effect, 'tenant_id' | 'command_id'> {
  /** The provider that the step contacts, or null for a step within the database. */
  readonly provider: string | null;
}

/** The most overdue effects of each provider, so that one with a backlog hides no other. */
export function dueEffects(sql: Sql, now: Date, each: number): Promise<DueEffect[]> {
  return sql.query(
    `SELECT tenant_id, command_id, called AS provider FROM (
       SELECT tenant_id, command_id, called,
              row_number() OVER (PARTITION BY tenant_id, called ORDER BY due_at, seq) AS place
       FROM onceward.effects e,
            LATERAL (SELECT CASE WHEN next_step IN ('send', 'look_up') THEN provider END AS called) l
       WHERE due_at <= $1 AND NOT (${MUST_WAIT})
     ) due WHERE place <= $2`,
    [now, each],
  );
}

/** The newest effects at a provider that have one of these ids, ours or its own. */
export function effectsNamed(
  sql: Sql,
  tenantId: string,
  provider: string,
  names: readonly string[],
  limit: number,
): Promise<Pick<Effect, 'id' | 'command_id' | 'reference'>[]> {
  // In two steps, or the planner may walk all of the tenant's effects in order to fill the limit.
  return sql.query(
    `WITH named AS MATERIALIZED (
       SELECT id, command_id, reference, seq FROM onceward.effects
       WHERE tenant_id = $1 AND id = ANY($3::uuid[]) AND provider = $2
       UNION SELECT id, command_id, reference, seq FROM onceward.effects
       WHERE tenant_id = $1 AND provider = $2 AND reference = ANY($4))
     SELECT id, command_id, reference FROM named ORDER BY seq DESC LIMIT $5`,
    [tenantId, provider, names.filter(isUuid), names, limit],
  );
}

export interface EffectFilter {
  readonly state?: EffectState;
  readonly command_id?: string;
  readonly needs_attention?: boolean;
}

export function findEffects(
  db: Database,
  tenantId: string,
  { needs_attention, ...exact }: EffectFilter,
  page: PageRequest,
): Promise<Page<Effect>> {
  const conditions = { '(attention IS NOT NULL) = ?': needs_attention };
  const list = { table: 'effects', columns: COLUMNS, tenantId, exact, conditions };
  return db.page<Effect>(list, page, (row) => row);
}
