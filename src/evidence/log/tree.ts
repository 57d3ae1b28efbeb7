// One tenant's Merkle log, as PostgreSQL keeps it.
import { catchUp, KEY_EPOCH } from '../../keys/installation.ts';
import type { Keyring } from '../../keys/keyring.ts';
import { macColumn, type ProtectedColumn } from '../../keys/protected-column.ts';
import type { Sql } from '../../store/sql.ts';
import {
  leafOf,
  RECORD_COLUMNS,
  toRecord,
  type EvidenceRecord,
  type RecordRow,
} from '../records.ts';
import {
  consistencyPath,
  Frontier,
  HASH_SIZE,
  inclusionPath,
  leafHash,
  rootOf,
  subtreesOf,
  type Span,
} from './merkle.ts';
import { isConsistent, type TreeHead } from './proofs.ts';

/** The log's tables do not hold what was sealed. Nothing is signed or passed on from them. */
export class LogTamperedError extends Error {}

/** A position in the log, with its record as the evidence table has it now. */
export interface Entry {
  readonly position: number;
  readonly recordId: string;
  /** The leaf's hash as it was sealed, then the hashes of the subtrees that end with it. */
  readonly hashes: Buffer;
  readonly hasRow: boolean;
  /** `undefined` if its row is gone, or is no record any more. */
  readonly record: EvidenceRecord | undefined;
  /** The record's JCS. */
  readonly leaf: string;
}

interface EntryRow extends Omit<RecordRow, 'id'> {
  readonly id: string | null;
  readonly position: string;
  readonly record_id: string;
  readonly hashes: Buffer;
}

const UNIQUE_VIOLATION = '23505';
const HEAD = ['tenant_id', 'size', 'root'] as const;

interface HeadRow {
  readonly tenant_id: string;
  readonly size: string | number;
  readonly root: Buffer;
  readonly mac: string;
}

function signedOf({
  tenant_id,
  size,
  root,
}: Omit<HeadRow, 'mac'>): readonly [Record<(typeof HEAD)[number], unknown>, typeof HEAD] {
  return [{ tenant_id, size: Number(size), root: root.toString('base64') }, HEAD];
}

export const HEAD_MACS: ProtectedColumn = macColumn('log_heads', ['tenant_id'], (row: HeadRow) =>
  signedOf(row),
);

/**
 * Moves the head only from the size that the sealer built on, so of two sealers one does nothing.
 * Nor does one whose MAC is from before the keys changed.
 */
const EXTEND = `
  WITH moved AS (
    INSERT INTO onceward.log_heads AS h (tenant_id, size, root, mac)
    SELECT $1::text, $3::bigint, $4::bytea, $5::text WHERE ${KEY_EPOCH} = $9
    ON CONFLICT (tenant_id) DO UPDATE SET size = $3, root = $4, mac = $5 WHERE h.size = $2
    RETURNING 1),
  added AS (
    INSERT INTO onceward.log (tenant_id, position, record_seq, record_id, hashes)
    SELECT $1, $2::bigint + n - 1, seq, id, hashes
    FROM moved, unnest($6::bigint[], $7::uuid[], $8::bytea[]) WITH ORDINALITY AS e (seq, id, hashes, n)),
  taken AS (
    DELETE FROM onceward.unsealed USING moved WHERE tenant_id = $1 AND seq = ANY($6))
  SELECT FROM moved`;

export function isIntact({ leaf, hashes, record, recordId }: Entry): boolean {
  return record?.id === recordId && leafHash(leaf).equals(hashes.subarray(0, HASH_SIZE));
}

/**
 * Each leaf's row holds the hashes of the perfect subtrees that end with it, so a root or a proof
 * reads a logarithmic number of rows. Rows are only added: a head that was read once stays good.
 */
export class Tree {
  readonly #sql: Sql;
  readonly #keyring: Keyring;
  readonly #tenantId: string;

  constructor(sql: Sql, keyring: Keyring, tenantId: string) {
    this.#sql = sql;
    this.#keyring = keyring;
    this.#tenantId = tenantId;
  }

