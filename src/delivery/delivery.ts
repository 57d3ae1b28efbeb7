import { findActor } from '../access/actors.ts';
import { tellOutcome } from '../conversation/outcome.ts';
import { Reader } from '../conversation/reader.ts';
import type { Outcome } from '../engine/outcome.ts';
import type { Engine, Work } from '../engine/work.ts';
import { DatabaseDownError } from '../store/sql.ts';
import type { Reply } from '../whatsapp/reply.ts';
import type { Conversation } from './conversations.ts';
import { DueWork } from './due-work.ts';
import { Intake } from './intake.ts';
import { queueReply } from './outbox.ts';
import { Sender, type Line } from './sender.ts';
import { Ticker } from './ticker.ts';
import { Turns } from './turns.ts';

/** Work is woken in-process as it is committed. Sweeps only find what was missed or has come due. */
const SWEEP_EVERY_MS = 500;
const COMPLAIN_EVERY_MS = 5000;

/** The workers of one replica, and the engine that they drive. */
export class Delivery {
  readonly engine: Engine;
  readonly intake: Intake;
  readonly #turns: Turns;
  readonly #sender: Sender;
  readonly #due: DueWork;
  readonly #sweeps: readonly Ticker[];
  #complainedAt = 0;

  constructor(
    parts: Omit<Engine, 'tell' | 'effectsDue'>,
    lines: readonly Line[],
    rateLimit: number,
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
    this.#sweeps = [
      new Ticker(() => this.#turns.sweep(), failed),
      new Ticker(() => this.#sender.sweep(), failed),
    ];
  }

  start(): void {
    for (const ticker of [...this.#sweeps, this.#due.effects, this.#due.timers])
      ticker.start(SWEEP_EVERY_MS);
  }

  /** Does all that is due now, and all that follows from it. */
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

  /** Finishes the turns, calls and sends in flight. What is still waiting is in the database. */
  async stop(): Promise<void> {
    await Promise.all([this.#turns.lanes.stop(), this.#due.stop()]);
    await this.#sender.lanes.stop();
    await Promise.all(this.#sweeps.map((ticker) => ticker.stop()));
  }

  #say(
    { tx, tenant, now }: Work,
    actorId: string,
    reply: Reply | undefined,
    commandId: string | null,
  ): void {
    const conversation = { tenant_id: tenant.id, actor_id: actorId };
    if (reply) queueReply(tx, conversation, reply, commandId, now);
    tx.afterCommit(() => this.#sender.lanes.wake(conversation));
  }

  async #tell(work: Work, actorId: string, outcome: Outcome): Promise<void> {
    const actor = await findActor(work.tx, work.tenant.id, actorId);
    if (actor)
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
