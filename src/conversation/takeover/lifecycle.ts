// How a takeover begins, goes on and ends. Each function takes a person whom `lockTakeover` gave.
import { actorsWithRoles, type Actor } from '../../access/actors.ts';
import { rolesWithScope } from '../../access/caller.ts';
import { saveTakeover } from '../../access/takeovers.ts';
import type { Work } from '../../engine/command/work.ts';
import type { DataOf } from '../../evidence/catalogue.ts';
import { attest } from '../../evidence/records.ts';
import { replyDigest } from '../../outbox/replies.ts';
import { hasStopped } from '../../protocol/chat/consent.ts';
import {
  begun,
  ended,
  isLive,
  isUnanswered,
  later,
  type Takeover,
} from '../../protocol/chat/takeover.ts';
import { SCOPES } from '../../registry/built-ins.ts';
import type { TakeoverText } from '../../registry/compile/takeover.ts';
import { conversationOf, lastStaffAnswer } from '../../reports/conversations.ts';
import { timedUuid } from '../../values/ids.ts';
import { after, DAY, isOlder } from '../../values/time.ts';
import { Reader } from '../languages/reader.ts';
import { noMoreAnswers } from '../say/choices.ts';
import { callToStaff, signed, takeoverText } from './texts.ts';

/** How often in a day staff are told of one person whom none of them has answered. */
const MOST_CALLS = 3;
/** How long a conversation stays with staff for the sake of an answer that cannot be sent yet. */
const LONGEST_HOLD = 7 * DAY;

type Ending = DataOf<'conversation.handed_back'>['via'];

/** After STOP, only what they have written since may be answered, and only within its window. */
export async function isUnwelcome(work: Work, person: Actor): Promise<boolean> {
  if (!hasStopped(person)) return false;
  const { window_closes_at: closesAt } = await conversationOf(work, person);
  return closesAt === null || closesAt <= after(new Date(person.consent?.all?.at ?? 0), DAY);
}

/** Not outside the window, where it would cost a template and come too late to matter. */
async function tell(work: Work, person: Actor, name: TakeoverText): Promise<void> {
  const isReachable = (await conversationOf(work, person)).window_closes_at !== null;
  if (person.active && isReachable && !(await isUnwelcome(work, person)))
    work.engine.say(work, person.id, { text: takeoverText(work, Reader.of(work, person), name) });
}

async function staffFor({ tx, tenant, registry }: Work, person: Actor): Promise<Actor[]> {
  if (!registry.takeover.isOffered) return [];
  const roles = rolesWithScope(SCOPES.answerConversations, registry);
  return (await actorsWithRoles(tx, tenant.id, roles)).filter(
    (member) => member.id !== person.id && !hasStopped(member),
  );
}

/** Tells the staff of a takeover that was asked for, or calls it off. Returns what the person is to be told. */
export async function callStaff(
  work: Work,
  person: Actor,
  called: Takeover,
): Promise<TakeoverText> {
  const { now, registry, engine } = work;
  const calls = called.calls.filter((at) => new Date(at) > after(now, -DAY));
  const staff = await staffFor(work, person);
  if (staff.length === 0 || calls.length >= MOST_CALLS) {
    // It never began, so no message was meant for a human.
    await saveTakeover(work, person.id, { ...called, state: 'ended', until: called.since });
    return staff.length === 0 ? 'unavailable' : 'too_often';
  }
  await saveTakeover(work, person.id, {
    ...called,
    state: 'waiting',
    until: after(now, registry.takeover.waitMs).toISOString(),
    heard_at: now.toISOString(),
    calls: [...calls, now.toISOString()],
  });
  const { command_id, started_by: via } = called;
  attest(work, { actor_id: person.id, command_id }, 'conversation.handed_over', {
    subject_id: person.id,
    via,
  });
  for (const member of staff)
    engine.say(work, member.id, callToStaff(work, member, person, command_id));
  return 'waiting';
}

/** Staff have the conversation as of `at`. `staff_id` is null for the WhatsApp Business app. */
function opened(work: Work, person: Actor, staff_id: string | null, at: Date): Takeover {
  const via = staff_id === null ? 'app' : 'console';
  const before = isLive(person.takeover) ? person.takeover : begun(person.takeover, via, at);
  if (before.state !== 'open' || (staff_id !== null && staff_id !== before.staff_id))
    attest(work, { actor_id: staff_id }, 'conversation.taken_over', { subject_id: person.id, via });
  const until = after(at, work.registry.takeover.idleMs).toISOString();
  return {
    ...before,
    state: 'open',
    staff_id: staff_id ?? before.staff_id,
    since: at < new Date(before.since) ? at.toISOString() : before.since,
    until: before.state === 'open' && before.until > until ? before.until : until,
  };
}

