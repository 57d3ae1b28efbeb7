import { traceCall, type TracedCall } from '../engine/command/monitoring/tracing.ts';
import { transact, type Engine, type Work } from '../engine/command/work.ts';
import { nameOf, tenantOf, type Conversation } from '../protocol/chat/conversation.ts';
import { FairSemaphore } from '../scheduling/fair-semaphore.ts';
import { KeyedQueue, MOST_KEYS } from '../scheduling/keyed-queue.ts';
import { groupCommit } from '../store/group-commit.ts';
import { after, SECOND } from '../values/time.ts';
import { attemptReply } from './attempt.ts';
import type { PhoneNumbers } from './phone-numbers.ts';
import { queueReply, replyWrite, type Leased, type Outgoing } from './queue-reply.ts';
import { alertOfLoss, Refusals } from './refusals.ts';
import {
  claimReplies,
  conversationsDue,
  LEASE,
  moveUnsent,
  recordAttempts,
  releaseUntried,
  renewLeases,
  type Attempted,
  type Claimed,
} from './replies.ts';
import { SendWindow } from './send-window.ts';

/** A leased reply counts as sent for the answers that follow, so it goes out this soon or is released. */
const SEND_WITHIN = SECOND / 4;

function tracedAs({ trace, tenant_id, command_id }: Claimed): TracedCall<Attempted> {
  return {
    name: 'reply',
    parent: trace,
    attributes: ({ state, error_code }) => ({
      'onceward.tenant': tenant_id,
      'onceward.command.id': command_id ?? undefined,
      'onceward.answer': state,
      'onceward.whatsapp.error_code': error_code ?? undefined,
    }),
  };
}

/** Sends the outbox: in order for each person, and each person apart from the others. */
export class Sender {
  readonly queue: KeyedQueue<Conversation>;
  readonly refusals: Refusals;
  readonly #engine: Engine;
  readonly #numbers: PhoneNumbers;
  readonly #failed: (error: unknown) => void;
  readonly #inFlight = new Map<Claimed, Date>();
  /** Replies that were leased as they were committed, until their conversation's next step. */
  readonly #leased = new Map<string, Leased>();
  readonly #write = replyWrite((conversation, leased) => this.#queued(conversation, leased));
  readonly #places: FairSemaphore;
  readonly #window: SendWindow;
  readonly #claim: (conversation: Conversation) => Promise<Claimed[]>;
  readonly #record: (attempted: Attempted) => Promise<unknown>;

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
    this.#claim = groupCommit((conversations) =>
      claimReplies(db, conversations, clock.now(), after(clock.now(), LEASE)),
    );
    this.#record = groupCommit((attempts) => recordAttempts(db, attempts));
    this.#window = new SendWindow(sendsAtOnce);
    this.refusals = new Refusals(engine, this.#window);
    this.#places = new FairSemaphore(this.#window);
    this.queue = new KeyedQueue(
      nameOf,
      (conversation) =>
        this.#places.run(conversation.tenant_id, () => this.#sendNext(conversation)),
      failed,
      tenantOf,
    );
  }

  /** Writes a reply in the work's transaction, and sends it once that has committed. */
  add(work: Work, outgoing: Outgoing): void {
    const tenant_id = work.tenant.id;
    // A status can end a reply's wait while its call is still open, and this one would be behind that.
    const isBehind = this.queue.isRunning({ tenant_id, actor_id: outgoing.actorId });
    const isReady = this.#maySend(tenant_id) && !this.#places.hasWaiting && !isBehind;
    queueReply(work, this.#write, outgoing, isReady ? this.#engine.clock.now() : null);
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
      if (!this.refusals.pauses.endOf(due.tenant_id)) this.queue.wake(due);
    }
  }

  #maySend(tenantId: string): boolean {
    return !this.queue.isStopping && !this.refusals.pauses.endOf(tenantId);
  }

  #queued(conversation: Conversation, leased: Leased | undefined): void {
    const wake = (): void => this.queue.wake(conversation);
    const wasIdle = !this.queue.isRunning(conversation);
    wake();
    if (!leased) return;
    // Otherwise another transaction has written to them meanwhile, or the queue is full or stopping.
    if (wasIdle && this.queue.isRunning(conversation))
      this.#leased.set(nameOf(conversation), leased);
    else releaseUntried(this.#engine.db, leased.reply).then(wake, this.#failed);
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
    const attempt = { engine: this.#engine, refusals: this.refusals, number, reply };
    const attempted = await traceCall(tracedAs(reply), () => attemptReply(attempt)).finally(() => {
      this.#inFlight.delete(reply);
    });
    if (attempted.state === 'sent') this.#window.widen(this.#inFlight.size + 1);
    await (attempted.state === 'failed' ? this.#giveUp(reply, attempted) : this.#record(attempted));
    return attempted.state === 'sent' && !reply.more ? 'idle' : 'more';
  }

  #giveUp(reply: Claimed, attempted: Attempted): Promise<void> {
    return transact(this.#engine, reply.tenant_id, async (work) => {
      const [recorded] = await recordAttempts(work.tx, [attempted]);
      if (recorded) await alertOfLoss(work, reply, attempted.error_code ?? null);
    });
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
}