  /** The only thing that is ever signed, so no signature exists for a tree that was not committed. */
  async head(): Promise<TreeHead> {
    const [row] = (await this.#sql.query(
      `SELECT key_epoch, h.* FROM (SELECT ${KEY_EPOCH} AS key_epoch) keys
       LEFT JOIN onceward.log_heads h ON tenant_id = $1`,
      [this.#tenantId],
    )) as [{ readonly key_epoch: number } & (HeadRow | { readonly mac: null })];
    await catchUp(this.#sql, this.#keyring, row.key_epoch);
    // A rotation went on meanwhile, and may have retired the secret of the head that was read.
    if (row.key_epoch < this.#keyring.state.epoch) return this.head();
    if (row.mac === null) return { size: 0, root: rootOf([]) };
    const head = { size: Number(row.size), root: row.root };
    if (!this.#keyring.fits(row.mac, 'log_heads', ...signedOf(row)))
      throw new LogTamperedError("The log's head does not match its MAC");
    return head;
  }

  async frontier(size: number): Promise<Frontier> {
    return new Frontier(size, await this.#hashes(subtreesOf({ start: 0, end: size })));
  }

  inclusionProof(index: number, size: number): Promise<Buffer[]> {
    return this.#hashes(inclusionPath(index, size));
  }

  consistencyProof(from: number, to: number): Promise<Buffer[]> {
    return this.#hashes(consistencyPath(from, to));
  }

  async positionOf(recordId: string): Promise<number | undefined> {
    const [row] = await this.#sql.query<{ position: string }>(
      'SELECT position FROM onceward.log WHERE tenant_id = $1 AND record_id = $2',
      [this.#tenantId, recordId],
    );
    return row && Number(row.position);
  }

  /** The entries as stored now, unverified. `isIntact` and `leadsTo` check them. */
  async entries({ start, end }: Span): Promise<Entry[]> {
    const rows = await this.#sql.query<EntryRow>(
      `SELECT position, record_id, hashes, e.* FROM onceward.log l LEFT JOIN LATERAL (
         SELECT ${RECORD_COLUMNS} FROM onceward.evidence WHERE tenant_id = $1 AND seq = l.record_seq LIMIT 1
       ) e ON true
       WHERE l.tenant_id = $1 AND position >= $2 AND position < $3 ORDER BY position`,
      [this.#tenantId, start, end],
    );
    return rows.map(({ position, record_id, hashes, id, ...row }) => {
      const leaf = id === null ? undefined : leafOf({ ...row, id });
      return {
        position: Number(position),
        recordId: record_id,
        hashes,
        hasRow: id !== null,
        record: id === null || leaf === undefined ? undefined : toRecord({ ...row, id }),
        leaf: leaf ?? 'null',
      };
    });
  }

  /**
   * Whether the entries are all those of a span, with hashes that lead to the head. Whoever changes
   * a record may change its stored hash too, but the changed hash no longer leads to the head.
   */
  async leadsTo(head: TreeHead, { start, end }: Span, entries: readonly Entry[]): Promise<boolean> {
    if (end > head.size) return false;
    const frontier = await this.frontier(start);
    const fit = entries.every(({ hashes }) =>
      Buffer.concat(frontier.append(hashes.subarray(0, HASH_SIZE))).equals(hashes),
    );
    if (!fit || frontier.size !== end) return false;
    return isConsistent(frontier, head, await this.consistencyProof(end, head.size));
  }

  /** Adds records to the tree that `frontier` stands for. False if that has grown meanwhile. */
  async extend(
    frontier: Frontier,
    rows: readonly (RecordRow & { readonly seq: string })[],
  ): Promise<boolean> {
    const from = frontier.size;
    const hashes = rows.map((row) => {
      const leaf = leafOf(row);
      if (leaf === undefined) throw new LogTamperedError(`The row of ${row.id} is not a record`);
      return Buffer.concat(frontier.append(leafHash(leaf)));
    });
    const moved = await this.#sql
      .query(EXTEND, [
        this.#tenantId,
        from,
        frontier.size,
        frontier.root,
        this.#mac(frontier),
        rows.map(({ seq }) => seq),
        rows.map(({ id }) => id),
        hashes,
        this.#keyring.state.epoch,
      ])
      .catch((error: unknown) => {
        // A race cannot cause this: of two sealers, only the one that moves the head adds entries.
        if ((error as { code?: string }).code !== UNIQUE_VIOLATION) throw error;
        throw new LogTamperedError('The log already has one of these records or positions');
      });
    return moved.length > 0;
  }

  async #hashes(spans: readonly Span[]): Promise<Buffer[]> {
    const subtrees = spans.map(subtreesOf);
    const rows = await this.#sql.query<{ position: string; hashes: Buffer }>(
      'SELECT position, hashes FROM onceward.log WHERE tenant_id = $1 AND position = ANY($2)',
      [this.#tenantId, subtrees.flat().map(({ end }) => end - 1)],
    );
    const stored = new Map(rows.map(({ position, hashes }) => [Number(position), hashes]));
    const hashOf = ({ start, end }: Span): Buffer => {
      const offset = Math.log2(end - start) * HASH_SIZE;
      const hash = stored.get(end - 1)?.subarray(offset, offset + HASH_SIZE);
      if (!hash) throw new LogTamperedError(`Entry ${end - 1} of the log is gone`);
      return hash;
    };
    return subtrees.map((parts) => rootOf(parts.map(hashOf)));
  }

  #mac({ size, root }: TreeHead): string {
    return this.#keyring.mac('log_heads', ...signedOf({ tenant_id: this.#tenantId, size, root }));
  }
}
