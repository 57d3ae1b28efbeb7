// Writes a reply in the transaction of the decision that it tells of.
import { maskCodes } from '../access/tokens.ts';
import type { Work } from '../engine/command/work.ts';
import { attest } from '../evidence/records.ts';
import { nameOf, type Conversation } from '../protocol/chat/conversation.ts';
import { rowsOf } from '../store/rows.ts';
import type { Write } from '../store/transaction.ts';
import { extend } from '../values/extend.ts';
import { timedUuid } from '../values/ids.ts';
import { storable, storableText } from '../values/json.ts';
import { fit, type Reply } from '../whatsapp/reply.ts';
import { LEASE, replyDigest, WAITING, type Claimed } from './replies.ts';

export interface Outgoing {
  readonly actorId: string;
  readonly reply: Reply;
  readonly commandId: string | null;
  /** When they wrote the message that it answers, if it answers one. */
  readonly since?: Date | undefined;
}

interface Row
  extends Conversation, Pick<Claimed, 'id' | 'command_id' | 'message' | 'created_at' | 'trace'> {
  readonly question: object | undefined;
  /** Set when this replica is ready to send it at once. */
  readonly attempted_at: Date | null;
}

type Recipient = Pick<Claimed, 'phone' | 'user_id' | 'language' | 'merged_into'>;

/** A reply that was committed with its lease, which began at `leasedAt`. */
export interface Leased {
  readonly reply: Claimed;
  readonly leasedAt: Date;
}

export type ReplyWrite = Write<Row>;

// A reply is leased as it is written if it would be claimed next anyway: none of the person's
// others is waiting, and their window is open. That saves the claim's statement, and the wait for it.
const INSERT = `INSERT INTO onceward.outbox AS o
    (tenant_id, id, actor_id, command_id, message, question, trace, created_at, due_at, leased, attempts, attempted_at, heard_at)
  SELECT n.tenant_id, n.id, n.actor_id, n.command_id, n.message, n.question, n.trace, n.created_at,
    coalesce(lease.since + interval '${LEASE} ms', n.created_at), lease.since IS NOT NULL,
    (lease.since IS NOT NULL)::int, lease.since, lease.heard_at
  FROM ${rowsOf('outbox')} n LEFT JOIN LATERAL (
    SELECT n.attempted_at AS since, heard_at FROM onceward.conversations
    WHERE tenant_id = n.tenant_id AND actor_id = n.actor_id AND last_written_at > n.attempted_at - interval '24 hours'
      AND NOT EXISTS (SELECT FROM onceward.outbox WHERE tenant_id = n.tenant_id AND actor_id = n.actor_id AND ${WAITING} OFFSET 0)
    LIMIT 1
  ) lease ON true
  RETURNING id, (
    SELECT json_build_object('phone', phone, 'user_id', user_id, 'language', language, 'merged_into', merged_into)
    FROM onceward.actors WHERE o.leased AND tenant_id = o.tenant_id AND id = o.actor_id
  ) AS recipient`;

/** One statement does not see its own rows, so only each person's first may ask for a lease. */
function leasingFirstOnly(rows: readonly Row[]): Row[] {
  const seen = new Set<string>();
  return rows.map((row) => {
    const isFirst = seen.size < seen.add(nameOf(row)).size;
    return isFirst ? row : extend(row, { attempted_at: null });
  });
}

function leasedOf(row: Row, recipient: Recipient | null | undefined): Leased | undefined {
  const { tenant_id, actor_id, id, command_id, message, created_at, attempted_at: leasedAt } = row;
  if (!recipient || !leasedAt) return undefined;
  const reply = extend(recipient, {
    tenant_id,
    actor_id,
    id,
    command_id,
    message,
    created_at,
    trace: row.trace,
    attempts: 1,
    failures: 0,
    outages: 0,
    last_written_at: leasedAt,
    shut_out: false,
    was_held: false,
    more: false,
  });
  return { reply, leasedAt };
}

/** The outbox's write. `queued` hears of each reply once it has committed. */
export function replyWrite(
  queued: (conversation: Conversation, leased: Leased | undefined) => void,
): ReplyWrite {
  return {
    table: 'outbox',
    sql: INSERT,
    encode: leasingFirstOnly,
    committed(rows, returned: readonly { id: string; recipient: Recipient | null }[]) {
      const recipients = new Map(returned.map(({ id, recipient }) => [id, recipient]));
      for (const row of rows) {
        const { tenant_id, actor_id } = row;
        queued({ tenant_id, actor_id }, leasedOf(row, recipients.get(row.id)));
      }
    },
  };
}

/**
 * A reply about a command leaves evidence, so that what the person was told can be shown. With
 * `leaseFrom`, it is leased from that time if it can go out at once.
 */
export function queueReply(
  work: Work,
  write: ReplyWrite,
  { actorId: actor_id, reply, commandId: command_id, since = work.now }: Outgoing,
  leaseFrom: Date | null,
): void {
  const { tx, tenant, now } = work;
  // The write would not see an address that the same statement changes.
  const attempted_at = tx.hasStaged('actors') ? null : leaseFrom;
  const parts = fit(reply);
  for (const part of parts) {
    // Only the last part can be answered, since it comes after all that it confirms.
    const isLast = part === parts.at(-1);
    const kept = isLast ? reply.kept : undefined;
    const staff = isLast ? reply.staff : undefined;
    const signIn = isLast ? reply.signIn : undefined;
    const id = (kept ?? staff)?.id ?? timedUuid(now);
    // A digest of the whole text would give six digits away to anyone who tried them all.
    const masked = maskCodes(storableText(part.text), reply.codes ?? []);
    const { unasked } = reply;
    const stored =
      kept || staff || unasked || signIn
        ? extend(part, { offers: kept?.offers, staff, unasked, signIn })
        : part;
    const message = storable(masked === part.text ? stored : extend(stored, { masked }));
    const question =
      reply.asks && extend(reply.asks, { since, ...(!isLast && { kind: 'choice', id: null }) });
    tx.stage(write, {
      tenant_id: tenant.id,
      id,
      actor_id,
      command_id,
      message: message as unknown as Reply,
      question,
      trace: work.span.trace,
      created_at: now,
      attempted_at,
    });
    if (command_id !== null)
      attest(work, { actor_id, command_id }, 'reply.queued', {
        digest: replyDigest(id, masked),
      });
  }
}
