import { identify } from '../access/directory.ts';
import { traceWebhook } from '../engine/command/monitoring/tracing.ts';
import type { Engine } from '../engine/command/work.ts';
import { recordFailure, recordNotice } from '../outbox/late-failures.ts';
import { tryNamedBy } from '../outbox/notifications/results.ts';
import type { NotificationSender } from '../outbox/notifications/sender.ts';
import type { PhoneNumber, PhoneNumbers } from '../outbox/phone-numbers.ts';
import type { Sender } from '../outbox/sender.ts';
import { isOfNotice, isOfReply, recordProgress, type Report } from '../outbox/statuses.ts';
import type { Conversation } from '../protocol/chat/conversation.ts';
import { groupCommit } from '../store/group-commit.ts';
import { extend } from '../values/extend.ts';
import type { Trace } from '../values/ids.ts';
import { earliest } from '../values/time.ts';
import type { Ignored, InboundError, InboundMessage, Update } from '../whatsapp/inbound.ts';
import { noteTemplateChange, recordPreference } from './account-updates.ts';
import { recordEcho } from './echoes.ts';
import { storeArrivals, type Arrival } from './messages.ts';
import type { Typing } from './typing.ts';

type NumberIds = Partial<Record<Ignored['why'], ReadonlySet<string | null>>>;
type Routed = InboundMessage & { readonly tenantId: string; trace?: Trace };

/** Takes in what a webhook brings, and commits it before Meta is answered. */
export class Intake {
  /** How many updates led to nothing since the start, by cause. */
  readonly ignored = new Map<Ignored['why'], number>();
  readonly #engine: Engine;
  readonly #numbers: PhoneNumbers;
  readonly #sender: Sender;
  readonly #notifications: NotificationSender;
  readonly #store: (messages: readonly Routed[]) => Promise<void>;
  readonly #progress: (reports: readonly Report[]) => Promise<void>;

