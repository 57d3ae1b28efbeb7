// Meta may accept a reply or a notice, and refuse it later. That counts as if it had said so at once.
import { transact, type Engine } from '../engine/command/work.ts';
import type { Conversation } from '../protocol/chat/conversation.ts';
import { mayBlameExtras } from '../whatsapp/errors.ts';
import { alertOfLoss, type Refusals, type Refused } from './refusals.ts';
import { IS_OUTDATED, noticeNamedBy, type Report } from './statuses.ts';

const REFUSED = 'tenant_id, id, actor_id, command_id, attempts, failures, outages, created_at';

/** Returns the conversation whose reply has changed, if the report was news. */
export async function recordFailure(
  engine: Engine,
  refusals: Refusals,
  { tenantId, callbackData, messageId, error }: Report,
): Promise<Conversation | undefined> {
  const where = `tenant_id = $1 AND id = $2 AND state IN ('queued', 'sent')
    AND $3 <> ALL (failed_ids) AND coalesce(message_id, $3) = $3`;
  const which = [tenantId, callbackData, messageId];
  const [reply] = await engine.db.spare.query<Refused & { outdated: boolean; rich: boolean }>(
    `SELECT ${REFUSED}, ${IS_OUTDATED} AS outdated, message ? 'rich' AS rich
     FROM onceward.outbox o WHERE ${where}`,
    which,
  );
  if (!reply) return undefined;
  const { due_at, failures, outages, ...next } = await refusals.ofReply(reply, error);
  const goesPlain = reply.rich && mayBlameExtras(error);
  const state = reply.outdated ? 'failed' : goesPlain ? 'queued' : next.state;
  return transact(engine, tenantId, async (work) => {
    // A new attempt number, so that the sender cannot now record this attempt as sent.
    const [changed] = await work.tx.query<Conversation>(
      `UPDATE onceward.outbox SET state = $4, due_at = $5, failures = $6, error_code = $7, leased = false,
         message_id = NULL, failed_ids = failed_ids || $3::text, attempts = attempts + 1, outages = $9,
         message = CASE WHEN $8 THEN message - 'rich' ELSE message END
       WHERE ${where} RETURNING tenant_id, actor_id`,
      [...which, state, due_at, failures, error.code, goesPlain, outages],
    );
    if (changed && state === 'failed' && !reply.outdated)
      await alertOfLoss(work, reply, error.code);
    return changed;
  });
}

/** A notice that arrived is not sent again, and one that failed for a passing reason is. */
export async function recordNotice(
  { db }: Engine,
  refusals: Refusals,
  report: Report,
): Promise<Conversation | undefined> {
  const where = `tenant_id = $1 AND id = $2 AND attempts = $3 AND state IN ('queued', 'held')`;
  const which = [report.tenantId, ...noticeNamedBy(report)];
  const [reply] = await db.spare.query<Refused>(
    `SELECT ${REFUSED} FROM onceward.outbox WHERE ${where}`,
    which,
  );
  if (!reply) return undefined;
  const hasFailed = report.status === 'failed';
  const again = hasFailed ? await refusals.ofTemplate(reply, report.error) : null;
  const [changed] = await db.spare.query<Conversation>(
    `UPDATE onceward.outbox SET state = 'held', leased = false, failures = 0, notice_due_at = $4, attempts = attempts + $5
     WHERE ${where} RETURNING tenant_id, actor_id`,
    [...which, again, Number(hasFailed)],
  );
  return changed;
}
