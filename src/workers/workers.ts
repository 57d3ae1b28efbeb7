import { setTimeout as sleep } from 'node:timers/promises';
import { findActor } from '../access/actors.ts';
import { ADMIN_ACTIONS } from '../admin/actions.ts';
import { Reader } from '../conversation/languages/reader.ts';
import { wordNotification } from '../conversation/say/notification.ts';
import { replyTo } from '../conversation/say/reply.ts';
import type { DueEffect } from '../effects/ledger.ts';
import { isUnasked, type Outcome } from '../engine/command/outcome.ts';
import type { Engine, Work } from '../engine/command/work.ts';
import { Intake } from '../inbox/intake.ts';
import { fileReceiver } from '../inbox/receive-file.ts';
import { Turns } from '../inbox/turn-queue.ts';
import { Typing } from '../inbox/typing.ts';
import { VoiceNotes, type VoiceSettings } from '../inbox/voice-notes.ts';
import { refreshKeys } from '../keys/installation.ts';
import { KeysError } from '../keys/key-history.ts';
import { NotificationSender } from '../outbox/notifications/sender.ts';
import { PhoneNumbers, type Graph } from '../outbox/phone-numbers.ts';
import { Sender } from '../outbox/sender.ts';
import { advanceJobs, tenantsWithJobs } from '../people/sync/jobs.ts';
import { hasStopped } from '../protocol/chat/consent.ts';
import type { Conversation } from '../protocol/chat/conversation.ts';
import { FairSemaphore } from '../scheduling/fair-semaphore.ts';
import { HandlerConcurrency } from '../scheduling/handler-concurrency.ts';
import { Ticker } from '../scheduling/ticker.ts';
import { backlogOf, Worker } from '../scheduling/worker.ts';
import { Batches } from '../store/batches.ts';
import { shareOf } from '../store/connection/pool-size.ts';
import { DatabaseDownError } from '../store/sql.ts';
import { analyzeOutgrown } from '../store/statistics.ts';
import type { Reply } from '../whatsapp/reply.ts';
import { Callbacks } from './callbacks.ts';
import { cleanUp } from './clean-up.ts';
import { DueWork } from './due-work.ts';
import { FeedPusher } from './feed-pusher.ts';
import { sealing } from './sealing.ts';
import { searchIndexing } from './search-indexer.ts';
import { takeoverTimers } from './takeovers.ts';

/** Work is woken in-process as it is committed. Sweeps only find what was missed or has come due. */
const SWEEP_EVERY_MS = 500;
/** Transactions, not calls: hundreds of answers at once must not take every connection. */
const QUICK_EFFECT_STEPS_AT_ONCE = 4;
const CLEAN_UP_EVERY_MS = 60_000;
/** Seldom enough that most commands have ended, and are read once. A search does not wait for it. */
const INDEX_EVERY_MS = 2000;
const STATISTICS_EVERY_MS = 1000;
const KEYS_EVERY_MS = 1000;
const READY_WITHIN_MS = 2000;
const LAST_REPLIES_MS = 2000;
const LOG_OUTAGE_EVERY_MS = 5000;

export interface Limits {
  /** Messages a minute for each actor. */
  readonly rateLimit: number;
  readonly keepRepliesMs: number;
  /** Calls in flight to each provider of each tenant. */
  readonly providerCalls: number;
  readonly metaSends: number;
  readonly showsTyping: boolean;
  readonly voice: VoiceSettings | undefined;
}

/** The workers of one replica, and the engine that they drive. */
export class Workers {
  readonly engine: Engine;
  readonly intake: Intake;
  readonly callbacks: Callbacks;
  readonly #sender: Sender;
  readonly #typing: Typing | undefined;
  readonly #due: DueWork;
  readonly #statistics: Ticker;
  readonly #keys: Ticker;
  readonly #workers: Readonly<
    Record<
      | 'turns'
      | 'takeovers'
      | 'imports'
      | 'callbacks'
      | 'sends'
      | 'notifications'
      | 'seals'
      | 'pushes'
      | 'indexing'
      | 'cleanUps',
      Worker
    >
  >;
  #outageLoggedAt = 0;
  /** Why it takes no more work, once it does not. */
  #stoppedFor: string | undefined;

