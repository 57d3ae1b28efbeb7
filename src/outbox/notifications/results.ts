// Records how an attempt at a notification ended, whether Meta says so at once or in a status.
import { recordWish } from '../../access/consent.ts';
import { transact, type Engine } from '../../engine/command/work.ts';
import { WITHDRAWN_WHILE_SENDING } from '../../protocol/chat/notification.ts';
import { MARKETING_STOPPED, WINDOW_CLOSED, type MetaError } from '../../whatsapp/errors.ts';
import type { InboundStatus } from '../../whatsapp/inbound.ts';
import type { Refusals } from '../refusals.ts';
import { TRIES_IN_AN_OPEN_WINDOW } from '../retry-policy.ts';
import { expiryOf } from './claim.ts';
import { advance, giveUp, suppress } from './endings.ts';
import { change, findNotification, type Form, type NotificationRow } from './rows.ts';

export interface Try {
  readonly id: string;
  readonly attempt: number;
  readonly form: Form;
}

const CALLBACK_DATA = /^notification ([0-9a-f-]{36}) (\d{1,9}) (message|template|notice)$/;

export function callbackDataOf({ id, attempt, form }: Try): string {
  return `notification ${id} ${attempt} ${form}`;
}

export function tryNamedBy({ callbackData }: InboundStatus): Try | undefined {
  const [, id, attempt, form] = CALLBACK_DATA.exec(callbackData ?? '') ?? [];
  return id === undefined ? undefined : { id, attempt: Number(attempt), form: form as Form };
}

/** No later attempt has begun, this one is not known to have failed, and the notification has not ended. */
function isUndecided(row: NotificationRow, { attempt }: Try): boolean {
  const hasEnded = ['delivered', 'suppressed', 'failed'].includes(row.state);
  return row.attempts === attempt && row.failed_attempt < attempt && !hasEnded;
}

function outranWithdrawal({ state, reason, attempts }: NotificationRow, { attempt }: Try): boolean {
  return state === 'suppressed' && reason === WITHDRAWN_WHILE_SENDING && attempts === attempt;
}

export function recordSuccess(
  engine: Engine,
  tenantId: string,
  tried: Try,
  state: 'sent' | 'delivered',
): Promise<void> {
  return transact(engine, tenantId, async (work) => {
    const row = await findNotification(work.tx, tenantId, tried.id, 'FOR UPDATE');
    if (!row) return;
    const isCurrent = isUndecided(row, tried);
    if (tried.form === 'notice') {
      if (isCurrent) await change(work.tx, row, { due_at: expiryOf(row) });
    } else if (isCurrent || state === 'delivered' || outranWithdrawal(row, tried))
      await advance(work, row, state, tried.form);
  });
}

/** `undefined`: it is given up. */
async function nextStep(
  { clock }: Engine,
  refusals: Refusals,
  row: NotificationRow,
  form: Form,
  error: MetaError | undefined,
): Promise<Partial<NotificationRow> | undefined> {
  if (form === 'message') {
    const { state, due_at, failures, outages } = await refusals.ofReply(row, error);
    const goesOtherwise = Boolean(row.content?.template) || failures >= TRIES_IN_AN_OPEN_WINDOW;
    if (error?.code === WINDOW_CLOSED && goesOtherwise)
      return { state: 'queued', due_at: clock.now(), failures: 0, shut_out: true };
    return state === 'failed' ? undefined : { state: 'queued', due_at, failures, outages };
  }
  const again = await refusals.ofTemplate(row, error);
  if (form === 'notice') return { state: 'held', due_at: again ?? expiryOf(row) };
  // A template that may have arrived waits for its status, even if the person writes meanwhile.
  return again ? { state: error ? 'held' : 'queued', due_at: again } : undefined;
}

/** An `error` of `undefined` is no answer. Resolves to the row, if this was news. */
export async function recordRefusal(
  engine: Engine,
  refusals: Refusals,
  tenantId: string,
  tried: Try,
  error: MetaError | undefined,
): Promise<NotificationRow | undefined> {
  const isNews = (row: NotificationRow | undefined): row is NotificationRow =>
    row !== undefined && isUndecided(row, tried) && (error !== undefined || row.state !== 'sent');
  const seen = await findNotification(engine.db.spare, tenantId, tried.id);
  if (!isNews(seen)) return undefined;
  const next = await nextStep(engine, refusals, seen, tried.form, error);

  return transact(engine, tenantId, async (work) => {
    const isStop = error?.code === MARKETING_STOPPED;
    // As of the attempt: they may have resumed since.
    const at = (seen.attempted_at ?? work.now).toISOString();
    if (isStop) await recordWish(work, seen.actor_id, 'refusal', { stopped: true, at });
    const locked = await findNotification(work.tx, tenantId, tried.id, 'FOR UPDATE');
    if (!isNews(locked)) return undefined;
    const failure = error && { failed_attempt: tried.attempt, error_code: error.code };
    const row = await change(work.tx, locked, { ...next, ...failure });
    if (next) return row;
    await (isStop && row.content?.category === 'marketing'
      ? suppress(work, row, 'opted_out')
      : giveUp(work, row, 'refused'));
    return row;
  });
}
