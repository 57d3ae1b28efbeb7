// A stand-in for a `pg` connection on a handler's transaction, so that an ORM's ordinary driver runs
// unchanged, and values and errors come back as they do anywhere else in the app.
import type { Answer, NestedScope, Scope, Statement } from '../engine/handlers/db/scope.ts';

const BEGINS = /^(begin|start transaction|set transaction)\b([a-z ,]*)$/i;
const ENDS = /^(commit|rollback)$/i;
const STRICTER_ISOLATION = /repeatable ?read|serializable|snapshot/i;

/** Gives a nested transaction the modes that were asked for, such as `read only`. */
export async function applyModes(nested: Scope, modes: string): Promise<void> {
  // To ignore it would let through the very races that the app means to keep out.
  if (STRICTER_ISOLATION.test(modes))
    throw new Error(
      "A command's transaction is READ COMMITTED, and a nested one cannot be stricter. Lock the rows with FOR UPDATE",
    );
  if (/read only/i.test(modes)) await nested.send({ text: 'SET TRANSACTION READ ONLY' });
}

function answerTo(command: string): Answer {
  return { command, rowCount: null, oid: 0, fields: [], rows: [] };
}

/** What an ORM takes from its pool. Its BEGIN, COMMIT and ROLLBACK act on a savepoint. */
export class Connection {
  readonly #scope: Scope;
  #nested: NestedScope | undefined;

  constructor(scope: Scope) {
    this.#scope = scope;
  }

  async query(statement: Statement): Promise<Answer> {
    const { text } = statement;
    const [, verb, modes = ''] = BEGINS.exec(text) ?? [];
    if (verb && !this.#nested && !/^set/i.test(verb)) return this.#begin(modes);
    if (!this.#nested) return this.#scope.send(statement);
    if (verb) return applyModes(this.#nested, modes).then(() => answerTo('SET'));
    if (!ENDS.test(text)) return this.#nested.send(statement);

    const command = text.toUpperCase();
    // It stays after a commit that fails, since the ORM then sends a ROLLBACK.
    await (command === 'COMMIT' ? this.#nested.commit() : this.#nested.rollBack());
    this.#nested = undefined;
    return answerTo(command);
  }

  /** An ORM that gives up on a transaction as it starts only hands its connection back. */
  release(): void {
    this.#nested?.rollBack().catch(() => undefined);
  }

  async #begin(modes: string): Promise<Answer> {
    this.#nested = await this.#scope.begin();
    await applyModes(this.#nested, modes);
    return answerTo('BEGIN');
  }
}
