// Stores providers' callbacks, and later has each effect that they name looked up.
import { parseBody } from '../effects/callbacks/names.ts';
import { isOwedALook, nextFor } from '../effects/callbacks/schedule.ts';
import {
  claimCallback,
  finishCallback,
  openCallback,
  saveProgress,
  sourcesWithDue,
  storeCallback,
  type NewCallback,
  type Payload,
  type Source,
  type StoredCallback,
} from '../effects/callbacks/stored.ts';
import { effectsNamed } from '../effects/ledger.ts';
import type { Engine } from '../engine/command/work.ts';
import {
  findingInContent,
  hearCallback,
  type Content,
  type Heard,
  type ReadContent,
} from '../engine/settle/callback.ts';
import { refreshKeys } from '../keys/installation.ts';
import { KeysError } from '../keys/key-history.ts';
import { KeyedQueue } from '../scheduling/keyed-queue.ts';
import type { Backlog } from '../scheduling/worker.ts';
import { after, MINUTE } from '../values/time.ts';

/** For each provider of each tenant, so that a flood or a slow lookup delays no other. */
const AT_ONCE = 8;
/** For one look. If it takes longer, or its worker dies, another worker looks too, which is harmless. */
const LEASE = MINUTE;
const MOST_EFFECTS = 1000;

type Slot = Source & { readonly slot: number };

export class Callbacks implements Backlog {
  readonly queue: KeyedQueue<Slot>;
  readonly #engine: Engine;
  readonly #failed: (error: unknown) => void;
  #received = 0;

  constructor(engine: Engine, failed: (error: unknown) => void) {
    this.#engine = engine;
    this.#failed = failed;
    this.queue = new KeyedQueue<Slot>(
      ({ tenant_id, provider, slot }) => `${tenant_id}/${provider}/${slot}`,
      ({ tenant_id, provider }) => this.#step({ tenant_id, provider }),
      failed,
      ({ tenant_id }) => tenant_id,
    );
  }

  /** Resolves once the callback is committed. */
  async receive(seal: () => NewCallback): Promise<void> {
    const { db, clock, keyring, metrics } = this.#engine;
    const callback = seal();
    const { tenant_id, provider } = callback;
    const outcome = await storeCallback(db.spare, callback, clock.now());
    if (outcome === 'keys_changed') {
      await refreshKeys(db.spare, keyring);
      return this.receive(seal);
    }
    metrics.countCallback(callback, outcome);
    this.queue.wake({ tenant_id, provider, slot: this.#received++ % AT_ONCE });
  }

  async sweep(): Promise<void> {
    const { db, clock } = this.#engine;
    for (const { count, ...source } of await sourcesWithDue(db, clock.now())) {
      // Slots that are busy with slow lookups must leave some for what is due.
      const slots = Array.from({ length: AT_ONCE }, (_, slot) => ({ ...source, slot }));
      const free = slots.filter((slot) => !this.queue.isRunning(slot));
      for (const slot of free.slice(0, count)) this.queue.wake(slot);
    }
  }

  async #step(source: Source): Promise<'more' | 'idle'> {
    const { db, clock } = this.#engine;
    const began = clock.now();
    const claimed = await claimCallback(db, source, began, after(began, LEASE));
    if (!claimed) return 'idle';
    const callback = await this.#lookAtEach(claimed, began);
    if (callback) await this.#putAway(callback, began);
    return 'more';
  }

  /** Resolves to the callback with its new looks, or to nothing if another worker has taken it over. */
  async #lookAtEach(claimed: StoredCallback, began: Date): Promise<StoredCallback | undefined> {
    const { db, clock, metrics } = this.#engine;
    const { tenant_id, provider } = claimed;
    const { names, body: text } = this.#open(claimed);
    const named = await effectsNamed(db, tenant_id, provider, names, MOST_EFFECTS);
    const found = Object.fromEntries(named.map(({ command_id }) => [command_id, null]));
    const looks = { ...found, ...claimed.looks };
    const callback = { ...claimed, looks };

    let signed: Content | undefined;
    const read: ReadContent = (effect, definition) => {
      if (text !== undefined) signed ??= { text, body: parseBody(text) ?? null, named };
      const finding = signed && findingInContent(this.#engine, definition, effect, signed);
      if (!finding || finding.kind === 'unknown') metrics.countCallback(claimed, 'not_believed');
      return finding;
    };

    for (const id of Object.keys(looks).filter((id) => isOwedALook(callback, id, began))) {
      if (this.queue.isStopping) break;
      if (!(await saveProgress(db, callback, after(clock.now(), LEASE)))) return undefined;
      // Its content is read once, so that a repeat cannot reopen what an admin has settled since.
      const heard = await this.#hear(tenant_id, id, looks[id] === null ? read : undefined);
      if (heard !== 'later') looks[id] = began.getTime();
    }
    return callback;
  }

  /** An altered row names nothing, and so ends as any unknown callback does. */
  #open(callback: StoredCallback): Payload {
    const { keyring, log } = this.#engine;
    try {
      return openCallback(keyring, callback);
    } catch (error) {
      if (error instanceof KeysError) throw error;
      const { tenant_id, provider } = callback;
      log.error({ tenant_id, provider }, 'A stored callback was altered, and is ignored');
      return { names: [] };
    }
  }

  async #hear(tenant_id: string, command_id: string, read?: ReadContent): Promise<Heard> {
    try {
      return await hearCallback(this.#engine, { tenant_id, command_id }, read);
    } catch (error) {
      this.#failed(error);
      return 'later';
    }
  }

  async #putAway(callback: StoredCallback, began: Date): Promise<void> {
    const { db, clock, metrics, log } = this.#engine;
    const next = nextFor(callback, began, clock.now());
    if ('due' in next) await saveProgress(db, callback, next.due);
    else if (!(await finishCallback(db, callback))) await saveProgress(db, callback, clock.now());
    else if (next.ending !== 'heard') {
      metrics.countCallback(callback, next.ending);
      const { tenant_id, provider, looks } = callback;
      for (const command_id of Object.keys(looks).filter((id) => isOwedALook(callback, id, began)))
        log.warn(
          { tenant_id, provider, command_id },
          'A callback named this command, and for a day nothing could be learnt of its effect. Check it with the provider',
        );
    }
  }
}
