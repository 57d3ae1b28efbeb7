import { findActor } from '../access/actors.ts';
import { tellOutcome } from '../conversation/outcome.ts';
import { Reader } from '../conversation/reader.ts';
import type { Outcome } from '../engine/outcome.ts';
import type { Engine, Work } from '../engine/work.ts';
import { DatabaseDownError } from '../store/sql.ts';
import type { Reply } from '../whatsapp/reply.ts';
import { cleanUp } from './clean-up.ts';
import type { Conversation } from './conversations.ts';
import { DueWork } from './due-work.ts';
import { Intake } from './intake.ts';
import { Lanes } from './lanes.ts';
import { queueReply } from './outbox.ts';
import { Pusher } from './pusher.ts';
import { Sealing } from './sealing.ts';
import { Sender, type Line } from './sender.ts';
import { Ticker } from './ticker.ts';
import { Turns } from './turns.ts';

/** Work is woken in-process as it is committed. Sweeps only find what was missed or has come due. */
const SWEEP_EVERY_MS = 500;
const CLEAN_UP_EVERY_MS = 60_000;
const COMPLAIN_EVERY_MS = 5000;

export interface Limits {
  /** Messages a minute for each actor. */
  readonly rateLimit: number;
  readonly keepRepliesMs: number;
}

/** The workers of one replica, and the engine that they drive. */
export class Delivery {
  readonly engine: Engine;
  readonly intake: Intake;
  readonly #turns: Turns;
  readonly #sender: Sender;
  readonly #due: DueWork;
  readonly #sealing: Sealing;
  readonly #pusher: Pusher;
  readonly #cleaning: Lanes<string>;
  readonly #cleanUps: Ticker;
  readonly #sweeps: readonly Ticker[];
  #complainedAt = 0;

  constructor(
    parts: Omit<Engine, 'tell' | 'effectsDue'>,
    lines: readonly Line[],
    { rateLimit, keepRepliesMs }: Limits,
  ) {
    const failed = this.#failed.bind(this);
    const wake = (conversation: Conversation): void => this.#turns.lanes.wake(conversation);
    const engine = {
      ...parts,
      tell: this.#tell.bind(this),
      effectsDue: () => void this.#due.effects.run(),
    };
    this.engine = engine;
    this.#sender = new Sender(engine, lines, failed);
    this.#turns = new Turns({ engine, rateLimit, say: this.#say.bind(this), wake }, failed);
    this.#due = new DueWork(engine, failed);
    this.intake = new Intake(engine, lines, this.#sender, wake);
    this.#sealing = new Sealing(engine, failed);
    this.#pusher = new Pusher(engine, failed);
    this.#cleaning = new Lanes(String, () => cleanUp(engine, keepRepliesMs), failed);
    this.#cleanUps = new Ticker(() => this.cleanUp(), failed);
    this.#sweeps = [this.#turns, this.#sender, this.#sealing, this.#pusher].map(
      (worker) => new Ticker(() => worker.sweep(), failed),
    );
  }

  start(): void {
    for (const ticker of [...this.#sweeps, this.#due.effects, this.#due.timers])
      ticker.start(SWEEP_EVERY_MS);
    this.#cleanUps.start(CLEAN_UP_EVERY_MS);
  }

  /** Does all that is due now and all that follows from it, but for sealing and pushing. */
  async drain(): Promise<void> {
    for (let busy = true; busy;) {
      for (const ticker of [this.#due.timers, this.#due.effects, ...this.#sweeps])
        await ticker.run();
      const waits = await Promise.all([
        this.#turns.lanes.idle(),
        this.#due.idle(),
        this.#sender.lanes.idle(),
      ]);
      busy = waits.includes(true);
    }
  }

  /** Seals all that is committed, and pushes what is due of it. */
  async drainLog(): Promise<void> {
    for (const worker of [this.#sealing, this.#pusher]) {
      await worker.sweep();
      await worker.lanes.idle();
    }
  }

  /** Removes all that has served its time. */
  async cleanUp(): Promise<void> {
    this.#cleaning.wake('all');
    await this.#cleaning.idle();
  }

  /** Finishes the turns, calls and sends in flight. What is still waiting is in the database. */
  async stop(): Promise<void> {
    const first = [this.#turns.lanes, this.#due, this.#pusher.lanes, this.#cleaning];
    await Promise.all(first.map((worker) => worker.stop()));
    await Promise.all([this.#sender.lanes.stop(), this.#sealing.lanes.stop()]);
    await Promise.all([...this.#sweeps, this.#cleanUps].map((ticker) => ticker.stop()));
  }

  #say(work: Work, actorId: string, reply: Reply | undefined, commandId: string | null): void {
    if (reply) queueReply(work, actorId, reply, commandId);
    const conversation = { tenant_id: work.tenant.id, actor_id: actorId };
    work.tx.afterCommit(() => this.#sender.lanes.wake(conversation));
  }

  async #tell(work: Work, actorId: string, outcome: Outcome): Promise<void> {
    const actor = await findActor(work.tx, work.tenant.id, actorId);
    if (actor && !actor.erased_at)
      this.#say(
        work,
        actor.id,
        tellOutcome(Reader.of(work, actor), outcome),
        'record' in outcome ? outcome.record.id : null,
      );
  }

  #failed(error: unknown): void {
    const { log } = this.engine;
    if (!(error instanceof DatabaseDownError))
      log.error({ err: error }, 'A step failed, and will be tried again');
    else if (Date.now() - this.#complainedAt > COMPLAIN_EVERY_MS) {
      this.#complainedAt = Date.now();
      log.error(error.message);
    }
  }
}
