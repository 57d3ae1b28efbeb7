import type { Keyring } from '../../keys/keyring.ts';
import type { Sql } from '../../store/sql.ts';
import { RECORD_COLUMNS, type RecordRow } from '../records.ts';
import type { TreeHead } from './proofs.ts';
import { LogTamperedError, Tree } from './tree.ts';

export const RECORDS_AT_A_TIME = 2000;

export async function tenantsWithUnsealed(sql: Sql): Promise<string[]> {
  const rows = await sql.query<{ id: string }>(
    `SELECT id FROM onceward.tenants t,
     LATERAL (SELECT FROM onceward.unsealed WHERE tenant_id = t.id ORDER BY seq LIMIT 1) waiting`,
  );
  return rows.map(({ id }) => id);
}

export async function isUnsealed(sql: Sql, tenantId: string, recordId: string): Promise<boolean> {
  const text = `SELECT FROM onceward.unsealed u WHERE tenant_id = $1
    AND $2 = (SELECT id FROM onceward.evidence WHERE tenant_id = $1 AND seq = u.seq)`;
  return (await sql.query(text, [tenantId, recordId])).length > 0;
}

/**
 * Gives committed records their places in the log. It holds no lock and no transaction, so a frozen
 * replica delays no other. A record that commits late simply gets a later place.
 */
export class Sealer {
  readonly #sql: Sql;
  readonly #keyring: Keyring;
  /** The largest head of each tenant that this process has seen. */
  readonly #seen = new Map<string, TreeHead>();

  constructor(sql: Sql, keyring: Keyring) {
    this.#sql = sql;
    this.#keyring = keyring;
  }

  /**
   * The head to sign or extend. Throws if the log went back, since building on an older head would
   * fork it.
   */
  async head(tenantId: string): Promise<TreeHead> {
    // Taken before the read, so that a slow read is not mistaken for a step back.
    const seen = this.#seen.get(tenantId);
    const head = await this.tree(tenantId).head();
    if (
      seen &&
      (head.size < seen.size || (head.size === seen.size && !head.root.equals(seen.root)))
    )
      throw new LogTamperedError(`The log had ${seen.size} entries, and was set back`);
    this.#remember(tenantId, head);
    return head;
  }

  tree(tenantId: string): Tree {
    return new Tree(this.#sql, this.#keyring, tenantId);
  }

  async seal(tenantId: string): Promise<'more' | 'idle'> {
    // Read the head first: if another replica then seals these records, the head moves and `extend`
    // does nothing.
    const head = await this.head(tenantId);
    const rows = await this.#sql.query<RecordRow & { seq: string }>(
      `SELECT u.seq, e.* FROM onceward.unsealed u, LATERAL (
         SELECT ${RECORD_COLUMNS} FROM onceward.evidence WHERE tenant_id = $1 AND seq = u.seq LIMIT 1
       ) e WHERE u.tenant_id = $1 ORDER BY u.seq LIMIT ${RECORDS_AT_A_TIME}`,
      [tenantId],
    );
    if (rows.length === 0) return 'idle';

    const tree = this.tree(tenantId);
    const frontier = await tree.frontier(head.size);
    if (!frontier.root.equals(head.root))
      throw new LogTamperedError("The log's hashes do not lead to its head");
    if (!(await tree.extend(frontier, rows))) return 'more';
    this.#remember(tenantId, { size: frontier.size, root: frontier.root });
    return rows.length === RECORDS_AT_A_TIME ? 'more' : 'idle';
  }

  #remember(tenantId: string, head: TreeHead): void {
    if (head.size > (this.#seen.get(tenantId)?.size ?? 0)) this.#seen.set(tenantId, head);
  }
}