  constructor(
    parts: Omit<
      Engine,
      | 'adminActions'
      | 'tell'
      | 'say'
      | 'download'
      | 'notifications'
      | 'effectSteps'
      | 'handlerConcurrency'
      | 'effectsDue'
      | 'receiveFile'
      | 'calls'
      | 'rateLimit'
    >,
    graph: Graph,
    { rateLimit, keepRepliesMs, providerCalls, metaSends, showsTyping, voice }: Limits,
  ) {
    const failed = this.#failed.bind(this);
    const wake = (conversation: Conversation): void => turns.queue.wake(conversation);
    const most = shareOf(parts.db.size);
    const engine: Engine = {
      ...parts,
      rateLimit,
      adminActions: ADMIN_ACTIONS,
      tell: this.#tell.bind(this),
      notifications: { word: wordNotification, wake: (to) => notifications.queue.wake(to) },
      say: (work, actorId, reply) => this.#say(work, actorId, reply, null),
      receiveFile: (...wanted) => receiveFile(...wanted),
      download: async (id, media, limits) =>
        (await numbers.ofTenant(id))?.api.download(media, limits),
      effectSteps: new Batches(
        parts.db,
        new FairSemaphore({ quick: QUICK_EFFECT_STEPS_AT_ONCE, most }),
      ),
      handlerConcurrency: new HandlerConcurrency(most),
      effectsDue: (effect?: DueEffect) => this.#due.wake(effect),
      calls: {
        keepPlace: (effect) => this.#due.keepPlace(effect),
        start: (effect, step) => this.#due.startKept(effect, step),
      },
    };
    this.engine = engine;
    const numbers = new PhoneNumbers(engine, graph);
    const receiveFile = fileReceiver(engine, numbers);
    this.#sender = new Sender(engine, numbers, metaSends, failed);
    const notifications = new NotificationSender(engine, numbers, this.#sender, failed);
    const typing = showsTyping ? new Typing(engine, numbers) : undefined;
    this.#typing = typing;
    const voiceNotes = voice && new VoiceNotes(engine, numbers, voice);
    const turns = new Turns(
      { engine, typing, voiceNotes, say: this.#say.bind(this), wake },
      failed,
    );
    this.#due = new DueWork(engine, providerCalls, failed);
    this.#statistics = new Ticker(() => analyzeOutgrown(engine.db), failed);
    this.#keys = new Ticker(() => this.#followKeys(), failed);
    this.intake = new Intake(engine, numbers, this.#sender, notifications, wake, typing);
    this.callbacks = new Callbacks(engine, failed);
    const imports = backlogOf(
      () => tenantsWithJobs(engine.db),
      (id) => advanceJobs(engine, id),
      failed,
    );
    const expiredRows = backlogOf(
      () => Promise.resolve(['all']),
      () => cleanUp(engine, keepRepliesMs),
      failed,
    );
    this.#workers = {
      turns: new Worker(turns, failed),
      takeovers: new Worker(takeoverTimers(engine, failed), failed),
      imports: new Worker(imports, failed),
      callbacks: new Worker(this.callbacks, failed),
      sends: new Worker(this.#sender, failed),
      notifications: new Worker(notifications, failed),
      seals: new Worker(sealing(engine, failed), failed),
      pushes: new Worker(new FeedPusher(engine, failed), failed),
      indexing: new Worker(searchIndexing(engine, failed), failed),
      cleanUps: new Worker(expiredRows, failed),
    };
  }

  start(): void {
    const { cleanUps, indexing, ...workers } = this.#workers;
    for (const worker of [...Object.values(workers), this.#due.effects, this.#due.timers])
      worker.start(SWEEP_EVERY_MS);
    indexing.start(INDEX_EVERY_MS);
    cleanUps.start(CLEAN_UP_EVERY_MS);
    this.#statistics.start(STATISTICS_EVERY_MS);
    this.#keys.start(KEYS_EVERY_MS);
  }

  /** Does all that is due now and all that follows from it, but for the log, the index and cleaning up. */
  async drain(): Promise<void> {
    const { turns, takeovers, imports, callbacks, sends, notifications } = this.#workers;
    for (let busy = true; busy;) {
      busy = false;
      // In the order in which one makes work for the next.
      for (const worker of [turns, imports, this.#due, callbacks, takeovers, sends, notifications])
        busy = (await worker.drain()) || busy;
    }
  }

  /** Why this replica should get no traffic, if it should not. */
  async whyNotReady(): Promise<string | undefined> {
    if (this.#stoppedFor) return this.#stoppedFor;
    const asking = this.engine.db.spare
      .takesWrites()
      .then((takes) => (takes ? undefined : 'The database takes no writes.'))
      .catch(() => 'The database cannot be reached.');
    return Promise.race([
      asking,
      sleep(READY_WITHIN_MS, 'The database does not answer.', { ref: false }),
    ]);
  }

  /** Seals all that is committed, and pushes what is due of it. */
  async drainLog(): Promise<void> {
    await this.#workers.seals.drain();
    await this.#workers.pushes.drain();
  }

  /** Brings the search index up to date with all that is committed. */
  async drainIndex(): Promise<void> {
    await this.#workers.seals.drain();
    await this.#workers.indexing.drain();
  }

  /** Deletes every expired row, and brings the tables' statistics up to date. */
  async cleanUp(): Promise<void> {
    await this.#workers.cleanUps.drain();
    await this.#statistics.run();
  }

  /** Finishes the turns, calls and sends in flight. What is still waiting is in the database. */
  async stop(): Promise<void> {
    this.#stoppedFor ??= 'It is stopping.';
    await this.#keys.stop();
    await this.#finish();
  }

  /** Settings are read only at the start, so a replica that lacks a secret stops until its restart. */
  async #followKeys(): Promise<void> {
    const { db, keyring, log } = this.engine;
    if (this.#stoppedFor) return;
    try {
      await refreshKeys(db, keyring);
    } catch (error) {
      if (!(error instanceof KeysError)) throw error;
      this.#stoppedFor = `This replica takes no more work. ${error.message}`;
      log.error(this.#stoppedFor);
      await this.#finish();
    }
  }

  async #finish(): Promise<void> {
    this.#typing?.stop();
    const { sends, seals, ...first } = this.#workers;
    await Promise.all(
      [...Object.values(first), this.#due, this.#statistics].map((worker) => worker.stop()),
    );
    // Again, for a call that one of the last turns committed as sent.
    await this.#due.stop();
    // The last outcomes are told before we go, as far as Meta takes them quickly.
    await Promise.race([this.#sender.queue.idle(), sleep(LAST_REPLIES_MS, false, { ref: false })]);
    await Promise.all([sends.stop(), seals.stop()]);
  }

  #say(
    work: Work,
    actorId: string,
    reply: Reply | undefined,
    commandId: string | null,
    since?: Date,
  ): void {
    const conversation = { tenant_id: work.tenant.id, actor_id: actorId };
    if (reply) {
      this.#typing?.end(conversation);
      this.#sender.add(work, { actorId, reply, commandId, since });
    } else work.tx.afterCommit(() => this.#sender.queue.wake(conversation));
  }

  async #tell(work: Work, actorId: string, outcome: Outcome): Promise<void> {
    const actor = await findActor(work.tx, work.tenant.id, actorId);
    const unasked = isUnasked(outcome);
    // An approval request or an API prompt for someone who has stopped does not get this far.
    if (!actor || actor.erased_at || (outcome.kind === 'alert' && hasStopped(actor))) return;
    const reply = await replyTo(work, actor, Reader.of(work, actor), outcome);
    const commandId = 'record' in outcome ? outcome.record.id : null;
    this.#say(work, actor.id, reply && unasked ? { ...reply, unasked } : reply, commandId);
  }

  #failed(error: unknown): void {
    const { log } = this.engine;
    if (!(error instanceof DatabaseDownError || error instanceof KeysError))
      log.error({ err: error }, 'A step failed, and will be tried again');
    else if (Date.now() - this.#outageLoggedAt > LOG_OUTAGE_EVERY_MS) {
      this.#outageLoggedAt = Date.now();
      log.error(error.message);
    }
  }
}
