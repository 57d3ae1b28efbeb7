// A person's part in the inbox, the outbox and the chats, including what others wrote about them.
import type { Chats } from '../engine/erase.ts';
import type { Message } from '../whatsapp/inbound.ts';

/** The row stays, so that a redelivery of the message is still absorbed. */
const ERASED: Message = {
  sender: { phone: null, user_id: null },
  name: null,
  content: { kind: 'unreadable' },
  forwarded: false,
};

/** Whether a text has one of the numbers `$3`, however it is spaced. */
const hasNumber = (text: string): string =>
  `regexp_replace(${text}, '[\\s().-]', '', 'g') LIKE ANY($3)`;

/** People leave out the country code, so the last eight digits of a phone are looked for. */
function patternOf(alias: string): string {
  const bare = alias.replace(/[\s().-]/g, '');
  return `%${alias.startsWith('+') ? bare.slice(-8) : bare.replace(/[%_\\]/g, '\\$&')}%`;
}

export const CHATS: Chats = {
  async isWaiting({ tx, tenant }, actorIds) {
    const waiting = await tx.query(
      'SELECT FROM onceward.inbox WHERE tenant_id = $1 AND actor_id = ANY($2) AND handled < deliveries',
      [tenant.id, actorIds],
    );
    return waiting.length > 0;
  },

  async erase({ tx, tenant }, { actorIds, aliases, commandIds }) {
    const whose = [tenant.id, actorIds, aliases.map(patternOf)];
    await tx.query(
      `UPDATE onceward.inbox SET message = $5 WHERE tenant_id = $1 AND handled > 0 AND (
         actor_id = ANY($2) OR command_id = ANY($4) OR ${hasNumber(`message -> 'content' ->> 'text'`)})`,
      [...whose, commandIds, JSON.stringify(ERASED)],
    );
    // What is still on its way to someone else is theirs to get, and goes with the clean-up.
    await tx.query(
      `DELETE FROM onceward.outbox WHERE tenant_id = $1 AND (actor_id = ANY($2) OR command_id = ANY($4)
         OR state <> 'queued' AND (${hasNumber(`message ->> 'text'`)} OR EXISTS (
           SELECT FROM regexp_matches(message ->> 'text', '[AC]-[0-9A-Z]{12}', 'g') AS named
           WHERE named[1] = ANY($2) OR named[1] = ANY($4))))`,
      [...whose, commandIds],
    );
    await tx.query(
      `UPDATE onceward.conversations SET draft = NULL
       WHERE tenant_id = $1 AND draft IS NOT NULL AND (actor_id = ANY($2) OR ${hasNumber('draft::text')})`,
      whose,
    );
  },
};