  constructor(
    engine: Engine,
    numbers: PhoneNumbers,
    sender: Sender,
    notifications: NotificationSender,
    wakeTurn: (conversation: Conversation) => void,
    typing: Typing | undefined,
  ) {
    this.#engine = engine;
    this.#numbers = numbers;
    this.#sender = sender;
    this.#notifications = notifications;
    this.#store = groupCommit(async (batches) => {
      const arrivals = await this.#arrivalsOf(batches.flat());
      for (const each of arrivals)
        typing?.heard(each, each.message_id, each.message.content, each.received_at);
      for (const conversation of await storeArrivals(engine.db.spare, arrivals))
        wakeTurn(conversation);
    });
    this.#progress = groupCommit(async (batches) => {
      for (const conversation of await recordProgress(engine.db.spare, batches.flat()))
        sender.queue.wake(conversation);
    });
  }

  /**
   * Resolves once every message is safe. If it rejects, Meta must be made to send them again.
   * `appSecret` signed the updates, and those for a tenant that does not have it are refused.
   */
  async receive(updates: readonly Update[], appSecret: string): Promise<'taken' | 'some_refused'> {
    const numbers = await this.#numbersOf(updates);
    const messages: Routed[] = [];
    const reports: Report[] = [];
    const errors: InboundError[] = [];
    const ignored: Ignored['why'][] = [];
    const numberIds = {
      unknown_number: new Set<string | null>(),
      other_app: new Set<string | null>(),
    };
    for (const update of updates) {
      const number = update.kind !== 'ignored' && numbers.get(update.numberId);
      if (update.kind === 'ignored') ignored.push(update.why);
      else if (number && !number.appSecrets.includes(appSecret)) {
        ignored.push('other_app');
        numberIds.other_app.add(update.numberId);
      } else if (update.kind === 'error') errors.push(update);
      else if (update.kind === 'template')
        await noteTemplateChange(this.#engine, this.#sender.refusals, update, appSecret);
      else if (!number) {
        ignored.push('unknown_number');
        numberIds.unknown_number.add(update.numberId);
      } else if (update.kind === 'message')
        messages.push(extend(update, { tenantId: number.tenantId }));
      else if (update.kind === 'preference')
        await recordPreference(this.#engine, number.tenantId, update);
      else if (update.kind === 'echo') await recordEcho(this.#engine, number.tenantId, update);
      else if (isOfReply(update) || isOfNotice(update) || tryNamedBy(update))
        reports.push(extend(update, { tenantId: number.tenantId }));
      else ignored.push('other_status');
    }

    const isProgress = (report: Report): boolean => isOfReply(report) && report.status !== 'failed';
    const progress = reports.filter(isProgress);
    if (messages.length > 0)
      await traceWebhook((trace) => {
        for (const message of messages) message.trace = trace;
        return this.#store(messages);
      });
    if (progress.length > 0) await this.#progress(progress);
    for (const report of reports) if (!isProgress(report)) await this.#record(report);
    for (const error of errors) await this.#noteError(error, numbers.get(error.numberId));
    this.#count(ignored, numberIds);
    return numberIds.other_app.size > 0 ? 'some_refused' : 'taken';
  }

  async #numbersOf(
    updates: readonly Update[],
  ): Promise<Map<string | null, PhoneNumber | undefined>> {
    const numbers = new Map<string | null, PhoneNumber | undefined>();
    for (const update of updates) {
      const numberId = update.kind !== 'ignored' && update.numberId;
      if (numberId && !numbers.has(numberId))
        numbers.set(numberId, await this.#numbers.ofNumber(numberId));
    }
    return numbers;
  }

  async #arrivalsOf(messages: readonly Routed[]): Promise<Arrival[]> {
    const received_at = this.#engine.clock.now();
    const arrivals: Arrival[] = [];
    for (const tenant_id of new Set(messages.map(({ tenantId }) => tenantId))) {
      const theirs = messages
        .filter(({ tenantId }) => tenantId === tenant_id)
        // A time in the future would put a message behind all that follow it.
        .map((routed) =>
          extend(routed, {
            address: routed.message.sender,
            writtenAt: earliest(routed.writtenAt, received_at) ?? received_at,
          }),
        );
      for (const { message: routed, actor } of await identify(
        this.#engine.db.spare,
        tenant_id,
        theirs,
        received_at,
      )) {
        const { id: message_id, message, writtenAt: written_at, trace } = routed;
        arrivals.push({
          tenant_id,
          actor_id: actor.id,
          message_id,
          message,
          written_at,
          received_at,
          trace,
        });
      }
    }
    return arrivals;
  }

  async #record(report: Report): Promise<void> {
    const tried = tryNamedBy(report);
    if (tried) return this.#notifications.record(report, tried);
    const record = isOfNotice(report) ? recordNotice : recordFailure;
    const changed = await record(this.#engine, this.#sender.refusals, report);
    if (!changed || report.status !== 'failed') return;
    this.#engine.log.warn(
      { reply_id: report.callbackData, actor_id: changed.actor_id, ...report.error },
      'Meta could not deliver a reply',
    );
    this.#sender.queue.wake(changed);
  }

  async #noteError({ numberId, error }: InboundError, number?: PhoneNumber): Promise<void> {
    this.#engine.log.warn({ number_id: numberId, ...error }, 'A webhook brought an error');
    if (number) await this.#sender.refusals.ofNumber(number.tenantId, error);
  }

  #count(ignored: readonly Ignored['why'][], numberIds: NumberIds): void {
    for (const why of new Set(ignored)) {
      const count = ignored.filter((each) => each === why).length;
      const total = (this.ignored.get(why) ?? 0) + count;
      this.ignored.set(why, total);
      this.#engine.metrics.countIgnored(why, count);
      const number_ids = numberIds[why] && [...numberIds[why]];
      const level = why === 'malformed' || number_ids ? 'warn' : 'info';
      this.#engine.log[level]({ why, count, total, number_ids }, 'Webhook updates were ignored');
    }
  }
}
