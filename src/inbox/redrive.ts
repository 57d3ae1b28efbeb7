// Gives a parked message or an undeliverable reply another try.
import { turnLock } from '../access/actors.ts';
import type { Caller } from '../access/caller.ts';
import type { Work } from '../engine/command/work.ts';
import { attest } from '../evidence/records.ts';
import { OF_INTEREST, type Kind } from '../reports/stuck.ts';
import { after } from '../values/time.ts';

/** False if there is no such stuck row. A message meets its key as ever, and asks first if it is old. */
export async function redriveStuck(
  work: Work,
  caller: Caller,
  kind: Kind,
  id: string,
): Promise<boolean> {
  const { tx, tenant, now } = work;
  const where = `tenant_id = $1 AND seq = $2 AND ${kind.where.replace('?', () => '$3')}`;
  const which = [tenant.id, id, after(now, -OF_INTEREST)];
  const [row] = await tx.query<{ actor_id: string }>(
    `SELECT actor_id FROM onceward.${kind.table} WHERE ${where}`,
    which,
  );
  if (!row) return false;
  // Or a turn that is noting a redelivery would write the message back as handled.
  await tx.lock(turnLock(tenant.id, row.actor_id));
  const redriven = await tx.query(
    `UPDATE onceward.${kind.table} SET ${kind.resetColumns} WHERE ${where} AND actor_id = $5 RETURNING 1`,
    [...which, now, row.actor_id],
  );
  if (redriven.length > 0)
    attest(work, { actor_id: caller.id }, kind.record, { subject_id: row.actor_id });
  return redriven.length > 0;
}
