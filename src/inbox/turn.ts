// One message's turn: one read, the decision and the handler, and one write, in one transaction.
import { turnLock, type Actor } from '../access/actors.ts';
import { callerOf } from '../access/caller.ts';
import { asksForChange } from '../conversation/act/answers/new-request.ts';
import { isConfirmation } from '../conversation/act/limits/rate-exemption.ts';
import { changesConsent } from '../conversation/act/stop-and-start.ts';
import { isWithStaff, type Chat } from '../conversation/chat.ts';
import { Reader } from '../conversation/languages/reader.ts';
import { respond, type Response } from '../conversation/respond.ts';
import { observeRedeliveries } from '../engine/admit/duplicate-evidence.ts';
import { WorkSpan } from '../engine/command/monitoring/tracing.ts';
import type { NeedsFetch } from '../engine/command/outcome.ts';
import { openWork, type Work } from '../engine/command/work.ts';
import { attest } from '../evidence/records.ts';
import { KeysError } from '../keys/key-history.ts';
import { lastNotified } from '../outbox/notifications/rows.ts';
import { SentReplies } from '../outbox/sent-replies.ts';
import type { Conversation } from '../protocol/chat/conversation.ts';
import { counted, type Tally } from '../protocol/chat/tally.ts';
import { HandlerBusyError } from '../scheduling/handler-concurrency.ts';
import { ownTurn } from '../scheduling/slices.ts';
import { tryLock } from '../store/sql.ts';
import type { Transaction } from '../store/transaction.ts';
import { extend } from '../values/extend.ts';
import { after, DAY } from '../values/time.ts';
import type { Content } from '../whatsapp/inbound.ts';
import { saveChatState } from './chat-state.ts';
import type { Fetched } from './fetched.ts';
import {
  findMessage,
  linkMessages,
  readNext,
  refusedMessages,
  textsOf,
  updateWaiting,
  type Handled,
  type Next,
  type Waiting,
} from './messages.ts';
import { retractionOf, waitingRetractions } from './retractions.ts';
import { passToRightActor, recognize } from './sender-identity.ts';
import type { TurnContext } from './turn-context.ts';

export type TurnResult = 'more' | 'idle' | 'busy' | (NeedsFetch & { readonly messageId: string });

/** A longer text may take tens of milliseconds to read, and a batch has dozens of turns. */
const LONG_TEXT = 200;

/** Thrown by a turn that was rolled back, to say which message it was. */
export class TurnError extends Error {
  readonly messageId: string;

  constructor(messageId: string, cause: unknown) {
    super('A turn failed', { cause });
    this.messageId = messageId;
  }
}

function chatOf(
  { voiceNotes }: TurnContext,
  work: Work,
  actor: Actor,
  { waiting, state }: Next,
  fetched: Fetched | undefined,
  mayBeEdited: boolean,
): Chat {
  const { tx, tenant } = work;
  const caller = callerOf(actor, work.registry);
  const sent = new SentReplies(tx, tenant.id, caller.ids);
  const { message_id: id, message, received_at: receivedAt } = waiting;
  return {
    work,
    actor,
    origin: { caller, channel: 'whatsapp', forwarded: message.forwarded },
    incoming: { id, quotes: message.quotes, receivedAt, isForeign: false, mayBeEdited },
    reader: Reader.of(work, actor),
    fetched: fetched?.messageId === waiting.message_id ? fetched.answer : undefined,
    modelAnswer: fetched?.messageId === waiting.message_id ? fetched.modelAnswer : undefined,
    listen: voiceNotes && ((media) => voiceNotes.listen(waiting, media)),
    file: fetched?.messageId === waiting.message_id ? fetched.file : undefined,
    memory: {
      draft: state?.draft ?? null,
      movedOnAt: state?.moved_on_at ? new Date(state.moved_on_at) : null,
      recent: state?.recent ?? null,
      texts: (ids) => textsOf(tx, tenant.id, caller.ids, ids),
      lastShown: () => sent.lastShown(),
      asked: (commandId) => sent.asked(commandId),
      notifiedAt: () => lastNotified(tx, tenant.id, caller.ids, receivedAt),
      reply: (messageId) => sent.withMessageId(messageId),
      offers: (which) => sent.offers(which),
      message: (messageId) => findMessage(tx, tenant.id, messageId),
      refused: (limit) => refusedMessages(tx, waiting, after(work.now, -DAY), limit),
    },
  };
}

