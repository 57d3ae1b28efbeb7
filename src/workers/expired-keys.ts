// Frees the keys whose windows ended long ago.
import { dropListed } from '../engine/command/overlaps/queries.ts';
import { transact, type Engine } from '../engine/command/work.ts';
import { ROWS_AT_A_TIME } from '../store/delete-expired.ts';
import { after, DAY } from '../values/time.ts';

/** A resend that was written inside a window still counts when Meta delivers it, up to 7 days late. */
const GRACE = 8 * DAY;

/** Takes some long-expired keys out of the dedup store. Their commands stay. Returns how many. */
export function releaseExpiredKeys(engine: Engine, tenantId: string): Promise<number> {
  return transact(engine, tenantId, async ({ tx, tenant, commands, now }) => {
    const expired = await commands.lockExpired(after(now, -GRACE), ROWS_AT_A_TIME);
    for (const record of expired) commands.save({ ...record, holds_key: false }, record.updated_at);
    if (tenant.overlapped.length > 0) await dropListed(tx, tenant.id, after(now, -GRACE));
    return expired.length;
  });
}
