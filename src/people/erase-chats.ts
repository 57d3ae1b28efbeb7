// A person's part in the inbox, the outbox and the chats, including what others wrote about them.
import { saveTakeover } from '../access/takeovers.ts';
import type { Work } from '../engine/command/work.ts';
import type { Message } from '../whatsapp/inbound.ts';
import type { Recycled, Traces } from './erase-traces.ts';

/** The row stays, so that a redelivery of the message is still absorbed. */
const ERASED: Message = {
  sender: { phone: null, user_id: null },
  name: null,
  content: { kind: 'unreadable' },
  forwarded: false,
};

/** Whether a text has one of the numbers `$3`, however it is spaced, other than as part of `$4`. */
const hasNumber = (text: string): string =>
  `regexp_replace(regexp_replace(${text}, '[\\s().-]', '', 'g'), $4, '', 'g') LIKE ANY($3)`;

/** A reply's text, and the arguments behind its buttons. */
const REPLY = `concat(message ->> 'text', message ->> 'offers')`;

/** People leave out the country code, so only the end of a phone is looked for. */
const LAST_DIGITS = 8;

function patternOf(alias: string): string {
  const bare = alias.replace(/[\s().-]/g, '');
  return `%${alias.startsWith('+') ? bare.slice(-LAST_DIGITS) : bare.replace(/[%_\\]/g, '\\$&')}%`;
}

/** A regular expression for the whole numbers of other people that end as one of these does. */
async function lookalikes({ tx, tenant }: Work, aliases: readonly string[]): Promise<string> {
  const others = await tx.query<{ digits: string }>(
    `SELECT substr(phone, 2) AS digits FROM onceward.actors
     WHERE tenant_id = $1 AND phone ~ '^[+][0-9]+$' AND right(phone, ${LAST_DIGITS}) = ANY($2)`,
    [tenant.id, aliases.map((alias) => alias.slice(-LAST_DIGITS))],
  );
  const distinct = others.filter(({ digits }) => !aliases.some((alias) => alias.endsWith(digits)));
  return distinct.map(({ digits }) => digits).join('|') || '^$';
}

export async function hasWaitingMessages(
  { tx, tenant }: Work,
  actorIds: readonly string[],
): Promise<boolean> {
  const waiting = await tx.query(
    'SELECT FROM onceward.inbox WHERE tenant_id = $1 AND actor_id = ANY($2) AND handled < deliveries',
    [tenant.id, actorIds],
  );
  return waiting.length > 0;
}

/** Only what is older than the number's next holder. A message of a command goes with that command. */
async function eraseRecycled(work: Work, { aliases, until }: Recycled): Promise<void> {
  const { tx, tenant } = work;
  const values = [tenant.id, until, aliases.map(patternOf), await lookalikes(work, aliases)];
  await tx.query(
    `UPDATE onceward.inbox SET message = $5 WHERE tenant_id = $1 AND handled > 0 AND received_at < $2
       AND command_id IS NULL AND ${hasNumber(`message -> 'content' ->> 'text'`)}`,
    [...values, JSON.stringify(ERASED)],
  );
  await tx.query(
    `DELETE FROM onceward.outbox WHERE tenant_id = $1 AND state <> 'queued' AND created_at < $2
       AND command_id IS NULL AND ${hasNumber(REPLY)}`,
    values,
  );
}

export async function eraseChats(
  work: Work,
  { actorIds, aliases, recycled, commandIds }: Traces,
): Promise<void> {
  const { tx, tenant } = work;
  const whose = [tenant.id, actorIds, aliases.map(patternOf), await lookalikes(work, aliases)];
  await tx.query(
    `UPDATE onceward.inbox SET message = $6 WHERE tenant_id = $1 AND handled > 0 AND (
         actor_id = ANY($2) OR command_id = ANY($5) OR ${hasNumber(`message -> 'content' ->> 'text'`)})`,
    [...whose, commandIds, JSON.stringify(ERASED)],
  );
  // What is still on its way to someone else is theirs to get, and goes with the clean-up.
  await tx.query(
    `DELETE FROM onceward.outbox WHERE tenant_id = $1 AND (actor_id = ANY($2) OR command_id = ANY($5)
         OR state <> 'queued' AND (${hasNumber(REPLY)} OR EXISTS (
           SELECT FROM regexp_matches(message ->> 'text', '[AC]-[0-9A-Z]{12}', 'g') AS named
           WHERE named[1] = ANY($2) OR named[1] = ANY($5))))`,
    [...whose, commandIds],
  );
  // One that waits falls due, and is suppressed. The others keep their keys, which are hashes.
  await tx.query(
    `UPDATE onceward.notifications SET content = NULL, due_at = created_at
     WHERE tenant_id = $1 AND content IS NOT NULL AND (actor_id = ANY($2) OR command_id = ANY($5)
       OR state NOT IN ('queued', 'held') AND ${hasNumber('content::text')})`,
    [...whose, commandIds],
  );
  await tx.query(
    `UPDATE onceward.conversations SET draft = NULL, recent = NULL
       WHERE tenant_id = $1 AND coalesce(draft, recent) IS NOT NULL AND (actor_id = ANY($2) OR ${hasNumber('draft::text')})`,
    whose,
  );
  await tx.query(
    `UPDATE onceward.echoes SET text = NULL WHERE tenant_id = $1 AND (actor_id = ANY($2) OR ${hasNumber('text')})`,
    whose,
  );
  for (const id of actorIds) await saveTakeover(work, id, null);
  for (const each of recycled) await eraseRecycled(work, each);
}
