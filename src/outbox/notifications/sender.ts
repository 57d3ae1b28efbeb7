import { transact, type Engine } from '../../engine/command/work.ts';
import { nameOf, tenantOf, type Conversation } from '../../protocol/chat/conversation.ts';
import { FairSemaphore } from '../../scheduling/fair-semaphore.ts';
import { KeyedQueue, MOST_KEYS } from '../../scheduling/keyed-queue.ts';
import type { Sending } from '../../whatsapp/cloud-api.ts';
import { sendNotice } from '../notice.ts';
import type { PhoneNumber, PhoneNumbers } from '../phone-numbers.ts';
import { errorOf, send } from '../send.ts';
import type { Sender } from '../sender.ts';
import type { Report } from '../statuses.ts';
import { claimNext, type Claim } from './claim.ts';
import { callbackDataOf, recordRefusal, recordSuccess, type Try } from './results.ts';
import { queueScheduled, recipientsDue } from './rows.ts';

/** Few, so that a mailing leaves the database and the number's rate to people who wait for an answer. */
const SENDS_AT_ONCE = { quick: 4, most: 16 };

/** Sends notifications: one at a time to each person, and apart from the replies. */
export class NotificationSender {
  readonly queue: KeyedQueue<Conversation>;
  readonly #engine: Engine;
  readonly #numbers: PhoneNumbers;
  readonly #replies: Sender;
  readonly #places = new FairSemaphore(SENDS_AT_ONCE);

  constructor(
    engine: Engine,
    numbers: PhoneNumbers,
    replies: Sender,
    failed: (error: unknown) => void,
  ) {
    this.#engine = engine;
    this.#numbers = numbers;
    this.#replies = replies;
    this.queue = new KeyedQueue(nameOf, (next) => this.#step(next), failed, tenantOf);
  }

  async sweep(): Promise<void> {
    const { db, clock } = this.#engine;
    await queueScheduled(db, clock.now());
    for (const due of await recipientsDue(db, clock.now(), MOST_KEYS)) this.queue.wake(due);
  }

  /** Takes in a status of one of our attempts. */
  async record({ tenantId, status, error }: Report, tried: Try): Promise<void> {
    const engine = this.#engine;
    if (status !== 'failed')
      return recordSuccess(engine, tenantId, tried, status === 'sent' ? 'sent' : 'delivered');
    const row = await recordRefusal(engine, this.#replies.refusals, tenantId, tried, error);
    if (!row) return;
    const fields = { notification_id: row.id, actor_id: row.actor_id, ...error };
    engine.log.warn(fields, 'Meta could not deliver a notification');
    this.queue.wake(row);
  }

  async #step(conversation: Conversation): Promise<'more' | 'idle'> {
    const number = await this.#numbers.ofTenant(conversation.tenant_id);
    // A receipt that was committed with it, and can go now, goes first.
    await this.#replies.queue.doneWith(conversation);
    if (!number) return 'idle';
    return this.#places.run(number.tenantId, () => this.#sendNext(number, conversation));
  }

  async #sendNext(number: PhoneNumber, conversation: Conversation): Promise<'more' | 'idle'> {
    const { tenantId, noticeTemplate } = number;
    const [engine, { refusals }] = [this.#engine, this.#replies];
    if (this.queue.isStopping || refusals.pauses.endOf(tenantId)) return 'idle';
    const claim = await transact(engine, tenantId, (work) =>
      claimNext(work, conversation, {
        hasNotice: Boolean(noticeTemplate),
        templatesWaitUntil: refusals.templatePauses.endOf(tenantId),
      }),
    );
    if (typeof claim === 'string') return claim === 'none' ? 'idle' : 'more';

    const tried = { id: claim.row.id, attempt: claim.row.attempts, form: claim.form };
    const sending = await this.#send(number, claim, callbackDataOf(tried));
    await (sending.kind === 'accepted'
      ? recordSuccess(engine, tenantId, tried, 'sent')
      : recordRefusal(engine, refusals, tenantId, tried, errorOf(sending)));
    return 'more';
  }

  #send(number: PhoneNumber, claim: Claim, callbackData: string): Promise<Sending> {
    const { row, content, person, form } = claim;
    const about = { notification_id: row.id, actor_id: person.id };
    const route = { engine: this.#engine, number, to: person, about, callbackData };
    if (form === 'notice') return sendNotice(route, person.language);
    return send(route, (form === 'template' && content.template) || { text: content.text });
  }
}
