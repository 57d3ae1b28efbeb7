// The conversations that are with staff, and how each stands.
import type { Actor } from '../access/actors.ts';
import type { Work } from '../engine/command/work.ts';
import { isLive, isUnanswered, type Takeover } from '../protocol/chat/takeover.ts';
import type { Database } from '../store/database.ts';
import type { Page, PageRequest } from '../store/page.ts';
import { after, DAY } from '../values/time.ts';

export interface ConversationReport extends Pick<Actor, 'name' | 'phone' | 'language'> {
  readonly actor_id: string;
  readonly state: 'waiting' | 'open' | 'bot';
  readonly started_by: Takeover['started_by'] | null;
  readonly command_id: string | null;
  readonly staff_id: string | null;
  readonly since: string | null;
  /** When the bot takes it back, unless staff write. */
  readonly until: string | null;
  readonly needs_answer: boolean;
  /** Null if the person has not written in the last 24 hours. */
  readonly window_closes_at: Date | null;
}

function reportOf(
  actor: Actor,
  lastWrittenAt: Date | null | undefined,
  now: Date,
): ConversationReport {
  const { id: actor_id, name, phone, language } = actor;
  const live = isLive(actor.takeover) ? actor.takeover : undefined;
  const closesAt = lastWrittenAt && after(lastWrittenAt, DAY);
  return {
    actor_id,
    name,
    phone,
    language,
    state: live ? (live.state === 'open' ? 'open' : 'waiting') : 'bot',
    started_by: live?.started_by ?? null,
    command_id: live?.command_id ?? null,
    staff_id: live?.staff_id ?? null,
    since: live?.since ?? null,
    until: live?.until ?? null,
    needs_answer: live !== undefined && isUnanswered(live),
    window_closes_at: closesAt && closesAt > now ? closesAt : null,
  };
}

export async function conversationOf(
  { tx, tenant, now }: Work,
  person: Actor,
): Promise<ConversationReport> {
  const [chat] = await tx.query<{ last_written_at: Date }>(
    'SELECT last_written_at FROM onceward.conversations WHERE tenant_id = $1 AND actor_id = $2',
    [tenant.id, person.id],
  );
  return reportOf(person, chat?.last_written_at, now);
}

export function listWithStaff(
  db: Database,
  tenantId: string,
  now: Date,
  page: PageRequest,
): Promise<Page<ConversationReport>> {
  const columns = `to_jsonb(actors) AS actor, (SELECT last_written_at FROM onceward.conversations c
    WHERE c.tenant_id = actors.tenant_id AND c.actor_id = actors.id)`;
  const conditions = { 'takeover_due_at > ?': new Date(0) };
  return db.page(
    { table: 'actors', columns, tenantId, conditions },
    page,
    (row: { actor: Actor; last_written_at: Date | null }) =>
      reportOf(row.actor, row.last_written_at, now),
  );
}

/** The last that staff wrote in the console during this takeover. `sent_at` is null while it waits. */
export async function lastStaffAnswer(
  { tx, tenant }: Work,
  { id, former_ids, takeover }: Actor,
): Promise<{ created_at: Date; sent_at: Date | null } | undefined> {
  const [answer] = await tx.query<{ created_at: Date; sent_at: Date | null }>(
    `SELECT created_at, CASE WHEN state NOT IN ('queued', 'held') THEN coalesce(attempted_at, created_at) END AS sent_at
     FROM onceward.outbox WHERE tenant_id = $1 AND actor_id = ANY($2) AND question IS NOT NULL
       AND message -> 'staff' IS NOT NULL AND created_at >= $3 ORDER BY seq DESC LIMIT 1`,
    [tenant.id, [id, ...former_ids], takeover?.since],
  );
  return answer;
}