/** One notice and then silence, so that a flood grows neither the replies nor the evidence. */
function refuseOverLimit(
  { work, actor, reader, memory }: Chat,
  rate: Tally,
  limit: number,
): Response {
  const isFirst = rate.count === limit + 1;
  if (isFirst) attest(work, { actor_id: actor.id }, 'access.rate_limited', { limit });
  const reply = isFirst ? { text: reader.words.chat.rateLimited } : undefined;
  const { draft, recent } = memory;
  return { kind: 'response', reply, shown: null, concerns: null, draft, recent };
}

/** A placeholder asks the person to write again, which is wrong once the real message is here. */
async function contentOf({ tx }: Work, { tenant_id, message }: Waiting): Promise<Content> {
  const isSuperseded = message.stands_for && (await findMessage(tx, tenant_id, message.stands_for));
  return isSuperseded ? { kind: 'silent' } : message.content;
}

async function answer(
  context: TurnContext,
  work: Work,
  next: Next,
  fetched: Fetched | undefined,
): Promise<NeedsFetch | Handled> {
  const { waiting, state } = next;
  const { tenant_id, actor_id, written_at } = waiting;
  const retraction = next.hasRetractions ? await retractionOf(work.tx, waiting) : undefined;
  if (retraction === 'named') attest(work, { actor_id }, 'message.withdrawn', {});
  const content: Content =
    retraction === 'named' ? { kind: 'silent' } : await contentOf(work, waiting);
  const chat = chatOf(
    context,
    work,
    await recognize(context, work, next),
    next,
    fetched,
    retraction === 'unnamed',
  );

  if ('text' in content && (content.text?.length ?? 0) > LONG_TEXT) await ownTurn();

  // Counted by when messages were written, so that the backlog after an outage is no flood.
  const rate = counted(state?.rate, written_at);
  const { rateLimit } = work.engine;
  const over = rate.count > rateLimit;
  const exempt =
    content.kind === 'silent' ||
    content.kind === 'new_address' ||
    (over && (await isConfirmation(chat, content)));
  // An edit or a deletion takes effect over the limit too, and only gets no reply.
  const isRetraction = content.kind === 'edit' || content.kind === 'revoke';
  const isRefused =
    over && !exempt && !isRetraction && !changesConsent(chat, content, rate.count - rateLimit);
  if (!isRefused && !isWithStaff(chat)) context.typing?.expect(waiting, content, work.now);
  const response = isRefused
    ? refuseOverLimit(chat, rate, rateLimit)
    : await respond(chat, content);
  if (response.kind === 'needs_fetch') return response;
  if (!response.isToFollow) context.typing?.end(waiting);

  const earlier =
    state && new Date(state.last_written_at) > written_at ? state.last_written_at : undefined;
  const opensWindow = after(written_at, DAY) > work.now;
  const movesOn = !response.reply?.asks && asksForChange(chat, waiting.message.content);
  saveChatState(
    work.tx,
    { tenant_id, actor_id },
    {
      heard_at: opensWindow || !state ? work.now.toISOString() : state.heard_at,
      last_written_at: earlier ?? written_at.toISOString(),
      rate: exempt ? (state?.rate ?? { ...rate, count: 0 }) : rate,
      draft: response.draft,
      recent: response.recent,
      moved_on_at: movesOn ? work.now.toISOString() : (state?.moved_on_at ?? null),
    },
  );
  const { metrics, clock } = work.engine;
  work.tx.afterCommit(() =>
    metrics.time('turn', clock.now().getTime() - waiting.received_at.getTime()),
  );
  // Even with nothing to say: that they wrote frees any reply that was held for them.
  const isUnanswered = over && isRetraction && response.shown === null;
  context.say(
    work,
    actor_id,
    isUnanswered ? undefined : response.reply,
    response.shown,
    written_at,
  );
  if (response.concerns !== null && response.assembledFrom)
    await linkMessages(work.tx, tenant_id, response.assembledFrom, response.concerns);
  return {
    command_id: response.concerns,
    refusal: isRefused ? 'rate_limited' : null,
    not_understood_in: response.notUnderstoodIn,
  };
}

