/** For each group. Work that is not started now is found by a later sweep, so this bounds memory and loses nothing. */
export const MOST_KEYS = 1000;

/** Runs work for many keys side by side, and for each key one step after another. */
export class KeyedQueue<Key> {
  readonly #nameOf: (key: Key) => string;
  readonly #step: (key: Key) => Promise<'more' | 'idle'>;
  readonly #failed: (error: unknown) => void;
  readonly #running = new Map<string, { woken: boolean; done: Promise<void> }>();
  readonly #groupOf: (key: Key) => string;
  readonly #sizes = new Map<string, number>();
  #stopped = false;

  constructor(
    nameOf: (key: Key) => string,
    step: (key: Key) => Promise<'more' | 'idle'>,
    failed: (error: unknown) => void,
    groupOf: (key: Key) => string = () => '',
  ) {
    this.#groupOf = groupOf;
    this.#nameOf = nameOf;
    this.#step = step;
    this.#failed = failed;
  }

  /** A long step looks at this, and ends early. */
  get isStopping(): boolean {
    return this.#stopped;
  }

  isRunning(key: Key): boolean {
    return this.#running.has(this.#nameOf(key));
  }

  /** Resolves once this key is not running. */
  async doneWith(key: Key): Promise<void> {
    await this.#running.get(this.#nameOf(key))?.done;
  }

  /** A key that is running takes one more step, since its last one may have missed the new work. */
  wake(key: Key): void {
    const name = this.#nameOf(key);
    const running = this.#running.get(name);
    if (running) running.woken = true;
    if (running || this.#stopped || this.#resize(key, 0) >= MOST_KEYS) return;
    this.#resize(key, 1);
    const entry = { woken: true, done: Promise.resolve() };
    this.#running.set(name, entry);
    entry.done = this.#run(name, key, entry);
  }

  /** Resolves to whether there was anything to wait for. */
  async idle(): Promise<boolean> {
    const wasBusy = this.#running.size > 0;
    while (this.#running.size > 0)
      await Promise.all([...this.#running.values()].map(({ done }) => done));
    return wasBusy;
  }

  /** Finishes the steps under way, and starts no others. */
  async stop(): Promise<void> {
    this.#stopped = true;
    await this.idle();
  }

  async #run(name: string, key: Key, entry: { woken: boolean }): Promise<void> {
    try {
      while (entry.woken && !this.#stopped) {
        entry.woken = false;
        if ((await this.#step(key)) === 'more') entry.woken = true;
      }
    } catch (error) {
      this.#failed(error);
    }
    this.#running.delete(name);
    this.#resize(key, -1);
  }

  /** Returns how many keys of that group are running afterwards. */
  #resize(key: Key, by: number): number {
    const size = (this.#sizes.get(this.#groupOf(key)) ?? 0) + by;
    this.#sizes.set(this.#groupOf(key), size);
    return size;
  }
}
