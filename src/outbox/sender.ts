import { raiseAlert } from '../engine/command/alerts.ts';
import { transact, type Engine } from '../engine/command/work.ts';
import type { RecordContext } from '../evidence/records.ts';
import { nameOf, tenantOf, type Conversation } from '../protocol/conversation.ts';
import { extend } from '../protocol/extend.ts';
import { after, DAY, MINUTE, SECOND } from '../protocol/time.ts';
import { FairSemaphore } from '../scheduling/fair-semaphore.ts';
import { KeyedQueue, MOST_KEYS } from '../scheduling/keyed-queue.ts';
import { groupCommit } from '../store/group-commit.ts';
import type { Sending } from '../whatsapp/cloud-api.ts';
import { remedyFor } from '../whatsapp/errors.ts';
import { shorten } from '../whatsapp/reply.ts';
import type { PhoneNumber, PhoneNumbers } from './phone-numbers.ts';
import { queueReply, replyWrite, type Leased, type Outgoing } from './queue-reply.ts';
import {
  claimReplies,
  conversationsDue,
  LEASE,
  releaseUntried,
  moveUnsent,
  recordAttempts,
  renewLeases,
  type Attempted,
  type Claimed,
} from './replies.ts';
import { postponed } from './retry-policy.ts';
import { Pauses } from './send-pauses.ts';
import { SendWindow } from './send-window.ts';
import { noticeOf } from './statuses.ts';

/** A leased reply counts as sent for the answers that follow, so it goes out this soon or is released. */
const SEND_WITHIN = SECOND / 4;
const ALERT_EVERY = 15 * MINUTE;

/** Sends the outbox: in order for each person, and each person apart from the others. */
export class Sender {
  readonly queue: KeyedQueue<Conversation>;
  readonly #engine: Engine;
  readonly #numbers: PhoneNumbers;
  readonly #failed: (error: unknown) => void;
  readonly #inFlight = new Map<Claimed, Date>();
  /** Replies that were leased as they were committed, until their conversation's next step. */
  readonly #leased = new Map<string, Leased>();
  readonly #write = replyWrite((conversation, leased) => this.#queued(conversation, leased));
  readonly #places: FairSemaphore;
  readonly #pauses: Pauses;
  readonly #window: SendWindow;
  readonly #alertedAt = new Map<string, Date>();
  readonly #claim: (conversation: Conversation) => Promise<Claimed[]>;
  readonly #record: (attempted: Attempted) => Promise<void>;

