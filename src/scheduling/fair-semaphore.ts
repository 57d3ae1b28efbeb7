/** A place that is held for this long no longer counts against the limit. */
const SLOW_AFTER_MS = 250;

export interface SemaphoreLimits {
  /** How many tasks run at once, as long as they are quick. */
  readonly quick: number;
  /** How many run at once in all. */
  readonly most: number;
}

/** Shares a limited number of places between tenants, who take turns. A busy one only queues behind itself. */
export class FairSemaphore {
  readonly #limits: SemaphoreLimits;
  /** A map keeps its order of insertion, so the first tenant is the one who has waited longest. */
  readonly #queues = new Map<string, (() => void)[]>();
  readonly #running = new Set<{ readonly since: number }>();
  #timer: NodeJS.Timeout | undefined;

  constructor(limits: SemaphoreLimits) {
    this.#limits = limits;
  }

  get hasWaiting(): boolean {
    return this.#queues.size > 0;
  }

  async run<T>(tenantId: string, task: () => Promise<T>): Promise<T> {
    const place = { since: 0 };
    await new Promise<void>((begin) => {
      const queue = this.#queues.get(tenantId) ?? [];
      this.#queues.set(tenantId, queue);
      queue.push(() => {
        place.since = performance.now();
        this.#running.add(place);
        begin();
      });
      this.#admit();
    });
    try {
      return await task();
    } finally {
      this.#running.delete(place);
      this.#admit();
    }
  }

  #hasRoom(): boolean {
    const { quick, most } = this.#limits;
    if (this.#running.size < Math.min(quick, most)) return true;
    const recently = performance.now() - SLOW_AFTER_MS;
    return (
      this.#running.size < most &&
      [...this.#running].filter(({ since }) => since > recently).length < quick
    );
  }

  #admit(): void {
    for (const [tenantId, queue] of this.#queues) {
      if (!this.#hasRoom()) break;
      this.#queues.delete(tenantId);
      queue.shift()?.();
      if (queue.length > 0) this.#queues.set(tenantId, queue);
    }
    if (this.#queues.size === 0 || this.#timer) return;
    this.#timer = setTimeout(() => {
      this.#timer = undefined;
      this.#admit();
    }, SLOW_AFTER_MS).unref();
  }
}
