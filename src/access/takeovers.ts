// A takeover is kept on its actor's row, which every turn reads anyway.
import type { RecordContext } from '../evidence/records.ts';
import type { Conversation } from '../protocol/chat/conversation.ts';
import { isLive, merged, type Takeover } from '../protocol/chat/takeover.ts';
import type { Sql } from '../store/sql.ts';
import type { Actor } from './actors.ts';

/** The person with this id, whose takeover nobody else can change until the transaction ends. */
export async function lockTakeover(work: RecordContext, id: string): Promise<Actor | undefined> {
  const [row] = await work.tx.query<{ actor: Actor }>(
    'SELECT to_json(a) AS actor FROM onceward.actors a WHERE tenant_id = $1 AND id = $2 FOR NO KEY UPDATE',
    [work.tenant.id, id],
  );
  if (row?.actor.merged_into) return lockTakeover(work, row.actor.merged_into);
  return row?.actor.erased_at === null ? row.actor : undefined;
}

export async function saveTakeover(
  { tx, tenant }: RecordContext,
  actorId: string,
  takeover: Takeover | null,
): Promise<void> {
  await tx.query(
    'UPDATE onceward.actors SET takeover = $3, takeover_due_at = $4 WHERE tenant_id = $1 AND id = $2',
    [
      tenant.id,
      actorId,
      takeover && JSON.stringify(takeover),
      isLive(takeover) ? takeover.until : null,
    ],
  );
}

/** Gives an actor the takeover of one that proved to be the same person, and returns what they then have. */
export async function moveTakeover(
  work: RecordContext,
  from: string,
  to: string,
): Promise<Takeover | null> {
  const [row] = await work.tx.query<Pick<Actor, 'takeover'>>(
    'SELECT takeover FROM onceward.actors WHERE tenant_id = $1 AND id = $2 FOR NO KEY UPDATE',
    [work.tenant.id, from],
  );
  const person = await lockTakeover(work, to);
  if (!row?.takeover) return person?.takeover ?? null;
  const takeover = person ? merged(person.takeover, row.takeover) : null;
  await saveTakeover(work, from, null);
  if (person) await saveTakeover(work, person.id, takeover);
  return takeover;
}

export function takeoversDue(sql: Sql, now: Date, limit: number): Promise<Conversation[]> {
  return sql.query(
    `SELECT tenant_id, id AS actor_id FROM onceward.actors
     WHERE takeover_due_at <= $1 ORDER BY takeover_due_at LIMIT $2`,
    [now, limit],
  );
}
