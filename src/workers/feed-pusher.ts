import { setTimeout as sleep } from 'node:timers/promises';
import { Webhook } from 'standardwebhooks';
import { exchange, retryAfter } from '../effects/exchange.ts';
import type { Engine } from '../engine/command/work.ts';
import {
  addDeadLetter,
  endRedrive,
  nextToRedrive,
  removeDeadLetter,
} from '../evidence/dead-letters.ts';
import { intactEntries } from '../evidence/feed.ts';
import { topicOf } from '../evidence/kafka/topics.ts';
import type { Entry } from '../evidence/log/tree.ts';
import {
  claimSubscription,
  ownerOf,
  recordProgress,
  subscriptionsDue,
  wants,
  type Subscription,
} from '../evidence/subscriptions.ts';
import { KeyedQueue } from '../scheduling/keyed-queue.ts';
import type { Backlog } from '../scheduling/worker.ts';
import { after, backoff, DAY, HOUR, SECOND } from '../values/time.ts';
import { Producers } from './kafka/producers.ts';

const LEASE = 20 * SECOND;
/** A push ends this long before its lease, so no other worker's can overtake it. */
const MARGIN = 5 * SECOND;
const RECORDS_AT_A_TIME = 100;
const KEEP_TRYING = DAY;
const KAFKA_RECORDS_AT_A_TIME = 512;
const KAFKA_LONGEST_WAIT = 30 * SECOND;
/** How long a replica that is stopping waits for Kafka's answer. */
const LAST_ANSWER_WITHIN = 2 * SECOND;
const NO_FAILURES = { attempts: 0, failing_since: null, last_error: null };

interface Failure {
  readonly error: string;
  readonly detail?: string;
  readonly retryAfterMs?: number | undefined;
}

/** Pushes the log to webhooks and Kafka topics: in order for each subscriber, and each apart from the others. */
export class FeedPusher {
  readonly queue: Backlog['queue'];
  readonly #steps: KeyedQueue<string>;
  readonly #producers: Producers;
  readonly #engine: Engine;

  constructor(engine: Engine, failed: (error: unknown) => void) {
    this.#engine = engine;
    this.#producers = new Producers(engine);
    this.#steps = new KeyedQueue<string>(String, (id) => this.#step(id), failed);
    this.queue = { idle: () => this.#steps.idle(), stop: () => this.#stop() };
  }

  async sweep(): Promise<void> {
    const { db, clock } = this.#engine;
    this.#producers.closeIdle();
    for (const id of await subscriptionsDue(db, clock.now())) this.#steps.wake(id);
  }

  async #stop(): Promise<void> {
    const stopped = this.#steps.stop();
    await Promise.race([stopped, sleep(LAST_ANSWER_WITHIN, undefined, { ref: false })]);
    this.#producers.closeAll();
    await stopped;
  }

