import { setTimeout as sleep } from 'node:timers/promises';
import pLimit from 'p-limit';
import { nameOf, type Conversation } from './conversations.ts';
import { conversationsWaiting } from './inbox.ts';
import { Lanes, MOST_LANES } from './lanes.ts';
import { recordMishap } from './mishap.ts';
import type { Stage } from './stage.ts';
import { takeTurn, TurnError, type Fetched } from './turn.ts';

/** Fewer than the pool has connections, so that the webhook can always get one. */
const TURNS_AT_ONCE = 10;
/** Another replica has the conversation, and may have looked just before our message was there. */
const BUSY_WAITS_MS = [10, 30, 90];

/** Runs turns: in order within a conversation, and side by side across conversations. */
export class Turns {
  readonly lanes: Lanes<Conversation>;
  readonly #stage: Stage;
  readonly #failed: (error: unknown) => void;
  readonly #limit = pLimit(TURNS_AT_ONCE);

  constructor(stage: Stage, failed: (error: unknown) => void) {
    this.#stage = stage;
    this.#failed = failed;
    this.lanes = new Lanes(nameOf, (conversation) => this.#step(conversation), failed);
  }

  /** Finds what no webhook of this process announced: after a crash, or from another replica. */
  async sweep(): Promise<void> {
    const { db, clock } = this.#stage.engine;
    for (const conversation of await conversationsWaiting(db, clock.now(), MOST_LANES))
      this.lanes.wake(conversation);
  }

  async #step(conversation: Conversation): Promise<'more' | 'idle'> {
    try {
      return await this.#turn(conversation);
    } catch (error) {
      if (!(error instanceof TurnError)) throw error;
      this.#failed(error.cause);
      await recordMishap(this.#stage, conversation, error);
      return 'more';
    }
  }

  async #turn(conversation: Conversation): Promise<'more' | 'idle'> {
    const waits = [...BUSY_WAITS_MS];
    let fetched: Fetched | undefined;
    for (;;) {
      const result = await this.#limit(takeTurn, this.#stage, conversation, fetched);
      if (result === 'more' || result === 'idle') return result;
      // Between two tries of the turn, so that no transaction is open during the call.
      if (result !== 'busy')
        fetched = { messageId: result.messageId, answer: await result.fetch() };
      else if (waits.length > 0) await sleep(waits.shift());
      else return 'idle';
    }
  }
}
