// The people whom the business notifies. They write nothing but STOP and START, so most are outside
// the 24-hour window, and get the template.
import { setTimeout as sleep } from 'node:timers/promises';
import { ADMIN_TOKEN } from '../../harness/settings.ts';
import type { Meta, Sent } from '../../harness/stand-ins.ts';
import type { Arrival, NotificationRequest, OptOut, Span } from '../check/observations.ts';
import type { Random } from '../random.ts';
import type { Poster } from './post.ts';
import type { WebhookSender } from './webhooks.ts';

const FIRST_NUMBER = 13_016_000_000;
/** WhatsApp's times are whole seconds, and of a STOP and a START the one that was written later counts. */
const SHORTEST_STOP_MS = 1100;

export const customerOf = (user: number): string => `+${FIRST_NUMBER + user}`;

const beginSpan = (): Span => ({ from: performance.now(), to: Infinity });

export class SimulatedCustomers {
  readonly apiRequests: NotificationRequest[] = [];
  readonly arrivals: Arrival[] = [];
  readonly optOuts = new Map<string, OptOut>();
  readonly #onStopped = new Map<string, () => void>();
  readonly #meta: Meta;
  readonly #poster: Poster;
  readonly #webhooks: WebhookSender;
  #waitingToStart = 0;

  constructor(meta: Meta, poster: Poster, webhooks: WebhookSender) {
    this.#meta = meta;
    this.#poster = poster;
    this.#webhooks = webhooks;
    meta.templates.put({
      name: 'parcel_ready',
      language: 'en_US',
      body: 'Parcel {{parcel}} is ready.',
    });
    meta.onSent((message) => this.#onMessage(message));
  }

  get isBusy(): boolean {
    return this.#waitingToStart > 0;
  }

  /** Asks the API for a notification, sometimes from two callers at once, under one key. */
  async notify(phone: string, parcel: string, random: Random): Promise<void> {
    const from = performance.now();
    const post = {
      path: '/v1/notifications',
      headers: { authorization: `Bearer ${ADMIN_TOKEN}`, 'content-type': 'application/json' },
      body: JSON.stringify({ notification: 'ready', to: phone, key: parcel, values: { parcel } }),
    };
    let mayHaveQueued = false;
    const statuses = await Promise.all(
      Array.from({ length: random.between(1, 2) }, () =>
        this.#poster.post(post, { delayMs: 0, replica: random.between(0, 2) }, (status) => {
          const isFinal = status > 0 && status < 500;
          mayHaveQueued ||= !isFinal;
          return isFinal;
        }),
      ),
    );
    const outcome = outcomeOf(statuses, mayHaveQueued);
    this.apiRequests.push({ parcel, phone, from, to: performance.now(), outcome });
  }

  /** Says STOP, and mostly START a while after the answer. */
  optOut(phone: string, random: Random): void {
    const person = this.#meta.phone({ phone });
    const optOut: OptOut = { phone, stop: beginSpan() };
    this.optOuts.set(phone, optOut);
    this.#webhooks.send(person.compose('STOP'), random);
    if (random.happens(0.2)) return;
    const start = async (): Promise<void> => {
      this.#waitingToStart++;
      await sleep(random.between(SHORTEST_STOP_MS, 10_000));
      optOut.start = beginSpan();
      this.#webhooks.send(person.compose('START'), random);
      this.#waitingToStart--;
    };
    this.#onStopped.set(phone, () => void start());
  }

  #onMessage({ to, id: messageId, text, callbackData = '' }: Sent): void {
    if (Number(to) < FIRST_NUMBER) return;
    const [phone, at] = [`+${to}`, performance.now()];
    const { stop, start } = this.optOuts.get(phone) ?? {};
    if (stop && text.startsWith('I will send you no more messages')) {
      if (stop.to === Infinity) this.#onStopped.get(phone)?.();
      stop.to = Math.min(stop.to, at);
    } else if (start && text.startsWith('Messages are on')) start.to = Math.min(start.to, at);
    else {
      const [, parcel = text] = /^Parcel (\w+) is ready\.$/.exec(text) ?? [];
      const [, notificationId = ''] = callbackData.split(' ');
      this.arrivals.push({ phone, parcel, at, notificationId, messageId });
    }
  }
}

function outcomeOf(statuses: number[], mayHaveQueued: boolean): NotificationRequest['outcome'] {
  if (statuses.some((status) => ![200, 202, 409].includes(status))) return 'other';
  if (statuses.some((status) => status !== 409)) return 'accepted';
  return mayHaveQueued ? 'opted_out_on_retry' : 'opted_out';
}
