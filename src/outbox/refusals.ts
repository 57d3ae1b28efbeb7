// What follows when Meta does not take a reply or a notice, whether it says so at once or later.
import { raiseAlert } from '../engine/command/monitoring/alerts.ts';
import { transact, type Engine, type Work } from '../engine/command/work.ts';
import { after, MINUTE, SECOND } from '../values/time.ts';
import { IDENTITY_CHANGED, remedyFor, UNKNOWN_ERROR, type MetaError } from '../whatsapp/errors.ts';
import type { Claimed } from './replies.ts';
import { nextTemplate, postponed, type Postponed, type Tried } from './retry-policy.ts';
import { Pauses } from './send-pauses.ts';
import type { SendWindow } from './send-window.ts';

const ALERT_EVERY = 15 * MINUTE;
/** By then a reply has been refused for a quarter of an hour. */
const FAILURES_OF_A_LONG_OUTAGE = 20;
/** A number that sent something this lately has no outage. */
const WORKING_WITHIN = 10 * SECOND;

export type Refused = Tried & Pick<Claimed, 'actor_id' | 'command_id'>;

export class Refusals {
  /** Of all that a number sends. */
  readonly pauses: Pauses;
  /** Of its templates alone, since what stops them must delay no free-form reply. */
  readonly templatePauses: Pauses;
  readonly #engine: Engine;
  readonly #window: SendWindow;
  readonly #acceptedAt = new Map<string, Date>();
  readonly #alertedAt = new Map<string, Date>();

  constructor(engine: Engine, window: SendWindow) {
    this.#engine = engine;
    this.#window = window;
    this.pauses = new Pauses(engine.clock);
    this.templatePauses = new Pauses(engine.clock);
  }

  accepted(tenantId: string): void {
    this.pauses.accepted(tenantId);
    this.#acceptedAt.set(tenantId, this.#engine.clock.now());
  }

  /** What becomes of the reply. Its number is slowed or paused, if the error is about that. */
  async ofReply(reply: Refused, error: MetaError | undefined): Promise<Postponed> {
    const { tenant_id: tenantId } = reply;
    const now = this.#engine.clock.now();
    if (!error) return postponed(reply, 'wait_for_status', null, now);
    const isBadRequest = error.code === UNKNOWN_ERROR && this.#isWorking(tenantId);
    const remedy = isBadRequest ? 'retry' : remedyFor(error);
    const attempted = postponed(reply, remedy, error.code, now);
    if (remedy === 'slow_number') {
      this.#window.narrow();
      return { ...attempted, due_at: this.pauses.throttled(tenantId) };
    }
    if (remedy === 'call_operator') this.pauses.extend(tenantId, attempted.due_at);
    if (remedy === 'call_operator' || attempted.outages >= FAILURES_OF_A_LONG_OUTAGE)
      await this.#alert(tenantId, 'whatsapp_refuses', error);
    return attempted;
  }

  /** When to send a notice, or a notification's template, again, if at all. */
  async ofTemplate(reply: Tried, error: MetaError | undefined): Promise<Date | null> {
    const { tenant_id: tenantId } = reply;
    const again = nextTemplate(reply, error, this.#engine.clock.now());
    if (!error) return again;
    const remedy = remedyFor(error, 'template');
    if (again && ['hold_templates', 'call_operator', 'slow_number'].includes(remedy))
      this.templatePauses.extend(tenantId, again);
    if (remedy === 'call_operator') await this.#alert(tenantId, 'whatsapp_refuses', error);
    if (remedy === 'hold_templates' || remedy === 'fix_template')
      await this.#alert(tenantId, 'template_refused', error);
    return again;
  }

  /** For an error that a webhook brings, which names no message. */
  async ofNumber(tenantId: string, error: MetaError): Promise<void> {
    if (remedyFor(error) === 'call_operator')
      await this.#alert(tenantId, 'whatsapp_refuses', error);
  }

  /** For a webhook that says that a template in use is paused, disabled or moved to marketing. */
  templateChanged(tenantId: string): Promise<void> {
    return this.#alert(tenantId, 'template_changed', { code: null });
  }

  #isWorking(tenantId: string): boolean {
    const acceptedAt = this.#acceptedAt.get(tenantId);
    return acceptedAt !== undefined && this.#engine.clock.now() < after(acceptedAt, WORKING_WITHIN);
  }

  async #alert(
    tenantId: string,
    kind: 'whatsapp_refuses' | 'template_refused' | 'template_changed',
    { code }: MetaError,
  ): Promise<void> {
    const [name, now] = [`${tenantId}/${kind}`, this.#engine.clock.now()];
    const alertedAt = this.#alertedAt.get(name);
    if (alertedAt && now < after(alertedAt, ALERT_EVERY)) return;
    this.#alertedAt.set(name, now);
    await transact(this.#engine, tenantId, (work) => raiseAlert(work, { kind, code })).catch(
      (error: unknown) => {
        this.#alertedAt.delete(name);
        throw error;
      },
    );
  }
}

/** In the transaction that gives a reply up. Nobody may miss the news of a command in silence. */
export async function alertOfLoss(
  work: Work,
  { actor_id: actorId, command_id: commandId }: Refused,
  code: number | null,
): Promise<void> {
  if (commandId !== null || code === IDENTITY_CHANGED)
    await raiseAlert(work, { kind: 'reply_undeliverable', actorId, commandId, code });
}
