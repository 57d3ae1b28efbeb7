// One producer, whose sockets are ours to destroy: KafkaJS's own `disconnect` waits for a broker that hangs.
import { connect, isIP, type Socket } from 'node:net';
import { connect as connectTls } from 'node:tls';
import type { ISocketFactory, Kafka, Producer, SASLOptions } from 'kafkajs';
import { ExplainedError } from '../../store/explained-error.ts';
import type { KafkaSettings } from './settings.ts';

export interface KafkaMessage {
  readonly key: string;
  readonly value: string;
  readonly headers: Readonly<Record<string, string>>;
}

export class ClientMissingError extends ExplainedError {}
export class KafkaTimeoutError extends Error {}

const CONNECT_WITHIN_MS = 5000;
/** The feed retries, from its cursor. A retry of the client's own could overtake a later record. */
const NO_RETRIES = { retries: 0 };
/** Every replica that is in sync must have a record before it counts as delivered. */
const ALL_REPLICAS = -1;

/** The version is pinned: 2.2.4 spins a timer on every idle connection, at a twentieth of a core. */
async function load(): Promise<typeof import('kafkajs')> {
  try {
    return (await import('kafkajs')).default;
  } catch (cause) {
    throw new ClientMissingError(
      'Kafka needs an optional package: run "npm install kafkajs@2.2.3", and restart.',
      { cause },
    );
  }
}

/** Throws a `ClientMissingError` if the client is not installed. */
export async function requireClient(): Promise<void> {
  await load();
}

export class KafkaConnection {
  readonly #settings: KafkaSettings;
  readonly #sockets = new Set<Socket>();
  #isClosed = false;
  /** Rejects the call that is under way. There is one at a time. */
  #giveUp: (() => void) | undefined;
  #producer: Producer | undefined;
  #disconnect: (() => Promise<void>) | undefined;

  /** It connects to the first of the brokers, when it is first used. */
  constructor(settings: KafkaSettings) {
    this.#settings = settings;
  }

  /** Resolves once all are acknowledged. After a rejection, some may have been written. */
  send(topic: string, messages: readonly KafkaMessage[], withinMs: number): Promise<void> {
    return this.#within(withinMs, async () => {
      this.#producer ??= await this.#connectProducer();
      await this.#producer.send({ topic, messages: [...messages], acks: ALL_REPLICAS });
    });
  }

  /** The topics that the cluster shows us. It writes nothing, and makes no topic. */
  topics(withinMs: number): Promise<string[]> {
    return this.#within(withinMs, async () => {
      const admin = (await this.#client()).admin({ retry: NO_RETRIES });
      this.#disconnect = () => admin.disconnect();
      await admin.connect();
      return admin.listTopics();
    });
  }

  /** At once and for good, so that nothing more leaves this process for a lease that is over. */
  close(): void {
    this.#isClosed = true;
    this.#giveUp?.();
    for (const socket of this.#sockets) socket.destroy(new Error('The connection was closed'));
    this.#disconnect?.().catch(() => undefined);
  }

  async #within<T>(ms: number, act: () => Promise<T>): Promise<T> {
    const timer = setTimeout(() => this.close(), ms);
    try {
      return await new Promise<T>((resolve, reject) => {
        this.#giveUp = () => reject(new KafkaTimeoutError('Kafka did not answer in time'));
        if (ms <= 0 || this.#isClosed) this.#giveUp();
        else act().then(resolve, reject);
      });
    } finally {
      clearTimeout(timer);
    }
  }

  async #client(): Promise<Kafka> {
    const { Kafka: Client, logLevel } = await load();
    const { brokers, sasl } = this.#settings;
    return new Client({
      clientId: 'onceward',
      brokers: [...brokers],
      sasl: sasl as SASLOptions | undefined,
      socketFactory: this.#openSocket,
      connectionTimeout: CONNECT_WITHIN_MS,
      retry: NO_RETRIES,
      logLevel: logLevel.NOTHING,
    });
  }

  async #connectProducer(): Promise<Producer> {
    const producer = (await this.#client()).producer({
      allowAutoTopicCreation: false,
      maxInFlightRequests: 1,
      retry: NO_RETRIES,
      // Murmur2 of the key, as Java's client has it.
      createPartitioner: (await load()).Partitioners.DefaultPartitioner,
    });
    this.#disconnect = () => producer.disconnect();
    await producer.connect();
    return producer;
  }

  readonly #openSocket: ISocketFactory = ({ host, port, onConnect }) => {
    if (this.#isClosed) throw new Error('The connection was closed');
    const { tls } = this.#settings;
    const servername = isIP(host) ? undefined : host;
    const socket = tls
      ? connectTls({ host, port, servername, ...tls }, onConnect)
      : connect({ host, port }, onConnect);
    this.#sockets.add(socket);
    return socket.setNoDelay().once('close', () => this.#sockets.delete(socket));
  };
}
