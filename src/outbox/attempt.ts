// One attempt at a claimed reply: the reply itself, or the notice that it waits for its person.
import type { Engine } from '../engine/command/work.ts';
import { extend } from '../values/extend.ts';
import { after, DAY } from '../values/time.ts';
import { mayBlameExtras } from '../whatsapp/errors.ts';
import { shorten, type Reply } from '../whatsapp/reply.ts';
import { needsNotice, sendNotice } from './notice.ts';
import type { PhoneNumber } from './phone-numbers.ts';
import { withPhoto } from './photo.ts';
import type { Refusals } from './refusals.ts';
import type { Attempted, Claimed } from './replies.ts';
import { TRIES_IN_AN_OPEN_WINDOW } from './retry-policy.ts';
import { errorOf, send, type Route } from './send.ts';
import { withLinkSecret } from './sign-in-link.ts';
import { noticeOf } from './statuses.ts';

export interface Attempt {
  readonly engine: Engine;
  readonly refusals: Refusals;
  readonly number: PhoneNumber;
  readonly reply: Claimed;
}

function routeOf({ engine, number, reply }: Attempt, callbackData: string): Route {
  const about = { reply_id: reply.id, actor_id: reply.actor_id };
  return { engine, number, to: reply, about, callbackData };
}

/** Sends the notice if there is one to send, and says when it must be tried again. */
async function notify(attempt: Attempt): Promise<Date | null> {
  const { engine, number, refusals, reply } = attempt;
  if (!number.noticeTemplate || !(await needsNotice(engine.db, reply))) return null;
  const pauseEnds = refusals.templatePauses.endOf(reply.tenant_id);
  if (pauseEnds) return pauseEnds;
  const sending = await sendNotice(routeOf(attempt, noticeOf(reply)), reply.language);
  return sending.kind === 'accepted' ? null : refusals.ofTemplate(reply, errorOf(sending));
}

function mustWait({ number, reply }: Attempt, now: Date): boolean {
  const { last_written_at, shut_out, was_held, failures } = reply;
  const looksOpen = last_written_at !== null && now < after(last_written_at, DAY);
  if (was_held) return true;
  if (shut_out) return !looksOpen || failures >= TRIES_IN_AN_OPEN_WINDOW;
  // With no template there is nothing to lose by trying, and Meta has the last word on the window.
  return !looksOpen && Boolean(number.noticeTemplate);
}

/** The message as it goes out now, with what is not stored. */
function asSent({ engine, number, reply }: Attempt, now: Date): Reply | Promise<Reply> {
  const { tenant_id, message } = reply;
  if (message.lapse && new Date(message.lapse.at) <= now)
    return { text: shorten(message.lapse.text, 4096) };
  if (message.signIn) return withLinkSecret(engine, tenant_id, message.text, message.signIn);
  return message.rich ? withPhoto(engine, number, message) : message;
}

export async function attemptReply(attempt: Attempt): Promise<Attempted> {
  const { engine, refusals, reply } = attempt;
  const { tenant_id, id, attempts, failures, message } = reply;
  const now = engine.clock.now();
  const tried = { tenant_id, id, attempts, failures, due_at: now };
  if (mustWait(attempt, now))
    return { ...tried, state: 'held', failures: 0, notice_due_at: await notify(attempt) };

  let sending = await send(routeOf(attempt, id), await asSent(attempt, now));
  if (message.rich && mayBlameExtras(errorOf(sending)))
    sending = await send(routeOf(attempt, id), { ...message, rich: undefined });
  if (sending.kind !== 'accepted') return refusals.ofReply(reply, errorOf(sending));
  refusals.accepted(tenant_id);
  engine.metrics.time('reply', engine.clock.now().getTime() - reply.created_at.getTime());
  return extend(tried, { state: 'sent', message_id: sending.messageId });
}
