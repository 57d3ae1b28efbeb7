import type pg from 'pg';
import { Assumptions } from './assumptions.ts';
import { commitAfter, lockId, runPrepared, type Sql } from './sql.ts';

/** A statement that writes many rows of one table. It reads them from `$1`, a JSON array. */
export interface Write<Row> {
  readonly table: string;
  readonly sql: string;
  /** Rows with one identity replace each other: a statement may change a row only once. */
  identity?(row: Row): string;
  /** What is sent for the rows of one statement, if not the rows themselves. */
  encode?(rows: readonly Row[]): readonly unknown[];
  /**
   * For a statement with `RETURNING`, is called once it has committed. If the server's answer was
   * lost, `returned` is empty.
   */
  committed?(rows: readonly Row[], returned: readonly never[]): void;
}

/** What one piece of work sees of its transaction, whether it has that to itself or shares it. */
export interface Transaction extends Sql {
  /** For a handler's or a migration's statements, which must not flush the staged rows. */
  readonly client: pg.Client;
  readonly assumptions: Assumptions;
  /** A `read` that need not see the staged rows, so a shared transaction can always run it. */
  readStored<Row>(text: string, values: readonly string[]): Promise<Row[]>;
  /** Staged rows wait, and are written together before a query that may need them, or the commit. */
  stage<Row>(write: Write<Row>, row: Row): void;
  /** Whether rows wait to be written to this table. The writes of one statement do not see each other. */
  hasStaged(table: string): boolean;
  /** Waits for a named lock, and holds it until the transaction ends. */
  lock(name: string): Promise<void>;
  /** Call it before locking a row. PostgreSQL's locks do not keep one transaction's members apart. */
  own(name: string): void;
  afterCommit(action: () => void): void;
}

/** Whether a statement may see what these writes change. */
export function dependsOn(text: string, writes: Iterable<Pick<Write<never>, 'table'>>): boolean {
  for (const { table } of writes) if (text.includes(`onceward.${table}`)) return true;
  return false;
}

/** What each write of a combined statement returned. */
type Returned = Record<string, never[] | null>;

const combinations = new Map<string, string>();

function combined(writes: readonly Write<never>[]): string {
  const statements = writes.map(({ sql }) => sql);
  const key = statements.join(';');
  let text = combinations.get(key);
  if (!text) {
    const parts = statements.map((sql, i) => `w${i} AS (${sql.replaceAll('$1', `$${i + 1}`)})`);
    const returned = writes.flatMap((write, i) =>
      write.committed ? `(SELECT json_agg(w${i}) FROM w${i}) AS w${i}` : [],
    );
    combinations.set(key, (text = `WITH ${parts.join(', ')} SELECT ${returned.join(', ')}`));
  }
  return text;
}

/** A transaction on one connection. All that is staged goes to PostgreSQL as one statement. */
export class OwnTransaction implements Transaction {
  readonly client: pg.Client;
  readonly #staged = new Map<Write<unknown>, Map<unknown, unknown>>();
  readonly assumptions: Assumptions;
  readonly #whenCommitted: (() => void)[] = [];

  constructor(client: pg.Client, assumes = true) {
    this.client = client;
    this.assumptions = new Assumptions(client, !assumes);
  }

  async query<Row>(text: string, values?: readonly unknown[]): Promise<Row[]> {
    const flushed = this.#flush();
    const rows = runPrepared<Row>(this.client, text, values);
    if (!flushed) return rows;
    // If the write fails, so does the query. Only the write's error says whether to try again.
    rows.catch(() => undefined);
    await flushed;
    return rows;
  }

  read<Row>(text: string, values: readonly string[]): Promise<Row[]> {
    return dependsOn(text, this.#staged.keys())
      ? this.query(text, values)
      : this.readStored(text, values);
  }

  readStored<Row>(text: string, values: readonly string[]): Promise<Row[]> {
    return runPrepared(this.client, text, values);
  }

  stage<Row>(write: Write<Row>, row: Row): void {
    const rows = this.#staged.get(write) ?? new Map<unknown, unknown>();
    this.#staged.set(write, rows.set(write.identity?.(row) ?? rows.size, row));
  }

  hasStaged(table: string): boolean {
    return [...this.#staged.keys()].some((write) => write.table === table);
  }

  async lock(name: string): Promise<void> {
    await runPrepared(this.client, 'SELECT pg_advisory_xact_lock($1)', [lockId(name)]);
  }

  own(): void {
    // It has no members to keep apart.
  }

  afterCommit(action: () => void): void {
    this.#whenCommitted.push(action);
  }

  async commit(): Promise<void> {
    await commitAfter(this.client, this.#flush());
    this.runCommitActions();
  }

  runCommitActions(): void {
    for (const action of this.#whenCommitted.splice(0)) action();
  }

  /** Not `async`: if a row cannot be serialized, this must throw before a COMMIT is sent behind it. */
  #flush(): Promise<unknown> | undefined {
    if (this.#staged.size === 0) return undefined;
    const staged = [...this.#staged]
      .map(([write, rows]) => ({ write, rows: [...rows.values()] }))
      .sort((a, b) => (a.write.sql < b.write.sql ? -1 : 1));
    this.#staged.clear();
    const text = combined(staged.map(({ write }) => write));
    const values = staged.map(({ write, rows }) => JSON.stringify(write.encode?.(rows) ?? rows));
    let answer: Returned | undefined;
    for (const [i, { write, rows }] of staged.entries())
      if (write.committed) this.afterCommit(() => write.committed?.(rows, answer?.[`w${i}`] ?? []));
    return runPrepared<Returned>(this.client, text, values).then(([row]) => (answer = row));
  }
}
