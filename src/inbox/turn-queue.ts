import { setTimeout as sleep } from 'node:timers/promises';
import { nameOf, tenantOf, type Conversation } from '../protocol/chat/conversation.ts';
import { FairSemaphore } from '../scheduling/fair-semaphore.ts';
import { HandlerBusyError } from '../scheduling/handler-concurrency.ts';
import { KeyedQueue, MOST_KEYS } from '../scheduling/keyed-queue.ts';
import { Batches } from '../store/batches.ts';
import { shareOf } from '../store/connection/pool-size.ts';
import { extend } from '../values/extend.ts';
import { fetchFor, type Fetched } from './fetched.ts';
import { conversationsWaiting } from './messages.ts';
import type { TurnContext } from './turn-context.ts';
import { recordTurnFailure } from './turn-failure.ts';
import { takeSharedTurn, takeTurn, TurnError, type TurnResult } from './turn.ts';

const QUICK_TURNS_AT_ONCE = 6;
/** Another replica has the conversation, and may have looked just before our message was there. */
const BUSY_WAITS_MS = [10, 30, 90];

/** Runs turns: in order within a conversation, and side by side across conversations. */
export class Turns {
  readonly queue: KeyedQueue<Conversation>;
  readonly #context: TurnContext;
  readonly #failed: (error: unknown) => void;
  readonly #batches: Batches;

  constructor(context: TurnContext, failed: (error: unknown) => void) {
    this.#context = context;
    this.#failed = failed;
    const { db } = context.engine;
    const limits = { quick: QUICK_TURNS_AT_ONCE, most: shareOf(db.size) };
    this.#batches = new Batches(db, new FairSemaphore(limits));
    this.queue = new KeyedQueue(
      nameOf,
      (conversation) => this.#step(conversation),
      failed,
      tenantOf,
    );
  }

  /** Finds what no webhook of this process announced: after a crash, or from another replica. */
  async sweep(): Promise<void> {
    const { db, clock } = this.#context.engine;
    this.#context.typing?.forgetOld();
    for (const conversation of await conversationsWaiting(db, clock.now(), MOST_KEYS))
      this.queue.wake(conversation);
  }

  async #step(conversation: Conversation): Promise<'more' | 'idle'> {
    try {
      return await this.#turn(conversation);
    } catch (error) {
      if (error instanceof HandlerBusyError) return 'idle';
      if (!(error instanceof TurnError)) throw error;
      this.#failed(error.cause);
      await recordTurnFailure(this.#context, conversation, error);
      return 'more';
    }
  }

  async #turn(conversation: Conversation): Promise<'more' | 'idle'> {
    const waits = [...BUSY_WAITS_MS];
    let fetched: Fetched | undefined;
    for (;;) {
      const result = await this.#attempt(conversation, fetched);
      if (result === 'more' || result === 'idle') return result;
      // Between two tries of the turn, so that no transaction is open during the call.
      if (result !== 'busy') fetched = await fetchFor(result, fetched);
      else if (waits.length > 0) await sleep(waits.shift());
      else return 'idle';
    }
  }

  #attempt(conversation: Conversation, fetched: Fetched | undefined): Promise<TurnResult> {
    const { handlerConcurrency } = this.#context.engine;
    return handlerConcurrency.attempt(conversation.tenant_id, { kind: 'turn' }, (concurrency) => {
      const context = extend(this.#context, { concurrency });
      return this.#batches.run(
        conversation.tenant_id,
        (tx) => takeSharedTurn(context, tx, conversation, fetched),
        async () => (this.queue.isStopping ? 'idle' : takeTurn(context, conversation, fetched)),
      );
    });
  }
}
