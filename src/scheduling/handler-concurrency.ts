// A handler holds a connection while it runs. This keeps slow ones from taking them all.

const SLOW_AFTER_MS = 250;
/** For each tenant and kind of work. It is half of what a tenant's queue of conversations holds. */
const MOST_WAITING = 500;

/** The handler has no room. Its transaction is rolled back, so nothing was done. */
export class HandlerBusyError extends Error {
  readonly handler: string;

  constructor(handler: string) {
    super(`There is no room for another run of ${handler}`);
    this.handler = handler;
  }
}

/** The transaction waits for something else than room, and likewise with no connection. */
class NotReadyError extends HandlerBusyError {
  /** False if what it waits for has failed. */
  readonly isReady: Promise<boolean>;

  constructor(work: Promise<unknown>) {
    super('a transaction that is not ready');
    this.isReady = work.then(
      () => true,
      () => false,
    );
  }
}

/** What a transaction runs its handlers through. */
export interface HandlerGate {
  /** Runs `task`, or throws `HandlerBusyError`. The handler's name is unique across tenants. */
  run<T>(handler: string, task: () => Promise<T>): Promise<T>;
  /**
   * Throws, so that the transaction is rolled back and runs again once `work` has ended. After work
   * that failed it returns instead, and the transaction meets that failure itself.
   */
  waitOutside(work: Promise<unknown>): void;
}

/** How long work waits for room. */
export type Patience =
  /** It is stored, so a sweep finds it again if too many wait. */
  | { readonly kind: 'turn' }
  /** It may hold a provider's answer, so it always waits. The limit on calls bounds how many do. */
  | { readonly kind: 'effect' }
  | { readonly kind: 'request'; readonly waitMs: number };

/** One piece of work. It has a place while it has any `runs`. */
interface Holder {
  readonly tenantId: string;
  /** When each began. A run whose place is only kept so far has `Infinity`. */
  readonly runs: Map<string, number>;
  /** It has waited its turn among slow runs, so it is not turned away a second time. */
  isAdmittedAsSlow: boolean;
}

interface Waiter {
  readonly holder: Holder;
  readonly wake: () => void;
}

function busyErrorIn(error: unknown): HandlerBusyError | undefined {
  if (error instanceof HandlerBusyError) return error;
  return error instanceof Error ? busyErrorIn(error.cause) : undefined;
}

/**
 * A tenant gets another place only while it has fewer than are free. So a burst that nothing has
 * yet shown to be slow leaves about half of the places to the next tenant, and that one half of the
 * rest. Runs that are known to be slow get a smaller share, which leaves room for the tenant's quick ones.
 */
export class HandlerConcurrency {
  readonly #places: number;
  /** Of one handler. Both are below a tenant's share, which leaves room for its other handlers. */
  readonly #runsAtOnce: { readonly quick: number; readonly slow: number };
  readonly #holders = new Set<Holder>();
  /** The handlers whose last run was slow. */
  readonly #wereSlow = new Set<string>();
  /** By handler. A map keeps its order of insertion, so the first has waited longest for a place. */
  readonly #queues = new Map<string, Set<Waiter>>();
  readonly #waiting = new Map<string, number>();

  /** `transactions` is how many turns may be open. One of those is left for work without a handler. */
  constructor(transactions = 14) {
    const places = Math.max(1, transactions - 1);
    const part = (divisor: number): number => Math.max(1, Math.ceil(places / divisor) - 1);
    this.#places = places;
    this.#runsAtOnce = { quick: part(2), slow: part(3) };
  }

