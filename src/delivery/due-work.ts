import { dueEffects, type DueEffect } from '../effects/ledger.ts';
import { dueCommands } from '../engine/commands.ts';
import { dispatch } from '../engine/dispatch.ts';
import { runTimers } from '../engine/timers.ts';
import type { Engine } from '../engine/work.ts';
import { Ticker } from './ticker.ts';

/** For each provider, so that a slow one holds up no other. */
const CALLS_AT_ONCE = 32;
const TIMERS_AT_A_TIME = 500;

/** Runs what the ledger and the commands' timers have due. */
export class DueWork {
  readonly effects: Ticker;
  readonly timers: Ticker;
  readonly #engine: Engine;
  readonly #failed: (error: unknown) => void;
  readonly #inFlight = new Map<string, Map<string, Promise<void>>>();

  constructor(engine: Engine, failed: (error: unknown) => void) {
    this.#engine = engine;
    this.#failed = failed;
    this.effects = new Ticker(() => this.#startEffects(), failed);
    this.timers = new Ticker(() => this.#runTimers(), failed);
  }

  /** Waits for the calls in flight, and resolves to whether there were any. */
  async idle(): Promise<boolean> {
    const calls = [...this.#inFlight.values()].flatMap((each) => [...each.values()]);
    await Promise.all(calls);
    return calls.length > 0;
  }

  async stop(): Promise<void> {
    await Promise.all([this.effects.stop(), this.timers.stop()]);
    await this.idle();
  }

  async #startEffects(): Promise<void> {
    const { db, clock } = this.#engine;
    for (const effect of await dueEffects(db, clock.now(), 2 * CALLS_AT_ONCE)) this.#start(effect);
  }

  #start(effect: DueEffect): void {
    const provider = `${effect.tenant_id}/${effect.provider}`;
    const calls = this.#inFlight.get(provider) ?? new Map<string, Promise<void>>();
    if (calls.size >= CALLS_AT_ONCE || calls.has(effect.command_id)) return;
    const call = dispatch(this.#engine, effect)
      .finally(() => calls.delete(effect.command_id))
      // Another effect may have been waiting for this one, or for its place.
      .then(() => void this.effects.run(), this.#failed);
    this.#inFlight.set(provider, calls.set(effect.command_id, call));
  }

  async #runTimers(): Promise<void> {
    const { db, clock } = this.#engine;
    for (const { tenant_id, id } of await dueCommands(db, clock.now(), TIMERS_AT_A_TIME)) {
      await runTimers(this.#engine, tenant_id, id).catch(this.#failed);
    }
  }
}
