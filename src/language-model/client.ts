// The operator's language model, as one replica uses it. No message ever queues for it.
import type { Logger } from 'pino';
import { MINUTE, SECOND, type Clock } from '../values/time.ts';
import {
  complete,
  DIALECTS,
  type Completion,
  type Dialect,
  type Failure,
  type ModelSettings,
  type Prompt,
} from './completion.ts';

const FIRST_PAUSE = 5 * SECOND;
const LONGEST_PAUSE = 5 * MINUTE;

/** What a server answers to a parameter that it does not take. */
const REJECTIONS = [400, 422];

export class LanguageModel {
  readonly #settings: ModelSettings;
  readonly #clock: Clock;
  readonly #log: Pick<Logger, 'info' | 'warn'>;
  #dialect: Dialect = DIALECTS[0];
  #calls = 0;
  /** Set from a failure until the next answer. */
  #pause: { readonly ms: number; readonly until: number } | undefined;

  constructor(settings: ModelSettings, clock: Clock, log: Pick<Logger, 'info' | 'warn'>) {
    this.#settings = settings;
    this.#clock = clock;
    this.#log = log;
  }

  /** Once a pause is over, one message at a time finds out whether the model is back. */
  get isAvailable(): boolean {
    if (!this.#pause) return this.#calls < this.#settings.callsAtOnce;
    return this.#calls === 0 && this.#now() >= this.#pause.until;
  }

  /** `undefined` at once if it is not available. It never throws. */
  async ask(prompt: Prompt): Promise<Completion | undefined> {
    if (!this.isAvailable) return undefined;
    this.#calls++;
    const completion = await this.#inAnyDialect(prompt).finally(() => this.#calls--);
    if (completion.kind === 'failed') this.#pauseAfter(completion);
    else if (this.#pause) {
      this.#pause = undefined;
      this.#log.info('The language model answers again');
    }
    return completion;
  }

  /** One time limit covers all the tries. The dialect that works is the first to be tried next. */
  async #inAnyDialect(prompt: Prompt): Promise<Completion> {
    const deadline = performance.now() + this.#settings.timeoutMs;
    const timeLeft = (): number => Math.max(deadline - performance.now(), 0);
    let dialect = this.#dialect;
    const others = DIALECTS.filter((other) => other !== dialect);
    for (;;) {
      const completion = await complete(this.#settings, prompt, dialect, timeLeft);
      if (completion.kind === 'completed') this.#dialect = dialect;
      const isRejected =
        completion.kind === 'failed' && REJECTIONS.includes(completion.status ?? 0);
      const next = isRejected ? others.shift() : undefined;
      if (!next) return completion;
      dialect = next;
    }
  }

  /** The answer's body is not logged, since an error may quote the message. */
  #pauseAfter({ reason, status, retryAfterMs = 0 }: Failure): void {
    // Calls that were in flight together count as one failure.
    if (this.#pause && this.#now() < this.#pause.until) return;
    const doubled = this.#pause ? 2 * this.#pause.ms : FIRST_PAUSE;
    const ms = Math.min(Math.max(doubled, retryAfterMs), LONGEST_PAUSE);
    this.#pause = { ms, until: this.#now() + ms };
    this.#log.warn(
      { reason, status, pause_ms: ms },
      'The language model failed, and chat goes on without it. `onceward doctor` says more',
    );
  }

  #now(): number {
    return this.#clock.now().getTime();
  }
}
