// What happens to a message whose turn was rolled back.
import { turnLock } from '../access/actors.ts';
import { Reader } from '../conversation/languages/reader.ts';
import { noMoreAnswers } from '../conversation/say/choices.ts';
import { tellOutcome } from '../conversation/say/outcome/outcome.ts';
import { say } from '../conversation/say/text.ts';
import { raiseAlert } from '../engine/command/monitoring/alerts.ts';
import { objection } from '../engine/command/outcome.ts';
import { openWork, type Work } from '../engine/command/work.ts';
import { TamperedError } from '../keys/keyring.ts';
import type { Conversation } from '../protocol/chat/conversation.ts';
import { after, backoff, MINUTE } from '../values/time.ts';
import { shorten } from '../whatsapp/reply.ts';
import { readNext, updateWaiting, type Next } from './messages.ts';
import type { TurnContext } from './turn-context.ts';
import type { TurnError } from './turn.ts';

const MOST_FAILURES = 5;

async function park(
  context: TurnContext,
  work: Work,
  { waiting, actor }: Next,
  cause: unknown,
): Promise<void> {
  const tampered = cause instanceof TamperedError ? cause.commandId : undefined;
  await raiseAlert(
    work,
    tampered ? { kind: 'row_tampered', commandId: tampered } : { kind: 'message_parked', actor },
  );
  // A redelivery has had its answer, and gets no second one.
  const isFirst = waiting.handled === 0;
  updateWaiting(work.tx, waiting, {
    handled: waiting.deliveries,
    retry_at: null,
    refusal: isFirst ? 'parked' : waiting.refusal,
  });
  if (!isFirst) return;

  const reader = Reader.of(work, actor);
  const { content } = waiting.message;
  const parked = say(reader.words.chat.parked, {
    typed: content.kind === 'text' ? shorten(content.text, 60) : '…',
  });
  const reply = tampered ? tellOutcome(reader, objection('tampered', tampered)) : { text: parked };
  // A `yes` that waits behind this message may be meant for it.
  const asks = noMoreAnswers(reader);
  context.say(work, actor.id, reply && { ...reply, asks }, null, waiting.written_at);
}

/** It is tried again a few times. Then it is parked with an alert, and its conversation moves on. */
export async function recordTurnFailure(
  context: TurnContext,
  conversation: Conversation,
  { messageId, cause }: TurnError,
): Promise<void> {
  const { engine } = context;
  await engine.db.alone(turnLock(conversation.tenant_id, conversation.actor_id), async (tx) => {
    const next = await readNext(tx, conversation);
    // The turn may have been committed after all, with only the acknowledgement lost.
    if (next?.waiting.message_id !== messageId) return;
    const failures = next.waiting.failures + 1;
    if (failures >= MOST_FAILURES || cause instanceof TamperedError) {
      await park(context, await openWork(engine, tx, next.tenant), next, cause);
    } else {
      updateWaiting(tx, next.waiting, {
        failures,
        retry_at: after(engine.clock.now(), backoff(failures, MINUTE)),
      });
    }
  });
}
