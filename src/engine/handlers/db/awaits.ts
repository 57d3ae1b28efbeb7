// Notices a forgotten `await`: work that a handler started, and left behind when it returned.
import { catchIfStray } from './stray-rejections.ts';

interface Interest {
  /** Some code goes on when it succeeds, and may then write more. */
  isAwaited: boolean;
  isCaught: boolean;
}

type Reaction<Value, Result> = ((value: Value) => Result | PromiseLike<Result>) | null;

/** A promise that knows whether anything waits for it. `await` calls `then` on a subclass. */
class Watched<T> extends Promise<T> {
  interest: Interest | undefined;

  override then<A = T, B = never>(
    onValue?: Reaction<T, A>,
    onError?: Reaction<unknown, B>,
  ): Promise<A | B> {
    if (this.interest && onValue) this.interest.isAwaited = true;
    if (this.interest && onError) this.interest.isCaught = true;
    const next = super.then(onValue, onError);
    if (next instanceof Watched) next.interest = this.interest;
    return next;
  }
}

export class ForgottenAwaitError extends Error {
  constructor(what: string, cause?: unknown) {
    super(`An await is missing: ${what}`, cause === undefined ? undefined : { cause });
  }
}

export class Awaits {
  readonly #onLate: (error: unknown) => void;
  readonly #running = new Set<Interest>();
  readonly #failures = new Map<Interest, unknown>();
  readonly #lazy = new Map<string, number>();
  #state: 'running' | 'returned' | 'abandoned' | 'over' = 'running';
  #mistake: ForgottenAwaitError | undefined;

  /** `onLate` gets an error that nothing handled, when it is too late to fail the handler for it. */
  constructor(onLate: (error: unknown) => void) {
    this.#onLate = onLate;
  }

  /**
   * Work that the handler has abandoned gets no answer, and so stops where it is: nobody would
   * handle its error, and a host may exit on any unhandled rejection.
   */
  watch<T>(work: () => Promise<T>): Promise<T> {
    if (this.#state === 'returned') this.#abandon();
    const interest = { isAwaited: false, isCaught: false };
    const watched = new Watched<T>((resolve, reject) => {
      if (this.#state === 'abandoned') return;
      this.#running.add(interest);
      const isAnswered = (): boolean => {
        this.#running.delete(interest);
        return !(interest.isAwaited && ['returned', 'abandoned'].includes(this.#state));
      };
      work().then(
        (value) => {
          if (isAnswered()) resolve(value);
        },
        (error: unknown) => {
          this.#failures.set(interest, error);
          catchIfStray(error, (stray) => this.#onStray(stray));
          void Promise.prototype.then.call(watched, undefined, () => undefined);
          if (isAnswered()) reject(error);
        },
      );
    });
    watched.interest = interest;
    return watched;
  }

  countLazy(write: string, change: number): void {
    this.#lazy.set(write, (this.#lazy.get(write) ?? 0) + change);
  }

  note(what: string, cause?: unknown): void {
    this.#mistake ??= new ForgottenAwaitError(what, cause);
  }

  /** Call it as the handler returns. Resolves to whether it left queries that no code waits for. */
  async returned(): Promise<boolean> {
    this.#state = 'returned';
    const left = [...this.#running];
    // A helper that is between two queries reaches the next one within this tick.
    await new Promise((resolve) => process.nextTick(resolve));
    if (left.some(({ isAwaited }) => isAwaited)) this.#abandon();
    if (!this.#mistake) this.#state = 'over';
    return left.length > 0;
  }

  threw(): void {
    this.#state = 'over';
  }

  /** Why only a part of the handler's work may have been done. Ask once its queries have ended. */
  mistake(): ForgottenAwaitError | undefined {
    for (const [{ isCaught }, error] of this.#failures)
      if (!isCaught) this.note('a query failed, and nothing waited for it', error);
    for (const [write, count] of this.#lazy)
      if (count > 0) this.note(`${write} was never sent, since it runs only when it is awaited`);
    return this.#mistake;
  }

  #abandon(): void {
    this.#state = 'abandoned';
    this.note('the handler returned while its queries were still under way');
  }

  #onStray(error: unknown): void {
    if (this.#state === 'running') this.note('a helper failed, and nothing waited for it', error);
    else this.#onLate(error);
  }
}
