// The prompts that the API sends a person share their rate limit with what they write. A turn counts
// only their own messages, so no system can keep a person from answering.
import type { Tally } from '../../../protocol/chat/tally.ts';
import { after, MINUTE, SECOND } from '../../../values/time.ts';
import type { Work } from '../work.ts';

/** It rolls the request back, so that a flood leaves neither commands nor evidence. */
export class TooManyPromptsError extends Error {
  readonly retryAfterSeconds: number;

  constructor(limit: number, waitMs: number) {
    super(
      `A person has ${limit} messages and prompts a minute, and this one has had them. Nothing was done; send the same request later.`,
    );
    this.retryAfterSeconds = Math.max(Math.ceil(waitMs / SECOND), 1);
  }
}

/** The row stays locked until the commit, so that replicas count one at a time. */
export async function countPrompt(
  { engine, tx, tenant, now }: Work,
  actorId: string,
): Promise<void> {
  const minuteAgo = after(now, -MINUTE);
  const [row] = await tx.query<{ since: Date; count: number; written: Tally | null }>(
    `INSERT INTO onceward.api_prompts AS p (tenant_id, actor_id, since, count) VALUES ($1, $2, $3, 1)
     ON CONFLICT (tenant_id, actor_id) DO UPDATE SET
       since = CASE WHEN p.since > $4 THEN p.since ELSE $3 END,
       count = CASE WHEN p.since > $4 THEN p.count + 1 ELSE 1 END
     RETURNING since, count,
       (SELECT rate FROM onceward.conversations WHERE tenant_id = $1 AND actor_id = $2) AS written`,
    [tenant.id, actorId, now, minuteAgo],
  );
  const tallies = [row, row?.written]
    .flatMap((tally) => (tally ? [{ since: new Date(tally.since), count: tally.count }] : []))
    .filter(({ since }) => since > minuteAgo);
  if (tallies.reduce((sum, { count }) => sum + count, 0) <= engine.rateLimit) return;
  const endings = tallies.map(({ since }) => since.getTime() - minuteAgo.getTime());
  throw new TooManyPromptsError(engine.rateLimit, Math.max(...endings));
}
