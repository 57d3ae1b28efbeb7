// `console`: staff ask for a link that signs them in. To everyone else it is a word like any other.
import { isOnHold } from '../../access/actors.ts';
import { newLink, saveSession } from '../../access/sessions.ts';
import { isStaff } from '../../engine/command/rights/sessions.ts';
import { attest } from '../../evidence/records.ts';
import type { Reading } from '../../registry/args/spec.ts';
import { fold } from '../../registry/wording/words.ts';
import { after, isOlder, MINUTE } from '../../values/time.ts';
import { SECRET_PLACE } from '../../whatsapp/reply.ts';
import { said, type Chat, type Said } from '../chat.ts';
import { askedFor, openDraft } from '../draft.ts';
import { paragraphs, say } from '../say/text.ts';
import { readyClassifier } from '../understand/free/classifier/trained.ts';
import type { Typed } from '../understand/read-text.ts';
import { readAnswer } from './answers/bare-answers.ts';

/** The longer one is for tenants that use the word themselves. */
export const SIGN_IN_WORDS: RegExp = /^(?:onceward )?consol[ea]$/;
const LINK_MINUTES = 5;
/** A message that took longer to reach us may have outlived its writer's attention. */
const FRESH_FOR = 2 * MINUTE;

/** It is a value, or the question goes on from it, as it does from an item that lacks its quantity. */
function isAnswer(reading: Reading): boolean {
  if ('value' in reading || reading.problem === 'ambiguous') return true;
  return reading.problem === 'in_line' && (reading.part === 'quantity' || isAnswer(reading.cause));
}

/** A tenant's own phrase or example wins, and so does an answer to the open question. */
function meansSomethingElse(chat: Chat, message: Typed): boolean {
  const { match, bare } = message;
  if (match.kind === 'ambiguous' || match.kind === 'matched') return true;
  if (match.kind === 'incomplete' && !match.command.builtIn) return true;
  if (readyClassifier(chat.work)?.listedUnder(bare) !== undefined) return true;
  const draft = openDraft(chat);
  const arg = draft && askedFor(chat, draft);
  return Boolean(arg && isAnswer(readAnswer(chat, arg, draft, message)));
}

export function asksToSignIn(chat: Chat, message: Typed): boolean {
  const { actor, work, origin, incoming } = chat;
  if (message.match.kind === 'matched' || origin.forwarded || incoming.isForeign) return false;
  if (!SIGN_IN_WORDS.test(fold(message.bare))) return false;
  return isStaff(actor, work.registry) && !meansSomethingElse(chat, message);
}

/** The reply is stored without the link's secret, which the outbox adds as it sends. */
export function offerSignIn({ work, actor, reader, memory }: Chat): Said {
  const { engine, tx, tenant, now, writtenAt } = work;
  const { signIn, chat } = reader.words;
  const publicUrl = engine.publicUrl();
  if (isOnHold(actor)) return said(chat.rolesHeld, memory.draft);
  if (!publicUrl) return said(signIn.noAddress, memory.draft);
  if (isOlder(writtenAt, after(now, -FRESH_FOR))) return said(signIn.tooLate, memory.draft);

  const link = newLink(engine.keyring, tenant.id, actor, after(now, LINK_MINUTES * MINUTE));
  saveSession(tx, engine.keyring, link);
  attest(work, { actor_id: actor.id }, 'access.link_issued', {
    session_id: link.id,
    expires_at: link.expires_at.toISOString(),
  });
  const text = paragraphs(
    say(signIn.link, { minutes: LINK_MINUTES }),
    `${publicUrl}/console/${SECRET_PLACE}`,
  );
  return said({ text, signIn: { id: link.id, otherwise: signIn.tooLate } }, memory.draft);
}
