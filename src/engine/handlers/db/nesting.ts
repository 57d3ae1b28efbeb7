// Nested transactions as savepoints. Savepoints form a stack, so while one is open nothing from
// outside it may run: its rollback would take that along.
import {
  currentScope,
  followHandlers,
  placesIfFollowed,
  type Answer,
  type NestedScope,
  type Scope,
  type Statement,
} from './scope.ts';
import type { Session } from './session.ts';
import { SAVEPOINT } from './transaction-control.ts';

const NESTED = `${SAVEPOINT}_nested`;

export class Level implements NestedScope {
  readonly #session: Session;
  readonly #parent: Level | undefined;
  readonly #waiting: (() => void)[] = [];
  #hasOpenChild = false;
  #ending: 'committed' | 'rolled back' | undefined;

  constructor(session: Session, parent?: Level) {
    this.#session = session;
    this.#parent = parent;
  }

  get isLive(): boolean {
    return this.#session.isLive;
  }

  get hasOpenChild(): boolean {
    return this.#hasOpenChild;
  }

  send(statement: Statement): Promise<Answer> {
    return this.#here().#inOrder(() => this.#session.send(statement));
  }

  begin(): Promise<NestedScope> {
    const parent = this.#here();
    const place = placesIfFollowed()?.getStore();
    return parent.#inOrder(async () => {
      parent.#hasOpenChild = true;
      try {
        await this.#session.send({ text: `SAVEPOINT ${NESTED}` });
      } catch (error) {
        parent.#resume();
        throw error;
      }
      const child = new Level(this.#session, parent);
      if (place?.awaitsBegin) Object.assign(place, { scope: child, awaitsBegin: false });
      return child;
    });
  }

  commit(): Promise<void> {
    return this.#end('committed', async () => {
      try {
        await this.#session.send({ text: `RELEASE ${NESTED}` });
      } catch (error) {
        // One of its statements has failed, and the error was swallowed.
        await this.#undo();
        throw error;
      }
    });
  }

  async rollBack(): Promise<void> {
    if (!this.#ending) await this.#end('rolled back', () => this.#undo());
  }

  transaction<T>(work: (nested: Scope) => PromiseLike<T> | T): Promise<T> {
    return this.watch(async () => {
      const nested = await this.begin();
      try {
        const result = await nested.enter(async () => work(nested));
        await nested.commit();
        return result;
      } catch (error) {
        await nested.rollBack();
        throw error;
      }
    });
  }

  enclose<T>(work: () => T): T {
    return followHandlers().run({ scope: this.#here(), awaitsBegin: true }, work);
  }

  enter<T>(work: () => T): T {
    return followHandlers().run({ scope: this.#here(), awaitsBegin: false }, work);
  }

  watch<T>(work: () => Promise<T>): Promise<T> {
    return this.#session.awaits.watch(work);
  }

  countLazy(write: string, change: number): void {
    this.#session.awaits.countLazy(write, change);
  }

  /** Code in a nested transaction may use the outer client, as a shared function does. */
  #here(): Level {
    const current = currentScope();
    if (!(current instanceof Level)) return this;
    for (let level = current.#parent; level; level = level.#parent)
      if (level === this) return current;
    return this;
  }

  #inOrder<T>(act: () => Promise<T>): Promise<T> {
    if (this.#hasOpenChild && this.isLive)
      return new Promise((resolve) => this.#waiting.push(() => resolve(this.#inOrder(act))));
    if (!this.#ending) return act();
    if (this.#ending === 'committed')
      this.#session.awaits.note('a query came after the end of its nested transaction');
    return Promise.reject(new Error(`This nested transaction was ${this.#ending} already`));
  }

  #end(ending: 'committed' | 'rolled back', act: () => Promise<void>): Promise<void> {
    return this.#inOrder(() => {
      this.#ending = ending;
      return act().finally(() => {
        if (this.#parent) this.#parent.#resume();
      });
    });
  }

  async #undo(): Promise<void> {
    if (this.isLive) await this.#session.send({ text: `ROLLBACK TO ${NESTED}; RELEASE ${NESTED}` });
  }

  #resume(): void {
    this.#hasOpenChild = false;
    // Those behind one that begins a transaction queue up again, in the same order.
    for (const next of this.#waiting.splice(0)) next();
  }
}