  #timeLeft({ due_at }: Subscription): number {
    return due_at.getTime() - MARGIN - this.#engine.clock.now().getTime();
  }

  #leaseEnd(): Date {
    return after(this.#engine.clock.now(), LEASE);
  }

  async #step(id: string): Promise<'more' | 'idle'> {
    const { db, clock } = this.#engine;
    const claimed = await claimSubscription(db, id, clock.now(), this.#leaseEnd());
    if (!claimed) return 'idle';
    const position = await nextToRedrive(db, id);
    const held = await (position !== undefined
      ? this.#redrive(claimed, position)
      : topicOf(claimed)
        ? this.#produceOn(claimed)
        : this.#pushOn(claimed));
    if (!held) return 'idle';
    await recordProgress(db, held, { lease: null, due_at: clock.now() });
    return position !== undefined || held.cursor > claimed.cursor ? 'more' : 'idle';
  }

  /** Returns the subscription if this worker still has it. */
  async #pushOn(claimed: Subscription): Promise<Subscription | undefined> {
    const { db, sealer } = this.#engine;
    const { tenant_id, cursor: start } = claimed;
    const end = Math.min(start + RECORDS_AT_A_TIME, (await sealer.head(tenant_id)).size);
    let held: Subscription | undefined = claimed;
    for (const entry of await intactEntries(sealer.tree(tenant_id), { start, end })) {
      if (!held || this.#steps.isStopping) break;
      const cursor = entry.position + 1;
      if (!wants(held, entry.record?.type ?? '')) {
        held = { ...held, cursor };
        continue;
      }
      const failure = await this.#post(held, entry);
      if (failure) return this.#failed(held, entry, failure);
      held = await recordProgress(db, held, { ...NO_FAILURES, cursor, due_at: this.#leaseEnd() });
    }
    return held;
  }

  /**
   * Every batch runs on from the cursor with no gap, and a partition takes its share whole or not at
   * all. So whatever a retry or a replica that lost its lease adds late is a record that is there already.
   */
  async #produceOn(held: Subscription): Promise<Subscription | undefined> {
    const { sealer } = this.#engine;
    const { tenant_id, cursor: start, attempts } = held;
    // Each failure halves it, in case it was too large for the topic.
    const most = Math.ceil(KAFKA_RECORDS_AT_A_TIME / 2 ** Math.min(attempts, 9));
    const end = Math.min(start + most, (await sealer.head(tenant_id)).size);
    const entries = await intactEntries(sealer.tree(tenant_id), { start, end });
    const wanted = entries.filter(({ record }) => wants(held, record?.type ?? ''));
    const [first] = wanted;
    const failure = first && (await this.#produce(held, wanted));
    if (failure) return this.#failed(held, first, failure);
    return { ...held, ...(first && NO_FAILURES), cursor: start + entries.length };
  }

  /** Backs off. After a day of that, a webhook's record is put aside. Kafka's never is. */
  async #failed(
    held: Subscription,
    { position, recordId: record_id }: Entry,
    { error: last_error, detail, retryAfterMs = 0 }: Failure,
  ): Promise<Subscription | undefined> {
    const { db, clock, log } = this.#engine;
    const [now, attempts] = [clock.now(), held.attempts + 1];
    const failing_since = held.failing_since ?? now;
    const [keepTrying, longestWait] = topicOf(held)
      ? [Infinity, KAFKA_LONGEST_WAIT]
      : [KEEP_TRYING, HOUR];
    const timeLeft = failing_since.getTime() + keepTrying - now.getTime();
    const fields = { subscription_id: held.id, record_id, attempts, error: last_error, detail };
    if (timeLeft > 0) {
      const wait = Math.min(Math.max(backoff(attempts, longestWait), retryAfterMs), timeLeft);
      const waiting = { attempts, failing_since, last_error, due_at: after(now, wait) };
      await recordProgress(db, held, { ...waiting, lease: null });
      log.warn(fields, 'A subscriber did not acknowledge a record');
      return undefined;
    }
    return db.transaction(async (tx) => {
      const moved = await recordProgress(tx, held, { ...NO_FAILURES, cursor: position + 1 });
      if (!moved) return undefined;
      await addDeadLetter(tx, held, { position, record_id, attempts, last_error, created_at: now });
      tx.afterCommit(() => log.error(fields, 'A record was dead-lettered'));
      return moved;
    });
  }

  /** One attempt only: a letter that is still refused must not hold up the live records for a day. */
  async #redrive(held: Subscription, position: number): Promise<Subscription> {
    const { db, sealer } = this.#engine;
    const span = { start: position, end: position + 1 };
    for (const entry of await intactEntries(sealer.tree(held.tenant_id), span)) {
      const failure = await this.#send(held, entry);
      if (failure) await endRedrive(db, held.id, position, failure.error);
      else await removeDeadLetter(db, held.id, position);
    }
    return held;
  }

  #send(held: Subscription, entry: Entry): Promise<Failure | undefined> {
    return topicOf(held) ? this.#produce(held, [entry]) : this.#post(held, entry);
  }

  #produce(held: Subscription, entries: readonly Entry[]): Promise<Failure | undefined> {
    return this.#producers.send(held, entries, () => this.#timeLeft(held));
  }

  async #post(held: Subscription, { recordId, leaf }: Entry): Promise<Failure | undefined> {
    const { clock, keyring } = this.#engine;
    const now = clock.now();
    const webhook = new Webhook(keyring.open(held.sealed_secret, ownerOf(held)));
    const headers = {
      'content-type': 'application/json',
      'webhook-id': recordId,
      'webhook-timestamp': String(Math.floor(now.getTime() / SECOND)),
      'webhook-signature': webhook.sign(recordId, now, leaf),
    };
    const answer = await exchange(
      { url: new URL(held.url), method: 'POST', headers, body: leaf },
      () => this.#timeLeft(held),
    );
    if (answer.kind !== 'answered') return { error: answer.reason };
    return answer.status >= 200 && answer.status < 300
      ? undefined
      : { error: `http_${answer.status}`, retryAfterMs: retryAfter(answer.headers) };
  }
}