  /**
   * Runs a transaction. If one of its handlers has no room, it waits with no connection, and runs
   * again in a place that is kept for it. Throws `HandlerBusyError` when its patience is at an end.
   */
  async attempt<T>(
    tenantId: string,
    patience: Patience,
    transaction: (gate: HandlerGate) => Promise<T>,
  ): Promise<T> {
    const holder: Holder = { tenantId, runs: new Map(), isAdmittedAsSlow: false };
    let waitsOutside = true;
    const gate: HandlerGate = {
      run: (handler, task) => this.#run(holder, handler, task),
      waitOutside(work) {
        if (waitsOutside) throw new NotReadyError(work);
      },
    };
    const deadline = patience.kind === 'request' ? performance.now() + patience.waitMs : Infinity;
    for (;;) {
      let busy: HandlerBusyError | undefined;
      try {
        return await transaction(gate);
      } catch (error) {
        busy = busyErrorIn(error);
        if (!busy) throw error;
      } finally {
        this.#release(holder);
      }
      if (busy instanceof NotReadyError) waitsOutside = await busy.isReady;
      else if (!(await this.#wait(holder, busy.handler, patience, deadline))) throw busy;
    }
  }

  async #run<T>(holder: Holder, handler: string, task: () => Promise<T>): Promise<T> {
    const isKept = holder.runs.has(handler) || holder.isAdmittedAsSlow;
    if (!isKept && !this.#hasRoom(holder, handler)) throw new HandlerBusyError(handler);
    const [hadPlace, since] = [this.#holders.has(holder), performance.now()];
    this.#holders.add(holder);
    holder.runs.set(handler, since);
    try {
      const result = await task();
      // Only for a run that came to its end: one that was cut short says nothing of the handler.
      if (performance.now() - since > SLOW_AFTER_MS) this.#wereSlow.add(handler);
      else this.#wereSlow.delete(handler);
      return result;
    } finally {
      holder.runs.delete(handler);
      if (!hadPlace) this.#release(holder);
    }
  }

  #isSlow(handler: string): boolean {
    if (this.#wereSlow.has(handler)) return true;
    const longAgo = performance.now() - SLOW_AFTER_MS;
    for (const { runs } of this.#holders)
      if ((runs.get(handler) ?? Infinity) < longAgo) return true;
    return false;
  }

  #hasRoom(holder: Holder, handler: string): boolean {
    const others = [...this.#holders].filter((other) => other !== holder);
    const ownOf = (some: Holder[]): number =>
      some.filter(({ tenantId }) => tenantId === holder.tenantId).length;
    const same = others.filter(({ runs }) => runs.has(handler)).length;
    const hasPlace =
      this.#holders.has(holder) ||
      (same < this.#runsAtOnce.quick && ownOf(others) < this.#places - others.length);
    if (!hasPlace || !this.#isSlow(handler)) return hasPlace;
    const slow = others.filter(({ runs }) => [...runs.keys()].some((name) => this.#isSlow(name)));
    return same < this.#runsAtOnce.slow && 2 * ownOf(slow) < this.#places - slow.length;
  }

  /** Resolves to whether a place is now kept for the holder. */
  async #wait(
    holder: Holder,
    handler: string,
    { kind }: Patience,
    deadline: number,
  ): Promise<boolean> {
    const group = `${kind}/${holder.tenantId}`;
    if (kind !== 'effect' && this.#count(group, 0) >= MOST_WAITING) return false;
    this.#count(group, 1);
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((wake) => {
      const [waiter, queue] = [{ holder, wake }, this.#queues.get(handler) ?? new Set<Waiter>()];
      this.#queues.set(handler, queue.add(waiter));
      const giveUp = (): void => {
        queue.delete(waiter);
        wake();
      };
      if (deadline < Infinity) timer = setTimeout(giveUp, deadline - performance.now());
      // A run may have ended while the transaction was being rolled back.
      this.#admit();
    });
    clearTimeout(timer);
    this.#count(group, -1);
    return this.#holders.has(holder);
  }

  #count(group: string, change: number): number {
    const count = (this.#waiting.get(group) ?? 0) + change;
    this.#waiting.set(group, count);
    return count;
  }

  #release(holder: Holder): void {
    holder.runs.clear();
    if (this.#holders.delete(holder)) this.#admit();
  }

  /** Hands free places to those who wait, before any newcomer can take them. */
  #admit(): void {
    for (const [handler, queue] of this.#queues) {
      const [first] = queue;
      if (first && !this.#hasRoom(first.holder, handler)) continue;
      this.#queues.delete(handler);
      if (!first) continue;
      queue.delete(first);
      // Back in at the end, where this loop comes to it again.
      this.#queues.set(handler, queue);
      first.holder.isAdmittedAsSlow = this.#isSlow(handler);
      first.holder.runs.set(handler, Infinity);
      this.#holders.add(first.holder);
      first.wake();
    }
  }
}