  constructor(
    engine: Engine,
    numbers: PhoneNumbers,
    sendsAtOnce: number,
    failed: (error: unknown) => void,
  ) {
    const { db, clock } = engine;
    this.#engine = engine;
    this.#numbers = numbers;
    this.#failed = failed;
    this.#pauses = new Pauses(clock);
    this.#claim = groupCommit((conversations) =>
      claimReplies(db, conversations, clock.now(), after(clock.now(), LEASE)),
    );
    this.#record = groupCommit((attempts) => recordAttempts(db, attempts));
    this.#window = new SendWindow(sendsAtOnce);
    this.#places = new FairSemaphore(this.#window);
    this.queue = new KeyedQueue(
      nameOf,
      (conversation) =>
        this.#places.run(conversation.tenant_id, () => this.#sendNext(conversation)),
      failed,
      tenantOf,
    );
  }

  /** Writes a reply in the context's transaction, and sends it once that has committed. */
  add(context: RecordContext, outgoing: Outgoing): void {
    const isReady = this.#maySend(context.tenant.id) && !this.#places.hasWaiting;
    queueReply(context, this.#write, outgoing, isReady ? this.#engine.clock.now() : null);
  }

  async sweep(): Promise<void> {
    const { db, clock } = this.#engine;
    const slow = [...this.#inFlight].filter(([, since]) => after(since, SECOND) < clock.now());
    if (slow.length > 0)
      await renewLeases(
        db,
        slow.map(([reply]) => reply),
        after(clock.now(), LEASE),
      );
    for (const due of await conversationsDue(db, clock.now(), MOST_KEYS)) {
      if (!this.#pauses.endOf(due.tenant_id)) this.queue.wake(due);
    }
  }

  /** Does what an error asks for beyond its own reply: slows the number, or calls the operator. */
  async actOnError(tenantId: string, code: number | null, until: Date): Promise<void> {
    const remedy = remedyFor(code);
    if (remedy === 'slow_number') this.#window.narrow();
    if (remedy === 'slow_number' || remedy === 'call_operator')
      this.#pauses.extend(tenantId, until);
    const now = this.#engine.clock.now();
    const alerted = this.#alertedAt.get(tenantId);
    if (
      code === null ||
      remedy !== 'call_operator' ||
      (alerted && now < after(alerted, ALERT_EVERY))
    )
      return;
    this.#alertedAt.set(tenantId, now);
    await transact(this.#engine, tenantId, (work) =>
      raiseAlert(work, { kind: 'whatsapp_refuses', code }),
    );
  }

  #maySend(tenantId: string): boolean {
    return !this.queue.isStopping && !this.#pauses.endOf(tenantId);
  }

  #queued(conversation: Conversation, leased: Leased | undefined): void {
    const name = nameOf(conversation);
    if (leased && this.#leased.has(name)) {
      // Two transactions wrote to one person at once, and each took its reply for the only one.
      const wake = (): void => this.queue.wake(conversation);
      return void releaseUntried(this.#engine.db, leased.reply).then(wake, this.#failed);
    }
    // The next step of a running conversation may also have been woken for another reply.
    const more = this.queue.isRunning(conversation);
    this.queue.wake(conversation);
    if (leased && this.queue.isRunning(conversation))
      this.#leased.set(name, more ? { ...leased, reply: { ...leased.reply, more } } : leased);
  }

  async #sendNext(conversation: Conversation): Promise<'more' | 'idle'> {
    const { db, clock } = this.#engine;
    const name = nameOf(conversation);
    const leased = this.#leased.get(name);
    this.#leased.delete(name);
    const { tenant_id } = conversation;
    const number = this.#maySend(tenant_id) && (await this.#numbers.ofTenant(tenant_id));
    const isInTime = leased && clock.now() <= after(leased.leasedAt, SEND_WITHIN);
    if (leased && !(number && isInTime)) await releaseUntried(db, leased.reply);
    if (!number) return 'idle';
    const reply = isInTime
      ? leased.reply
      : (await this.#claim(conversation)).find((claimed) => nameOf(claimed) === name);
    if (!reply) return 'idle';
    if (reply.merged_into) return this.#forward(reply, reply.merged_into);

    this.#inFlight.set(reply, this.#engine.clock.now());
    const attempted = await this.#attempt(number, reply).finally(() =>
      this.#inFlight.delete(reply),
    );
    await this.#record(attempted);
    if (attempted.state === 'sent') return reply.more ? 'more' : 'idle';
    await this.actOnError(number.tenantId, attempted.error_code ?? null, attempted.due_at);
    return 'more';
  }

  /** A reply can be queued, or come back as failed, after its actor was merged and lost its address. */
  async #forward(reply: Claimed, mergedIntoId: string): Promise<'idle'> {
    const { tenant_id, id, attempts, failures, actor_id } = reply;
    const { db, clock } = this.#engine;
    const conversation = { tenant_id, actor_id: mergedIntoId };
    await moveUnsent(db, conversation, [actor_id]);
    await this.#record({ tenant_id, id, attempts, failures, state: 'queued', due_at: clock.now() });
    this.queue.wake(conversation);
    return 'idle';
  }

  async #attempt({ api, noticeTemplate }: PhoneNumber, reply: Claimed): Promise<Attempted> {
    const { tenant_id, id, attempts, failures, message, last_written_at } = reply;
    const now = this.#engine.clock.now();
    const attempt = { tenant_id, id, attempts, failures, due_at: now };

    // With no template there is nothing to lose by trying, and Meta has the last word on the window.
    const isWindowLikelyClosed = !last_written_at || after(last_written_at, DAY) <= now;
    if (reply.shut_out || (noticeTemplate && isWindowLikelyClosed)) {
      if (!noticeTemplate || reply.noticed) return { ...attempt, state: 'held' };
      const language = (reply.language ?? 'en').replace('-', '_');
      const notice = await api.send(reply, { template: noticeTemplate, language }, noticeOf(reply));
      const again = notice.kind === 'accepted' ? undefined : this.#notSent(reply, notice);
      return again?.state === 'queued' && again.due_at > now
        ? again
        : { ...attempt, state: 'held' };
    }

    const lapsed =
      message.lapse && new Date(message.lapse.at) <= now
        ? { text: shorten(message.lapse.text, 4096) }
        : undefined;
    const sending = await api.send(reply, lapsed ?? message, id);
    if (sending.kind !== 'accepted') return this.#notSent(reply, sending);
    this.#pauses.accepted(tenant_id);
    this.#window.widen(this.#inFlight.size);
    this.#engine.metrics.time(
      'reply',
      this.#engine.clock.now().getTime() - reply.created_at.getTime(),
    );
    return extend(attempt, { state: 'sent', message_id: sending.messageId });
  }

  #notSent(reply: Claimed, sending: Exclude<Sending, { kind: 'accepted' }>): Attempted {
    const { clock, log } = this.#engine;
    const code = sending.kind === 'refused' ? sending.code : undefined;
    const attempted = postponed(reply, code, clock.now());
    const fields = {
      reply_id: reply.id,
      actor_id: reply.actor_id,
      code,
      error: 'error' in sending ? String(sending.error) : undefined,
    };
    log.warn(
      fields,
      attempted.state === 'failed' ? 'A reply was given up' : 'A reply was not sent, and is kept',
    );
    return remedyFor(code ?? null) === 'slow_number'
      ? { ...attempted, due_at: this.#pauses.throttled(reply.tenant_id) }
      : attempted;
  }
}
