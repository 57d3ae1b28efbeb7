import { after, backoff, MINUTE, type Clock } from '../values/time.ts';

/** When this replica may send again from each tenant's number. */
export class Pauses {
  readonly #clock: Clock;
  readonly #until = new Map<string, Date>();
  readonly #timesThrottled = new Map<string, number>();

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** The end of the pause, or `undefined` if there is none. */
  endOf(tenantId: string): Date | undefined {
    const until = this.#until.get(tenantId);
    return until && until > this.#clock.now() ? until : undefined;
  }

  extend(tenantId: string, until: Date): void {
    if (until > (this.endOf(tenantId) ?? this.#clock.now())) this.#until.set(tenantId, until);
  }

  /**
   * Backs off for as long as nothing at all gets through. Going by each reply's own attempts, a
   * backlog would be let out one second's worth a minute.
   */
  throttled(tenantId: string): Date {
    const running = this.endOf(tenantId);
    if (running) return running;
    const timesThrottled = (this.#timesThrottled.get(tenantId) ?? 0) + 1;
    const until = after(this.#clock.now(), backoff(timesThrottled, MINUTE));
    this.#timesThrottled.set(tenantId, timesThrottled);
    this.#until.set(tenantId, until);
    return until;
  }

  accepted(tenantId: string): void {
    this.#timesThrottled.delete(tenantId);
  }
}
