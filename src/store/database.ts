import type pg from 'pg';
import type { Logger } from 'pino';
import { Connector } from './connection/connector.ts';
import { CONNECTIONS, poolSizeOf, type PoolSize } from './connection/pool-size.ts';
import { factsOf } from './connection/settings.ts';
import { hasCommitted, transactionIdOf, type TransactionId } from './lost-commit.ts';
import { listQuery, pageFrom, type List, type Page, type PageRequest, type Query } from './page.ts';
import { runTogether, type Task } from './shared-transaction.ts';
import {
  classify,
  commitAfter,
  corkUntilNextTick,
  DatabaseDownError,
  isContention,
  runPrepared,
  tryLock,
  type Sql,
} from './sql.ts';
import { OwnTransaction, type Transaction } from './transaction.ts';

const USUAL_SIZE = poolSizeOf(CONNECTIONS.usual);
const TRIES = 4;
const BATCH_WAITS_MS = 50;

// Named, since the server's default may differ and our reads after a lock rely on this one.
const READ_COMMITTED = 'BEGIN ISOLATION LEVEL READ COMMITTED';
const SNAPSHOT = 'BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY';

/** The pool, and the only way to a transaction. */
export class Database implements Sql {
  readonly size: PoolSize;
  readonly #connector: Connector;
  readonly #log: Logger;
  readonly #pool: pg.Pool;
  #spare: Database | undefined;

  /** A number for `size` is that of the main pool. */
  constructor(
    server: string | Connector,
    log: Logger,
    size: PoolSize | number = USUAL_SIZE,
    patient = false,
  ) {
    this.size = typeof size === 'number' ? { ...USUAL_SIZE, main: size } : size;
    this.#connector = typeof server === 'string' ? new Connector(server, log) : server;
    this.#log = log;
    this.#pool = this.#connector.newPool(this.size.main, patient);
  }

  /** A small second pool, so that webhooks are stored however busy the workers are. */
  get spare(): Database {
    return (this.#spare ??= new Database(this.#connector, this.#log, this.size.spare));
  }

  get connectionsLost(): number {
    return this.#connector.connectionsLost;
  }

  /** One statement as a transaction of its own. */
  query<Row>(text: string, values?: readonly unknown[]): Promise<Row[]> {
    return this.#single((client) => runPrepared<Row>(client, text, values));
  }

  read<Row>(text: string, values: readonly string[]): Promise<Row[]> {
    return this.query(text, values);
  }

  /** The same, but planned afresh for its values: for lists, whose best index depends on them. */
  planned<Row>({ text, values }: Query): Promise<Row[]> {
    return this.#single(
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
    const impatient = `; SET LOCAL lock_timeout = ${BATCH_WAITS_MS}`;
    let committing: { tx: OwnTransaction; id?: TransactionId; results: unknown[] } | undefined;
    try {
      return await this.#connected(async (client) => {
        const tx = new OwnTransaction(client);
        corkUntilNextTick(client);
        // Members write nothing before the commit, so they need not wait for this.
        const begun = this.#connector.begin(client, READ_COMMITTED, impatient);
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

  /** False for a standby or a demoted primary, which the next connection may no longer lead to. */
  async takesWrites(): Promise<boolean> {
    const [row] = await this.query<{ takes: boolean }>(
      `SELECT NOT current_setting('transaction_read_only')::bool AS takes`,
    );
    if (!row?.takes) this.#connector.renewAll();
    return row?.takes === true;
  }

  /** Lends one more connection, whose answers may take as long as a migration of a large table does. */
  async patiently<T>(work: (db: Database) => Promise<T>): Promise<T> {
    const db = new Database(this.#connector, this.#log, { main: 1, spare: 1 }, true);
    return work(db).finally(() => db.close());
  }

  async close(): Promise<void> {
    await Promise.all([this.#pool.end(), this.#spare?.close()]);
  }

  /** Through a pooler a statement needs a transaction for its timeouts. That costs no round trip. */
  #single<T>(send: (client: pg.Client) => Promise<T>): Promise<T> {
    return this.#connected(async (client) => {
      if (!factsOf(client).isPooled) return send(client);
      corkUntilNextTick(client);
      const sent = Promise.all([this.#connector.begin(client, 'BEGIN'), send(client)]);
      await commitAfter(client, sent);
      return (await sent)[1];
    });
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
          corkUntilNextTick(client);
          const [, opened] = await Promise.all([this.#connector.begin(client, begin), open(tx)]);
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
      const client = await this.#connector.take(this.#pool).catch((error: unknown) => {
        throw new DatabaseDownError(error);
      });
      const takenAt = performance.now();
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
        if (isReusable) client.release();
        else this.#connector.giveUp(client, error, takenAt);
        if (!isContention(error) || tries === mostTries) throw error;
      }
    }
  }
}
