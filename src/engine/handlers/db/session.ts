// One run of a handler on our connection: what it has sent, and what came of it.
import { setTimeout as sleep } from 'node:timers/promises';
import type pg from 'pg';
import { cancelStatement } from '../../../store/connection/cancel.ts';
import { factsOf, IN_UTC } from '../../../store/connection/settings.ts';
import { corkUntilNextTick } from '../../../store/sql.ts';
import { Awaits } from './awaits.ts';
import type { Answer, Statement } from './scope.ts';

/** Most statements end by themselves sooner than a request to cancel them could arrive. */
const CANCEL_AFTER_MS = 100;

export interface SessionOptions {
  /** Sent ahead of the first statement. A handler that sends none costs nothing. */
  readonly opening?: string;
  /** Throws for a statement that must not be sent. */
  readonly vet?: (text: string) => void;
  /** Whether a statement is answered with no rows, and not sent. */
  readonly skips?: (text: string) => boolean;
  /** The error for a statement that comes after the end. */
  readonly tooLate: string;
  /** Gets the first error that comes too late to fail the handler. */
  readonly onLate: (error: unknown) => void;
}

export class Session {
  /** What its statements threw, which the handler may have caught. */
  readonly errors: unknown[] = [];
  readonly awaits: Awaits;
  readonly #client: pg.Client;
  readonly #options: SessionOptions;
  #allAnswered: Promise<unknown> | undefined;
  #unanswered = 0;
  #isLive = true;
  #hasWarned = false;

  constructor(client: pg.Client, options: SessionOptions) {
    this.#client = client;
    this.#options = options;
    this.awaits = new Awaits((error) => this.#onLate(error));
  }

  get isLive(): boolean {
    return this.#isLive;
  }

  get hasSent(): boolean {
    return this.#allAnswered !== undefined;
  }

  /** Only these fields are passed on: a statement's name would leave state on the connection. */
  async send({ text, values = [], rowMode, types, needsUtc }: Statement): Promise<Answer> {
    const { opening, vet, skips, tooLate } = this.#options;
    // The connection serves someone else by then.
    if (!this.#isLive) {
      const error = new Error(tooLate);
      this.#onLate(error);
      throw error;
    }
    // Not one of pg's query objects, whose text we would not see.
    if (typeof text !== 'string' || !Array.isArray(values))
      throw new TypeError('A query takes a string and a list of values');
    vet?.(text);
    if (skips?.(text)) return { command: '', rowCount: null, oid: 0, fields: [], rows: [] };

    corkUntilNextTick(this.#client);
    if (opening && !this.hasSent) this.#track(this.#client.query(opening));
    const list = Array.from<unknown>(values);
    const config = { text, rowMode, types };
    const changesZone = needsUtc && !factsOf(this.#client).isUtc;
    if (changesZone) this.#sendUnheard(IN_UTC.before);
    const answer = this.#client.query<Record<string, unknown>>(
      (rowMode ?? types) ? config : text,
      list,
    );
    this.#track(answer);
    if (changesZone) this.#sendUnheard(IN_UTC.after);
    return answer;
  }

  end(): void {
    this.#isLive = false;
  }

  async answered(): Promise<void> {
    await this.#allAnswered;
  }

  /** Ends what is still running. A request can arrive between two statements, so it is repeated. */
  async cancel(): Promise<void> {
    while (this.#unanswered > 0) {
      await Promise.race([this.#allAnswered, sleep(CANCEL_AFTER_MS)]);
      if (this.#unanswered > 0) await cancelStatement(this.#client);
    }
  }

  /** For our own statements that run the handler's code, as a check of deferred triggers does. */
  async sendOurs(text: string): Promise<void> {
    const answer = this.#client.query(text);
    this.#track(answer);
    await answer;
  }

  /** It fails only along with one of the handler's statements, which gives the better error. */
  #sendUnheard(text: string): void {
    this.#client.query(text).catch(() => undefined);
  }

  #onLate(error: unknown): void {
    if (!this.#hasWarned) this.#options.onLate(error);
    this.#hasWarned = true;
  }

  #track(answer: Promise<unknown>): void {
    this.#unanswered++;
    const ended = answer.then(
      () => this.#unanswered--,
      (error: unknown) => {
        this.#unanswered--;
        this.errors.push(error);
      },
    );
    // All of them: a value that cannot be sent fails its query at once, ahead of those in flight.
    this.#allAnswered = Promise.all([this.#allAnswered, ended]);
  }
}