async function handleMessage(
  context: TurnContext,
  work: Work,
  next: Next,
  fetched: Fetched | undefined,
): Promise<TurnResult> {
  const { waiting, actor } = next;
  if (await passToRightActor(context, work, next)) return 'more';

  const result: NeedsFetch | Handled =
    waiting.handled === 0 ? await answer(context, work, next, fetched) : waiting;
  if ('kind' in result) return { ...result, messageId: waiting.message_id };
  const { command_id, refusal, not_understood_in } = result;
  const redelivered = { from: Math.max(waiting.handled, 1), to: waiting.deliveries };
  // No rate limit bounds what is refused or silent, so its redeliveries must not grow the evidence.
  const isBounded = !refusal && waiting.message.content.kind !== 'silent';
  if (redelivered.from < redelivered.to && isBounded)
    await observeRedeliveries(work, actor.id, command_id, redelivered);
  updateWaiting(work.tx, waiting, {
    handled: waiting.deliveries,
    retry_at: null,
    command_id,
    refusal,
    not_understood_in,
  });
  return next.more ? 'more' : 'idle';
}

async function turnIn(
  context: TurnContext,
  tx: Transaction,
  next: Next | undefined,
  fetched: Fetched | undefined,
  span = new WorkSpan(tx, 'turn', next?.waiting.trace),
): Promise<TurnResult> {
  const { engine, concurrency } = context;
  if (!next || (next.waiting.retry_at && next.waiting.retry_at > engine.clock.now())) return 'idle';
  const { written_at: writtenAt, message_id: requestId } = next.waiting;
  const work = await openWork(engine, tx, next.tenant, { writtenAt, span, concurrency });
  // An approver's turn runs someone else's command, and `next` knows nothing of their edits.
  const retractionsOf: Work['retractionsOf'] = async (ids) =>
    next.hasRetractions || !ids.includes(next.actor.id)
      ? waitingRetractions(tx, next.tenant.id, ids)
      : [];
  const inTurn = extend(work, { requestId, retractionsOf });
  return handleMessage(context, inTurn, next, fetched);
}

/** Gives the conversation's first waiting message its turn, unless another replica is at it. */
export async function takeTurn(
  context: TurnContext,
  conversation: Conversation,
  fetched?: Fetched,
): Promise<TurnResult> {
  let messageId: string | undefined;
  let span: WorkSpan | undefined;
  try {
    return await context.engine.db.alone(
      turnLock(conversation.tenant_id, conversation.actor_id),
      (tx, next: Next | undefined) => {
        messageId = next?.waiting.message_id;
        span = next && new WorkSpan(tx, 'turn', next.waiting.trace);
        return turnIn(context, tx, next, fetched, span);
      },
      (sql) => readNext(sql, conversation),
    );
  } catch (error) {
    if (!(error instanceof HandlerBusyError)) span?.fail(error);
    // A secret that this replica lacks is no fault of the message, which another replica will take.
    if (messageId === undefined || error instanceof KeysError) throw error;
    throw new TurnError(messageId, error);
  }
}

/** The same, as one member of a shared transaction. */
export async function takeSharedTurn(
  context: TurnContext,
  tx: Transaction,
  conversation: Conversation,
  fetched?: Fetched,
): Promise<TurnResult> {
  const lock = turnLock(conversation.tenant_id, conversation.actor_id);
  const [isOurs, next] = await Promise.all([tryLock(tx, lock), readNext(tx, conversation)]);
  return isOurs ? turnIn(context, tx, next, fetched) : 'busy';
}