export async function takeOver(work: Work, person: Actor, staffId: string): Promise<void> {
  await saveTakeover(work, person.id, opened(work, person, staffId, work.now));
  // Or the bot's silence would be a riddle.
  if (!isLive(person.takeover)) await tell(work, person, 'joined');
}

/** Queues an answer, taking the conversation over if need be. Returns the answer's id. */
export async function answerAsStaff(
  work: Work,
  person: Actor,
  by: string,
  text: string,
): Promise<string> {
  const { now, engine } = work;
  const takeover = opened(work, person, by, now);
  await saveTakeover(work, person.id, { ...takeover, answered_at: now.toISOString(), calls: [] });
  const [id, reader] = [timedUuid(now), Reader.of(work, person)];
  engine.say(work, person.id, {
    text: signed(takeoverText(work, reader, 'signature'), text),
    // As the last question, it keeps a bare answer from older ones on an older replica too.
    asks: noMoreAnswers(reader),
    // One that is held answers nothing recent, so a STOP drops it.
    ...((await conversationOf(work, person)).window_closes_at === null && { unasked: true }),
    staff: { id, by, text },
  });
  const data = { subject_id: person.id, via: 'console', digest: replyDigest(id, text) } as const;
  attest(work, { actor_id: by }, 'conversation.answered', data);
  return id;
}

/** The business wrote from the WhatsApp Business app at `at`, which may be long ago. */
export async function answeredInApp(
  work: Work,
  person: Actor,
  at: Date,
  digest: string,
): Promise<void> {
  const { takeover: before } = person;
  attest(work, {}, 'conversation.answered', { subject_id: person.id, via: 'app', digest });
  // It neither undoes a later ending, nor answers a later request.
  if (
    before &&
    before.state !== 'open' &&
    isOlder(at, before.state === 'ended' ? before.until : before.since)
  )
    return;
  const open = opened(work, person, null, at);
  // Its time is whole seconds, and within one the order of arrival decides.
  const answered_at = later(
    open.answered_at,
    (isOlder(at, work.now) ? at : work.now).toISOString(),
  );
  const takeover = { ...open, answered_at, calls: [] };
  await saveTakeover(work, person.id, takeover);
  await runTakeoverTimer(work, { ...person, takeover });
}

/** `by` is who ended it, and `at` the time from which messages are the bot's again. */
export async function endTakeover(
  work: Work,
  person: Actor,
  takeover: Takeover,
  { via, by, at }: { readonly via: Ending; readonly by: string | null; readonly at: Date },
): Promise<void> {
  await saveTakeover(work, person.id, ended(takeover, at, work.now));
  const data = { subject_id: person.id, via, answered: takeover.answered_at !== null };
  attest(work, { actor_id: by }, 'conversation.handed_back', data);
}

/** Whoever only chatted with the app was never told that the bot had left. */
function farewell(takeover: Takeover, via: Ending): TakeoverText | undefined {
  if (takeover.answered_at === null && takeover.heard_at !== null) return 'unanswered';
  if (via === 'time' && isUnanswered(takeover)) return 'last_unanswered';
  return takeover.started_by === 'app' && takeover.staff_id === null ? undefined : 'back';
}

export async function handBack(work: Work, person: Actor, by: string | null): Promise<void> {
  const { takeover } = person;
  if (!isLive(takeover)) return;
  const via = by === null ? 'time' : 'console';
  // After an outage, what they wrote once the time had run out is the bot's to answer.
  const isOverdue = by === null && (takeover.heard_at ?? '') < takeover.until;
  await endTakeover(work, person, takeover, {
    via,
    by,
    at: isOverdue ? new Date(takeover.until) : work.now,
  });
  const text = farewell(takeover, via);
  if (text) await tell(work, person, text);
}

/** An answer that was held counts from when it went out, since only then can they reply to it. */
async function keptUntil(work: Work, person: Actor): Promise<Date | undefined> {
  const answer = await lastStaffAnswer(work, person);
  if (!answer || answer.created_at < after(work.now, -LONGEST_HOLD)) return undefined;
  return after(answer.sent_at ?? work.now, work.registry.takeover.idleMs);
}

/** Does for one person what time alone has brought about. */
export async function runTakeoverTimer(work: Work, person: Actor): Promise<void> {
  const { takeover } = person;
  if (!isLive(takeover) || new Date(takeover.until) > work.now) return;
  if (takeover.state === 'called')
    return tell(work, person, await callStaff(work, person, takeover));
  const until = takeover.state === 'open' ? await keptUntil(work, person) : undefined;
  return until && until > work.now
    ? saveTakeover(work, person.id, { ...takeover, until: until.toISOString() })
    : handBack(work, person, null);
}
