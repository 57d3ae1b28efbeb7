import { DEFAULT_TENANT } from '../../access/tenants.ts';
import type { Engine } from '../../engine/command/work.ts';
import { KafkaConnection } from '../../evidence/kafka/connection.ts';
import { failureOf, type KafkaFailure } from '../../evidence/kafka/failure.ts';
import type { KafkaSettings } from '../../evidence/kafka/settings.ts';
import { topicOf, topicsFor } from '../../evidence/kafka/topics.ts';
import type { Entry } from '../../evidence/log/tree.ts';
import { ownerOf, type Subscription } from '../../evidence/subscriptions.ts';
import { MINUTE } from '../../values/time.ts';
import { messagesOf } from './messages.ts';

const CLOSE_IDLE_AFTER = MINUTE;

/** Each failure starts from the next broker, so that one which is down is not always the one asked. */
function rotated(settings: KafkaSettings, failures: number): KafkaSettings {
  const { brokers } = settings;
  const first = failures % brokers.length;
  return { ...settings, brokers: [...brokers.slice(first), ...brokers.slice(0, first)] };
}

/** A connection for each subscription, so that a topic in trouble holds up no other. */
export class Producers {
  readonly #engine: Engine;
  readonly #open = new Map<string, { connection: KafkaConnection; usedAt: number }>();
  #isClosed = false;

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  /** No connection to the database is held while it waits for Kafka. */
  async send(
    held: Subscription,
    entries: readonly Entry[],
    timeLeftMs: () => number,
  ): Promise<KafkaFailure | undefined> {
    const { db, keyring, kafka } = this.#engine;
    const { id, tenant_id, attempts } = held;
    const topic = topicOf(held) ?? '';
    if (!kafka) return { error: 'kafka_not_set' };
    if (!topicsFor(kafka.topics, tenant_id, tenant_id === DEFAULT_TENANT).includes(topic))
      return { error: 'topic_not_allowed' };
    // It opens only for the tenant and the topic that the operator gave.
    keyring.open(held.sealed_secret, ownerOf(held));

    const messages = await messagesOf(db, tenant_id, entries);
    if (this.#isClosed) return { error: 'stopped' };
    const connection =
      this.#open.get(id)?.connection ?? new KafkaConnection(rotated(kafka, attempts));
    this.#open.set(id, { connection, usedAt: Date.now() });
    try {
      await connection.send(topic, messages, timeLeftMs());
      return undefined;
    } catch (error) {
      this.#close(id);
      return failureOf(error);
    }
  }

  /** Such as those of deleted subscriptions. */
  closeIdle(): void {
    for (const [id, { usedAt }] of this.#open)
      if (Date.now() - usedAt > CLOSE_IDLE_AFTER) this.#close(id);
  }

  /** A send that is under way fails, and so does any later one. */
  closeAll(): void {
    this.#isClosed = true;
    for (const id of this.#open.keys()) this.#close(id);
  }

  #close(id: string): void {
    this.#open.get(id)?.connection.close();
    this.#open.delete(id);
  }
}
