import { dueEffects, type DueEffect } from '../effects/ledger.ts';
import { dueCommands } from '../engine/command/listing.ts';
import type { Engine } from '../engine/command/work.ts';
import { dispatch } from '../engine/settle/dispatch.ts';
import { Ticker } from '../scheduling/ticker.ts';
import { runTimers } from './command-timers.ts';

const TIMERS_AT_A_TIME = 500;
/** With this many steps under way for a provider, a transaction less is worth having. */
const BUSY_FROM = 4;
/** A transaction that rolls back does not say so, and its place is free again after this long. */
const PLACE_KEPT_MS = 2000;

/** Resolves to whether it may have made more work due at once. */
type Step = () => Promise<boolean>;

const commandOf = ({ tenant_id, command_id }: DueEffect): string => `${tenant_id}/${command_id}`;
const providerOf = ({ tenant_id, provider }: DueEffect): string => `${tenant_id}/${provider ?? ''}`;

/** Runs what the ledger and the commands' timers have due. */
export class DueWork {
  readonly effects: Ticker;
  readonly timers: Ticker;
  readonly #engine: Engine;
  readonly #failed: (error: unknown) => void;
  readonly #inFlight = new Map<string, Promise<void>>();
  /** The places that count as in flight, and wait for a commit to give them their step. */
  readonly #kept = new Map<string, (step?: Step) => void>();
  readonly #loads = new Map<string, number>();
  readonly #callsAtOnce: number;
  /** The providers that had no room for an effect, which only a look at the ledger finds again. */
  readonly #overfull = new Set<string>();
  #ended = 0;
  #isStopping = false;

  /** `callsAtOnce` is for each provider, so that a slow one delays no other, nor the steps that call none. */
  constructor(engine: Engine, callsAtOnce: number, failed: (error: unknown) => void) {
    this.#callsAtOnce = callsAtOnce;
    this.#engine = engine;
    this.#failed = failed;
    this.effects = new Ticker(() => this.#startEffects(), failed);
    this.timers = new Ticker(() => this.#runTimers(), failed);
  }

  /** Does all that is due, and resolves to whether there were calls. */
  async drain(): Promise<boolean> {
    const endedBefore = this.#ended;
    await this.timers.run();
    await this.effects.run();
    await Promise.all(this.#inFlight.values());
    // Also a call that ended during the look: that look came too early to see what it made due.
    return this.#ended > endedBefore;
  }

  /** Starts this effect's step, or else looks for any that are due. */
  wake(effect?: DueEffect): void {
    if (effect && !this.#isStopping) this.#start(effect);
    else void this.effects.run();
  }

  /** See `Engine.calls`. While some effects have found no room, a new one queues behind them. */
  keepPlace(effect: DueEffect): boolean {
    const [command, load] = [commandOf(effect), this.#loadOf(effect)];
    // Its batch has failed, and it is being tried alone.
    if (this.#kept.has(command)) return true;
    const hasRoom = load < this.#callsAtOnce && !this.#overfull.has(providerOf(effect));
    if (this.#isStopping || load < BUSY_FROM || !hasRoom) return false;
    const given = new Promise<Step | undefined>((resolve) => {
      const use = (step?: Step): void => {
        clearTimeout(lapse);
        this.#kept.delete(command);
        resolve(step);
      };
      const lapse = setTimeout(use, PLACE_KEPT_MS);
      this.#kept.set(command, use);
    });
    this.#run(effect, async () => (await given)?.() ?? false);
    return true;
  }

  /** The step is on the ledger as begun, so it runs even if its place has lapsed. */
  startKept(effect: DueEffect, step: Step): void {
    const useKept = this.#kept.get(commandOf(effect));
    if (useKept) useKept(step);
    else this.#run(effect, step);
  }

  async stop(): Promise<void> {
    this.#isStopping = true;
    await Promise.all([this.effects.stop(), this.timers.stop()]);
    await Promise.all(this.#inFlight.values());
  }

  async #startEffects(): Promise<void> {
    const { db, clock } = this.#engine;
    for (const effect of await dueEffects(db, clock.now(), 2 * this.#callsAtOnce))
      this.#start(effect);
  }

  #start(effect: DueEffect): void {
    const step = (): Promise<boolean> => dispatch(this.#engine, effect);
    // A transaction kept a place, and then left the effect unclaimed.
    const useKept = this.#kept.get(commandOf(effect));
    if (useKept) useKept(step);
    else if (this.#inFlight.has(commandOf(effect))) return;
    else if (this.#loadOf(effect) >= this.#callsAtOnce) this.#overfull.add(providerOf(effect));
    else this.#run(effect, step);
  }

  #run(effect: DueEffect, step: Step): void {
    const [command, provider] = [commandOf(effect), providerOf(effect)];
    this.#loads.set(provider, this.#loadOf(effect) + 1);
    const call: Promise<void> = step()
      .finally(() => {
        this.#ended++;
        if (this.#inFlight.get(command) === call) this.#inFlight.delete(command);
        this.#loads.set(provider, this.#loadOf(effect) - 1);
      })
      .then((mayFreeMore) => {
        if (this.#overfull.delete(provider) || mayFreeMore) void this.effects.run();
      }, this.#failed);
    this.#inFlight.set(command, call);
  }

  #loadOf(effect: DueEffect): number {
    return this.#loads.get(providerOf(effect)) ?? 0;
  }

  async #runTimers(): Promise<void> {
    const { db, clock } = this.#engine;
    for (const { tenant_id, id } of await dueCommands(db, clock.now(), TIMERS_AT_A_TIME)) {
      await runTimers(this.#engine, tenant_id, id).catch(this.#failed);
    }
  }
}
