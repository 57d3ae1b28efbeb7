// Several pieces of work in one transaction, with one statement for each kind of read and one for
// all their writes. A member only reads and stages, so one that drops out leaves nothing behind.
import type pg from 'pg';
import { dependsOn, type Transaction, type Write } from './transaction.ts';

export type Task<T> = (tx: Transaction) => Promise<T>;

/** The result of a task that needs a transaction of its own, or that threw. */
export const DROPPED_OUT: unique symbol = Symbol('dropped out');

/** One instance: it is thrown often, and nobody reads its stack. */
const CANNOT_SHARE = new Error('This work needs a transaction of its own');

interface Asked {
  readonly values: readonly string[];
  readonly resolve: (rows: never[]) => void;
  readonly reject: (error: unknown) => void;
}

const forMany = new Map<string, string>();

/** The statement for a list of each value. Its rows gain the `place` of their values, from 1. */
function forManyOf(text: string, count: number): string {
  let many = forMany.get(text);
  if (!many) {
    const numbers = Array.from({ length: count }, (_, index) => index + 1);
    // As subqueries, the lists do not tempt PostgreSQL to plan again for each length.
    const lists = numbers.map((n) => `(SELECT $${n}::text[])`).join(', ');
    const names = numbers.map((n) => `value${n}`).join(', ');
    many = `SELECT asked.place::int, found.*
      FROM unnest(${lists}) WITH ORDINALITY AS asked (${names}, place),
           LATERAL (SELECT * FROM (${text.replace(/\$(\d)/g, 'asked.value$1')}) one OFFSET 0) found`;
    forMany.set(text, many);
  }
  return many;
}

/** Gathers the reads that members ask for before they all wait, and runs each kind once. */
class Reads {
  readonly #tx: Transaction;
  /** Each member's first read, then each one's second: a read that follows a lock must stay behind it. */
  readonly #rounds: Map<string, Asked[]>[] = [];
  readonly #counts = new Map<object, number>();

  constructor(tx: Transaction) {
    this.#tx = tx;
  }

  ask<Row>(member: object, text: string, values: readonly string[]): Promise<Row[]> {
    if (this.#counts.size === 0) process.nextTick(() => this.#runAll());
    const count = this.#counts.get(member) ?? 0;
    this.#counts.set(member, count + 1);
    const round = (this.#rounds[count] ??= new Map<string, Asked[]>());
    const asked = round.get(text) ?? [];
    round.set(text, asked);
    return new Promise((resolve, reject) => asked.push({ values, resolve, reject }));
  }

  #runAll(): void {
    this.#counts.clear();
    for (const [text, asked] of this.#rounds.splice(0).flatMap((round) => [...round]))
      this.#run(text, asked).catch((error: unknown) => {
        for (const { reject } of asked) reject(error);
      });
  }

  async #run(text: string, asked: readonly Asked[]): Promise<void> {
    const nameOf = ({ values }: Asked): string => values.join('\0');
    const distinct = [...new Map(asked.map((one) => [nameOf(one), one])).values()];
    const count = asked[0]?.values.length ?? 0;
    const lists = Array.from({ length: count }, (_, n) => distinct.map(({ values }) => values[n]));
    const rows = await this.#tx.query<{ place: number }>(forManyOf(text, count), lists);
    const found = distinct.map((): object[] => []);
    for (const { place, ...row } of rows) found[place - 1]?.push(row);
    const byName = new Map(distinct.map((one, index) => [nameOf(one), found[index] ?? []]));
    for (const one of asked) one.resolve([...(byName.get(nameOf(one)) ?? [])] as never[]);
  }
}

class Member implements Transaction {
  readonly #reads: Reads;
  readonly #owners: Map<string, Member>;
  readonly #writes = new Set<Write<never>>();
  readonly #changes: ((tx: Transaction) => void)[] = [];
  #hasDroppedOut = false;

  constructor(reads: Reads, owners: Map<string, Member>) {
    this.#reads = reads;
    this.#owners = owners;
  }

  get client(): pg.Client {
    return this.#dropOut();
  }

  get assumptions(): never {
    return this.#dropOut();
  }

  query(): never {
    return this.#dropOut();
  }

  lock(): never {
    return this.#dropOut();
  }

  read<Row>(text: string, values: readonly string[]): Promise<Row[]> {
    return dependsOn(text, this.#writes) ? this.#dropOut() : this.readStored(text, values);
  }

  readStored<Row>(text: string, values: readonly string[]): Promise<Row[]> {
    return this.#reads.ask(this, text, values);
  }

  own(name: string): void {
    if ((this.#owners.get(name) ?? this) !== this) this.#dropOut();
    this.#owners.set(name, this);
  }

  stage<Row>(write: Write<Row>, row: Row): void {
    this.#writes.add(write);
    this.#changes.push((tx) => tx.stage(write, row));
  }

  hasStaged(table: string): boolean {
    return [...this.#writes].some((write) => write.table === table);
  }

  afterCommit(action: () => void): void {
    this.#changes.push((tx) => tx.afterCommit(action));
  }

  /** Runs a task, and hands what it staged to the real transaction if it got to its end. */
  async run<T>(task: Task<T>, tx: Transaction): Promise<T | typeof DROPPED_OUT> {
    try {
      const result = await task(this);
      // The task may have caught what told it to stop.
      if (this.#hasDroppedOut) return DROPPED_OUT;
      for (const change of this.#changes) change(tx);
      return result;
    } catch {
      // Whatever went wrong will do so again when it runs alone, and is dealt with there.
      return DROPPED_OUT;
    }
  }

  #dropOut(): never {
    this.#hasDroppedOut = true;
    throw CANNOT_SHARE;
  }
}

export function runTogether(tx: Transaction, tasks: readonly Task<unknown>[]): Promise<unknown[]> {
  const [reads, owners] = [new Reads(tx), new Map<string, Member>()];
  return Promise.all(tasks.map((task) => new Member(reads, owners).run(task, tx)));
}
