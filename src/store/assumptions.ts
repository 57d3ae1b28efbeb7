import type pg from 'pg';
import { corkUntilNextTick } from './sql.ts';

/**
 * Statements that nearly always work, so a transaction goes on without waiting for their answer. If
 * one fails, so does all that follows it, and the transaction is repeated.
 */
export class Assumptions {
  /** This is that second run: try first whatever may fail, and wait for the answer. */
  readonly waits: boolean;
  readonly #client: pg.Client;
  #lastAnswered: Promise<unknown> | undefined;
  #hasFailed = false;

  constructor(client: pg.Client, waits: boolean) {
    this.#client = client;
    this.waits = waits;
  }

  send(text: string): void {
    corkUntilNextTick(this.#client);
    this.#lastAnswered = this.#client.query(text).catch(() => (this.#hasFailed = true));
  }

  async hasFailed(): Promise<boolean> {
    await this.#lastAnswered;
    return this.#hasFailed;
  }
}
