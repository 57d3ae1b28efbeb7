import pg from 'pg';
import type { Logger } from 'pino';
import { applySettings } from './connection-settings.ts';
import { hasCommitted, transactionIdOf, type TransactionId } from './lost-commit.ts';
import { listQuery, pageFrom, type List, type Page, type PageRequest, type Query } from './page.ts';
import { runTogether, type Task } from './shared-transaction.ts';
import {
  classify,
  corkUntilNextTick,
  DatabaseDownError,
  isContention,
  runPrepared,
  tryLock,
  type Sql,
} from './sql.ts';
import { OwnTransaction, type Transaction } from './transaction.ts';

const CONNECTIONS = 20;
const SPARE_CONNECTIONS = 4;
const TRIES = 4;
const BATCH_WAITS_MS = 50;

// Named, since the server's default may differ and our reads after a lock rely on this one.
const READ_COMMITTED = 'BEGIN ISOLATION LEVEL READ COMMITTED';
const SNAPSHOT = 'BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY';

/** The pool, and the only way to a transaction. */
export class Database implements Sql {
  readonly #pool: pg.Pool;
  readonly #open: () => Database;
  #spare: Database | undefined;
  #connectionsLost = 0;

  constructor(url: string, log: Logger, connections = CONNECTIONS) {
    this.#open = () => new Database(url, log, SPARE_CONNECTIONS);
    this.#pool = new pg.Pool({
      connectionString: url,
      application_name: 'onceward',
      max: connections,
      // A new connection must prepare every statement again, so idle ones are kept for the next burst.
      idleTimeoutMillis: 600_000,
      keepAlive: true,
      pipeline: true,
      connectionTimeoutMillis: 5000,
      // A frozen replica blocks others for at most 28 s: 8 s waiting for a lock, then 20 s holding it.
      lock_timeout: 8000,
      idle_in_transaction_session_timeout: 20_000,
      statement_timeout: 25_000,
      query_timeout: 30_000,
      // eslint-disable-next-line @typescript-eslint/no-misused-promises -- the pool does await it
      onConnect: applySettings,
    });
    this.#pool.on('error', (err) => log.debug({ err }, 'An idle database connection was lost'));
    // A connection in use reports its loss to its next query too, which is where it is handled.
    this.#pool.on('connect', (client) => client.on('error', () => this.#connectionsLost++));
  }

  /** A small second pool, so that webhooks are stored however busy the workers are. */
  get spare(): Database {
    return (this.#spare ??= this.#open());
  }

  get connectionsLost(): number {
    return this.#connectionsLost;
  }

  /** One statement as a transaction of its own. */
  query<Row>(text: string, values?: readonly unknown[]): Promise<Row[]> {
    return this.#connected((client) => runPrepared<Row>(client, text, values));
  }

  read<Row>(text: string, values: readonly string[]): Promise<Row[]> {
    return this.query(text, values);
  }

  /** The same, but planned afresh for its values: for lists, whose best index depends on them. */
  planned<Row>({ text, values }: Query): Promise<Row[]> {
    return this.#connected(
      async (client) => (await client.query(text, [...values]).catch(classify)).rows as Row[],
    );
  }

  /** One page of a list. Each row has its `seq` besides the list's columns. */
  async page<Row, Item = Row>(
    list: List,
    page: PageRequest,
    toItem: (row: Row & { readonly seq: string }) => Item,
  ): Promise<Page<Item>> {
    const rows = await this.planned<Row & { seq: string }>(listQuery(list, page));
    return pageFrom(rows, page, toItem);
  }

  /** Runs `work` in a transaction, and again after a deadlock: it must have no other effects. */
  transaction<T>(work: (tx: Transaction) => Promise<T>): Promise<T> {
    return this.#run(READ_COMMITTED, () => Promise.resolve(), work);
  }

  /**
   * A transaction under the named lock, or `busy` if another holds it. `look` reads in the lock's
   * round trip.
   */
  alone<T, Seen = undefined>(
    name: string,
    work: (tx: Transaction, seen: Seen) => Promise<T>,
    look?: (sql: Sql) => Promise<Seen>,
  ): Promise<T | 'busy'> {
    return this.#run(
      READ_COMMITTED,
      (tx) => Promise.all([tryLock(tx, name), look?.(tx)]),
      async (tx, [isTaken, seen]) => (isTaken ? work(tx, seen as Seen) : 'busy'),
    );
  }

  /** Runs tasks in one transaction, once. It gives up on a lock that is held, rather than delay them all. */
  async together(tasks: readonly Task<unknown>[]): Promise<unknown[]> {
    const begin = `${READ_COMMITTED}; SET LOCAL lock_timeout = ${BATCH_WAITS_MS}`;
    let committing: { tx: OwnTransaction; id?: TransactionId; results: unknown[] } | undefined;
    try {
      return await this.#connected(async (client) => {
        const tx = new OwnTransaction(client);
        corkUntilNextTick(client);
        // Members write nothing before the commit, so they need not wait for this.
        const begun = client.query(begin).catch(classify);
        const [, id, results] = await Promise.all([
          begun,
          transactionIdOf(tx),
          runTogether(tx, tasks),
        ]);
        committing = { tx, id, results };
        await tx.commit();
        return results;
      }, 1);
    } catch (error) {
      // A batch may have committed many effects as `sent`, and only this process will send them.
      if (!(error instanceof DatabaseDownError) || !committing?.id) throw error;
      if (!(await hasCommitted(this.spare, committing.id))) throw error;
      committing.tx.runCommitActions();
      return committing.results;
    }
  }

  /** Reads that all see the database as it was at one moment. */
  snapshot<T>(read: (tx: Transaction) => Promise<T>): Promise<T> {
    return this.#run(SNAPSHOT, () => Promise.resolve(), read);
  }

  async close(): Promise<void> {
    await Promise.all([this.#pool.end(), this.#spare?.close()]);
  }

  /**
   * `open` is sent right behind `begin`, before that is known to have worked, so it must write
   * nothing.
   */
  #run<T, Opened>(
    begin: string,
    open: (tx: Transaction) => Promise<Opened>,
    work: (tx: Transaction, opened: Opened) => Promise<T>,
  ): Promise<T> {
    return this.#connected(async (client) => {
      for (let assumes = true; ; assumes = false) {
        const tx = new OwnTransaction(client, assumes);
        try {
          const [, opened] = await Promise.all([tx.query(begin), open(tx)]);
          const result = await work(tx, opened);
          await tx.commit();
          return result;
        } catch (error) {
          if (!assumes || !(await tx.assumptions.hasFailed())) throw error;
          await client.query('ROLLBACK').catch(classify);
        }
      }
    });
  }

  async #connected<T>(use: (client: pg.PoolClient) => Promise<T>, mostTries = TRIES): Promise<T> {
    for (let tries = 1; ; tries++) {
      const client = await this.#pool.connect().catch((error: unknown) => {
        throw new DatabaseDownError(error);
      });
      try {
        const result = await use(client);
        client.release();
        return result;
      } catch (error) {
        const isReusable =
          !(error instanceof DatabaseDownError) &&
          (await client.query('ROLLBACK').then(
            () => true,
            () => false,
          ));
        if (!isReusable) this.#connectionsLost++;
        client.release(!isReusable);
        if (!isContention(error) || tries === mostTries) throw error;
      }
    }
  }
}
