// One attempt at a claimed reply: the reply itself, or the notice that it waits for its person.
import { transact, type Engine } from '../engine/command/work.ts';
import { extend } from '../protocol/extend.ts';
import { phoneVariants } from '../protocol/phone-variants.ts';
import { after, DAY } from '../protocol/time.ts';
import type { Sending, Template } from '../whatsapp/cloud-api.ts';
import { NO_SUCH_TEMPLATE, NOT_ON_TEST_LIST, type MetaError } from '../whatsapp/errors.ts';
import { shorten, type Reply } from '../whatsapp/reply.ts';
import type { PhoneNumber } from './phone-numbers.ts';
import type { Refusals } from './refusals.ts';
import type { Attempted, Claimed } from './replies.ts';
import { TRIES_IN_AN_OPEN_WINDOW } from './retry-policy.ts';
import { noticeOf } from './statuses.ts';

export interface Attempt {
  readonly engine: Engine;
  readonly refusals: Refusals;
  readonly number: PhoneNumber;
  readonly reply: Claimed;
}

function errorOf(sending: Sending): MetaError | undefined {
  return sending.kind === 'refused' ? sending.error : undefined;
}

async function send(
  { engine, number: { api }, reply }: Attempt,
  message: Reply | Template,
  callbackData: string,
): Promise<Sending> {
  let sending = await api.send(reply, message, callbackData);
  // A test number's list holds some numbers in another form than WhatsApp delivers them in.
  const [phone] =
    reply.phone && errorOf(sending)?.code === NOT_ON_TEST_LIST ? phoneVariants(reply.phone) : [];
  if (phone) sending = await api.send({ phone, user_id: null }, message, callbackData);
  if (sending.kind !== 'accepted') {
    const cause = sending.kind === 'refused' ? sending.error : { error: String(sending.error) };
    const fields = { reply_id: reply.id, actor_id: reply.actor_id, ...cause };
    engine.log.warn(fields, `A ${'template' in message ? 'notice' : 'reply'} was not sent`);
  }
  return sending;
}

/** In the person's language, or in the registry's if they have shown none or the template lacks theirs. */
async function sendNotice(attempt: Attempt, template: string): Promise<Sending> {
  const { engine, reply } = attempt;
  const sendIn = (language: string): Promise<Sending> =>
    send(attempt, { template, language: language.replace('-', '_') }, noticeOf(reply));
  const usual = await transact(engine, reply.tenant_id, ({ registry }) =>
    Promise.resolve(registry.language),
  );
  const theirs = reply.language ?? usual;
  const sending = await sendIn(theirs);
  return errorOf(sending)?.code === NO_SUCH_TEMPLATE && theirs !== usual ? sendIn(usual) : sending;
}

/** Sends the notice if there is one to send, and says when it must be tried again. */
async function notify(attempt: Attempt): Promise<Date | null> {
  const { number, refusals, reply } = attempt;
  if (!number.noticeTemplate || reply.noticed) return null;
  const pauseEnds = refusals.templatePauses.endOf(reply.tenant_id);
  if (pauseEnds) return pauseEnds;
  const sending = await sendNotice(attempt, number.noticeTemplate);
  return sending.kind === 'accepted' ? null : refusals.ofNotice(reply, errorOf(sending));
}

function mustWait({ number, reply }: Attempt, now: Date): boolean {
  const { last_written_at, shut_out, was_held, failures } = reply;
  const looksOpen = last_written_at !== null && now < after(last_written_at, DAY);
  if (was_held) return true;
  if (shut_out) return !looksOpen || failures >= TRIES_IN_AN_OPEN_WINDOW;
  // With no template there is nothing to lose by trying, and Meta has the last word on the window.
  return !looksOpen && Boolean(number.noticeTemplate);
}

export async function attemptReply(attempt: Attempt): Promise<Attempted> {
  const { engine, refusals, reply } = attempt;
  const { tenant_id, id, attempts, failures, message } = reply;
  const now = engine.clock.now();
  const tried = { tenant_id, id, attempts, failures, due_at: now };
  if (mustWait(attempt, now))
    return { ...tried, state: 'held', failures: 0, notice_due_at: await notify(attempt) };

  const lapsed =
    message.lapse && new Date(message.lapse.at) <= now
      ? { text: shorten(message.lapse.text, 4096) }
      : undefined;
  const sending = await send(attempt, lapsed ?? message, id);
  if (sending.kind !== 'accepted') return refusals.ofReply(reply, errorOf(sending));
  refusals.accepted(tenant_id);
  engine.metrics.time('reply', engine.clock.now().getTime() - reply.created_at.getTime());
  return extend(tried, { state: 'sent', message_id: sending.messageId });
}
